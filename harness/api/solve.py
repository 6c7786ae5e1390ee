"""Solving a problem of any size."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from hering.decks import arguments, limits
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, format_number, no_effect
from hering.decks.problem import Problem
from hering.decks.result import Method, Result, named
from hering.harness.api.read import only_problem
from hering.harness.api.views import viewable
from hering.harness.running import faults
from hering.harness.running.audit import audit
from hering.harness.system.files import Source
from hering.solver import pyvrp_model, solver
from hering.solver.improve import improved
from hering.solver.rules import RULES

_ASYMMETRIC = Finding(
    "asymmetric",
    "the distances differ by direction, and the savings method is symmetric. It planned on the "
    "mean of the two; each trip is driven in its shorter direction, and has its true length.",
)
_GREAT_CIRCLES = Finding(
    "great-circle", "distances are great circles from latitude and longitude, not road distances."
)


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
    """Plan routes by the 1970 method, without its limits.

    With no search options it solves with and without look-ahead, and keeps the better.

    Parameters
    ----------
    problem
        A problem, a deck, a path or a bundled name.
    alternatives
        How many links to look ahead from at each step. 1 is no look-ahead.
    decisions
        How many links to look ahead, or "all".
    branches
        How many second links to try after each alternative.
    rules
        "sound" corrects the 1970 program's faults, and "1970" keeps them.
    max_distance
        The longest route allowed.
    time_limit
        Seconds after which the best complete plan so far is returned.
    repair
        Rework a plan that needs more trucks than there are.
    improve
        Seconds for which PyVRP may shorten the plan.
    seed
        PyVRP's seed. By default 0.
    audit
        Check the plan against the problem, and keep the checks as `audit`.
    stop
        Called now and then. Once it returns true, the search ends as at a time limit.
    progress
        Called with the method and its links so far, or with PyVRP's seconds so far.
    **reading
        The options of `read_problem`.

    Returns
    -------
    Result
        The best plan, with the `method` that won and all that were `tried`.

    Examples
    --------
    >>> hering.solve("M10-5").total
    3490.0
    """
    if not isinstance(problem, Problem | Deck):
        arguments.as_path("problem", problem, "give a Problem, a Deck, a path or a bundled name")
    read = only_problem(problem, reading)
    result = _solve(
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


def _solve(
    problem: Problem,
    rules: str,
    max_distance: float | None,
    improve: float | None = None,
    seed: int | None = None,
    audited: bool = False,
    **search: Any,
) -> Result:
    """Run the solver, then PyVRP if asked, and add names and warnings to the plan.

    `search` holds the options of the solver's own `solve`.
    """
    arguments.require_choice("rules", rules := str(rules), RULES)
    arguments.require_positive("max_distance", max_distance)
    arguments.require_positive("improve", improve)
    arguments.require_whole("seed", seed, 0)
    # A file's own limit still holds, if it is the tighter.
    if max_distance and not (problem.max_distance and problem.max_distance <= max_distance):
        problem = replace(problem, max_distance=max_distance)
    if improve and rules != "sound":
        raise InputError("improve needs sound rules: a plan under the 1970 rules is kept as it is.")
    start = time.monotonic()
    if improve:
        pyvrp_model.require(problem)
    result = solver.solve(problem, RULES[rules], with_plain=bool(improve), **search)
    if improve:
        if (limit := search.get("time_limit")) is not None:
            improve = max(min(improve, float(limit) - (time.monotonic() - start)), 0)
        result = improved(
            problem,
            result,
            float(improve),
            seed or 0,
            search.get("stop"),
            search.get("progress"),
            lambda plan: all(check.passed for check in audit(problem, plan)),
        )
    if rules == "sound":
        notes = list(_cost_of_one_trip_each(problem, result, search))
    else:
        notes = list(faults.of_trucks(problem, result))
    if problem.asymmetric:
        notes.append(_ASYMMETRIC)
    notes += _idle_options(improve is not None, seed, search)
    on_a_globe = problem.geographic and problem.distances is None
    unit = None
    if on_a_globe:
        notes.append(_GREAT_CIRCLES)
        unit = f"great-circle {problem.distance_unit}s"
    result = named(result, problem.names, problem.terminal_names)
    warnings = (*problem.warnings, *result.warnings, *notes)
    checks = audit(problem, result) if audited else ()
    return replace(result, warnings=warnings, unit=unit, audit=checks)


def _idle_options(improves: bool, seed: int | None, search: dict[str, Any]) -> Iterator[Finding]:
    """Yield a warning for each option that changes nothing."""
    if seed is not None and not improves:
        yield no_effect("--seed", "only --improve draws random numbers")
    if search.get("branches") and 1 in (search.get("alternatives"), search.get("decisions")):
        yield no_effect("--branches", "this search does not look ahead")


def _cost_of_one_trip_each(
    problem: Problem, result: Result, search: dict[str, Any]
) -> Iterator[Finding]:
    """Yield a note if Hering's plan is shorter because he lets a truck go out again."""
    _, _, most_points = limits.CONTROL[0]
    tried = result.tried or ()
    if result.extra_trips or problem.terminal_vehicles or not all(m.finished for m in tried):
        return
    lead = "each truck makes one trip here. Hering lets a truck go out again"
    if problem.points > most_points or search.get("time_limit") is not None:
        # A second search would take too long, so the plans before repair have to tell.
        if any(method.outside_limits and method.total < result.total for method in tried):
            message = f"{lead}, which gave a shorter plan. --rules 1970 allows that."
            yield Finding("one-trip-each", message, documented=True)
        return
    depth: dict[str, Any] = {
        key: search.get(key) for key in ("alternatives", "decisions", "branches")
    }
    try:
        his = solver.solve(problem, RULES["1970"], **depth, stop=search.get("stop"))
    except InputError:
        return
    if his.total < result.total and any(check.documented for check in audit(problem, his)):
        yield Finding(
            "one-trip-each",
            f"{lead}, which gives {format_number(round(his.total, 2))}: --rules 1970.",
            miles=round(result.total - his.total, 2),
            documented=True,
        )
