"""Step 6(d): limits on a route's distance, and on its distance plus service times."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from hering.decks.errors import InputError, format_number
from hering.decks.problem import Floats, Indices, Problem
from hering.solver.fleet import tolerant

Screen = Callable[[Indices, Indices, int, Floats], NDArray[np.bool_]]


class Lengths:
    """Each route's ends know its length between them, and its service time."""

    def __init__(self, problem: Problem, other: list[int]) -> None:
        self._other = other
        self._legs = problem.terminal_distances
        self._leg: list[list[float]] = self._legs.tolist()
        self._distance = tolerant(problem.max_distance or math.inf)
        self._duration = tolerant(problem.max_duration or math.inf)
        if problem.service_times is None:
            service = np.zeros(problem.points)
        else:
            service = problem.service_times
        self._inner = [0.0] * problem.points
        self._service: list[float] = service.tolist()
        self._journal: list[tuple[int, int, float, float, float, float]] = []
        alone = 2 * self._legs.min(axis=0)
        for needed, limit in ((alone, self._distance), (alone + service, self._duration)):
            if len(far := np.flatnonzero(needed > limit)):
                raise InputError(
                    f"{problem.name}: a trip to point {far[0] + 1} alone takes "
                    f"{format_number(needed[far[0]])}, above the route-length limit of "
                    f"{format_number(limit)}."
                )

    def admits(self, i: int, j: int, terminal: int, distance: float) -> bool:
        """Say whether the route that linking i and j would make is within the limits."""
        leg, other = self._leg[terminal], self._other
        length = leg[other[i]] + self._inner[i] + distance + self._inner[j] + leg[other[j]]
        service = self._service[i] + self._service[j]
        return length <= self._distance and length + service <= self._duration

    def screen(self) -> Screen:
        """Return `admits` for arrays of pairs, as things stand now."""
        other, inner, service = map(np.array, (self._other, self._inner, self._service))

        def admits(i: Indices, j: Indices, terminal: int, distance: Floats) -> NDArray[np.bool_]:
            leg = self._legs[terminal]
            length = leg[other[i]] + inner[i] + distance + inner[j] + leg[other[j]]
            duration = length + (service[i] + service[j])
            return np.asarray((length <= self._distance) & (duration <= self._duration))

        return admits

    def link(self, i: int, j: int, a: int, b: int, terminal: int, distance: float) -> bool:
        """Join the routes a..i and j..b. True if the way round is shorter than a leg that it
        replaces, which breaks the triangle inequality, so that a refused link may now fit.
        """
        inner, service, leg = self._inner, self._service, self._leg[terminal]
        self._journal.append((a, b, inner[a], inner[b], service[a], service[b]))
        shorter = distance + inner[j] + leg[b] < leg[i] or distance + inner[i] + leg[a] < leg[j]
        inner[a] = inner[b] = inner[i] + distance + inner[j]
        service[a] = service[b] = service[i] + service[j]
        return shorter

    def undo(self) -> None:
        """Take back the last link."""
        inner, service = self._inner, self._service
        a, b, inner[a], inner[b], service[a], service[b] = self._journal.pop()
