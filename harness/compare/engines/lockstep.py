"""Holding the port to the Fortran after every stage, and the solver to either."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import numpy as np

from hering.decks.common import Arrays
from hering.decks.deck import Deck
from hering.decks.errors import printable
from hering.decks.result import Result
from hering.harness.compare.comparison import Difference
from hering.harness.running.engines import Options, execute
from hering.harness.system.watchdog import TooLongError, Watchdog
from hering.port.engine import locate

Stages = list[tuple[str, Arrays]]  # each stage's name, and COMMON as it left it


class _DivergedError(Exception):
    """Ends a port's run at the first stage that differs."""


class _Follower:
    """Watches a port's run, and compares COMMON with the yardstick's after each stage."""

    def __init__(self, engine: str, stages: Stages, on_stage: list[Callable[[], None]]) -> None:
        self.differences: list[Difference] = []
        self._engine, self._stages, self._on_stage = engine, stages, on_stage
        self._done = 0

    def note(
        self, array: str, cell: tuple[int, ...], ours: str, theirs: str, cells: int = 1
    ) -> None:
        """Record a difference at the stage that is being compared."""
        stage = self._stages[min(self._done, len(self._stages) - 1)][0]
        iteration = self._done - 1 if stage == "iteration" else None
        self.differences.append(
            Difference(self._engine, stage, array, cell, ours, theirs, cells, iteration)
        )

    def __call__(self, stage: str, arrays: Arrays) -> None:
        expected_stage, expected = self._stages[self._done]
        for name, ours in expected.items():
            unequal = _bits(ours) != _bits(arrays[name])
            if unequal.any():
                cell = np.unravel_index(unequal.ravel("F").argmax(), ours.shape, order="F")
                words = spelled_word(ours[cell]), spelled_word(arrays[name][cell])
                self.note(name, tuple(int(at) + 1 for at in cell), *words, int(unequal.sum()))
        if stage != expected_stage:
            self.note("next step", (), expected_stage, stage)
        if self.differences:
            raise _DivergedError
        self._done += 1
        for listener in self._on_stage:
            listener()


def port(
    deck: Deck,
    options: Options,
    yardstick: Result,
    stages: Stages,
    on_stage: Callable[[], None],
    seconds: float,
) -> list[Difference]:
    """Run the port that `options` names, and return where it first parts from the yardstick.

    It is stopped if one stage takes more than `seconds`.
    """
    engine, watchdog = options.engine, Watchdog(seconds)
    follower = _Follower(engine, stages, [on_stage, watchdog.feed])
    try:
        with watchdog:
            result = execute(deck, options, follower)
    except _DivergedError:
        return follower.differences
    except (Exception, SystemExit, TooLongError) as error:
        follower.note("failure", (), "none", "")
        return [_crashed(follower.differences[-1], error)]
    differences = []
    for key in ("routes", "single_trips", "links", "trucks"):
        differences += in_lists(engine, key, getattr(yardstick, key), getattr(result, key))
    differences += in_lists(engine, "total", [yardstick.total], [result.total])
    return differences + in_lists(engine, "printer records", yardstick.records, result.records)


def _crashed(difference: Difference, error: BaseException) -> Difference:
    """Complete a difference with an exception of the port, and the place that it came from."""
    routine, statement, is_twin = locate(error)
    is_endless = isinstance(error, TooLongError)
    what = "it does not end" if is_endless else printable(repr(error)[:200])
    where = f"the twin of {routine}" if is_twin else routine or "the port's support code"
    if statement:
        where += f", statement {statement}"
    statements = (statement,) if statement else ()
    return replace(
        difference,
        other=f"{what} in {where}",
        routine=routine or None,
        statement=statements,
        is_endless=is_endless,
    )


def extended(legacy: Result, solved: Result) -> list[Difference]:
    """Return where the solver's plan, under the 1970 rules, differs from the yardstick's."""

    def trips(result: Result) -> list[tuple[Any, ...]]:
        return [(trip.terminal, trip.points, trip.truck) for trip in result.trips]

    differences = in_lists("extended", "links", legacy.links, solved.links)
    differences += in_lists("extended", "routes", trips(legacy), trips(solved))
    differences += in_lists("extended", "trucks", legacy.trucks, solved.trucks)
    # It adds up the same legs in 64 bits.
    if abs(legacy.total - solved.total) > 0.0051 + 1e-5 * legacy.total:
        differences += in_lists("extended", "total", [legacy.total], [solved.total])
    return differences


def in_lists(
    engine: str, what: str, ours: Sequence[Any], theirs: Sequence[Any]
) -> list[Difference]:
    """Return the first unequal item of two lists as a difference, or nothing if they agree."""

    def unequal() -> Iterator[tuple[int, Any, Any]]:
        pairs = zip_longest(ours, theirs, fillvalue="(nothing)")
        return ((at, a, b) for at, (a, b) in enumerate(pairs, 1) if a != b)

    for at, a, b in unequal():
        shown = printable(str(a)[:200]), printable(str(b)[:200])
        return [Difference(engine, "the run", what, (at,), *shown, sum(1 for _ in unequal()))]
    return []


def _bits(values: Any) -> Any:
    return values.view(f"u{values.itemsize}")


def spelled_word(value: Any) -> str:
    """Spell a value with its bits."""
    return f"{value!s} [{int(_bits(value)):08X}]"
