"""The true optimum of a small problem."""

import math
from functools import cache

import numpy as np

from hering.decks.problem import Problem


def optimum(problem: Problem, endless_smallest: bool = True) -> float:
    """Held and Karp's recursion for each set of points, then the best division into sets.

    The savings method never runs out of the smallest truck. A plan to drive may.
    """
    points, matrix, legs = problem.points, problem.matrix(), problem.terminal_distances
    members = np.arange(1 << points)[:, None] >> np.arange(points) & 1
    # The shortest path from each terminal through a set, by its last point.
    paths = np.full((1 << points, problem.terminals, points), np.inf)
    for subset in range(1, 1 << points):
        for last in np.flatnonzero(members[subset]).tolist():
            before = subset ^ 1 << last
            paths[subset, :, last] = (
                (paths[before] + matrix[last]).min(axis=1) if before else legs[:, last]
            )
    lengths: list[float] = (paths + legs).min(axis=(1, 2)).tolist()
    loads = (members @ problem.demands).tolist()
    capacities = [truck.capacity for truck in problem.trucks]

    @cache
    def least(left: int, free: tuple[float, ...]) -> float:
        best, subset = math.inf if left else 0.0, left
        while subset:
            fitting = [
                at for at, count in enumerate(free) if count and capacities[at] >= loads[subset]
            ]
            if subset & left & -left and fitting:
                after = tuple(count - (at == fitting[-1]) for at, count in enumerate(free))
                best = min(best, lengths[subset] + least(left ^ subset, after))
            subset = (subset - 1) & left
        return best

    counts = [math.inf if truck.count is None else truck.count for truck in problem.trucks]
    return least((1 << points) - 1, (*counts[:-1], math.inf if endless_smallest else counts[-1]))
