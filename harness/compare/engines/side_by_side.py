"""The route matrix and the truck table of two engines, stage by stage."""

from contextlib import suppress
from dataclasses import replace

from hering.decks.common import Arrays
from hering.decks.deck import Deck
from hering.harness.compare.comparison import SideBySide, Stage, Tables
from hering.harness.compare.engines.engines import Agreement, Engines
from hering.harness.running.engines import execute
from hering.harness.system.watchdog import TooLongError, Watchdog

THE_END = "At the end"
_MOST_STAGES = 120  # twice what any deck has, for a port that never ends


class _TooManyStagesError(Exception):
    """Ends the run of a port that goes on making links."""


def tables_in(deck: Deck, stage: str, common: Arrays) -> Tables:
    """Read the plan's two tables out of COMMON, as they would be printed."""
    route, legs = common["ROUTE"][:, :, 0], common["TOTAL"][:, 0, 0]
    matrix = tuple(
        (float(route[at, 0]), float(legs[at]), *route[at, 1 : at + 1].tolist())
        for at in range(deck.problem.points)
    )
    first, capacity, assumed = common["CAP"][:, : len(deck.problem.trucks), 0]
    # The first row holds the free trucks until the pages are printed, and then those in use.
    allocated = first if stage == "printing" else assumed - first
    return Tables(matrix, tuple(tuple(row.tolist()) for row in (capacity, assumed, allocated)))


def of_engines(deck: Deck, engines: Engines, agreement: Agreement) -> SideBySide:
    """Set the Fortran beside the port, or beside the first engine that differs from it."""
    differing = (each.engine for each in agreement.differences if each.engine != "extended")
    engine = next(differing, "port")
    ours = _titled([(stage, tables_in(deck, stage, common)) for stage, common in agreement.stages])
    theirs = _titled(_run(deck, engines, engine))
    titles = [title for title in {**ours, **theirs} if title != THE_END]
    stages = (Stage(title, ours.get(title), theirs.get(title)) for title in (*titles, THE_END))
    return SideBySide(agreement.engines[0], engine, tuple(stages))


def _run(deck: Deck, engines: Engines, engine: str) -> list[tuple[str, Tables]]:
    """Return an engine's tables after each stage, as far as it gets."""
    stages: list[tuple[str, Tables]] = []
    watchdog = Watchdog(engines.seconds_for_a_stage(deck))

    def keep(stage: str, common: Arrays) -> None:
        stages.append((stage, tables_in(deck, stage, common)))
        watchdog.feed()
        if len(stages) > _MOST_STAGES:
            raise _TooManyStagesError

    # How it fails is among the differences already.
    with suppress(Exception, SystemExit, TooLongError), watchdog:
        execute(deck, replace(engines.options, engine=engine), keep)
    return stages


def _titled(stages: list[tuple[str, Tables]]) -> dict[str, Tables]:
    titled, iterations = {}, 0
    for stage, tables in stages:
        if stage == "set-up":
            titled["After the set-up"] = tables
        elif stage == "iteration":
            iterations += 1
            titled[f"After iteration {iterations}"] = tables
        elif stage == "printing":
            titled[THE_END] = tables
    return titled
