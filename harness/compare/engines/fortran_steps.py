"""Stepping through one call of a Fortran routine in the emulator, a statement at a time.

A whole call shows only what it left behind. This shows what each statement does, so that it can be
set beside its Python. The calls that it makes are not run: the caller of this class answers them.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from hering.decks.common import Arrays
from hering.harness.compare.engines.calls import Cell
from hering.harness.emulator import tree
from hering.harness.emulator.computer import StoppedError
from hering.harness.emulator.routine_code import Probes
from hering.harness.emulator.stops import Halt
from hering.harness.emulator.storage import Extent
from hering.harness.running import emulated, routines

_STEPPING = Probes(stores=True, steps=True)


class Action(NamedTuple):
    """What one statement does. A test, a jump or the end of a loop has only its label."""

    label: int
    stores: tuple[tuple[Cell, Any], ...] = ()
    callee: str = ""
    arguments: dict[str, Any] | None = None  # by the callee's names
    format: int = 0  # the label of a WRITE's FORMAT
    records: Sequence[str] = ()


class FortranCall:
    """One call of a routine, on a COMMON of its own."""

    def __init__(
        self,
        routine: str,
        arguments: dict[str, Any],
        common: Arrays,
        cards: Sequence[str],
        arithmetic: str,
    ) -> None:
        self._computer = computer = routines.loaded(common, cards, arithmetic, _STEPPING)
        self.common = emulated.common_of(computer)
        self._extents = computer.common_extents().values()
        statements = computer.translation.program.routines[routine].executable
        # The statements that test or do something. Only these yield an action.
        idle = tree.GoTo | tree.Continue | tree.Return | tree.Stop
        self.deciding = {each.label for each in statements if not isinstance(each.action, idle)}
        self._steps = computer.routine(routine)(*routines.passed(computer, routine, arguments))
        self._stores: list[tuple[Cell, Any]] = []
        self._calls: list[tuple[str, Sequence[Any]]] = []
        self._actuals: dict[str, tuple[tree.Expression, int]] = {}  # of the last call, by dummy
        computer.report_stores(self._stored)
        for name in computer.translation.program.routines:
            computer.replace(name, partial(self._called, name))

    def _stored(self, _: tree.Statement, extent: Extent, address: int) -> None:
        value = routines.fetch(self._computer, extent.type, address)
        if extent.dimensions:
            extent = self._array_at(address)
        self._stores.append(((extent.name, extent.subscripts_at(address)), value))

    def _called(self, callee: str, *addresses: Any) -> None:
        self._calls.append((callee, addresses))

    def _array_at(self, address: int) -> Extent:
        return next(each for each in self._extents if each.start <= address < each.end)

    def steps(self) -> Iterator[Action]:
        """Yield each statement's action, once it is done."""
        records = self._computer.units.records
        with suppress(Halt, StoppedError), self._computer.guarded(None):
            for statement, goes_on in self._steps:
                label, action = statement.label or 0, statement.action
                if isinstance(action, tree.LogicalIf):
                    action = action.action
                # Python has no value for a loop's variable after it, or for an implied DO's.
                hidden = set()
                if not goes_on or isinstance(action, tree.Transfer):
                    loops = (node for node in action.walk() if isinstance(node, tree.Range))
                    hidden = {loop.variable.symbol.name for loop in loops}
                stores = tuple(store for store in self._stores if store[0][0] not in hidden)
                self._stores.clear()
                if self._calls and isinstance(action, tree.Call):
                    yield self._call(label, action)
                elif records and isinstance(action, tree.Write):
                    printed = records.copy()
                    records.clear()
                    yield Action(label, format=action.format, records=printed)
                elif label in self.deciding:
                    yield Action(label, stores)

    def _call(self, label: int, call: tree.Call) -> Action:
        callee, addresses = self._calls.pop()
        arguments = {}
        dummies = routines.parameters(callee)
        for dummy, actual, address in zip(dummies, call.arguments, addresses, strict=True):
            if dummy.dimensions:
                arguments[dummy.name] = self._array_at(address[0]).name
            else:
                arguments[dummy.name] = routines.fetch(self._computer, dummy.type, address)
                self._actuals[dummy.name] = actual, address
        return Action(label, callee=callee, arguments=arguments)

    def take_back(self, results: dict[str, Any]) -> tuple[tuple[Cell, Any], ...]:
        """Store what the last call has set. Return the variables that took it, with the values."""
        stores = []
        for name, value in results.items():
            actual, address = self._actuals[name]
            routines.store(self._computer, actual.type, address, value)
            if isinstance(actual, tree.Variable):
                stores.append(((actual.symbol.name, ()), value))
        return tuple(stores)
