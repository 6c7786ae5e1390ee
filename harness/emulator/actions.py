"""Reading one executable statement, or a statement function."""

import re
from collections.abc import Callable

from hering.harness.emulator import tree
from hering.harness.emulator.declarations import MOST_DIMENSIONS
from hering.harness.emulator.expressions import ExpressionParser, converted
from hering.harness.emulator.scanner import DIGITS, NAME, Scanner
from hering.harness.emulator.scope import LabelUse, Scope
from hering.harness.emulator.tree import Action, Constant, Expression, ImpliedDo, Symbol, Type

READERS, PRINTERS = (1, 5), (3, 6)  # the numbers of the units

_ASSIGNMENT = re.compile(r"[A-Z$][A-Z0-9$]*+(?:\(\))?=[^,]*+")
_RANGE = re.compile(r"[A-Z$][A-Z0-9$]*+=")
_TAPES = "tapes and disks"
_LEFT_OUT = {
    "DOUBLEPRECISION": "DOUBLE PRECISION",
    "COMPLEX": "COMPLEX",
    "NAMELIST": "NAMELIST",
    "EXTERNAL": "EXTERNAL, and routines as arguments",
    "ENTRY": "ENTRY",
    "PAUSE": "PAUSE",
    "PUNCH": "the card punch",
    **dict.fromkeys(("REWIND", "BACKSPACE", "ENDFILE", "DEFINEFILE", "FIND("), _TAPES),
}
_LATER_FORTRAN = re.compile(
    r"CHARACTER|PARAMETER|SAVE|INTRINSIC|OPEN\(|CLOSE\(|INQUIRE\(|THEN$|ELSE|ENDIF|ENDDO|DOWHILE"
)


def is_assignment(scanner: Scanner) -> bool:
    """Say whether an assignment comes next. DO 10 I = 1.5 is one, and DO 10 I = 1,5 is not."""
    return bool(_ASSIGNMENT.fullmatch(scanner.outside_brackets()))


class ActionParser:
    """Reads the action of one statement."""

    def __init__(self, scanner: Scanner, scope: Scope) -> None:
        self._scanner, self._scope = scanner, scope
        self._expressions = ExpressionParser(scanner, scope)
        self._is_in_an_if = False

    def action(self) -> Action:
        """Read an executable statement."""
        scanner = self._scanner
        if is_assignment(scanner):
            return self._assignment()
        for keyword, what in _LEFT_OUT.items():
            if scanner.sees(keyword):
                raise scanner.left_out(what)
        if _LATER_FORTRAN.match(scanner.text, scanner.at):
            raise scanner.error("this is a statement of a later Fortran, and not of FORTRAN IV.")
        readers: dict[str, Callable[[], Action]] = {
            "IF(": self._if,
            "GOTO": self._go_to,
            "DO": self._do,
            "CONTINUE": tree.Continue,
            "CALL": self._call,
            "RETURN": self._return,
            "STOP": self._stop,
            "ASSIGN": self._assign,
            "READ": self._read,
            "WRITE": self._write,
            "PRINT": self._print,
        }
        for keyword, read in readers.items():
            if scanner.accept(keyword):
                return read()
        if "=" in scanner.outside_brackets():
            return self._assignment()  # it is a mistyped one, and this finds the place
        raise scanner.error("this is no statement of FORTRAN IV.")

    def statement_function(self) -> tree.StatementFunction:
        """Read the definition of a statement function."""
        scanner, scope = self._scanner, self._scope
        name = scanner.name()
        symbol = scope.routine.symbols.get(name)
        if symbol and (symbol.is_dummy or symbol.block is not None):
            raise scanner.error(f"{name} has subscripts, but no DIMENSION.", 0)
        if name in scope.statement_functions:
            raise scanner.error(f"the statement function {name} is defined twice.", 0)
        parameters = () if scanner.accept("()") else scanner.bracketed(lambda: self._dummy(name))
        scope.hiding = {parameter.name: parameter for parameter in parameters}
        if len(scope.hiding) < len(parameters):
            raise scanner.error(f"two arguments of {name} have one name.", 0)
        value = self._value_for(name, scope.type_of(name))
        scope.hiding = {}
        scope.statement_functions[name] = tree.StatementFunction(name, parameters, value)
        return scope.statement_functions[name]

    def _dummy(self, function: str) -> Symbol:
        scanner = self._scanner
        match = NAME.match(scanner.text, scanner.at)
        if not match or scanner.text[match.end()] not in ",)":
            raise scanner.error(f"{function} has subscripts, but no DIMENSION.", 0)
        name = scanner.name()
        return Symbol(name, self._scope.type_of(name), scanner.source, is_dummy=True)

    def _assignment(self) -> Action:
        target = self._expressions.reference()
        return tree.Assignment(target, self._value_for(target.symbol.name, target.type))

    def _value_for(self, name: str, kind: Type) -> Expression:
        """Read an equals sign and the value after it, in the type of what is to hold it."""
        self._scanner.expect("=")
        start = self._scanner.at
        value = self._expressions.expression()
        if (kind is Type.LOGICAL) != (value.type is Type.LOGICAL):
            cause = f"{name} is {kind.value}, and this value is {value.type.value}."
            raise self._scanner.error(cause, start)
        return converted(value, kind)

    def _label(self) -> int:
        start = self._scanner.at
        label = self._scanner.whole_number("a statement number")
        self._scope.label_uses.append(LabelUse(label, self._scanner, start, is_format=False))
        return label

    def _format_label(self) -> int:
        scanner, start = self._scanner, self._scanner.at
        if scanner.sees("*"):
            raise scanner.left_out("READ and WRITE without a FORMAT")
        if NAME.match(scanner.text, start) or scanner.sees("'"):
            raise scanner.left_out("NAMELIST, and a FORMAT that is not a numbered statement")
        label = scanner.whole_number("the number of a FORMAT")
        self._scope.label_uses.append(LabelUse(label, scanner, start, is_format=True))
        return label

    def _integer_variable(self, what: str) -> tree.Variable:
        start = self._scanner.at
        variable = self._expressions.reference()
        if not isinstance(variable, tree.Variable) or variable.type is not Type.INTEGER:
            raise self._scanner.error(f"{what} must be an INTEGER without subscripts.", start)
        return variable

    def _if(self) -> Action:
        scanner, start = self._scanner, self._scanner.at
        value = self._expressions.expression()
        scanner.expect(")")
        if DIGITS.match(scanner.text, scanner.at):
            labels = scanner.items(self._label)
            if len(labels) != 3 or value.type is Type.LOGICAL:
                cause = "an arithmetic IF takes a number, and then three statement numbers."
                raise scanner.error(cause, start)
            return tree.ArithmeticIf(labels, value)
        if value.type is not Type.LOGICAL:
            raise scanner.error(f"this condition is {value.type.value}, and not LOGICAL.", start)
        if self._is_in_an_if:
            raise scanner.error("a logical IF cannot hold another.", start)
        self._is_in_an_if = True
        return tree.LogicalIf(value, self.action())

    def _go_to(self) -> Action:
        scanner = self._scanner
        if scanner.sees("("):
            labels = scanner.bracketed(self._label)
            scanner.accept(",")
            return tree.ComputedGoTo(labels, self._expressions.integer("the index of a GO TO"))
        if not NAME.match(scanner.text, scanner.at):
            return tree.GoTo((self._label(),))
        symbol = self._scope.symbol(scanner.name(), scanner.source)
        if symbol.dimensions or symbol.type is not Type.INTEGER:
            cause = f"{symbol.name} is no statement number, and no INTEGER that could hold one."
            raise scanner.error(cause, scanner.at - len(symbol.name))
        scanner.accept(",")
        return tree.AssignedGoTo(scanner.bracketed(self._label), tree.Variable(symbol.type, symbol))

    def _assign(self) -> Action:
        label = self._label()
        self._scanner.expect("TO")
        return tree.AssignLabel(label, self._integer_variable("the variable of an ASSIGN"))

    def _do(self) -> Action:
        if self._is_in_an_if:
            raise self._scanner.error("a logical IF cannot hold a DO.", self._scanner.at - 2)
        label = self._label()
        self._scanner.accept(",")
        return tree.Do(label, self._range())

    def _range(self) -> tree.Range:
        scanner = self._scanner
        variable = self._integer_variable("the variable of a DO")
        scanner.expect("=")
        first = self._expressions.integer("the start of a DO")
        scanner.expect(",")
        last = self._expressions.integer("the end of a DO")
        step: Expression = Constant(Type.INTEGER, 1)
        if scanner.accept(","):
            step = self._expressions.integer("the step of a DO")
        return tree.Range(variable, first, last, step)

    def _call(self) -> Action:
        name = self._scanner.name()
        arguments = self._expressions.arguments() if self._scanner.sees("(") else ()
        if name == "EXIT" and not arguments and name not in self._scope.subprograms:
            return tree.Stop()
        return tree.Call(name, arguments)

    def _return(self) -> Action:
        if not self._scanner.is_at_end:
            raise self._scanner.left_out("RETURN with a number")
        return tree.Return()

    def _stop(self) -> Action:
        if self._scanner.is_at_end:
            return tree.Stop()
        return tree.Stop(self._scanner.whole_number())

    def _unit_and_format(self, units: tuple[int, int], verb: str) -> tuple[Expression, int]:
        scanner = self._scanner
        scanner.expect("(")
        start = scanner.at
        unit = self._expressions.integer("a unit's number")
        if isinstance(unit, Constant) and unit.value not in units:
            raise scanner.error(wrong_unit(int(unit.value), units, verb), start)
        if scanner.sees(")") or scanner.sees("'") or scanner.sees(",END="):
            raise scanner.left_out(f"{_TAPES}, and READ and WRITE without a FORMAT")
        scanner.expect(",")
        return unit, self._format_label()

    def _read(self) -> Action:
        scanner = self._scanner
        if not scanner.sees("("):
            label = self._format_label()
            items = self._items(self._target) if scanner.accept(",") else ()
            return tree.Read(Constant(Type.INTEGER, READERS[-1]), label, items)
        unit, label = self._unit_and_format(READERS, "read")
        exits: dict[str, int] = {}
        while scanner.accept(","):
            keyword = "END" if scanner.sees("END") else "ERR"
            if keyword in exits or not scanner.accept(f"{keyword}="):
                raise scanner.unexpected("one END= or one ERR=")
            exits[keyword] = self._label()
        scanner.expect(")")
        items = () if scanner.is_at_end else self._items(self._target)
        return tree.Read(unit, label, items, exits.get("END"), exits.get("ERR"))

    def _write(self) -> Action:
        unit, label = self._unit_and_format(PRINTERS, "print")
        self._scanner.expect(")")
        items = () if self._scanner.is_at_end else self._items(self._expressions.argument)
        return tree.Write(unit, label, items)

    def _print(self) -> Action:
        label = self._format_label()
        items = self._items(self._expressions.argument) if self._scanner.accept(",") else ()
        return tree.Write(Constant(Type.INTEGER, PRINTERS[-1]), label, items)

    def _target(self) -> Expression:
        start = self._scanner.at
        target = self._expressions.argument()
        if not isinstance(target, tree.Variable | tree.Element):
            raise self._scanner.error("a READ takes variables, arrays and their elements.", start)
        return target

    def _items(
        self, read_one: Callable[[], Expression], depth: int = 0
    ) -> tuple[Expression | ImpliedDo, ...]:
        """Read a list, as far as its end or the range of the implied DO that it is in."""
        scanner = self._scanner
        if depth > MOST_DIMENSIONS:
            raise scanner.error(f"implied DOs are nested more than {MOST_DIMENSIONS} deep.")
        items: list[Expression | ImpliedDo] = []
        while True:
            if scanner.sees("(") and "=" in scanner.outside_brackets(scanner.at + 1):
                scanner.expect("(")
                items.append(ImpliedDo(self._items(read_one, depth + 1), self._range()))
                scanner.expect(")")
            else:
                items.append(read_one())
            if not scanner.accept(",") or (depth and _RANGE.match(scanner.text, scanner.at)):
                return tuple(items)


def wrong_unit(unit: int, units: tuple[int, int], verb: str) -> str:
    """Return the cause for a READ or a WRITE on a unit that cannot do it."""
    return (
        f"unit {unit} cannot {verb}: only {units[0]} and {units[1]} can. "
        f"The emulator leaves out {_TAPES}."
    )
