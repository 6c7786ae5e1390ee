"""Handing a plan to PyVRP. All searching is PyVRP's; here the fleet is dealt out to terminals.

PyVRP cannot share trucks among terminals. So each is first offered the whole fleet, and where the
answer uses too many trucks, the offer is narrowed one terminal at a time. The rest of the time
goes to offers that deal out exactly the fleet, around the best plan.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import cycle

import numpy as np

from hering.decks.errors import Finding
from hering.decks.problem import Problem
from hering.decks.result import Result
from hering.solver.plan import Plan, is_within_limits
from hering.solver.pyvrp_model import Model, Offer
from hering.solver.resources import Trip
from hering.solver.rules import SOUND
from hering.solver.search import Clock
from hering.solver.solver import STOPPED, Progress

_NARROWING = 0.6  # its share of the time
_PATIENCE = 20  # iterations without a gain, for each point, before the next offer


def improved(
    problem: Problem,
    result: Result,
    seconds: float,
    seed: int,
    stop: Callable[[], bool] | None,
    progress: Progress | None,
    passes: Callable[[Result], bool],
) -> Result:
    """Return the best plan that PyVRP finds from this one in so many seconds, and that `passes`."""
    assert result.method
    assert result.tried
    method = replace(result.method, improved=round(seconds, 2), finished=True)
    clock, start = Clock(seconds, stop), time.monotonic()

    def is_late(share: float = 1.0, ahead: float = 0.0) -> bool:
        passed = time.monotonic() - start
        if progress:
            progress(method, int(passed))
        return clock.overdue() or passed + ahead > share * seconds

    plan = Plan(problem, SOUND)
    if plan.resources.hopeless() or is_late():
        best = result
    else:
        best = _Dealer(problem, plan, result, seed, is_late, passes).run()
    stopped = bool(stop and stop())
    method = replace(
        method,
        total=best.total,
        finished=not stopped,
        outside_limits=not is_within_limits(best) or None,
    )
    earlier = [STOPPED] if stopped or STOPPED in result.warnings else list[Finding]()
    return replace(
        best,
        warnings=tuple(dict.fromkeys((*best.warnings, *earlier))),
        method=result.method if best is result else method,
        tried=(*result.tried, method),
    )


class _Dealer:
    """Makes offers of trucks to PyVRP until time is up, and keeps the best plan."""

    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        result: Result,
        seed: int,
        is_late: Callable[..., bool],
        passes: Callable[[Result], bool],
    ) -> None:
        self._passes = passes
        self._problem, self._plan, self._best, self._is_late = problem, plan, result, is_late
        start = time.monotonic()
        self._model = Model(problem, plan.resources)
        # PyVRP's own set-up cannot be broken off, and takes about twice as long as the model.
        self._set_up = 2 * (time.monotonic() - start)
        self._vehicles = plan.resources.vehicles
        self._seed, self._random = seed, np.random.default_rng(seed)

    def _has_time(self, share: float = 1.0) -> bool:
        return not self._is_late(share, self._set_up)

    def run(self) -> Result:
        """Make offers until time is up, and return the best plan."""
        if not self._has_time():
            return self._best
        counts = self._model.counts
        whole = np.minimum(counts[None], self._vehicles[:, None])
        # More trucks of a size than there are points can never all be used.
        shared = (whole.sum(axis=0) > counts) & (counts < self._problem.points)
        crowded = (whole.sum(axis=1) > self._vehicles) & (self._vehicles < self._problem.points)
        turns = cycle((True, True, False))  # a tight fleet may need PyVRP's own high penalties
        if not shared.any() and not crowded.any():
            self._try(whole, 1.0, lenient=True)
            # A search that has settled gains less from more time than a fresh one does.
            while self._has_time():
                self._try(whole, 1.0, fresh=True, lenient=next(turns))
            return self._best
        self._narrow(whole)
        while self._has_time():
            self._try(self._dealt(), 1.0, lenient=next(turns))
        return self._best

    def _try(
        self, offer: Offer, share: float, fresh: bool = False, lenient: bool = False
    ) -> tuple[float, list[Trip]] | None:
        """Run PyVRP, and keep what it finds if that passes the audit and is better."""
        from pyvrp.stop import NoImprovement

        idle = NoImprovement(_PATIENCE * self._problem.points)
        trips = self._model.solve(
            offer,
            None if fresh else self._plan.trips(self._best),
            lambda cost: self._is_late(share) or idle(cost),
            self._seed,
            lenient,
        )
        self._seed += 1
        if trips is None:
            return None
        candidate = self._plan.rearranged(self._best, trips)
        if is_within_limits(candidate):
            usable: Result | None = candidate
        else:
            usable = self._plan.repaired(candidate, self._is_late)
        to_beat = self._best.total * (1 - 1e-11) if is_within_limits(self._best) else np.inf
        if usable and usable.total < to_beat and self._passes(usable):
            self._best = usable
        return candidate.total, trips

    def _narrow(self, whole: Offer) -> None:
        """Branch and bound over offers, from the whole fleet at each terminal."""
        waiting, seen = [(0.0, 0, whole)], {whole.tobytes()}
        while waiting and self._has_time(_NARROWING):
            bound, _, offer = heappop(waiting)
            if bound >= self._best.total and is_within_limits(self._best):
                return
            if not (answer := self._try(offer, _NARROWING)):
                continue
            for narrower in self._narrower(offer, answer[1]):
                if narrower.any() and narrower.tobytes() not in seen:
                    seen.add(narrower.tobytes())
                    heappush(waiting, (answer[0], len(seen), narrower))

    def _used(self, trips: Sequence[Trip], free: Offer) -> Offer:
        """Return the trucks that these trips take, by terminal and size."""
        used = np.zeros((self._problem.terminals, len(self._model.sizes)), int)
        for trip, size in zip(trips, self._model.manned(trips, free) or (), strict=False):
            used[trip.terminal, size] += 1
        return used

    def _narrower(self, offer: Offer, trips: list[Trip]) -> list[Offer]:
        """Return offers with one truck fewer, at each place where these trips take too many."""
        used, offers = self._used(trips, offer), []
        too_many = np.zeros_like(used, bool)
        if self._model.manned(trips, self._model.counts[None]) is None:
            too_many[:, (used.sum(axis=0) > self._model.counts).argmax()] = True
        elif (crowded := used.sum(axis=1) > self._vehicles).any():
            too_many[crowded.argmax()] = True
        for terminal, size in np.argwhere(too_many & (used > 0)):
            offers.append(offer.copy())
            offers[-1][terminal, size] = used[terminal, size] - 1
        return offers

    def _dealt(self) -> Offer:
        """Deal the fleet out: the best plan's trucks where they are, and the others by lot."""
        counts, offer = self._model.counts, self._used([], self._model.counts[None])
        if is_within_limits(self._best):
            offer = self._used(self._plan.trips(self._best), counts[None])
        for size in np.repeat(np.arange(len(counts)), counts - offer.sum(axis=0)):
            if len(roomy := np.flatnonzero(offer.sum(axis=1) < self._vehicles)):
                offer[self._random.choice(roomy), size] += 1
        return offer
