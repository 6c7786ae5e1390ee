"""The trucks and the terminals' vehicles that are left once full loads have gone alone."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hering.decks.errors import format_number
from hering.decks.problem import Floats, Indices, Problem, Truck
from hering.solver.fleet import tolerant


class Trip(NamedTuple):
    """Terminal and points count from 0."""

    terminal: int
    stops: tuple[int, ...]


class Resources:
    """What a plan may use: `rooms` are the trucks' capacities, `vehicles` each terminal's limit."""

    def __init__(
        self, problem: Problem, trucks: Sequence[Truck], loads: Floats, full: Indices
    ) -> None:
        self.loads = loads
        most = problem.points + int(full.sum())
        counts = [most if t.count is None else min(int(t.count), most) for t in trucks]
        self.vehicles = np.array(problem.terminal_vehicles or [most] * problem.terminals, int)
        # Every truck that could go out, largest first.
        rooms = np.repeat([float(truck.capacity) for truck in trucks], counts)[
            : self.vehicles.sum()
        ]
        self._demand, self._capacity = float(problem.demands.sum()), float(rooms.sum())
        self._too_few = counts[0] < full.sum() or len(rooms) <= full.sum()
        self.rooms: Floats = rooms[full.sum() :][: problem.points]
        self.full_loads = []
        for point in np.repeat(np.arange(problem.points), full).tolist():
            legs = problem.terminal_distances[:, point]
            fits = 2 * legs <= tolerant(problem.max_distance or np.inf)
            service = 0 if problem.service_times is None else problem.service_times[point]
            fits &= 2 * legs + service <= tolerant(problem.max_duration or np.inf)
            terminal = int(np.lexsort((legs, self.vehicles <= 0, ~fits))[0])
            self.vehicles[terminal] -= 1
            self.full_loads.append(Trip(terminal, (point,)))

    def excess(self) -> str:
        """Return a sentence if the demand plainly exceeds the fleet, and otherwise nothing."""
        if self._demand <= tolerant(self._capacity):
            return ""
        return (
            f" The demand, {format_number(round(self._demand, 6))} in all, exceeds the "
            f"{format_number(self._capacity)} that the whole fleet carries at once."
        )

    def hopeless(self) -> bool:
        """Say whether simple bounds rule out any plan within the limits."""
        if self.excess() or self._too_few or self.vehicles.min() < 0:
            return True
        rooms, loads = self.rooms * (1 + 1e-10), np.sort(self.loads)[::-1]
        # No two loads above half the largest truck share one, and heavy loads need large trucks.
        alone = loads[loads > rooms[0] / 2]
        if len(alone) > len(rooms) or (alone > rooms[: len(alone)]).any():
            return True
        return any(
            loads[loads > size].sum() > rooms[rooms > size].sum() for size in np.unique(rooms)
        )
