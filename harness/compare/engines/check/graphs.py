"""Control flow in terms that both languages share: where each statement leads, on each outcome."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Generic, NamedTuple, TypeVar

from hering.harness.emulator import flow, tree
from hering.harness.running.port_source import Module

Content = TypeVar("Content")


class Part(Enum):
    """A statement, or the part of it that control may reach on its own."""

    STATEMENT = auto()
    ACTION = auto()  # of a logical IF
    NEXT_TRIP = auto()  # of a DO


class Point(NamedTuple):
    """A place that control reaches."""

    label: int | None
    part: Part = Part.STATEMENT

    def __str__(self) -> str:
        if self.label is None:
            return "the RETURN at the end"
        if self.part is Part.NEXT_TRIP:
            return f"the next trip of the DO at {self.label}"
        if self.part is Part.ACTION:
            return f"the action of the IF at {self.label}"
        return f"statement {self.label}"


RETURN = Point(None)  # one that has no number


class Outcome(Enum):
    """Which way a statement is left."""

    NEXT = "next"
    TRUE = "if the condition holds"
    FALSE = "if the condition does not hold"
    TRIP = "on each trip"
    DONE = "after the last trip"


@dataclass
class Graph(Generic[Content]):
    """A routine: what stands at each point, and where each outcome leads."""

    entry: Point = RETURN
    contents: dict[Point, Content] = field(default_factory=dict)
    edges: dict[Point, dict[Outcome, Point]] = field(default_factory=dict)

    def add(self, point: Point, content: Content, edges: dict[Outcome, Point]) -> Point:
        """Enter a point, and return it."""
        self.contents[point], self.edges[point] = content, edges
        return point


class Step(NamedTuple):
    """What the Fortran does at a point."""

    statement: tree.Statement
    action: tree.Action


class NotLineForLineError(Exception):
    """One side has something that cannot be paired with the other."""

    def __init__(
        self, message: str, statement: tree.Statement | None = None, line: int | None = None
    ) -> None:
        super().__init__(message)
        self.statement, self.line = statement, line


class FortranGraph(Graph[Step]):
    """The graph of a Fortran routine. A CONTINUE is no point: control passes through it."""

    def __init__(self, routine: tree.Routine) -> None:
        super().__init__()
        self._statements = statements = routine.executable
        self._indices = flow.indices_by_label(statements)
        self.loops = list(flow.loops_of(statements).values())
        self.entry = self._at(0)
        for index, statement in enumerate(statements):
            if not isinstance(statement.action, tree.Continue | tree.End):
                self._enter(index, statement)
        end = statements[-1]
        if RETURN in (self.entry, *(p for edges in self.edges.values() for p in edges.values())):
            self.contents.setdefault(RETURN, Step(end, end.action))
            self.edges[RETURN] = {}

    def _at(self, index: int) -> Point:
        """Return the point that control reaches when it comes to a statement."""
        statement = self._statements[index]
        while isinstance(statement.action, tree.Continue):
            if loop := self._ending_at(index, depth=None):
                return Point(loop.statement.label, Part.NEXT_TRIP)
            index += 1
            statement = self._statements[index]
        return RETURN if isinstance(statement.action, tree.End) else Point(statement.label)

    def _ending_at(self, index: int, depth: int | None) -> flow.Loop | None:
        """Return the innermost loop that ends on a statement, among those less deep than this."""
        loops = [loop for loop in self.loops if loop.end == index]
        return next((each for each in reversed(loops) if depth is None or each.depth < depth), None)

    def _after(self, index: int, depth: int | None = None) -> Point:
        if loop := self._ending_at(index, depth):
            return Point(loop.statement.label, Part.NEXT_TRIP)
        return self._at(index + 1)

    def _enter(self, index: int, statement: tree.Statement) -> None:
        point, action = Point(statement.label), statement.action
        if statement.label is None and action != tree.Return():
            message = "this statement needs a number, by which its line of Python is found."
            raise NotLineForLineError(message, statement)
        if isinstance(action, tree.Do):
            loop = next(each for each in self.loops if each.start == index)
            edges = {
                Outcome.TRIP: self._at(index + 1),
                Outcome.DONE: self._after(loop.end, loop.depth),
            }
            self.add(point, Step(statement, action), edges)
            self.add(Point(point.label, Part.NEXT_TRIP), Step(statement, action), edges)
        elif isinstance(action, tree.LogicalIf):
            inner = action.action
            if isinstance(inner, tree.GoTo):
                taken = self._at(self._indices[inner.labels[0]])
            else:
                taken = Point(point.label, Part.ACTION)
                self.add(taken, Step(statement, inner), self._exits(index, inner))
            edges = {Outcome.TRUE: taken, Outcome.FALSE: self._after(index)}
            self.add(point, Step(statement, action), edges)
        else:
            self.add(point, Step(statement, action), self._exits(index, action))

    def _exits(self, index: int, action: tree.Action) -> dict[Outcome, Point]:
        if isinstance(action, tree.Return | tree.Stop):
            return {}
        if isinstance(action, tree.GoTo):
            return {Outcome.NEXT: self._at(self._indices[action.labels[0]])}
        return {Outcome.NEXT: self._after(index)}

    def leads_to(self, label: int) -> Point:
        """Return the point that a jump to a statement number reaches."""
        return self._at(self._indices[label])


class Line(NamedTuple):
    """What the Python has at a point. An `else:` and the end of a function have no node."""

    number: int
    node: ast.stmt | None


class _Loop(NamedTuple):
    """Where `continue` and `break` lead."""

    again: Point
    after: Point


class PythonGraph(Graph[Line]):
    """The graph of a function of the port. Each point is found by the number in its comment.

    Four things have no number: `while True:`, the action of a logical IF, the `continue` or `break`
    that is an IF's GO TO, and a last `return`.
    """

    def __init__(self, function: ast.FunctionDef, module: Module) -> None:
        super().__init__()
        self._module, self._last = module, function.body[-1]
        body = function.body[1:] if ast.get_docstring(function) is not None else function.body
        self.entry = self._block(body, RETURN, None)
        if RETURN in (self.entry, *(p for edges in self.edges.values() for p in edges.values())):
            self.contents.setdefault(RETURN, Line(function.end_lineno or 0, None))
            self.edges[RETURN] = {}

    def add(self, point: Point, content: Line, edges: dict[Outcome, Point]) -> Point:
        """Enter a point, which must be new."""
        if point in self.contents:
            message = f"two lines of Python have the number {point.label}."
            raise NotLineForLineError(message, line=self.contents[point].number)
        return super().add(point, content, edges)

    def _block(self, nodes: Sequence[ast.stmt], after: Point, loop: _Loop | None) -> Point:
        """Enter some statements, and return the point at which they begin."""
        for node in reversed(nodes):
            after = self._statement(node, after, loop)
        return after

    def _first_point(self, node: ast.stmt) -> Point:
        while isinstance(node, ast.While) and _is_endless(node):
            node = node.body[0]
        number = self._module.number_on(node.lineno)
        if number is None and not (node is self._last and isinstance(node, ast.Return)):
            message = "this line has no statement number, so the Fortran has nothing for it."
            raise NotLineForLineError(message, line=node.lineno)
        return Point(number)

    def _statement(self, node: ast.stmt, after: Point, loop: _Loop | None) -> Point:
        point, line = self._first_point(node), Line(node.lineno, node)
        if isinstance(node, ast.For | ast.While) and node.orelse:
            raise NotLineForLineError("the Fortran has no else for a loop.", line=node.lineno)
        if isinstance(node, ast.While):
            body = self._block(node.body, point, _Loop(point, after))
            if _is_endless(node):
                return body
            return self.add(point, line, {Outcome.TRUE: body, Outcome.FALSE: after})
        if isinstance(node, ast.For):
            again = Point(point.label, Part.NEXT_TRIP)
            body = self._block(node.body, again, _Loop(again, after))
            edges = {Outcome.TRIP: body, Outcome.DONE: after}
            self.add(again, line, edges)
            return self.add(point, line, edges)
        if isinstance(node, ast.If):
            return self.add(point, line, self._branches(node, point, after, loop))
        return self.add(point, line, _exits(node, after, loop))

    def _branches(
        self, node: ast.If, point: Point, after: Point, loop: _Loop | None
    ) -> dict[Outcome, Point]:
        otherwise = self._block(node.orelse, after, loop)
        if node.orelse:
            # The number on `else:` is that of the GO TO which ends the lines above it.
            lines = range((node.body[-1].end_lineno or 0) + 1, node.orelse[0].lineno)
            for line in filter(self._module.number_on, lines):
                jump = Point(self._module.number_on(line))
                after = self.add(jump, Line(line, None), {Outcome.NEXT: after})
        first = node.body[0]
        is_numbered = self._module.number_on(first.lineno) or isinstance(first, ast.While)
        if is_numbered or len(node.body) > 1 or isinstance(first, ast.If | ast.For):
            taken = self._block(node.body, after, loop)
        elif isinstance(first, ast.Continue | ast.Break):
            taken = _exits(first, after, loop)[Outcome.NEXT]
        else:
            action = Point(point.label, Part.ACTION)
            taken = self.add(action, Line(first.lineno, first), _exits(first, after, loop))
        return {Outcome.TRUE: taken, Outcome.FALSE: otherwise}


def _is_endless(node: ast.While) -> bool:
    return isinstance(node.test, ast.Constant) and node.test.value is True


def _exits(node: ast.stmt, after: Point, loop: _Loop | None) -> dict[Outcome, Point]:
    if isinstance(node, ast.Return | ast.Raise):
        return {}
    if not isinstance(node, ast.Continue | ast.Break):
        return {Outcome.NEXT: after}
    if loop is None:
        raise NotLineForLineError("this jump stands in no loop.", line=node.lineno)
    return {Outcome.NEXT: loop.again if isinstance(node, ast.Continue) else loop.after}
