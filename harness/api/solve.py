"""Solving a problem of any size."""

from collections.abc import Callable
from typing import Any

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.problem import Problem
from hering.decks.result import Method, Result
from hering.harness.api.read import only_problem
from hering.harness.api.views import viewable
from hering.harness.running import solving
from hering.harness.system.files import Source


def solve(
    problem: Problem | Deck | Source,
    *,
    alternatives: int | None = None,
    decisions: int | str | None = None,
    branches: int | None = None,
    rules: str = "sound",
    max_distance: float | None = None,
    time_limit: float | None = None,
    repair: bool = True,
    improve: float | None = None,
    seed: int | None = None,
    audit: bool = False,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Method, int], None] | None = None,
    **reading: Any,
) -> Result:
    """Run the solver. With no search options: with and without look-ahead.

    After `time_limit` seconds, or once `stop()` is true, it gives the best complete plan so far.
    `progress(method, links)` is called after each link, and with the seconds passed while PyVRP
    works on the plan for `improve` seconds. `audit` checks the plan against the problem, and keeps
    the findings as the result's `audit`. `reading` is as for `read_problem`.
    """
    if not isinstance(problem, Problem | Deck):
        arguments.path("problem", problem, "give a Problem, a Deck, a path or a bundled name")
    read = only_problem(problem, reading)
    result = solving.solve(
        read,
        rules,
        max_distance,
        alternatives=alternatives,
        decisions=decisions,
        branches=branches,
        time_limit=time_limit,
        repair=repair,
        improve=improve,
        seed=seed,
        audited=audit,
        stop=stop,
        progress=progress,
    )
    return viewable(read, result)
