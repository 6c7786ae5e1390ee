"""`hering.run` and `hering.solve`."""

from collections.abc import Callable
from dataclasses import replace

from hering.decks.errors import InputError
from hering.decks.problem import Deck, Problem
from hering.decks.result import Result
from hering.harness.running import engines
from hering.harness.running import faults
from hering.harness.cards import files
from hering.harness.cards.reader import read_deck
from hering.port.extended import solver
from hering.port.extended.rules import RULES


def deck_of(deck: Deck | files.Source, alternatives: int | None = None) -> Deck:
    if isinstance(deck, Problem):
        raise InputError(f"{deck.name}: the 1970 program needs a deck: use hering.read_deck.")
    return deck if isinstance(deck, Deck) else read_deck(deck, alternatives=alternatives)


def run(
    deck: Deck | files.Source,
    engine: str = "port",
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    arithmetic: str = "ieee",
) -> Result:
    """Run the 1970 program. The warnings name doubtful cards, and each fault that took effect."""
    options = engines.Options(engine, alternatives, decisions, arithmetic)
    deck = deck_of(deck, alternatives)
    result = engines.execute(deck, options)
    found = faults.findings(deck.problem, result, options.alternatives_for(deck), decisions)
    return replace(result, warnings=(*deck.warnings, *found))


def solve(
    problem: Problem | Deck | files.Source,
    *,
    alternatives: int | None = None,
    decisions: int | str | None = None,
    branches: int | None = None,
    rules: str = "sound",
    max_distance: float | None = None,
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
    progress: solver.Progress | None = None,
) -> Result:
    """Run the extended engine. With no search options: with and without look-ahead.

    After `time_limit` seconds, or once `stop()` is true, it gives the best complete plan so far.
    `progress(method, links)` is called after each link.
    """
    if str(rules) not in RULES:
        raise InputError(f"rules is {rules!r}; use sound or 1970.")
    if isinstance(problem, Deck):
        problem = problem.problem
    elif not isinstance(problem, Problem):
        from hering.harness.formats.reader import read_problem

        problem = read_problem(problem)
    problem = limited(problem, max_distance)
    result = solver.solve(
        problem,
        RULES[str(rules)],
        alternatives,
        decisions,
        branches,
        time_limit=time_limit,
        stop=stop,
        progress=progress,
    )
    found = () if rules == "sound" else faults.of_trucks(problem, result)
    return replace(result, warnings=(*problem.warnings, *result.warnings, *found))


def limited(problem: Problem, max_distance: float | None) -> Problem:
    """A file's own limit still holds, if it is the tighter."""
    if max_distance is None or (problem.max_distance and problem.max_distance <= max_distance):
        return problem
    return replace(problem, max_distance=max_distance)
