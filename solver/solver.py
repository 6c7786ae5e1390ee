"""The solver's options, and the thesis's advice: try with and without look-ahead."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hering.decks import arguments, limits
from hering.decks.errors import Finding, InputError
from hering.decks.problem import Problem
from hering.decks.result import Method, Result
from hering.solver.plan import Plan, is_within_limits
from hering.solver.rules import SOUND, Rules
from hering.solver.search import GRACE, Clock, Search

# Called with a search and the number of links that it has made.
Progress = Callable[[Method, int], None]

Run = tuple[Method, Result]

PLAIN = Method(1, 1, 1, 0.0)
STOPPED = Finding("stopped", "the search was stopped early; this is the best complete plan so far.")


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
    repair: bool = True,
    with_plain: bool = False,
) -> Result:
    """Run the searches that the options ask for, repair their plans, and return the best.

    `with_plain` adds the run without look-ahead to whatever search is asked for.
    """
    arguments.require_positive("time_limit", time_limit, zero=True)
    arguments.require_function("stop", stop)
    arguments.require_function("progress", progress)
    methods = _methods(problem, rules, alternatives, decisions, branches)
    methods = [PLAIN, *methods] if with_plain and PLAIN not in methods else methods
    bands = {method: _band(problem, _depth(method)) for method in (PLAIN, *methods)}
    plan, start, sound = Plan(problem, rules), time.monotonic(), rules == SOUND

    def attempt(method: Method, clock: Clock) -> Run:
        # Against the clock, a deep search comes to its wide band by steps that can be timed.
        band = bands[method if time_limit is None else PLAIN]
        search = Search(plan.state(), method.alternatives, _depth(method), method.branches, clock)
        result = plan.result(search.run(band, progress and partial(progress, method)))
        outside = (sound and not is_within_limits(result)) or None
        return replace(
            method, total=result.total, finished=search.finished, outside_limits=outside
        ), result

    def with_repair(run: Run, clock: Clock) -> list[Run]:
        return [run, *_repaired(plan, run, clock)] if repair else [run]

    # No time limit cuts the plain run short: it is the plan to fall back on, and sets the grace.
    plain, clock = list[Run](), Clock(None, stop)
    if PLAIN in methods or time_limit is not None:
        first = attempt(PLAIN, clock)
        if time_limit is not None:
            spent = time.monotonic() - start
            clock = Clock(float(time_limit) - 2 * spent, stop, grace=1.5 * spent)
        plain = with_repair(first, clock)
    runs = plain if PLAIN in methods else []
    stopped = methods[-1] != PLAIN and bool(plain) and clock.overdue()
    if methods[-1] != PLAIN and not stopped:
        runs = runs + with_repair(attempt(methods[-1], clock), clock)
    stopped = stopped or not all(method.finished for method, _ in runs)
    if stopped and PLAIN not in methods:
        # A look-ahead that is cut short may not have got as far as a plain run would.
        clock = Clock(0, grace=GRACE)
        runs = runs + (plain or with_repair(attempt(PLAIN, clock), clock))
    elif methods[0].decisions == "all":
        # Its trials include the plain plan, but judge it before repair and on mean distances.
        plain = plain or with_repair(attempt(PLAIN, clock), clock)
        judged = partial(_rank, by_limits=repair)
        runs = runs + (plain if min(map(judged, plain)) < min(map(judged, runs)) else [])
    method, result = min(runs, key=_rank)
    result = plan.explained(result, repair) if method.outside_limits else result
    warnings = result.warnings
    if stopped or (method.outside_limits and clock.past_grace()):
        warnings += (STOPPED,)
    return replace(result, warnings=warnings, method=method, tried=tuple(run[0] for run in runs))


def _rank(run: Run, by_limits: bool = True) -> tuple[bool, float]:
    """Return a run's sort key. With `by_limits`, a plan within the limits beats any other."""
    return by_limits and bool(run[0].outside_limits), run[1].total


def _repaired(plan: Plan, run: Run, clock: Clock) -> list[Run]:
    """Return the run within the fleet's limits, if it is not so already and a way is found."""
    method, result = run
    if not method.outside_limits:
        return []
    mended = plan.repaired(result, clock.past_grace) or plan.packed(result, clock.past_grace)
    if not mended:
        return []
    return [(replace(method, total=mended.total, outside_limits=None, repaired=True), mended)]


def _depth(method: Method) -> float:
    """Return how many links a trial makes."""
    if method.decisions == "all":
        return math.inf
    return int(method.decisions)


def _methods(
    problem: Problem,
    rules: Rules,
    alternatives: int | None,
    decisions: int | str | None,
    branches: int | None,
) -> list[Method]:
    """Return the searches that these options ask for."""
    arguments.require_whole("alternatives", alternatives)
    arguments.require_whole("branches", branches)
    if not isinstance(decisions, str):
        arguments.require_whole("decisions", decisions)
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
    """Return how many savings to sort at a time. A deep trial reads them all."""
    work = problem.points**2 * problem.terminals
    if depth > limits.MOST_DECISIONS_AT_ANY_SIZE and work > limits.MOST_DEEP_WORK:
        raise InputError(
            f"{problem.name}: beyond the size limit for more than "
            f"{limits.MOST_DECISIONS_AT_ANY_SIZE} decisions: points x points x terminals is "
            f"{work:,}, and may be at most {limits.MOST_DEEP_WORK:,}."
        )
    if depth == math.inf:
        return 500_000
    return max(2_000, problem.points**2 // 500)
