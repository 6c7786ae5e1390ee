"""The extended engine's options, and the thesis's advice: try with and without look-ahead."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from numbers import Integral, Real

from hering.decks import limits
from hering.decks.errors import Finding, InputError
from hering.decks.problem import Problem
from hering.decks.result import Method, Result
from hering.port.extended.plan import Plan
from hering.port.extended.rules import SOUND, Rules
from hering.port.extended.search import Clock, Search

# Called with a search and the number of links that it has made.
Progress = Callable[[Method, int], None]

PLAIN = Method(1, 1, 1, 0.0)


def solve(
    problem: Problem,
    rules: Rules = SOUND,
    alternatives: int | None = None,
    decisions: int | str | None = None,
    branches: int | None = None,
    *,
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
    progress: Progress | None = None,
) -> Result:
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
        raise InputError(f"time_limit is {time_limit!r}; it must be seconds, and not negative.")
    methods = _methods(problem, rules, alternatives, decisions, branches)
    clock, plan = Clock(time_limit, stop), Plan(problem, rules)
    results: list[Result] = []
    tried: list[Method] = []
    for method in methods:
        if tried and clock.overdue():
            break
        depth = math.inf if method.decisions == "all" else int(method.decisions)
        band = _band(problem, depth)
        search = Search(plan.state(), method.alternatives, depth, method.branches, clock)
        results.append(plan.result(search.run(band, progress and partial(progress, method))))
        tried.append(replace(method, total=results[-1].total, finished=search.finished))
    best = min(range(len(tried)), key=lambda at: tried[at].total)
    warnings = results[best].warnings
    if len(tried) < len(methods) or not tried[-1].finished:
        message = "the search was stopped early; this is the best complete plan so far."
        warnings += (Finding("stopped", message),)
    return replace(results[best], warnings=warnings, method=tried[best], tried=tuple(tried))


def _methods(
    problem: Problem,
    rules: Rules,
    alternatives: int | None,
    decisions: int | str | None,
    branches: int | None,
) -> list[Method]:
    given = {"alternatives": alternatives, "decisions": decisions, "branches": branches}
    for option, value in given.items():
        whole = isinstance(value, Integral) and int(value) >= 1
        if not (value is None or whole or (option, value) == ("decisions", "all")):
            also = " or all" if option == "decisions" else ""
            raise InputError(f"{option} is {value!r}; use a whole number from 1{also}.")
    by_card = rules != SOUND and problem.alternatives is not None
    if alternatives is None and by_card:
        alternatives = problem.alternatives
    if alternatives == 1 or decisions == 1:
        return [PLAIN]
    usual = 10 if decisions == "all" else max(3, problem.alternatives or 3)
    depth = "all" if decisions == "all" else int(decisions or 3)
    ahead = Method(int(alternatives or usual), depth, int(branches or 3), 0.0)
    return [ahead] if by_card or any(given.values()) else [PLAIN, ahead]


def _band(problem: Problem, depth: float) -> int:
    """How many savings to sort at a time. A deep trial reads them all."""
    work = problem.points**2 * problem.terminals
    if depth > limits.MOST_DECISIONS_AT_ANY_SIZE and work > limits.MOST_DEEP_WORK:
        raise InputError(
            f"{problem.name}: beyond the size limit for more than "
            f"{limits.MOST_DECISIONS_AT_ANY_SIZE} decisions: points x points x terminals is "
            f"{work:,}, and may be at most {limits.MOST_DEEP_WORK:,}."
        )
    return work if depth == math.inf else max(2_000, problem.points**2 // 500)
