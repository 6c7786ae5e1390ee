"""Running any 1970 engine, and reading a result out of its COMMON."""

from contextlib import nullcontext
from dataclasses import dataclass, replace

import numpy as np

from hering import legacy
from hering.decks import arguments, forking, hexadecimal, limits
from hering.decks.common import Ending, Watcher
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError
from hering.decks.result import Result, Route, SingleTrip, TruckUse, chains
from hering.harness.cards import program_input
from hering.harness.emulator import printer
from hering.port import bounds
from hering.port import engine as port
from hering.port.arithmetic import ARITHMETICS
from hering.port.machine import Write
from hering.port.steps import F5050

ENGINES = ("port", "literal", "legacy", "emulator")


@dataclass(frozen=True)
class Options:
    """How to run a deck. `alternatives` overrides the control card."""

    engine: str = "port"
    alternatives: int | None = None
    decisions: int = 3
    arithmetic: str = "ieee"

    def __post_init__(self) -> None:
        arguments.require_choice("engine", self.engine, ENGINES)
        arguments.require_choice("decisions", self.decisions, (2, 3))
        arguments.require_choice("arithmetic", self.arithmetic, ARITHMETICS)
        if self.alternatives is not None and not arguments.is_number(self.alternatives):
            arguments.refuse("alternatives", self.alternatives, "use a whole number")
        _, least, most = limits.CONTROL[3]
        if self.alternatives is not None and self.alternatives not in range(least, most + 1):
            raise InputError(
                f"alternatives is {self.alternatives!r}; the 1970 program takes "
                f"{least} to {most}. `hering solve` takes more."
            )
        if self.engine == "legacy" and self.arithmetic != "ieee":
            raise InputError(
                f"The compiled Fortran has no {self.arithmetic} arithmetic: use --engine emulator "
                "or --engine port."
            )

    def alternatives_for(self, deck: Deck) -> int:
        """Return the number of alternatives with which a deck is run."""
        return int(self.alternatives or deck.problem.alternatives or 0)


def yardstick(arithmetic: str) -> str:
    """Return the engine that runs the Fortran: compiled where it can be, and otherwise emulated."""
    if arithmetic == "ieee" and legacy.available():
        return "legacy"
    return "emulator"


def execute(deck: Deck, options: Options, watch: Watcher | None = None) -> Result:
    """Run a deck once, without an audit. `watch` sees COMMON after each stage."""
    alternatives, ibm = options.alternatives_for(deck), options.arithmetic == "s360"
    if options.engine == "emulator":
        ending, records = _emulated(deck, options, watch)
    elif options.engine == "legacy":
        if deck.unguarded:
            _emulated(deck, options, None)  # it stops where the compiled Fortran would stray
        if deck.forced or deck.spare_card:
            deck = replace(deck, cards=program_input.plainly_spelled(deck, alternatives))
        ending, records = legacy.run(
            deck, alternatives, options.decisions, watch, vetted=deck.unguarded
        )
    else:
        ending, written = _port(deck, options, watch)
        records = [line for write in written for line in printer.records(*write, ibm)]
    if deck.heading:
        records[:1] = printer.records(F5050, deck.heading)
    return _result(deck, ending, tuple(records), ibm)


def _emulated(deck: Deck, options: Options, watch: Watcher | None) -> tuple[Ending, list[str]]:
    with forking.lock:  # late, so that a run of the port starts fast
        from hering.harness.running import emulated

    alternatives = options.alternatives_for(deck)
    return emulated.run(deck, alternatives, int(options.decisions), options.arithmetic, watch)


def _port(deck: Deck, options: Options, watch: Watcher | None) -> tuple[Ending, list[Write]]:
    """Run the Python port. A forced deck is stopped where it would stray or overflow."""
    with bounds.stopping(deck.name) if deck.unguarded else nullcontext():
        ending, written = port.run(
            deck,
            options.alternatives_for(deck),
            options.decisions,
            watch,
            options.arithmetic,
            with_twins=options.engine != "literal",
        )
    if deck.unguarded:
        for name, values in (ending.arrays | {"TOTDST": np.array(ending.total)}).items():
            if float(np.abs(values).max()) > hexadecimal.LARGEST:
                message = f"the run stops: {name} overflows the 360's largest number."
                raise InputError(f"{deck.name}: {message}", [Finding("stopped", message)])
    return ending, written


def as_decimal(value: float) -> float:
    """Return a 32-bit value as the decimal that it stands for."""
    if abs(value) < 1e5:
        return float(f"{value:.6g}")
    return round(float(value), 1)


def _result(deck: Deck, ending: Ending, records: tuple[str, ...], ibm: bool) -> Result:
    """Read the plan out of COMMON, as a run left it."""

    def miles(value: float) -> float:
        return float(printer.fixed(float(value), 90, 2, ibm)) + 0.0

    common = ending.arrays
    route, plan = common["ROUTE"][:, :, 0], common["PLAN"]
    # Column j holds point j, once both count from 0 and column 0 is the loads.
    made = sorted((route[i, j + 1], j + 1, i + 1) for i, j in np.argwhere(route[:, 1:]).tolist())
    links = tuple((low, high) for _, low, high in made)
    routes = []
    for stops in chains(links):
        terminal, length, truck = plan[:, stops[0] - 1]
        load = route[stops[0] - 1, 0]
        routes.append(
            Route(int(terminal), stops, miles(length), as_decimal(load), as_decimal(truck))
        )
    singles = [
        SingleTrip(
            int(common["D"][at, : deck.problem.terminals].argmin()) + 1,
            at + 1,
            miles(2 * common["DIST"][at, 0]),
            as_decimal(route[at, 0]),
        )
        for at in np.flatnonzero(common["TOTAL"][:, 0, 0] == 2).tolist()
    ]
    trucks = [
        TruckUse(as_decimal(capacity), as_decimal(assumed), as_decimal(allocated))
        for allocated, capacity, assumed in common["CAP"][:, : len(deck.problem.trucks), 0].T
    ]
    matrix = tuple(
        (as_decimal(route[at, 0]), int(common["TOTAL"][at, 0, 0]), *map(int, route[at, 1 : at + 1]))
        for at in range(deck.problem.points)
    )
    return Result(
        miles(ending.total),
        tuple(routes),
        tuple(singles),
        links,
        tuple(trucks),
        records=records,
        route_matrix=matrix,
        common=common,
    )
