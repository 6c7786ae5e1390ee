"""Running one routine in both languages side by side, to the first statement that differs."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, takewhile
from types import FrameType
from typing import Any, NamedTuple

from hering.decks.common import Arrays
from hering.harness.compare.engines import calls, statement_pairs
from hering.harness.compare.engines.calls import Cell
from hering.harness.compare.engines.fortran_steps import Action, FortranCall
from hering.harness.emulator import printer
from hering.harness.running import emulated, routines
from hering.harness.running.port_source import fortran_name
from hering.port.machine import Machine

MOST_STATEMENTS = 3
_MANY_LINES = 2_000  # without a deed, before the Fortran is asked how many it needs


class Deed(NamedTuple):
    """Something that a statement did, in terms that both languages share."""

    label: int
    key: object  # equal for equal deeds
    text: str


class PartedError(BaseException):
    """The Python has done something else than the Fortran. No handler in the port may catch it."""

    def __init__(self, statements: list[int], fortran: str, python: str) -> None:
        self.statements = tuple(dict.fromkeys(filter(None, statements)))[:MOST_STATEMENTS]
        self.fortran, self.python = fortran, python


_END = Deed(0, None, "returns")


class Stepper:
    """Follows one call of a function of the port, and keeps the Fortran in step with it.

    A statement counts by its deed: the values that it changes, the call that it makes or the line
    that it prints. So it does not matter that the languages spell loops and jumps differently.
    """

    def __init__(
        self,
        routine: str,
        arguments: dict[str, Any],
        c: Machine,
        names: Collection[str],
        cards: Sequence[str],
        arithmetic: str,
    ) -> None:
        self.label = 0  # of the statement that the Python is in
        self.last_label = 0  # of the one before it, or at the end of its RETURN
        self.last_stores: dict[str, int] = {}  # by place, the Fortran statement that set it last
        self._c, self._is_ibm = c, arithmetic == "s360"
        self._labels = statement_pairs.labels_by_line(routine)
        symbols = emulated.program().routines[routine].symbols.values()
        variables = {symbol.name for symbol in symbols if not symbol.dimensions}
        self._names = variables.intersection(map(fortran_name, names))  # that both sides have
        given = calls.with_the_rest(routine, arguments)
        self._fortran = FortranCall(routine, given, c.arrays, cards, arithmetic)
        self._deeds = self._fortrans_deeds()
        self._common = calls.copied(c.arrays)  # as the Python's last deed left it
        self._written = len(c.written)
        # The Python's locals.
        self._seen: dict[Cell, object] = {(n, ()): calls.bits(v) for n, v in arguments.items()}
        self._fortran_seen = dict(self._seen)
        self._call = Action(0)
        # The statements that each side has been through since the last deed.
        self._ours: list[int] = []
        self._theirs: list[int] = []
        self._lines = 0

    def trace(self, frame: FrameType, event: str, _: Any) -> Any:
        """Watch the function's lines, as `sys.settrace` asks."""
        if event == "exception":
            frame.f_trace_lines = False  # its handler reports it
        elif event == "line" or (event == "return" and frame.f_trace_lines):
            label = self._labels.get(frame.f_lineno, 0) if event == "line" else 0
            self._lines += 1
            if label != self.label or event == "return":
                self._settle(frame.f_locals)
                self.last_label, self.label = self.label, label
                self._theirs.append(label)
            if self._lines % _MANY_LINES == 0 and self._lines and self._is_endless():
                self.fail("never ends")
        return self.trace

    def _is_endless(self) -> bool:
        """Say whether the Python has idled far longer than the Fortran does before its deed."""
        self._deeds = chain([next(self._deeds, _END)], self._deeds)
        return self._lines > 5 * len(self._ours)

    def calling(self, callee: str, arguments: dict[str, Any]) -> None:
        """Check a call that the Python is about to make."""
        ours = next(self._deeds, _END)
        text = f"calls {callee} with {_listed(arguments)}"
        if ours.key != callee:
            self._part(ours, Deed(self.label, callee, text))
        expected = {name: (self._call.arguments or {}).get(name) for name in arguments}
        if [*map(calls.bits, expected.values())] != [*map(calls.bits, arguments.values())]:
            right = ours._replace(text=f"calls {callee} with {_listed(expected)}")
            self._part(right, Deed(self.label, callee, text))
        self._ours, self._theirs, self._lines = [], [], 0

    def returned(self, results: dict[str, Any]) -> None:
        """Give the Fortran the effect of a call on which both sides agree."""
        self._common, self._written = calls.copied(self._c.arrays), len(self._c.written)
        for name, array in self._c.arrays.items():
            self._fortran.common[name][...] = array
        self._call = Action(self._call.label, self._fortran.take_back(results))

    def end(self) -> None:
        """Check that the Fortran returns here too."""
        if (ours := next(self._deeds, _END)) is not _END:
            self._part(ours, _END)

    def fail(self, how: str) -> None:
        """Raise PartedError, for the Python has raised an exception or does not end."""
        ours = next(self._deeds, _END)
        self._part(ours, Deed(self.label, None, how))

    def _settle(self, variables: dict[str, Any]) -> None:
        """Check what the Python's last statement has changed or printed."""
        c = self._c
        changes = {
            cell: calls.held(c.arrays, cell) for cell in calls.changed_cells(self._common, c.arrays)
        }
        if changes:
            self._common = calls.copied(c.arrays)
        for python, held in variables.items():
            cell, value = (fortran_name(python), ()), routines.or_zero(held)
            if cell[0] in self._names and self._seen.get(cell) != (now := calls.bits(value)):
                self._seen[cell], changes[cell] = now, value
        deeds = [_storing(self.label, changes)] if changes else []
        for write in c.written[self._written :]:
            deeds.append(_printing(self.label, printer.records(*write, self._is_ibm)))
        self._written = len(c.written)
        for theirs in deeds:
            if (ours := next(self._deeds, _END)).key != theirs.key:
                self._part(ours, theirs)
            self._ours, self._theirs, self._lines = [], [], 0

    def _fortrans_deeds(self) -> Iterator[Deed]:
        """Run the Fortran on to each of its deeds."""
        before = calls.copied(self._fortran.common)
        for action in self._fortran.steps():
            self._ours.append(action.label)
            if action.callee == "BATCH":
                action = Action(action.label, self._fortran.take_back({"NDEC": self._c.decisions}))
            elif action.callee:
                self._call = action
                yield Deed(action.label, action.callee, f"calls {action.callee}")
                action, before = self._call, calls.copied(self._fortran.common)
            if action.format:
                self.last_stores["a printed line"] = action.format
                yield _printing(action.label, action.records)
            if changes := self._changes(action, before):
                yield _storing(action.label, changes)

    def _changes(self, action: Action, before: Arrays) -> dict[Cell, Any]:
        """Return those of the Fortran's stores that change a value which the Python has too."""
        changes = {}
        for cell, value in dict(action.stores).items():
            self.last_stores[calls.place(cell)] = action.label
            if cell[1]:
                if calls.bits(calls.held(before, cell)) != calls.bits(value):
                    before[cell[0]][tuple(at - 1 for at in cell[1])] = changes[cell] = value
            elif cell[0] in self._names and self._fortran_seen.get(cell) != calls.bits(value):
                self._fortran_seen[cell], changes[cell] = calls.bits(value), value
        return changes

    def _part(self, ours: Deed, theirs: Deed) -> None:
        """Raise PartedError with the statements that may be at fault, the likeliest first."""
        theirs_run = [label for label in self._theirs if label in self._fortran.deciding]
        pairs = zip(self._ours, theirs_run, strict=False)
        both = [label for label, _ in takewhile(lambda pair: pair[0] == pair[1], pairs)]
        if ours.label == theirs.label and both == self._ours == theirs_run:
            statements = [ours.label]
        else:
            # The last that both went through is a test that went the other way, or a statement
            # whose deed is missing on one side.
            statements = [*both[-1:], ours.label, theirs.label]
            statements += [] if both else self._ours[:1]
        if ours.label == theirs.label and ours.text.startswith("prints"):
            statements.append(self.last_stores["a printed line"])
        raise PartedError(statements, ours.text, theirs.text)


def _listed(values: dict[str, Any]) -> str:
    return ", ".join(f"{name} = {calls.shown(value)}" for name, value in values.items())


def _storing(label: int, changes: dict[Cell, Any]) -> Deed:
    key = {cell: calls.bits(value) for cell, value in changes.items()}
    first = {calls.place(cell): changes[cell] for cell in sorted(changes)[:5]}
    return Deed(label, key, f"sets {_listed(first)}{' and more' if len(changes) > 5 else ''}")


def _printing(label: int, records: Sequence[str]) -> Deed:
    return Deed(label, list(records), f'prints "{calls.shown(" ".join(records))}"')
