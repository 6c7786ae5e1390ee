"""The syntax tree of a FORTRAN IV program. Each name is resolved, and each expression typed."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from enum import Enum
from typing import NamedTuple

from hering.decks.errors import Finding
from hering.harness.emulator.fixed_form import Text
from hering.harness.emulator.formats import Format


class Type(Enum):
    """The type of a value."""

    INTEGER = "INTEGER"
    REAL = "REAL"
    LOGICAL = "LOGICAL"


@dataclass(eq=False)
class Symbol:
    """A variable or an array of one routine."""

    name: str
    type: Type
    source: Text = field(repr=False)  # the statement that names it first
    dimensions: tuple["int | Symbol", ...] = ()
    is_dummy: bool = False  # it is an argument of its routine
    block: str | None = None  # its COMMON block; the blank one is ""


@dataclass(frozen=True)
class Node:
    """A part of a statement."""

    def walk(self) -> Iterator["Node"]:
        """Yield this node and all that stand within it."""
        pending: list[object] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, Node):
                yield item
                pending += reversed([getattr(item, each.name) for each in fields(item)])
            elif isinstance(item, tuple):
                pending += reversed(item)


@dataclass(frozen=True)
class Expression(Node):
    """Something that has a value."""

    type: Type


@dataclass(frozen=True)
class Constant(Expression):
    """A number or a truth value. A REAL is kept as its decimal text, for machines round it."""

    value: int | bool | str


@dataclass(frozen=True)
class Variable(Expression):
    """A variable or, in a list of arguments or for a READ or WRITE, a whole array."""

    symbol: Symbol


@dataclass(frozen=True)
class Element(Expression):
    """One element of an array."""

    symbol: Symbol
    subscripts: tuple[Expression, ...]


Reference = Variable | Element


@dataclass(frozen=True)
class Operation(Expression):
    """An operator, as Fortran spells it, with one operand or two."""

    operator: str
    operands: tuple[Expression, ...]


@dataclass(frozen=True)
class LibraryCall(Expression):
    """A call of a library function. A change of type in mixed arithmetic is FLOAT or IFIX."""

    name: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class FunctionCall(Expression):
    """A call of one of the program's functions."""

    name: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class StatementFunctionCall(Expression):
    """A call of a function that one statement of the same routine defines."""

    name: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Action(Node):
    """What a statement says."""

    @property
    def targets(self) -> tuple[int, ...]:
        """The numbers of the statements that it can jump to."""
        return ()


@dataclass(frozen=True)
class Declaration(Action):
    """A heading, a specification or DATA. What it declares is in its Routine."""

    keyword: str


@dataclass(frozen=True)
class FormatStatement(Action):
    """FORMAT."""

    format: Format


@dataclass(frozen=True)
class StatementFunction(Action):
    """F(X,Y) = expression."""

    name: str
    parameters: tuple[Symbol, ...]
    value: Expression


@dataclass(frozen=True)
class Assignment(Action):
    """An assignment. Its value has the type of its target."""

    target: Reference
    value: Expression


@dataclass(frozen=True)
class AssignLabel(Action):
    """ASSIGN 10 TO I."""

    label: int
    target: Variable


@dataclass(frozen=True)
class Jump(Action):
    """A statement that does nothing but choose the next."""

    labels: tuple[int, ...]

    @property
    def targets(self) -> tuple[int, ...]:
        """The numbers of the statements that it can jump to."""
        return self.labels


@dataclass(frozen=True)
class GoTo(Jump):
    """GO TO 10."""


@dataclass(frozen=True)
class ComputedGoTo(Jump):
    """GO TO (10,20), I."""

    index: Expression


@dataclass(frozen=True)
class AssignedGoTo(Jump):
    """GO TO I, (10,20)."""

    variable: Variable


@dataclass(frozen=True)
class ArithmeticIf(Jump):
    """IF (X) 10,20,30."""

    value: Expression


@dataclass(frozen=True)
class LogicalIf(Action):
    """IF (condition) statement."""

    condition: Expression
    action: Action

    @property
    def targets(self) -> tuple[int, ...]:
        """The numbers of the statements that it can jump to."""
        return self.action.targets


@dataclass(frozen=True)
class Range(Node):
    """The I = 1,N,2 of a DO or an implied DO."""

    variable: Variable
    first: Expression
    last: Expression
    step: Expression


@dataclass(frozen=True)
class Do(Action):
    """DO 10 I = 1,N."""

    label: int
    range: Range


@dataclass(frozen=True)
class Continue(Action):
    """CONTINUE."""


@dataclass(frozen=True)
class Call(Action):
    """CALL."""

    name: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Return(Action):
    """RETURN. In the main program it ends the run."""


@dataclass(frozen=True)
class End(Return):
    """END, which returns if it is reached."""


@dataclass(frozen=True)
class Stop(Action):
    """STOP, with its number or 0."""

    code: int = 0


@dataclass(frozen=True)
class ImpliedDo(Node):
    """(A(I),I=1,N) in the list of a READ or a WRITE."""

    items: tuple["Expression | ImpliedDo", ...]
    range: Range


@dataclass(frozen=True)
class Transfer(Action):
    """A READ or a WRITE."""

    unit: Expression
    format: int  # the number of its FORMAT statement
    items: tuple[Expression | ImpliedDo, ...]


@dataclass(frozen=True)
class Write(Transfer):
    """WRITE, or PRINT."""


@dataclass(frozen=True)
class Read(Transfer):
    """READ, with the labels of END= and ERR=."""

    end: int | None = None
    error: int | None = None

    @property
    def targets(self) -> tuple[int, ...]:
        """The numbers of the statements that it can jump to."""
        return tuple(label for label in (self.end, self.error) if label)


@dataclass(eq=False)
class Statement:
    """One statement, with the cards that it came from."""

    source: Text
    action: Action

    @property
    def label(self) -> int | None:
        """Its statement number."""
        return self.source.label

    @property
    def is_executable(self) -> bool:
        """Whether control can reach it."""
        return not isinstance(self.action, Declaration | FormatStatement | StatementFunction)


class Place(NamedTuple):
    """A word of a variable or an array, as EQUIVALENCE and DATA name it."""

    symbol: Symbol
    offset: int


class InitialValue(NamedTuple):
    """What DATA puts into some words that follow each other."""

    place: Place
    words: int
    value: Constant
    source: Text


class Kind(Enum):
    """What a routine is."""

    MAIN = "main program"
    SUBROUTINE = "SUBROUTINE"
    FUNCTION = "FUNCTION"
    BLOCK_DATA = "BLOCK DATA"


@dataclass(eq=False)
class Routine:
    """The statements up to an END. A main program is called MAIN, as IBM called it."""

    name: str = "MAIN"
    kind: Kind = Kind.MAIN
    parameters: tuple[Symbol, ...] = ()
    statements: list[Statement] = field(default_factory=list)
    symbols: dict[str, Symbol] = field(default_factory=dict)
    blocks: dict[str, list[Symbol]] = field(default_factory=dict)
    equivalences: list[tuple[Text, tuple[Place, ...]]] = field(default_factory=list)
    initial_values: list[InitialValue] = field(default_factory=list)
    formats: dict[int, Format] = field(default_factory=dict)

    @property
    def executable(self) -> list[Statement]:
        """The statements that control can reach, with END as the last."""
        return [statement for statement in self.statements if statement.is_executable]


@dataclass(eq=False)
class Program:
    """Routines by name, in the order of their cards."""

    routines: dict[str, Routine]
    warnings: tuple[Finding, ...] = ()


def calls_in(action: Action) -> Iterator[Call | FunctionCall]:
    """Yield the calls of the program's own routines that a statement makes."""
    return (node for node in action.walk() if isinstance(node, Call | FunctionCall))


def assigned_in(action: Action) -> Iterator[Symbol]:
    """Yield what a statement stores into by itself, which leaves out its calls."""
    for node in action.walk():
        if isinstance(node, Assignment | AssignLabel):
            yield node.target.symbol
        elif isinstance(node, Range):
            yield node.variable.symbol
        elif isinstance(node, Read):
            yield from _read_into(node.items)


def _read_into(items: tuple[Expression | ImpliedDo, ...]) -> Iterator[Symbol]:
    for item in items:
        if isinstance(item, ImpliedDo):
            yield from _read_into(item.items)
        elif isinstance(item, Variable | Element):
            yield item.symbol
