"""Bringing a plan within the fleet and the terminals' vehicles, at the least cost found.

Surplus trips move to another terminal or are shared out. The loads and lengths that are then too
great pass from trip to trip, by the cheapest moves, at a price that rises where they stay.
"""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from hering.decks.problem import Problem
from hering.solver.fleet import tolerant
from hering.solver.moves import Gaps, Ground, Tour
from hering.solver.resources import Resources, Trip

_RISE, _CREEP = 1.5, 1.1  # of a trip's price of excess: when no move helps, and when one does
_SEARCHES_A_POINT = 12
_MOST_WORK = 10**8  # moves priced
_MOST_FOR_A_SECOND_TRY = 100  # points
_PROHIBITIVE = 1e9


def repaired(
    problem: Problem, resources: Resources, trips: Sequence[Trip], is_late: Callable[[], bool]
) -> list[Trip] | None:
    """Return trips within all limits, or None if none are found."""
    if resources.hopeless():
        return None
    ground, plans = Ground(problem, resources.loads), []
    sent = np.bincount([trip.terminal for trip in trips], minlength=problem.terminals)
    for moving_trips in (False, True) if (sent > resources.vehicles).any() else (False,):
        repair = _Repair(ground, resources, trips, is_late)
        if repair.run(moving_trips):
            plans.append(repair.tours)
            if problem.points > _MOST_FOR_A_SECOND_TRY:
                break
    if not plans:
        return None
    return _trips(problem, min(plans, key=lambda tours: sum(tour.length for tour in tours)))


def routed(
    problem: Problem,
    resources: Resources,
    shares: Sequence[Sequence[int]],
    is_late: Callable[[], bool],
) -> list[Trip] | None:
    """Make trips of a packing. Return None if their lengths cannot be kept within the limits."""
    ground, spare, trips = Ground(problem, resources.loads), resources.vehicles.copy(), []
    for first, *others in shares:
        legs = problem.terminal_distances[:, [first, *others]].min(axis=1)
        terminal = int(np.where(spare > 0, legs, np.inf).argmin())
        spare[terminal] -= 1
        tour = Tour(ground, ground.points + terminal, [first])
        for point in others:
            Gaps(ground, [tour]).insert(point)
        trips.append(Trip(terminal, tuple(tour.stops)))
    repair = _Repair(ground, resources, trips, is_late)
    repair.given.clear()
    if repair.run(moving_trips=False):
        return _trips(problem, repair.tours)
    return None


def _trips(problem: Problem, tours: Sequence[Tour]) -> list[Trip]:
    return [Trip(tour.home - problem.points, tuple(tour.stops)) for tour in tours]


class _Repair:
    """One attempt to bring trips within all limits."""

    def __init__(
        self,
        ground: Ground,
        resources: Resources,
        trips: Sequence[Trip],
        is_late: Callable[[], bool],
    ) -> None:
        self._ground, self._vehicles, self._is_late = ground, resources.vehicles, is_late
        self._rooms = list(map(tolerant, resources.rooms.tolist()))
        self._fleet = Counter(self._rooms)
        self.tours = [Tour(ground, ground.points + trip.terminal, trip.stops) for trip in trips]
        # Trips that the savings made are not polished, unless they change.
        self.given = {(tour.home, *tour.stops) for tour in self.tours}
        self._searches, self._work = 100 + _SEARCHES_A_POINT * ground.points, _MOST_WORK

    def run(self, moving_trips: bool) -> bool:
        """Repair, and say whether all limits then hold.

        With `moving_trips`, whole trips first move between terminals.
        """
        while moving_trips and self._move_a_trip():
            pass
        for point in sorted(self._surplus(), key=lambda point: -self._ground.loads[point]):
            if self._is_late():
                return False
            empty = self._empty()
            Gaps(self._ground, self.tours + empty).insert(point)
            self._settle(empty)
        while over := [tour for tour in self.tours if tour.excess]:
            for tour in over:
                if self._is_spent():
                    return False
                if tour.stops and tour.excess:
                    moved = self._improve(tour)
                    price_rise = _CREEP if tour.excess else 1
                    tour.weight *= price_rise if moved else _RISE
            if (heaviest := max(tour.weight for tour in over)) > _PROHIBITIVE:
                for tour in self.tours:
                    tour.weight = max(1.0, tour.weight * 1e3 / heaviest)
        self._polish()
        return True

    def _is_spent(self) -> bool:
        return self._searches <= 0 or self._work <= 0 or self._is_late()

    def _spare(self) -> np.ndarray:
        """Return each terminal's vehicles that have no trip; negative if it has too many trips."""
        homes = np.array([tour.home - self._ground.points for tour in self.tours], int)
        return np.asarray(self._vehicles - np.bincount(homes, minlength=len(self._vehicles)))

    def _open(self) -> list[int]:
        """Return the terminals that could send out another trip."""
        return list((np.flatnonzero(self._spare() > 0) + self._ground.points).tolist())

    def _move_a_trip(self) -> bool:
        """Move the cheapest trip from a crowded terminal to another. Say whether there was one."""
        spare, homes, options = self._spare(), self._open(), []
        for tour in self.tours if homes and not self._is_late() else ():
            if spare[tour.home - self._ground.points] < 0:
                moved = Tour(self._ground, homes[0], tour.stops)
                moved.straighten(homes)
                options.append((moved.length - tour.length, tour, moved))
        if options:
            _, tour, moved = min(options, key=lambda option: option[0])
            tour.set(moved.home, moved.stops)
        return bool(options)

    def _surplus(self) -> list[int]:
        """Break up the lightest trips that have no vehicle, and give their points."""
        left, kept, loose = self._vehicles.copy(), list[Tour](), []
        for tour in sorted(self.tours, key=lambda tour: -tour.load):
            if left[tour.home - self._ground.points] > 0 and len(kept) < len(self._rooms):
                left[tour.home - self._ground.points] -= 1
                kept.append(tour)
            else:
                loose += tour.stops
        self.tours = kept
        self._settle([])
        return loose

    def _empty(self) -> list[Tour]:
        """Return a trip that could still be sent out, for each terminal that could send it."""
        room = max(self._fleet - Counter(tour.room for tour in self.tours), default=0)
        # At a low price, excess would pass in and out of new trips for ever.
        weight = max((tour.weight for tour in self.tours), default=1.0)
        if room:
            return [Tour(self._ground, home, [], room, weight) for home in self._open()]
        return []

    def _settle(self, empty: list[Tour]) -> None:
        """Hand the trucks out again, the largest to the heaviest trip, unless that costs more."""
        self.tours = sorted((t for t in self.tours + empty if t.stops), key=lambda t: -t.load)
        loads, weights, current = np.reshape(
            [(t.load, t.weight, t.room) for t in self.tours], (-1, 3)
        ).T
        now, then = (
            weights @ np.maximum(loads - rooms, 0)
            for rooms in (current, self._rooms[: len(current)])
        )
        if then <= now or not current.all():
            for tour, room in zip(self.tours, self._rooms, strict=False):
                tour.room = room

    def _improve(self, tour: Tour, strictly: bool = False) -> bool:
        """Make this tour's cheapest move, if one pays. `strictly` allows no excess."""
        self._searches -= 1
        self._work -= 4 * len(tour.stops) * self._ground.points
        length = tour.length
        tour.straighten([tour.home, *self._open()])
        empty = self._empty()
        if not (others := [other for other in self.tours if other is not tour] + empty):
            return False
        for each in (tour, *others) if strictly else ():
            each.weight = _PROHIBITIVE
        move = Gaps(self._ground, others).best(tour)
        if move.cost > -1e-7 * self._ground.mile:
            return bool(tour.length < length)
        tour.set(tour.home, move.stops)
        move.other.set(move.other.home, move.other_stops)
        self._settle(empty)
        move.other.straighten([move.other.home])
        return True

    def _polish(self) -> None:
        """Win back miles around the trips that changed, within all limits."""
        improved = True
        while improved:
            improved = False
            for tour in list(self.tours):
                if self._is_spent():
                    return
                if tour.stops and (tour.home, *tour.stops) not in self.given:
                    before = [(each, each.home, each.stops) for each in self.tours]
                    improved |= self._improve(tour, strictly=True)
                    if any(each.excess for each in self.tours):
                        # An excess too slight for even that price.
                        for each, home, stops in before:
                            each.set(home, stops)
                        self.tours = [each for each, _, _ in before]
                        return
