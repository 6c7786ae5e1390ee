"""Drives the port through one run, with or without its twins."""

import re
from collections.abc import Callable, Iterator, Mapping
from types import FunctionType
from typing import Any

from hering.decks import limits
from hering.decks.common import Ending, Watcher
from hering.decks.deck import Deck
from hering.port import ahead, cards, links, main, pages, savings, search, steps, trucks, work
from hering.port.arithmetic import ARITHMETICS
from hering.port.machine import Machine, Write
from hering.port.twins import TWINS, can_run_on

MIRRORED = (main, cards, steps, ahead, savings, search, links, trucks, work, pages)
_STATEMENT_NUMBER = re.compile(r"  # (\d+)$")
_STAGES = {"input_": "reading", "start": "set-up", "step": "iteration", "finish": "printing"}


def link(replacements: Mapping[str, Callable[..., Any]]) -> dict[str, Any]:
    """Return a copy of the program, by name, whose calls go to these replacements.

    So the mirrored modules need no word of twins or watchers, and runs share nothing.
    """
    names = {name: held for module in MIRRORED for name, held in vars(module).items()}
    for name, held in names.items():
        if isinstance(held, FunctionType):
            names[name] = relinked(held, names)
    names.update(replacements)
    return names


def relinked(function: Any, names: dict[str, Any]) -> FunctionType:
    """Return a copy of a function that looks its calls up in `names`."""
    return FunctionType(function.__code__, names, function.__name__, function.__defaults__)


def twins() -> dict[str, Callable[..., Any]]:
    """Return the twins, by the names of the routines that they stand for."""
    return TWINS


def twins_for(c: Machine, irows: int) -> dict[str, Callable[..., Any]]:
    """Return the twins, or none for a state that no run could leave."""
    return TWINS if can_run_on(c, irows) else {}


def machine(deck: Deck, alternatives: int, decisions: int, arithmetic: str) -> Machine:
    """Return empty storage, with the deck in its card reader."""
    operations = ARITHMETICS[arithmetic]
    return Machine(
        operations, reads(deck, alternatives, operations.least_trips), decisions, deck.unguarded
    )


def reads(deck: Deck, alternatives: int, least_trips: int) -> Iterator[Any]:
    """Yield the values that each READ in turn finds on the cards."""
    counts, sizes = deck.fleet
    yield (*deck.control[:3], alternatives)
    yield [*counts, *sizes]
    yield from map(deck.distance_row, range(2, deck.problem.points + 1))
    if deck.problem.points == 1 and least_trips:
        yield [deck.spare_distance]
    yield from deck.problem.terminal_distances
    yield deck.problem.demands


def run(
    deck: Deck,
    alternatives: int,
    decisions: int = 3,
    watch: Watcher | None = None,
    arithmetic: str = "ieee",
    with_twins: bool = True,
) -> tuple[Ending, list[Write]]:
    """Run a deck. Gives the final state and what the printer is to print."""
    points, terminals, sizes, _ = deck.control
    limits.require_control(deck.guard, points, terminals, sizes, alternatives)
    c, program = (
        machine(deck, alternatives, decisions, arithmetic),
        link(TWINS if with_twins else {}),
    )

    results: dict[str, Any] = {}  # what each stage last returned

    def watched(routine: Callable[..., Any], stage: str) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            returned = results[stage] = routine(*arguments)
            if stage == "reading":
                limits.require_data(deck.guard, c.arrays, points, sizes)
            if watch:
                watch(stage, c.arrays)
            return returned

        return call

    program |= {name: watched(program[name], stage) for name, stage in _STAGES.items()}
    try:
        program["main"](c)
        return Ending(c.arrays, float(results["printing"])), c.written
    finally:
        program.clear()  # it refers to itself, and would hold COMMON until the next collection


def locate(error: BaseException) -> tuple[str, int | None, bool]:
    """Return the routine and statement at which an exception left the port, and if in a twin."""
    import linecache
    import traceback

    mirrored = {module.__file__ for module in MIRRORED}
    twins_file = TWINS["check"].__code__.co_filename
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        code = frame.f_code
        routine = code.co_qualname.partition(".")[0].upper().rstrip("_")
        if code.co_filename == twins_file and routine.lower() in TWINS:
            return routine, None, True
        if code.co_filename in mirrored and not code.co_name.startswith("<"):
            # A statement's number is on its first line.
            for above in range(line, code.co_firstlineno, -1):
                if number := _STATEMENT_NUMBER.search(linecache.getline(code.co_filename, above)):
                    return routine, int(number[1]), False
            return routine, None, False
    return "", None, False
