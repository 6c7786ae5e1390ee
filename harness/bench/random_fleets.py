"""Random problems whose fleets are known to suffice, but only just."""

import numpy as np

from hering.decks.problem import Problem, Truck


def filled_fleet(seed: int, share: float) -> Problem:
    """Up to 11 trucks of mixed sizes. Each one's load is cut into demands, so they suffice."""
    random = np.random.default_rng(seed)
    capacities = random.choice([20, 30, 40, 60, 100], random.integers(2, 12)).tolist()
    loads = [size * share * random.dirichlet([3] * random.integers(1, 7)) for size in capacities]
    demands = np.concatenate(loads).round(1)
    return Problem.from_coordinates(
        random.random((len(demands), 2)) * 100,
        random.random((random.integers(1, 4), 2)) * 100,
        demands=demands,
        trucks=[Truck(size, 1) for size in capacities],
    )


def tight_fleet(seed: int) -> Problem:
    """Up to 20 whole demands, cut from the loads of a few trucks that are 90 to 100% full."""
    random = np.random.default_rng(seed)
    capacities = random.choice([[20], [20, 30, 40], [100]][seed % 3], random.integers(2, 7))
    demands: list[int] = []
    for size in capacities.tolist():
        load = size - random.integers(size // 10 + 1)
        pieces = random.integers(min(20 // len(capacities), 5))
        demands += np.diff([0, *np.sort(random.choice(load - 1, pieces, False) + 1), load]).tolist()
    return Problem.from_coordinates(
        random.integers(0, 61, (len(demands), 2)),
        random.integers(0, 61, (random.integers(1, 3), 2)),
        demands=demands,
        trucks=[Truck(size, 1) for size in capacities.tolist()],
    )
