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
    if with_plain and PLAIN not in methods:
        methods = [PLAIN, *methods]
    runner = _Runner(problem, rules, methods, time_limit, stop, progress, repair)
    runs, was_stopped = _runs_to_choose_from(runner, methods)

    method, result = min(runs, key=_rank)
    if method.outside_limits:
        result = runner.plan.explained(result, repair)
    repair_was_cut_short = method.outside_limits and runner.clock.past_grace()
    warnings = result.warnings
    if was_stopped or repair_was_cut_short:
        warnings += (STOPPED,)
    return replace(result, warnings=warnings, method=method, tried=tuple(run[0] for run in runs))


class _Runner:
    """Runs searches of one problem against one clock, and repairs their plans."""

    def __init__(
        self,
        problem: Problem,
        rules: Rules,
        methods: list[Method],
        time_limit: float | None,
        stop: Callable[[], bool] | None,
        progress: Progress | None,
        repair: bool,
    ) -> None:
        self._bands = {method: _band(problem, _depth(method)) for method in (PLAIN, *methods)}
        self.plan = Plan(problem, rules)
        self.time_limit = time_limit
        self.repair = repair
        self.clock = Clock(None, stop)
        self._stop = stop
        self._progress = progress
        self._heeds_limits = rules == SOUND

    def search(self, method: Method) -> Run:
        """Run one search."""
        # Against the clock, a deep search comes to its wide band by steps that can be timed.
        band = self._bands[method if self.time_limit is None else PLAIN]
        depth = _depth(method)
        search = Search(self.plan.state(), method.alternatives, depth, method.branches, self.clock)
        report = partial(self._progress, method) if self._progress else None
        result = self.plan.result(search.run(band, report))
        method = replace(method, total=result.total, finished=search.finished)
        if self._heeds_limits and not is_within_limits(result):
            method = replace(method, outside_limits=True)
        return method, result

    def with_repair(self, run: Run) -> list[Run]:
        """Return a run, and then its repaired plan if it needs one and one is found."""
        if not self.repair:
            return [run]
        return [run, *_repaired(self.plan, run, self.clock)]

    def first_plain_runs(self) -> list[Run]:
        """Run without look-ahead, and only then start the clock.

        No time limit cuts this run short: it is the plan to fall back on, and sets the grace.
        """
        start = time.monotonic()
        run = self.search(PLAIN)
        if self.time_limit is not None:
            spent = time.monotonic() - start
            self.clock = Clock(float(self.time_limit) - 2 * spent, self._stop, grace=1.5 * spent)
        return self.with_repair(run)


def _runs_to_choose_from(runner: _Runner, methods: list[Method]) -> tuple[list[Run], bool]:
    """Make the runs, and say whether they were stopped early."""
    is_plain_asked_for = PLAIN in methods
    look_ahead = next((method for method in methods if method != PLAIN), None)
    plain_runs: list[Run] = []
    if is_plain_asked_for or runner.time_limit is not None:
        plain_runs = runner.first_plain_runs()

    runs = list(plain_runs) if is_plain_asked_for else []
    if look_ahead is not None:
        if plain_runs and runner.clock.overdue():
            return plain_runs, True
        runs += runner.with_repair(runner.search(look_ahead))
    was_stopped = not all(method.finished for method, _ in runs)
    if is_plain_asked_for:
        return runs, was_stopped

    if was_stopped:
        # A look-ahead that is cut short may not have got as far as a plain run would.
        runner.clock = Clock(0, grace=GRACE)
        runs += plain_runs or runner.with_repair(runner.search(PLAIN))
    elif methods[0].decisions == "all":
        # Its trials include the plain plan, but judge it before repair and on mean distances.
        plain_runs = plain_runs or runner.with_repair(runner.search(PLAIN))
        rank = partial(_rank, by_limits=runner.repair)
        if min(map(rank, plain_runs)) < min(map(rank, runs)):
            runs += plain_runs
    return runs, was_stopped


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
    is_search_named = bool(alternatives or decisions or branches)
    follows_control_card = rules != SOUND and problem.alternatives is not None
    if alternatives is None and follows_control_card:
        alternatives = problem.alternatives
    if alternatives == 1 or decisions == 1:
        return [PLAIN]

    if decisions == "all":
        look_ahead = Method(int(alternatives or 10), "all", int(branches or 3), 0.0)
    else:
        usual = max(3, problem.alternatives or 3)
        look_ahead = Method(
            int(alternatives or usual), int(decisions or 3), int(branches or 3), 0.0
        )
    if is_search_named or follows_control_card:
        return [look_ahead]
    return [PLAIN, look_ahead]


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
