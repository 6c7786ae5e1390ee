"""The one way in which the port spells each part of a Fortran statement."""

from fractions import Fraction

from hering.decks import hexadecimal
from hering.harness.emulator import formats, tree
from hering.harness.emulator.tree import Expression, ImpliedDo, Type
from hering.harness.running.port_source import python_name

REAL_OPERATIONS = {"+": "c.add", "-": "c.subtract", "*": "c.multiply", "/": "c.divide"}
ANNOTATIONS = {Type.INTEGER: "int", Type.REAL: "Real", Type.LOGICAL: "bool"}

_RELATIONS = {".EQ.": "==", ".NE.": "!=", ".LT.": "<", ".LE.": "<=", ".GT.": ">", ".GE.": ">="}
_OPPOSITES = {
    **{".EQ.": ".NE.", ".LT.": ".GE.", ".GT.": ".LE.", ".AND.": ".OR."},
    **{".NE.": ".EQ.", ".GE.": ".LT.", ".LE.": ".GT.", ".OR.": ".AND."},
}
_FUNCTIONS = {
    **dict.fromkeys(("MAX0", "AMAX1"), "max"),
    **dict.fromkeys(("MIN0", "AMIN1"), "min"),
    **dict.fromkeys(("IABS", "ABS"), "abs"),
    **dict.fromkeys(("IFIX", "INT"), "int"),
    "FLOAT": "float",
}
_INTEGER_FORMAT, _REAL_FORMAT = "(4I10)", "(12F6.2)"  # what Machine's two READs stand for
_READER, _PRINTER = (tree.Constant(Type.INTEGER, unit) for unit in (1, 3))


class NoSpellingError(Exception):
    """The port has no way to say this."""


def value(node: Expression) -> str:
    """Spell an expression."""
    match node:
        case tree.Constant(value=str(text)):
            return _real_constant(text)
        case tree.Constant(value=number):
            return repr(number)
        case tree.Variable(symbol=symbol):
            return name(symbol)
        case tree.Element(symbol=symbol, subscripts=subscripts):
            return f"{name(symbol)}[{', '.join(map(value, subscripts))}]"
        case tree.Operation():
            return _operation(node)
        case tree.LibraryCall(name=function, arguments=arguments) if function in _FUNCTIONS:
            return f"{_FUNCTIONS[function]}({', '.join(map(value, arguments))})"
    raise NoSpellingError("this function")


def name(symbol: tree.Symbol) -> str:
    """Spell a variable, or an array without its subscripts."""
    return python_name(symbol.name) if symbol.block is None else f"c.{symbol.name}"


def _real_constant(text: str) -> str:
    """Spell a REAL. One that the three arithmetics hold differently must go through the machine."""
    number = float(text)
    if not 1e-30 < number < 1e30 and number:
        raise NoSpellingError("so large or so small a constant")
    is_exact = Fraction(text) == hexadecimal.chop(number)
    return repr(number) if is_exact else f"c.convert({number!r})"


def _operation(node: tree.Operation) -> str:
    operator, operands = node.operator, [value(operand) for operand in node.operands]
    if len(operands) == 1:
        return f"({ {'.NOT.': 'not ', '-': '-', '+': ''}[operator] }{operands[0]})"
    left, right = operands
    if operator in (".AND.", ".OR."):
        first = node.operands[0]
        if isinstance(first, tree.Operation) and first.operator == operator:
            left = left[1:-1]  # Python reads `a and b and c` as one operation
        return f"({left} {operator.strip('.').lower()} {right})"
    if operator in _RELATIONS:
        return f"({left} {_RELATIONS[operator]} {right})"
    if operator == "**":
        raise NoSpellingError("a power")
    if node.type is Type.REAL:
        return f"{REAL_OPERATIONS[operator]}({left}, {right})"
    return f"int({left} / {right})" if operator == "/" else f"({left} {operator} {right})"


def opposite(condition: Expression) -> Expression:
    """Return the condition that holds when this one does not. A jump past lines is tested so."""
    if not isinstance(condition, tree.Operation) or condition.operator == "+":
        return tree.Operation(Type.LOGICAL, ".NOT.", (condition,))
    operands = condition.operands
    if condition.operator == ".NOT.":
        return operands[0]
    if condition.operator in (".AND.", ".OR."):
        operands = tuple(map(opposite, operands))
    return tree.Operation(Type.LOGICAL, _OPPOSITES[condition.operator], operands)


def loop(node: tree.Range) -> str:
    """Spell the head of a DO or an implied DO, without its colon."""
    limits = [node.first, node.last]
    if not (isinstance(node.step, tree.Constant) and node.step.value):
        raise NoSpellingError("a step that is no number above zero")
    if node.step.value != 1:
        limits.append(node.step)
    return f"for {value(node.variable)} in c.do({', '.join(map(value, limits))})"


def write(action: tree.Write) -> str:
    """Spell a WRITE."""
    if action.unit != _PRINTER:
        raise NoSpellingError("a WRITE on another unit than 3")
    return f"c.write({', '.join([f'F{action.format}', *map(_written, action.items)])})"


def _written(item: Expression | ImpliedDo) -> str:
    if isinstance(item, tree.Variable) and item.symbol.dimensions:
        raise NoSpellingError("a whole array in a list")
    if not isinstance(item, ImpliedDo):
        return value(item)
    return f"*[{value(_only_element(item))} {loop(item.range)}]"


def _only_element(item: Expression | ImpliedDo) -> tree.Element:
    match item:
        case ImpliedDo(items=(tree.Element() as element,)):
            return element
    raise NoSpellingError("this list")


def read(action: tree.Read, format: formats.Format) -> str:
    """Spell a READ."""
    if action.unit != _READER:
        raise NoSpellingError("a READ on another unit than 1")
    if is_same_format(format, _INTEGER_FORMAT):
        variables = [item for item in action.items if isinstance(item, tree.Variable)]
        if [each.type for each in variables] != [Type.INTEGER] * 4 or len(action.items) != 4:
            raise NoSpellingError("this list")
        return f"{', '.join(map(value, variables))} = c.read_integers()"
    if not is_same_format(format, _REAL_FORMAT):
        raise NoSpellingError(f"a READ in another FORMAT than {_INTEGER_FORMAT} or {_REAL_FORMAT}")
    elements = [_only_element(item) for item in action.items]
    if len({element.symbol for element in elements}) != 1:
        raise NoSpellingError("this list")
    lists = [
        f"[({', '.join(map(value, element.subscripts))},) {loop(item.range)}]"
        for element, item in zip(elements, action.items, strict=True)
        if isinstance(item, ImpliedDo)
    ]
    return f"c.read({name(elements[0].symbol)}, {', '.join(lists)})"


def is_same_format(format: formats.Format, text: str) -> bool:
    """Say whether a list has the edits of a FORMAT, and starts again where that does."""
    try:
        other = formats.parse(text)
    except formats.FormatError:
        return False
    return (format.edits, format.restart) == (other.edits, other.restart)
