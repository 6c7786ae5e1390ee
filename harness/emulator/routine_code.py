"""Python code for one routine: a function, with its loops and jumps.

Python has no GO TO. A block that has marks is a `while True` of parts, and `go` holds the mark of
the part to start at. A jump sets `go`, and continues that loop or breaks out to one around it.
Between jumps `go` is 0.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from hering.harness.emulator import flow, tree
from hering.harness.emulator.flow import Again, For, Item, Loop, Start
from hering.harness.emulator.layout import Layout
from hering.harness.emulator.linking import Links
from hering.harness.emulator.statement_code import Lines, StatementCode, indented
from hering.harness.emulator.stops import RunError
from hering.harness.emulator.tree import Routine, Statement
from hering.harness.emulator.value_code import ValueCode

_MOST_PARTS_IN_A_ROW = 8  # more are grouped, so that a jump does not test them all
TOO_LONG = "this statement has too many operations for the emulator. Split it in two."


class Probes(NamedTuple):
    """What a run is to show of itself. Each slows it."""

    counts: bool = False  # how often each statement runs
    stores: bool = False  # each store calls `stored`
    steps: bool = False  # each routine is a generator, which yields after each statement
    addresses: bool = False  # any routine can be called from outside

    @property
    def needs_addresses(self) -> bool:
        """Whether every variable must be in storage."""
        return self.stores or self.steps or self.addresses


class Line(NamedTuple):
    """A line of Python, and the statement that it belongs to."""

    text: str
    statement: Statement


def _deeper(lines: list[Line]) -> list[Line]:
    return [Line(f" {text}", statement) for text, statement in lines]


class _Block:
    """A routine's body, or that of a `for`."""

    def __init__(self, items: Sequence[Item], may_skip_continue: bool) -> None:
        self.marks = {item for item in items if isinstance(item, int)}
        self.escapes: set[int] = set()  # the marks outside it that it jumps to
        self.next_trip = None  # the mark of a closing CONTINUE, if the block has no other
        last = items[-1]
        is_closed = isinstance(last, Statement) and isinstance(last.action, tree.Continue)
        if may_skip_continue and is_closed and len(self.marks) == 1 and items[-2] in self.marks:
            self.next_trip = self.marks.pop()

    def jump(self, mark: int) -> Lines:
        """Return the code that goes to a mark from this block."""
        if mark == self.next_trip:
            return ["continue"]
        if mark in self.marks:
            return [f"go = {mark}", "continue"]
        self.escapes.add(mark)
        return [f"go = {mark}", "break"]

    def after(self, inner: "_Block") -> Lines:
        """Return the code that carries on a jump out of an inner loop."""
        lines = []
        if self.next_trip in inner.escapes:
            lines += [f"if go == {self.next_trip}:", " go = 0", " continue"]
        if here := inner.escapes & self.marks:
            lines += [f"if go in {tuple(sorted(here))}:", " continue"]
        if further := inner.escapes - self.marks - {self.next_trip}:
            self.escapes |= further
            lines += ["if go:", " break"]
        return lines


class RoutineCode:
    """Writes one routine. `counter` gives each statement its index among the counts."""

    def __init__(
        self,
        routine: Routine,
        links: Links,
        layout: Layout,
        values: ValueCode,
        probes: Probes,
        counter: Callable[[Statement], int],
    ) -> None:
        self._routine, self._links, self._layout, self._values = routine, links, layout, values
        self._probes, self._counter = probes, counter
        self._statements = StatementCode(routine, links, layout, values, probes.stores)
        self._flow = flow.Flow(routine, self._can_be_for)
        self._lasting: list[str] = []  # the Python variables that last between calls

    def lines(self) -> list[Line]:
        """Return the routine's function."""
        routine, name = self._routine, self._values.name
        for symbol in routine.symbols.values():
            if not symbol.is_dummy and not self._layout.is_in_storage(symbol):
                self._lasting.append(name(symbol))
        heading = routine.statements[0]
        body = self._written(heading, self._entry)
        for statement in routine.statements:
            if isinstance(statement.action, tree.StatementFunction):
                body += self._written(statement, partial(self._definition, statement.action))
        items = self._flow.items()
        body += self._body(items, _Block(items, may_skip_continue=False), heading)
        if self._lasting:
            body.insert(0, Line(f"global {', '.join(self._lasting)}", heading))
        signature = f"def {name(routine, 'f')}({', '.join(map(name, routine.parameters))}):"
        return [Line(signature, heading), *_deeper(body)]

    def _written(self, statement: Statement, write: Callable[[], Lines]) -> list[Line]:
        """Write some of a statement's code. What cannot be written is an error on its card."""
        self._values.statement = statement
        try:
            return [Line(text, statement) for text in write()]
        except RecursionError:
            raise statement.source.error(TOO_LONG) from None
        except RunError as error:
            raise statement.source.error(f"in a constant here, {error}.") from None

    def _entry(self) -> Lines:
        """Return the code that gives each array among the arguments its shape."""
        values, lines = self._values, ["go = 0"]
        if self._probes.steps:
            lines.append("yield from ()")  # it must be a generator, whatever else it has
        for array in (each for each in self._routine.parameters if each.dimensions):
            sizes = "".join(f"{self._size(size)}," for size in array.dimensions)
            name, kind = values.constant(array.name), values.constant(array.type)
            variable = values.name(array)
            lines.append(f"{variable} = Extent({name}, {kind}, *{variable}, ({sizes}), True)")
        return lines

    def _size(self, size: int | tree.Symbol) -> str:
        if isinstance(size, int):
            return str(size)
        return self._values.value(tree.Variable(size.type, size))

    def _definition(self, function: tree.StatementFunction) -> Lines:
        name = self._values.name
        parameters = ", ".join(map(name, function.parameters))
        heading = f"def {name(('statement function', function.name), 'f')}({parameters}):"
        return [heading, *indented([f"return {self._values.value(function.value)}"])]

    def _can_be_for(self, loop: Loop, body: list[Statement]) -> bool:
        """Say whether the step is a number above zero, and only the loop changes its variable."""
        variable, step = loop.range.variable.symbol, loop.range.step
        if self._layout.is_in_storage(variable):
            return False
        if not (isinstance(step, tree.Constant) and step.value):
            return False
        return all(variable not in self._links.changed_by(each.action) for each in body)

    def _body(self, items: Sequence[Item], block: _Block, owner: Statement) -> list[Line]:
        parts: list[tuple[int, list[Line]]] = [(0, [])]
        for item in items:
            if not isinstance(item, int):
                parts[-1][1].extend(self._item(item, block))
            elif item in block.marks:
                parts.append((item, [Line("go = 0", owner)]))
        if not block.marks:
            return parts[0][1] or [Line("pass", owner)]
        dispatcher = [*_guarded([part for part in parts if part[1]]), Line("break", owner)]
        lines = [Line("while True:", owner), *_deeper(dispatcher)]
        if block.escapes:
            lines += [Line("if go:", owner), Line(" break", owner)]
        return lines

    def _item(self, item: Statement | Start | Again | For, block: _Block) -> list[Line]:
        if isinstance(item, Statement):
            return self._written(item, partial(self._plain, item, block))
        if isinstance(item, For):
            return self._for(item, block)
        write = self._start if isinstance(item, Start) else self._again
        return self._written(item.loop.statement, partial(write, item.loop, block))

    def _counted(self, statement: Statement) -> Lines:
        return [f"counts[{self._counter(statement)}] += 1"] if self._probes.counts else []

    def _pause(self, statement: Statement, goes_on: str = "True") -> Lines:
        """Return the code that yields a statement, and for a DO whether it makes another trip."""
        if not self._probes.steps:
            return []
        return [f"yield {self._values.constant(statement)}, {goes_on}"]

    def _plain(self, statement: Statement, block: _Block) -> Lines:
        def jump(label: int) -> Lines:
            return [*self._pause(statement), *block.jump(self._flow.marks[label])]

        code = self._statements.lines(statement.action, jump)
        return [*self._counted(statement), *code, *self._pause(statement)]

    def _start(self, loop: Loop, block: _Block) -> Lines:
        # A jump may leave the loop and come back, so its limits last.
        self._lasting.append(limits := self._values.name(loop))
        return [
            *self._counted(loop.statement),
            *self._statements.loop_start(loop.range, limits),
            *self._pause(loop.statement, "more"),
            "if not more:",
            *indented(block.jump(loop.exit_mark)),
        ]

    def _again(self, loop: Loop, block: _Block) -> Lines:
        return [
            *self._statements.loop_step(loop.range, self._values.name(loop)),
            *self._pause(loop.statement, "more"),
            "if more:",
            *indented(block.jump(loop.body_mark)),
        ]

    def _for(self, item: For, block: _Block) -> list[Line]:
        loop, values = item.loop, self._values
        variable, trips = values.name(loop.range.variable.symbol), values.name(loop)
        assert isinstance(loop.range.step, tree.Constant)
        step = int(loop.range.step.value)

        def heading() -> Lines:
            first, last = values.value(loop.range.first), values.value(loop.range.last)
            return [
                *self._counted(loop.statement),
                f"{trips} = range({first}, {last} + 1{f', {step}' if step > 1 else ''})",
                f"for {variable} in {trips} or least_trips({trips}):",
            ]

        lines = self._written(loop.statement, heading)
        inner = _Block(item.body, may_skip_continue=not self._probes.counts)
        lines += _deeper(self._body(item.body, inner, loop.statement))
        # The variable ends one step past its last value, or at its first if there was no trip.
        ending = f" {variable} = {variable} + {step} if {trips} else after_least_trips({trips})"
        return lines + [
            Line(text, loop.statement) for text in ("else:", ending, *block.after(inner))
        ]


def _guarded(parts: list[tuple[int, list[Line]]]) -> list[Line]:
    """Return the parts of a block, each run only if `go` does not lie beyond it."""
    if len(parts) > _MOST_PARTS_IN_A_ROW:
        size = -(-len(parts) // _MOST_PARTS_IN_A_ROW)
        groups = (parts[at : at + size] for at in range(0, len(parts), size))
        parts = [(group[-1][0], _guarded(group)) for group in groups]
    lines = []
    for mark, body in parts:
        lines += [Line(f"if go <= {mark}:", body[0].statement), *_deeper(body)]
    return lines
