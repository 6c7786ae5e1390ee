"""Running one deck on every engine, and finding where they first part."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from hering.decks.common import Arrays
from hering.decks.errors import plural, printable
from hering.decks.problem import Deck
from hering.decks.result import Result, plain
from hering.harness.cards import files
from hering.harness.compare import outside
from hering.harness.formats.columns import table
from hering.harness.running.engines import Options, execute
from hering.port.extended import solver
from hering.port.extended.rules import OF_1970

_MEANINGS = {
    "DIST": "distances",
    "SAV": "savings",
    "TOTAL": "candidate links",
    "ROUTE": "route matrix",
    "IR": "route's ends",
    "CAP": "truck table",
    "D": "terminal distances",
    "IB": "route's stops",
    "HOLD": "alternatives",
    "THOLD": "branches",
    "NOTES": "trial count",
    "TREE": "decision tree",
    "PLAN": "routes' figures",
}


@dataclass(frozen=True)
class Difference:
    """The first cell of an array, or item of a list, in which an engine parts from the Fortran."""

    engine: str
    stage: str
    array: str
    cell: tuple[int, ...]
    legacy: str
    other: str
    cells: int = 1  # how many differ
    iteration: int | None = None


@dataclass(frozen=True)
class Comparison:
    deck: str
    equal: bool
    engines: tuple[str, ...]
    iterations: int
    total: float
    differences: tuple[Difference, ...]

    def __bool__(self) -> bool:
        return self.equal

    def to_dict(self) -> dict[str, Any]:
        return dict(plain(self))

    def __str__(self) -> str:
        if self.equal:
            names = f"{', '.join(self.engines[:-1])} and {self.engines[-1]}"
            return (
                f"{self.deck}: {names} agree: {plural(self.iterations, 'iteration')}, "
                f"total {self.total:.2f}"
            )
        lines = []
        for engine in dict.fromkeys(found.engine for found in self.differences):
            own = [found for found in self.differences if found.engine == engine]
            when = f"{own[0].stage} {own[0].iteration or ''}".strip()
            lines.append(f"{self.deck}: {engine} differs from legacy, first after {when}")
            rows = [
                [
                    found.array + (f"({','.join(map(str, found.cell))})" if found.cell else ""),
                    _MEANINGS.get(found.array, ""),
                    found.legacy,
                    found.other,
                    found.cells,
                ]
                for found in own
            ]
            head = ["first cell", "", "legacy", engine, "cells"]
            lines += [f"  {line}" for line in table([head, *rows], left=range(4))]
        return "\n".join(lines)


class _PartedError(Exception):
    pass


def compare(
    deck: Deck,
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    against: files.Source | None = None,
) -> Comparison:
    """Hold the port and the extended engine, and `against` if given, to the Fortran."""
    options = Options("legacy", alternatives, decisions)
    stages: list[tuple[str, Arrays]] = []

    def keep(stage: str, arrays: Arrays) -> None:
        stages.append((stage, {name: array.copy("F") for name, array in arrays.items()}))

    legacy = execute(deck, options, keep)
    depth = options.alternatives_for(deck)
    engines = ["legacy", "port", "extended"]
    found = _port(deck, Options("port", alternatives, decisions), legacy, stages)
    found += _extended(legacy, solver.solve(deck.problem, OF_1970, depth, decisions))
    if against is not None:
        with outside.built(against) as program:
            engines.append(program.name)
            records = program.run(deck, depth)
        ours = [record.rstrip() for record in legacy.records]
        found += _lists(program.name, "printer records", ours, records)
    return Comparison(
        deck.name, not found, tuple(engines), len(stages) - 3, legacy.total, tuple(found)
    )


def _port(
    deck: Deck, options: Options, legacy: Result, stages: list[tuple[str, Arrays]]
) -> list[Difference]:
    found: list[Difference] = []
    done = 0

    def note(array: str, cell: tuple[int, ...], ours: str, theirs: str, cells: int = 1) -> None:
        stage = stages[min(done, len(stages) - 1)][0]
        iteration = done - 1 if stage == "iteration" else None
        found.append(Difference("port", stage, array, cell, ours, theirs, cells, iteration))

    def watch(stage: str, arrays: Arrays) -> None:
        nonlocal done
        expected, common = stages[done]
        for name, ours in common.items():
            unequal = ours.view(np.uint32) != arrays[name].view(np.uint32)
            if unequal.any():
                cell = np.unravel_index(unequal.ravel("F").argmax(), ours.shape, order="F")
                words = _word(ours[cell]), _word(arrays[name][cell])
                note(name, tuple(int(at) + 1 for at in cell), *words, int(unequal.sum()))
        if stage != expected:
            note("next step", (), expected, stage)
        if found:
            raise _PartedError
        done += 1

    try:
        port = execute(deck, options, watch)
    except _PartedError:
        return found
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        note("failure", (), "none", repr(error))
        return found
    for key in ("routes", "single_trips", "links", "trucks"):
        found += _lists("port", key, getattr(legacy, key), getattr(port, key))
    found += _lists("port", "total", [legacy.total], [port.total])
    return found + _lists("port", "printer records", legacy.records, port.records)


def _extended(legacy: Result, extended: Result) -> list[Difference]:
    def trips(result: Result) -> list[tuple[Any, ...]]:
        return [(trip.terminal, trip.points, trip.truck) for trip in result.trips]

    found = _lists("extended", "links", legacy.links, extended.links)
    found += _lists("extended", "routes", trips(legacy), trips(extended))
    found += _lists("extended", "trucks", legacy.trucks, extended.trucks)
    # It adds up the same legs in 64 bits.
    if abs(legacy.total - extended.total) > 0.0051 + 1e-5 * legacy.total:
        found += _lists("extended", "total", [legacy.total], [extended.total])
    return found


def _lists(engine: str, what: str, ours: Sequence[Any], theirs: Sequence[Any]) -> list[Difference]:
    def unequal() -> Iterator[tuple[int, Any, Any]]:
        pairs = zip_longest(ours, theirs, fillvalue="(nothing)")
        return ((at, a, b) for at, (a, b) in enumerate(pairs, 1) if a != b)

    for at, a, b in unequal():
        shown = printable(str(a)[:200]), printable(str(b)[:200])
        return [Difference(engine, "the run", what, (at,), *shown, sum(1 for _ in unequal()))]
    return []


def _word(value: Any) -> str:
    return f"{value!s} [{int(value.view(np.uint32)):08X}]"
