"""Running either 1970 engine, and reading a result out of its COMMON."""

from dataclasses import dataclass

import numpy as np

from hering import legacy
from hering.decks import arguments, limits
from hering.decks.common import Ending, Watcher
from hering.decks.errors import InputError
from hering.decks.problem import Deck
from hering.decks.result import Result, Route, SingleTrip, TruckUse, chains
from hering.harness.running import printer
from hering.port import main as port
from hering.port.arithmetic import ARITHMETICS

ENGINES = ("port", "legacy")


@dataclass(frozen=True)
class Options:
    engine: str = "port"
    alternatives: int | None = None
    decisions: int = 3
    arithmetic: str = "ieee"

    def __post_init__(self) -> None:
        arguments.choice("engine", self.engine, ENGINES)
        arguments.choice("decisions", self.decisions, (2, 3))
        arguments.choice("arithmetic", self.arithmetic, ARITHMETICS)
        if self.alternatives is not None and not arguments.is_number(self.alternatives):
            arguments.refuse("alternatives", self.alternatives, "use a whole number")
        _, least, most = limits.CONTROL[3]
        if self.alternatives is not None and self.alternatives not in range(least, most + 1):
            raise InputError(
                f"alternatives is {self.alternatives!r}; the 1970 program takes "
                f"{least} to {most}. `hering solve` takes more."
            )
        if (self.engine, self.arithmetic) == ("legacy", "s360"):
            raise InputError("Only the port has s360 arithmetic: use --engine port.")

    def alternatives_for(self, deck: Deck) -> int:
        return int(self.alternatives or deck.problem.alternatives or 0)


def execute(deck: Deck, options: Options, watch: Watcher | None = None) -> Result:
    """One run, without an audit."""
    alternatives, halves_up = options.alternatives_for(deck), options.arithmetic == "s360"
    if options.engine == "legacy":
        ending, records = legacy.run(deck, alternatives, options.decisions, watch)
    else:
        ending, written = port.run(deck, alternatives, options.decisions, watch, options.arithmetic)
        records = [line for write in written for line in printer.records(*write, halves_up)]
    return _result(deck, ending, tuple(records), halves_up)


def amount(value: float) -> float:
    """A 32-bit value as the decimal that it stands for."""
    return float(f"{value:.6g}") if abs(value) < 1e5 else round(float(value), 1)


def _result(deck: Deck, ending: Ending, records: tuple[str, ...], halves_up: bool) -> Result:
    def miles(value: float) -> float:
        return float(printer.fixed(float(value), 20, 2, halves_up))

    common = ending.arrays
    route, plan = common["ROUTE"][:, :, 0], common["PLAN"]
    # Column j holds point j, once both count from 0 and column 0 is the loads.
    made = sorted((route[i, j + 1], j + 1, i + 1) for i, j in np.argwhere(route[:, 1:]).tolist())
    links = tuple((low, high) for _, low, high in made)
    routes = []
    for stops in chains(links):
        terminal, length, truck = plan[:, stops[0] - 1]
        load = route[stops[0] - 1, 0]
        routes.append(Route(int(terminal), stops, miles(length), amount(load), amount(truck)))
    singles = [
        SingleTrip(
            int(common["D"][at, : deck.problem.terminals].argmin()) + 1,
            at + 1,
            miles(2 * common["DIST"][at, 0]),
            amount(route[at, 0]),
        )
        for at in np.flatnonzero(common["TOTAL"][:, 0, 0] == 2).tolist()
    ]
    trucks = [
        TruckUse(amount(capacity), amount(assumed), amount(allocated))
        for allocated, capacity, assumed in common["CAP"][:, : len(deck.problem.trucks), 0].T
    ]
    return Result(
        miles(ending.total), tuple(routes), tuple(singles), links, tuple(trucks), records=records
    )
