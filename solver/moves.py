"""Small changes to a plan, priced for one route against all the others at once.

Places are numbered from 0: the points, then the terminals. A gap lies between two places of a trip.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from hering.decks.problem import Floats, Problem
from hering.solver.fleet import tolerant

_MOST_IN_A_MATRIX = 2_500


class Ground:
    """Distances between any two places, and by how many miles' worth a trip breaks its limits."""

    def __init__(self, problem: Problem, loads: Floats) -> None:
        self.points, self._problem = problem.points, problem
        none = np.zeros(problem.terminals)
        times = problem.service_times
        self.loads = np.r_[loads, none]
        self.services = np.r_[np.zeros(self.points) if times is None else times, none]
        self.mile = float(problem.terminal_distances.min(axis=0).mean()) or 1.0
        self._miles_a_load = self.mile / (float(loads.mean()) or 1.0)
        self._distance = problem.max_distance and tolerant(problem.max_distance)
        self._duration = problem.max_duration and tolerant(problem.max_duration)
        every = np.arange(len(self.loads))
        small = len(every) <= _MOST_IN_A_MATRIX
        self._matrix = self._worked_out(every[:, None], every) if small else None

    def _worked_out(self, a: Any, b: Any) -> Floats:
        """Compute distances between places, without a matrix."""
        low, high, last = np.minimum(a, b), np.maximum(a, b), self.points - 1
        inner = self._problem.between(np.minimum(low, last), np.minimum(high, last))
        legs = self._problem.terminal_distances[
            np.maximum(high - self.points, 0), np.minimum(low, last)
        ]
        return np.where(high <= last, inner, np.where(low <= last, legs, 0))

    def between(self, a: Any, b: Any) -> Any:
        """Return the distances between places, whose indices broadcast against each other."""
        if self._matrix is None:
            return self._worked_out(a, b)
        return self._matrix[a, b]

    def excess(self, load: Any, length: Any, service: Any, room: Any) -> Any:
        """Return a trip's overload and its length beyond the limits, as miles."""
        over = np.maximum(load - room, 0) * self._miles_a_load
        if self._distance:
            over = over + np.maximum(length - self._distance, 0)
        if self._duration:
            over = over + np.maximum(length + service - self._duration, 0)
        return over


class Tour:
    """A trip under repair. Its `weight` is what a mile of excess costs."""

    def __init__(
        self,
        ground: Ground,
        home: int,
        stops: Sequence[int],
        room: float = 0.0,
        weight: float = 1.0,
    ) -> None:
        self._ground, self.room, self.weight = ground, room, weight
        self.set(home, stops)

    def set(self, home: int, stops: Sequence[int]) -> None:
        """Give the trip these stops, and work out its sums again."""
        ground, path = self._ground, np.array([home, *stops, home])
        self.home, self.stops = home, list(stops)
        legs = ground.between(path[:-1], path[1:])
        loads, services = ground.loads[path[:-1]].cumsum(), ground.services[path[:-1]].cumsum()
        self.load, self.length, self.service = loads[-1], legs.sum(), services[-1]
        # For each gap: its two places, its length, and the sums up to it.
        self.gaps = np.array([path[:-1], path[1:], legs, loads, legs.cumsum() - legs, services])

    @property
    def excess(self) -> float:
        """By how many miles' worth it breaks its limits."""
        return float(self._ground.excess(self.load, self.length, self.service, self.room))

    def straighten(self, homes: Sequence[int]) -> None:
        """Uncross it, and let it start from the best of these terminals at the best gap."""
        between = self._ground.between
        while len(self.stops) > 1:
            ring = np.array(self.stops)
            before = np.roll(ring, 1)
            column = np.array(homes)[:, None]
            detours = between(column, before) + between(column, ring) - between(before, ring)
            home, start = np.unravel_index(detours.argmin(), detours.shape)
            if detours[home, start] + between(before, ring).sum() < self.length * (1 - 1e-9):
                self.set(homes[home], np.roll(ring, -start).tolist())
            a, b = self.gaps[:2].astype(int)
            gains = np.triu(
                self.gaps[2][:, None]
                + self.gaps[2]
                - between(a[:, None], a)
                - between(b[:, None], b),
                2,
            )
            i, j = np.unravel_index(gains.argmax(), gains.shape)
            if gains[i, j] <= 1e-9 * self.length:
                return
            self.set(self.home, self.stops[:i] + self.stops[i:j][::-1] + self.stops[j:])
        if self.stops:
            self.set(min([self.home, *homes], key=lambda k: between(k, self.stops[0])), self.stops)


class Move(NamedTuple):
    """New stops for a tour and for one other, and the change in their cost."""

    cost: float
    other: Tour
    stops: list[int]
    other_stops: list[int]


class Gaps:
    """Every gap of some tours, as columns."""

    def __init__(self, ground: Ground, tours: Sequence[Tour]) -> None:
        self._ground, self._tours = ground, tours
        table = np.hstack([tour.gaps for tour in tours])
        self._a, self._b = table[:2].astype(int)
        self._leg, self._load_to, self._length_to, self._service_to = table[2:]
        sizes = np.array([len(tour.stops) + 1 for tour in tours])
        self._tour = np.repeat(np.arange(len(tours)), sizes)
        self._at = np.arange(len(self._a)) - (sizes.cumsum() - sizes)[self._tour]
        by_tour = [
            (t.load, t.length, t.service, t.room, t.weight, t.home, t.gaps[0, -1]) for t in tours
        ]
        figures = np.array(by_tour)[self._tour].T
        self._load, self._length, self._service, self._room, self._weight = figures[:5]
        self._home, self._last = figures[5:].astype(int)
        self._cost = self._priced(self._load, self._length, self._service)

    def _priced(self, load: Any, length: Any, service: Any) -> Any:
        """Return a tour's length plus the price of its excess."""
        return length + self._weight * self._ground.excess(load, length, service, self._room)

    def _with(self, points: Any) -> Any:
        """Return what each gap's tour would cost with each of these points in the gap."""
        ground = self._ground
        detour = ground.between(points, self._a) + ground.between(points, self._b) - self._leg
        return self._priced(
            self._load + ground.loads[points],
            self._length + detour,
            self._service + ground.services[points],
        )

    def insert(self, point: int) -> None:
        """Put a point into the gap where it costs least."""
        gap = (self._with(point) - self._cost).argmin()
        tour, at = self._tours[self._tour[gap]], self._at[gap]
        tour.set(tour.home, [*tour.stops[:at], point, *tour.stops[at:]])

    def best(self, tour: Tour) -> Move:
        """Return the cheapest move between a tour, which is not among these, and one of them."""

        def priced(load: Any, length: Any, service: Any) -> Any:
            return length + tour.weight * self._ground.excess(load, length, service, tour.room)

        now, moves = priced(tour.load, tour.length, tour.service) + self._cost, []
        turned = Tour(self._ground, tour.home, tour.stops[::-1])
        for costs, made in (
            *self._points(tour, priced),
            self._tails(tour, priced),
            self._tails(turned, priced),
        ):
            row, gap = np.unravel_index((costs := costs - now).argmin(), costs.shape)
            moves.append((costs[row, gap], made, int(row), int(gap)))
        cost, made, at, gap = min(moves, key=lambda move: move[0])
        other = self._tours[self._tour[gap]]
        return Move(cost, other, *made(at, other.stops, int(self._at[gap])))

    def _points(self, tour: Tour, priced: Callable[..., Any]) -> Iterator[tuple[Any, Any]]:
        """Price moving a point into each gap, and swapping it with the point after each gap.

        Each yield is a table of costs, and the function that makes the move of one of its cells.
        """
        between, loads, services = self._ground.between, self._ground.loads, self._ground.services
        stops, (a, b) = tour.stops, tour.gaps[:2, :, None].astype(int)
        before, point, after = a[:-1], b[:-1], b[1:]
        cut = tour.length - (tour.gaps[2, :-1] + tour.gaps[2, 1:])[:, None]
        load, service = tour.load - loads[point], tour.service - services[point]
        yield (
            priced(load, cut + between(before, after), service) + self._with(point),
            lambda i, other, j: (stops[:i] + stops[i + 1 :], [*other[:j], stops[i], *other[j:]]),
        )
        theirs, beyond = self._b, np.roll(self._b, -1)
        length = self._length - self._leg - np.roll(self._leg, -1)
        costs = priced(
            load + loads[theirs],
            cut + between(before, theirs) + between(after, theirs),
            service + services[theirs],
        ) + self._priced(
            self._load - loads[theirs] + loads[point],
            length + between(point, self._a) + between(point, beyond),
            self._service - services[theirs] + services[point],
        )
        yield (
            np.where(theirs < self._ground.points, costs, np.inf),
            lambda i, other, j: (
                [*stops[:i], other[j], *stops[i + 1 :]],
                [*other[:j], stops[i], *other[j + 1 :]],
            ),
        )

    def _tails(self, tour: Tour, priced: Callable[..., Any]) -> tuple[Any, Any]:
        """Price exchanging all that follows a gap. Each trip still ends at its own terminal."""
        between, points, stops = self._ground.between, self._ground.points, tour.stops
        a, b = tour.gaps[:2, :, None].astype(int)
        leg, load, length, service = tour.gaps[2:, :, None]
        tour_tail = tour.length - length - leg - leg[-1] + between(stops[-1], self._home)
        other_tail = self._length - self._length_to - self._leg
        other_tail += between(self._last, tour.home) - between(self._last, self._home)
        costs = priced(
            load + self._load - self._load_to,
            length
            + np.where(self._b < points, between(a, self._b) + other_tail, between(a, tour.home)),
            service + self._service - self._service_to,
        ) + self._priced(
            self._load_to + tour.load - load,
            self._length_to
            + np.where(b < points, between(b, self._a) + tour_tail, between(self._a, self._home)),
            self._service_to + tour.service - service,
        )
        return costs, lambda i, other, j: (stops[:i] + other[j:], other[:j] + stops[i:])
