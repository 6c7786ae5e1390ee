"""Python code for an expression.

No character of the source reaches the code. A name becomes a letter and a serial number, a number
is spelled anew from its value, and all else is kept in a table that the code refers to.
"""

from collections import defaultdict
from typing import Any

from hering.harness.emulator import tree
from hering.harness.emulator.arithmetic import Arithmetic
from hering.harness.emulator.declarations import constant_dimensions
from hering.harness.emulator.layout import Layout, size_of
from hering.harness.emulator.linking import Argument, Links
from hering.harness.emulator.storage import Extent
from hering.harness.emulator.tree import Expression, Reference, Statement, Symbol, Type

# A subscript is looked up in a table of its legal values, which checks it at no further cost.
_LARGEST_TABLE = 500
# Python compares numbers of 30 bits fastest, and only larger ones can need wrapping.
_SMALL = 2**30 - 1
_OPERATORS = {
    **{".EQ.": "==", ".NE.": "!=", ".LT.": "<", ".LE.": "<=", ".GT.": ">", ".GE.": ">="},
    **{".AND.": "and", ".OR.": "or"},
}
_EXACT_FUNCTIONS = {"MAX0": "max", "MIN0": "min", "AMAX1": "max", "AMIN1": "min", "ABS": "abs"}


def words_of(kind: Type) -> str:
    """Return the code's name for the view of storage that holds this type."""
    return "reals" if kind is Type.REAL else "integers"


class ValueCode:
    """Writes the expressions of one program. `statement` is the one that is being written."""

    statement: Statement

    def __init__(self, links: Links, layout: Layout, arithmetic: Arithmetic) -> None:
        self._links, self._layout, self._arithmetic = links, layout, arithmetic
        self.names: dict[object, str] = {}
        self.constants: dict[str, Any] = {}  # by the names that the code has for them
        self.library: dict[str, str] = {}  # likewise, the names of library functions
        # Each element that is found through tables, with the code of its subscripts.
        self.elements: dict[Statement, list[tuple[Extent, list[str]]]] = defaultdict(list)

    def name(self, thing: object, prefix: str = "v") -> str:
        """Return the code's name for a symbol, a routine or anything else."""
        return self.names.setdefault(thing, f"{prefix}{len(self.names)}")

    def constant(self, thing: object) -> str:
        """Return the name by which the code finds an object."""
        name = self.name(thing, "c")
        self.constants[name] = thing
        return name

    def extent_of(self, symbol: Symbol) -> Extent:
        """Return where a symbol lies that is no argument."""
        start = self._layout.addresses[symbol]
        end = start + size_of(symbol)
        return Extent(symbol.name, symbol.type, start, end, constant_dimensions(symbol))

    def extent(self, symbol: Symbol) -> str:
        """Return the code for a symbol's Extent. An argument's is made when its routine begins."""
        if not symbol.is_dummy:
            return self.constant(self.extent_of(symbol))
        if symbol.dimensions:
            return self.name(symbol)
        address = self.name(symbol)
        name, kind = self.constant(symbol.name), self.constant(symbol.type)
        return f"Extent({name}, {kind}, {address}, {address} + 1, (), True)"

    def value(self, node: Expression) -> str:
        """Return the code for an expression's value."""
        code = self._unwrapped(node)
        is_integer_operation = isinstance(node, tree.Operation) and node.type is Type.INTEGER
        if is_integer_operation:
            return f"(t if -{_SMALL} <= (t := {code}) <= {_SMALL} else wrap(t))"
        return code

    def _unwrapped(self, node: Expression) -> str:
        """Return the code for a value, which for an INTEGER may have more than 32 bits."""
        match node:
            case tree.Constant(value=str(text)):
                return repr(self._arithmetic.from_decimal(text))
            case tree.Constant(value=number):
                return repr(int(number))
            case tree.Variable() | tree.Element():
                return self._load(node)
            case tree.Operation():
                return self._operation(node)
            case tree.LibraryCall():
                return self._library_call(node)
            case tree.FunctionCall():
                return self.call(node)
        assert isinstance(node, tree.StatementFunctionCall)
        arguments = ", ".join(map(self.value, node.arguments))
        return f"{self.name(('statement function', node.name), 'f')}({arguments})"

    def _load(self, reference: Reference) -> str:
        if reference.symbol in self._layout.mixed:
            kind = "real" if reference.type is Type.REAL else "integer"
            return f"shared_{kind}({self.address(reference)})"
        return self.target(reference)

    def target(self, reference: Reference) -> str:
        """Return the code that stands before the = of a store."""
        if self._layout.is_in_storage(reference.symbol):
            return f"{words_of(reference.type)}[{self.address(reference)}]"
        return self.name(reference.symbol)

    def address(self, reference: Reference) -> str:
        """Return the code for the address of something that is in storage."""
        symbol = reference.symbol
        if isinstance(reference, tree.Element):
            return self._element(reference)
        if not symbol.is_dummy:
            return str(self._layout.addresses[symbol])
        return f"{self.name(symbol)}.start" if symbol.dimensions else self.name(symbol)

    def _element(self, element: tree.Element) -> str:
        symbol, subscripts = element.symbol, [*map(self._unwrapped, element.subscripts)]
        # A subscript that fails a table is worked out again for the message, so it may not call.
        has_calls = any(
            isinstance(node, tree.FunctionCall | tree.StatementFunctionCall)
            for node in element.walk()
        )
        if symbol.is_dummy or has_calls or max(constant_dimensions(symbol)) > _LARGEST_TABLE:
            return f"{self.extent(symbol)}.address({', '.join(subscripts)})"
        extent = self.extent_of(symbol)
        self.elements[self.statement].append((extent, subscripts))
        start, stride, varying = extent.start, 1, []
        for node, code, size in zip(element.subscripts, subscripts, extent.dimensions, strict=True):
            if isinstance(node, tree.Constant) and 1 <= int(node.value) <= size:
                start += (int(node.value) - 1) * stride
            else:
                varying.append((code, size, stride))
            stride *= size
        terms = []
        for code, size, stride in varying:
            terms.append(f"{self._table(start, size, stride)}[{code}]")
            start = 0
        return " + ".join(reversed(terms)) or str(start)

    def _table(self, start: int, size: int, stride: int) -> str:
        name = self.name(("table", start, size, stride), "c")
        if name not in self.constants:
            self.constants[name] = {at + 1: start + at * stride for at in range(size)}
        return name

    def _operation(self, node: tree.Operation) -> str:
        operator = node.operator
        if len(node.operands) == 1:
            prefix = {".NOT.": "not ", "-": "-", "+": ""}[operator]
            return f"({prefix}{self._unwrapped(node.operands[0])})"
        if node.type is Type.INTEGER and operator in ("+", "-", "*"):
            # The last 32 bits of these depend on no others, so it is enough to wrap once.
            left, right = map(self._unwrapped, node.operands)
            return f"({left} {operator} {right})"
        left, right = map(self.value, node.operands)
        if operator in _OPERATORS:
            return f"({left} {_OPERATORS[operator]} {right})"
        if node.type is Type.INTEGER:
            return f"{'quotient' if operator == '/' else 'integer_power'}({left}, {right})"
        if operator == "**":
            is_whole = node.operands[1].type is Type.INTEGER
            return f"{'whole_power' if is_whole else 'real_power'}({left}, {right})"
        if operator in ("+", "-") and self._arithmetic.is_ibm:
            return f"add({left}, {'-' if operator == '-' else ''}{right})"
        return f"fit({left} {operator} {right})"

    def _library_call(self, node: tree.LibraryCall) -> str:
        function = _EXACT_FUNCTIONS.get(node.name)
        if function is None:
            function = self.name(("library", node.name), "f")
            self.library[function] = node.name
        return f"{function}({', '.join(map(self.value, node.arguments))})"

    def call(self, node: tree.Call | tree.FunctionCall) -> str:
        """Return the code that calls one of the program's routines."""
        passed, checks = list[str](), list[str]()
        for argument in self._links.arguments(node):
            if argument.dummy not in self._layout.by_address:
                passed.append(self.value(argument.actual))
            elif argument.symbol and self._layout.is_in_storage(argument.symbol):
                passed.append(self._reference(argument))
            else:
                passed.append(self._copy(argument, checks))
        code = f"{self.name(self._links.program.routines[node.name], 'f')}({', '.join(passed)})"
        for check in checks:
            code = f"unchanged({code}, {check})"
        return code

    def _reference(self, argument: Argument) -> str:
        """Return the code for an address. An array's dummy is told where the array ends too."""
        assert isinstance(argument.actual, tree.Variable | tree.Element)
        address = self.address(argument.actual)
        if not argument.dummy.dimensions:
            return address
        return f"({address}, {self.extent(argument.actual.symbol)}.end)"

    def _copy(self, argument: Argument, checks: list[str]) -> str:
        """Return the code that puts a value into a word of its own, and gives the address."""
        actual, dummy = argument
        address = self._layout.reserve(1, self.statement.source)
        words, value = words_of(actual.type), self.value(actual)
        if isinstance(actual, tree.Constant) and dummy in self._links.changed:
            checks.append(f"{words}[{address}], {value}")
        code = f"put({words}, {address}, {value})"
        return f"({code}, {address + 1})" if dummy.dimensions else code
