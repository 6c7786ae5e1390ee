"""Reading an expression, and giving each of its parts a type."""

import re
from collections.abc import Callable

from hering.decks.errors import plural
from hering.harness.emulator import library
from hering.harness.emulator.scanner import DIGITS, NAME, Scanner
from hering.harness.emulator.scope import Scope
from hering.harness.emulator.tree import (
    Constant,
    Element,
    Expression,
    FunctionCall,
    LibraryCall,
    Operation,
    Reference,
    StatementFunctionCall,
    Type,
    Variable,
)

# The point in 1.EQ.2 belongs to the operator.
_REAL = re.compile(
    r"(?:[0-9]++\.(?![A-Z]++\.)[0-9]*+|\.[0-9]++)(?:E[-+]?[0-9]++)?|[0-9]++E[-+]?[0-9]++"
)
_DOUBLE_EXPONENT = re.compile(r"D[-+]?[0-9]")
_RELATION = re.compile(r"\.(?:EQ|NE|LT|LE|GT|GE)\.")
_OR, _AND = re.compile(r"\.OR\."), re.compile(r"\.AND\.")
_SIGN, _TIMES = re.compile(r"[-+]"), re.compile(r"\*(?!\*)|/")
_CHARACTER_DATA = "text outside a FORMAT, for it has no character data"
_MOST_DEPTH = 64  # of brackets within brackets


def constant(scanner: Scanner) -> Constant | None:
    """Read a constant without a sign, if one comes next."""
    start = scanner.at
    if scanner.accept(".TRUE."):
        return Constant(Type.LOGICAL, True)
    if scanner.accept(".FALSE."):
        return Constant(Type.LOGICAL, False)
    if scanner.sees("'") or scanner.sees('"'):
        raise scanner.left_out(_CHARACTER_DATA)
    if text := scanner.match(_REAL):
        number = Constant(Type.REAL, text)
    elif DIGITS.match(scanner.text, start):
        number = Constant(Type.INTEGER, scanner.whole_number())
    else:
        return None
    if scanner.match(_DOUBLE_EXPONENT):
        raise scanner.left_out("DOUBLE PRECISION", start)
    if scanner.sees("H") and number.type is Type.INTEGER:
        raise scanner.left_out(_CHARACTER_DATA, start)
    return number


def converted(value: Expression, wanted: Type) -> Expression:
    """Return a number in the other type, as mixed arithmetic and assignment change it."""
    if value.type is wanted:
        return value
    return LibraryCall(wanted, "FLOAT" if wanted is Type.REAL else "IFIX", (value,))


class ExpressionParser:
    """Reads the expressions of one statement."""

    def __init__(self, scanner: Scanner, scope: Scope) -> None:
        self._scanner, self._scope = scanner, scope
        self._depth = 0

    def expression(self) -> Expression:
        """Read an expression of any type."""
        self._depth += 1
        if self._depth > _MOST_DEPTH:
            raise self._scanner.error(f"brackets are nested more than {_MOST_DEPTH} deep.")
        value = self._logical(_OR, lambda: self._logical(_AND, self._negation))
        self._depth -= 1
        return value

    def integer(self, what: str) -> Expression:
        """Read an expression that must be an INTEGER. `what` names it for the error."""
        start = self._scanner.at
        value = self.expression()
        if value.type is not Type.INTEGER:
            cause = f"{what} must be an INTEGER, and this is {value.type.value}."
            raise self._scanner.error(cause, start)
        return value

    def argument(self) -> Expression:
        """Read an expression, or the name of a whole array."""
        scanner = self._scanner
        name = NAME.match(scanner.text, scanner.at)
        is_alone = name and scanner.text[name.end() : name.end() + 1] in ("", ",", ")")
        if name and is_alone and self._scope.is_array(name[0]):
            symbol = self._scope.symbol(scanner.name(), scanner.source)
            return Variable(symbol.type, symbol)
        if scanner.sees("&") or scanner.sees("*"):
            raise scanner.left_out("statement numbers as arguments")
        return self.expression()

    def arguments(self) -> tuple[Expression, ...]:
        """Read a call's arguments, with their brackets."""
        if self._scanner.accept("()"):
            return ()
        return self._scanner.bracketed(self.argument)

    def reference(self) -> Reference:
        """Read a variable, or an element of an array."""
        scanner, start = self._scanner, self._scanner.at
        symbol = self._scope.symbol(scanner.name(), scanner.source)
        if symbol.name in self._scope.statement_functions:
            raise scanner.error(f"{symbol.name} is a statement function, and no variable.", start)
        if not symbol.dimensions:
            if scanner.sees("("):
                raise scanner.error(f"{symbol.name} has subscripts, but no DIMENSION.", start)
            return Variable(symbol.type, symbol)
        if not scanner.sees("("):
            raise scanner.error(f"{symbol.name} is an array, and needs subscripts here.", start)
        subscripts = scanner.bracketed(lambda: self.integer("a subscript"))
        if len(subscripts) != len(symbol.dimensions):
            declared = plural(len(symbol.dimensions), "dimension")
            given = plural(len(subscripts), "subscript")
            raise scanner.error(f"{symbol.name} has {declared}, and here {given}.", start)
        return Element(symbol.type, symbol, subscripts)

    def _require(self, is_logical: bool, operator: str, at: int, *operands: Expression) -> None:
        """Refuse a number where a truth value belongs, and the other way round."""
        if any((operand.type is Type.LOGICAL) != is_logical for operand in operands):
            wanted = "LOGICAL values, and not numbers" if is_logical else "numbers, and no LOGICAL"
            raise self._scanner.error(f"{operator} takes {wanted}.", at)

    def _logical(self, pattern: re.Pattern[str], operand: Callable[[], Expression]) -> Expression:
        left = operand()
        while operator := self._scanner.match(pattern):
            at = self._scanner.at - len(operator)
            right = operand()
            self._require(True, operator, at, left, right)
            left = Operation(Type.LOGICAL, operator, (left, right))
        return left

    def _negation(self) -> Expression:
        at = self._scanner.at
        if not self._scanner.accept(".NOT."):
            return self._relation()
        operand = self._relation()
        self._require(True, ".NOT.", at, operand)
        return Operation(Type.LOGICAL, ".NOT.", (operand,))

    def _relation(self) -> Expression:
        left = self._sum()
        at = self._scanner.at
        if operator := self._scanner.match(_RELATION):
            operands = self._arithmetic(operator, at, left, self._sum()).operands
            return Operation(Type.LOGICAL, operator, operands)
        return left

    def _arithmetic(self, operator: str, at: int, left: Expression, right: Expression) -> Operation:
        """Join two numbers. If one is REAL, the other becomes so, unless it is a power."""
        self._require(False, operator, at, left, right)
        kind = Type.REAL if Type.REAL in (left.type, right.type) else Type.INTEGER
        if operator != "**":
            right = converted(right, kind)
        return Operation(kind, operator, (converted(left, kind), right))

    def _sum(self) -> Expression:
        scanner, at = self._scanner, self._scanner.at
        sign = scanner.match(_SIGN)
        left = self._product()
        if sign:
            self._require(False, sign, at, left)
            left = Operation(left.type, sign, (left,))
        while operator := scanner.match(_SIGN):
            left = self._arithmetic(operator, scanner.at - 1, left, self._product())
        return left

    def _product(self) -> Expression:
        left = self._power()
        while operator := self._scanner.match(_TIMES):
            left = self._arithmetic(operator, self._scanner.at - 1, left, self._power())
        return left

    def _power(self) -> Expression:
        """Read A**B**C, which is A**(B**C)."""
        operands, places = [self._primary()], []
        while self._scanner.accept("**"):
            places.append(self._scanner.at - 2)
            operands.append(self._primary())
        value = operands.pop()
        while operands:
            value = self._arithmetic("**", places.pop(), operands.pop(), value)
        return value

    def _primary(self) -> Expression:
        scanner = self._scanner
        if value := constant(scanner):
            return value
        if scanner.accept("("):
            return self._in_brackets()
        name = NAME.match(scanner.text, scanner.at)
        if not name:
            raise scanner.unexpected("a value")
        if scanner.text.startswith("(", name.end()) and not self._scope.is_array(name[0]):
            return self._call()
        return self.reference()

    def _in_brackets(self) -> Expression:
        start = self._scanner.at - 1
        inner = self.expression()
        if self._scanner.sees(",") and isinstance(inner, Constant):
            raise self._scanner.left_out("COMPLEX", start)
        self._scanner.expect(")")
        if isinstance(inner, Variable | Element):
            # As an argument, (X) is a copy of X.
            return Operation(inner.type, "+", (inner,))
        return inner

    def _call(self) -> Expression:
        scanner, scope, start = self._scanner, self._scope, self._scanner.at
        name = scanner.name()
        symbol = scope.routine.symbols.get(name)
        if symbol and (symbol.is_dummy or symbol.block is not None):
            raise scanner.error(f"{name} has subscripts, but no DIMENSION.", start)
        arguments = self.arguments()
        if definition := scope.statement_functions.get(name):
            types = [parameter.type for parameter in definition.parameters]
            self._require_arguments(name, start, arguments, types)
            return StatementFunctionCall(definition.value.type, name, arguments)
        if name in library.FUNCTIONS and name not in scope.subprograms:
            function = library.FUNCTIONS[name]
            count = function.arguments or max(len(arguments), 2)
            self._require_arguments(name, start, arguments, [function.takes] * count)
            return LibraryCall(function.gives, name, arguments)
        return FunctionCall(scope.type_of(name), name, arguments)

    def _require_arguments(
        self, name: str, at: int, arguments: tuple[Expression, ...], types: list[Type]
    ) -> None:
        if len(arguments) != len(types):
            cause = f"{name} takes {plural(len(types), 'argument')}, and has {len(arguments)}."
            raise self._scanner.error(cause, at)
        for number, (argument, wanted) in enumerate(zip(arguments, types, strict=True), 1):
            if isinstance(argument, Variable) and argument.symbol.dimensions:
                raise self._scanner.error(f"{argument.symbol.name} needs subscripts here.", at)
            if argument.type is not wanted:
                cause = f"argument {number} of {name} must be {wanted.value}"
                raise self._scanner.error(f"{cause}, and is {argument.type.value}.", at)
