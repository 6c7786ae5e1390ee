"""Sharing the demands out among the trucks, whatever the distances. It is repair's last resort.

A search fills one truck at a time, within a bound on its work. A small problem that the search
leaves open is settled by going through every set of its points.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from hering.decks.problem import Floats, Problem
from hering.solver.fleet import tolerant

MOST_SETTLED = 20  # points
MOST_STEPS = 300_000  # of each search; a step looks at one point


class Packing(NamedTuple):
    """The outcome of packing. No shares, and not impossible, means that it is undecided."""

    shares: list[list[int]] | None  # the points of each truck that goes out
    is_impossible: bool = False


class _SpentError(Exception):
    """A search has used up its steps or its time."""

    pass


def pack(problem: Problem, loads: Floats, rooms: Floats, is_late: Callable[[], bool]) -> Packing:
    """Share the loads among trucks. `rooms` are their capacities, largest first."""
    limits = list(map(tolerant, rooms.tolist()))
    # Neighbours make short routes. Heavy loads first make a packing likelier.
    for neighbours in (problem, None):
        try:
            shares = _Search(loads.tolist(), limits, neighbours, is_late).run()
        except _SpentError:
            continue
        return Packing(shares, shares is None)
    if len(loads) <= MOST_SETTLED:
        return by_subsets(loads, limits, is_late)
    return Packing(None)


class _Search:
    """The heaviest point that is left must go into some truck: try each way to fill that truck."""

    def __init__(
        self,
        loads: list[float],
        rooms: list[float],
        neighbours: Problem | None,
        is_late: Callable[[], bool],
    ) -> None:
        self._loads, self._rooms, self._neighbours = loads, rooms, neighbours
        self._steps, self._is_late = MOST_STEPS, is_late
        self._error = 1e-12 * sum(loads)  # of sums, which must rule out nothing that fits

    def run(self) -> list[list[int]] | None:
        """Return each truck's points, or None if there is no way.

        It keeps its own stack, for there may be many trucks.
        """
        left = sorted(range(len(self._loads)), key=lambda at: -self._loads[at])
        stack = [(self._next_truck(left, self._rooms), list[int]())]
        while stack:
            if (step := next(stack[-1][0], None)) is None:
                stack.pop()
                continue
            share, left, rooms = step
            if not left:
                return [*(earlier for _, earlier in stack[1:]), share]
            stack.append((self._next_truck(left, rooms), share))
        return None

    def _spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0 or (steps > 1 and self._is_late()):
            raise _SpentError

    def _next_truck(
        self, left: list[int], rooms: list[float]
    ) -> Iterator[tuple[list[int], list[int], list[float]]]:
        """Yield each share for one truck, with the points and the trucks that are then left."""
        first, *others = left
        slack = sum(rooms) - sum(self._loads[at] for at in left) + self._error
        if self._neighbours is not None and others:
            miles = self._neighbours.between(np.full(len(others), first), np.array(others))
            others = [others[at] for at in miles.argsort(kind="stable").tolist()]
        for room in sorted({room for room in rooms if room >= self._loads[first]}):
            self._spend(len(left) + len(rooms))
            rest = list((Counter(rooms) - Counter([room])).elements())
            for added in self._fillings(others, room - self._loads[first], slack):
                self._spend(len(left))
                share = {first, *added}
                yield [first, *added], [at for at in left if at not in share], rest

    def _fillings(self, points: list[int], room: float, slack: float) -> Iterator[list[int]]:
        """Yield each set that fits, wastes at most `slack`, and has no room for another point."""
        loads = [self._loads[at] for at in points]
        to_come = [*np.cumsum(loads[::-1])[::-1].tolist(), 0.0]
        # Where to go on, the room left, the points taken, and the loads that were passed over.
        stack = [(0, room, list[int](), frozenset[float]())]
        while stack:
            at, room, taken, passed = stack.pop()
            self._spend(1)
            if (waste := room - to_come[at]) > slack or waste >= min(passed, default=np.inf):
                continue
            if at == len(points):
                yield taken
            elif loads[at] > room or loads[at] in passed:
                stack.append((at + 1, room, taken, passed))
            else:
                stack.append((at + 1, room, taken, passed | {loads[at]}))
                stack.append((at + 1, room - loads[at], [*taken, points[at]], passed))


def by_subsets(loads: Floats, rooms: list[float], is_late: Callable[[], bool]) -> Packing:
    """Settle a small packing by going through every set of its points.

    Trucks are filled in order. Each set keeps the way that gets least far in them.
    """
    count, limits = len(loads), np.array([*rooms, -1.0, -1.0])
    trucks, filled = np.full(1 << count, len(rooms), np.int16), np.zeros(1 << count)
    last = np.zeros(1 << count, np.int8)
    trucks[0] = 0
    sizes = np.bitwise_count(np.arange(1 << count))
    for size in range(count):
        if is_late():
            return Packing(None)
        reached = np.flatnonzero((sizes == size) & (trucks < len(rooms)))
        for point, load in enumerate(loads.tolist()):
            sets = reached[reached & (1 << point) == 0]
            fits = filled[sets] + load <= limits[trucks[sets]]
            truck, level = trucks[sets] + ~fits, np.where(fits, filled[sets], 0) + load
            sets |= 1 << point
            better = (truck < trucks[sets]) | ((truck == trucks[sets]) & (level < filled[sets]))
            better &= level <= limits[truck]
            sets = sets[better]
            trucks[sets], filled[sets], last[sets] = truck[better], level[better], point
    if trucks[whole := (1 << count) - 1] == len(rooms):
        return Packing(None, is_impossible=True)
    shares: dict[int, list[int]] = {}
    while whole:
        shares.setdefault(int(trucks[whole]), []).append(point := int(last[whole]))
        whole ^= 1 << point
    return Packing(list(shares.values()))
