"""The extended engine's options, and the thesis's advice: try with and without look-ahead."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hering.decks import arguments, limits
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
    arguments.amount("time_limit", time_limit, zero=True)
    arguments.function("stop", stop)
    arguments.function("progress", progress)
    methods = _methods(problem, rules, alternatives, decisions, branches)
    clock, plan = Clock(time_limit, stop), Plan(problem, rules)

    def attempt(method: Method, clock: Clock) -> tuple[Method, Result]:
        depth = math.inf if method.decisions == "all" else int(method.decisions)
        band = _band(problem, depth)
        search = Search(plan.state(), method.alternatives, depth, method.branches, clock)
        result = plan.result(search.run(band, progress and partial(progress, method)))
        return replace(method, total=result.total, finished=search.finished), result

    runs = [attempt(methods[0], clock)]
    runs += [attempt(method, clock) for method in methods[1:] if not clock.overdue()]
    stopped = len(runs) < len(methods) or not runs[-1][0].finished
    if stopped and PLAIN not in methods:
        # A look-ahead that is cut short may not have got as far as a plain run would.
        runs.append(attempt(PLAIN, Clock(0)))
    method, result = min(runs, key=lambda run: run[1].total)
    warnings = result.warnings
    if stopped:
        message = "the search was stopped early; this is the best complete plan so far."
        warnings += (Finding("stopped", message),)
    return replace(result, warnings=warnings, method=method, tried=tuple(run[0] for run in runs))


def _methods(
    problem: Problem,
    rules: Rules,
    alternatives: int | None,
    decisions: int | str | None,
    branches: int | None,
) -> list[Method]:
    arguments.whole("alternatives", alternatives)
    arguments.whole("branches", branches)
    if not isinstance(decisions, str):
        arguments.whole("decisions", decisions)
    elif decisions != "all":
        arguments.refuse("decisions", decisions, "use a whole number from 1 or all")
    given = alternatives or decisions or branches
    by_card = rules != SOUND and problem.alternatives is not None
    if alternatives is None and by_card:
        alternatives = problem.alternatives
    if alternatives == 1 or decisions == 1:
        return [PLAIN]
    usual = 10 if decisions == "all" else max(3, problem.alternatives or 3)
    depth = "all" if decisions == "all" else int(decisions or 3)
    ahead = Method(int(alternatives or usual), depth, int(branches or 3), 0.0)
    return [ahead] if by_card or given else [PLAIN, ahead]


def _band(problem: Problem, depth: float) -> int:
    """How many savings to sort at a time. A deep trial reads them all."""
    work = problem.points**2 * problem.terminals
    if depth > limits.MOST_DECISIONS_AT_ANY_SIZE and work > limits.MOST_DEEP_WORK:
        raise InputError(
            f"{problem.name}: beyond the size limit for more than "
            f"{limits.MOST_DECISIONS_AT_ANY_SIZE} decisions: points x points x terminals is "
            f"{work:,}, and may be at most {limits.MOST_DEEP_WORK:,}."
        )
    return 500_000 if depth == math.inf else max(2_000, problem.points**2 // 500)
