"""Random decks that stress the 1970 program, and shrinking one that fails."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from hering.decks.deck import Deck
from hering.decks.distances import straight_lines
from hering.decks.errors import InputError
from hering.decks.problem import Floats, Problem, Truck
from hering.harness.cards.punch import punch

KINDS = ("map", "ties", "fractions", "non-metric")


def random_deck(seed: int, index: int) -> Deck:
    """The same deck for the same seed and index, on any machine."""
    random = np.random.default_rng([seed, index])
    # Half the decks are small: the faults at the matrix's edges show most there.
    points = int(random.integers(1, 51 if random.random() < 0.5 else 13))
    problem = random_problem(
        random, points, int(random.integers(1, 6)), KINDS[index % len(KINDS)], mixed=True
    )
    name = f"random deck {index} of seed {seed}"
    return punch(replace(problem, name=name, alternatives=int(random.integers(1, 11))))


def random_problem(
    random: np.random.Generator, points: int, terminals: int, kind: str, mixed: bool = False
) -> Problem:
    """With `mixed`, any fleet and some oversize demands. Without, the thesis's kind of loads."""
    places = points + terminals
    decimals = 2 if kind == "fractions" else 0
    if kind == "non-metric" or (kind == "ties" and random.random() < 0.5):
        top = 7 if kind == "ties" else int(random.choice([30, 999, 99_999]))
        table = np.tril(random.integers(0, top, (places, places)), -1).astype(float)
        table += table.T
    else:
        spots = random.random((places, 2)) * (6 if kind == "ties" else random.choice([40, 700]))
        table = np.round(straight_lines(spots[:, None], spots[None], "none"), decimals)
    if mixed:
        demands, trucks = _loads(random, points, decimals)
    else:
        demands = random.integers(15, 41, points).astype(float)
        trucks = (Truck(100.0, points),)
    return Problem(demands, trucks, table[points:, :points], table[:points, :points])


def _loads(
    random: np.random.Generator, points: int, decimals: int
) -> tuple[Floats, tuple[Truck, ...]]:
    step = 0.1 if decimals else float(random.choice([1, 1, 5, 200]))
    kinds = int(random.choice([1, 2, 3, 5, 9, 12, 19]))
    sizes = np.sort(random.choice(np.arange(4, 121), kinds, replace=False))[::-1]
    counts = random.integers(0, random.choice([3, 8]), kinds)
    counts[0] += 1
    most = max(2, int(sizes[0] * random.choice([0.08, 0.25, 0.5, 1.1])))
    demands = np.round(random.integers(1, most + 1, points) * step, 2)
    capacities = np.round(sizes * step, 2).tolist()
    return demands, tuple(map(Truck, capacities, counts.tolist()))


def shrink(deck: Deck, fails: Callable[[Deck], bool]) -> Deck:
    """A deck that still fails, but would not with a point, terminal, size or alternative less."""
    while True:
        for problem in _smaller(deck.problem):
            try:
                smaller = punch(problem, squeeze=True)
            except InputError:
                continue
            if fails(smaller):
                deck = smaller
                break
        else:
            return deck


def _smaller(problem: Problem) -> Iterator[Problem]:
    table, far = problem.matrix(), problem.terminal_distances
    every = np.arange(problem.points)
    for size in (16, 4, 1):
        for start in range(0, problem.points if size < problem.points else 0, size):
            kept = np.delete(every, slice(start, start + size))
            yield replace(
                problem,
                demands=problem.demands[kept],
                distances=table[np.ix_(kept, kept)],
                terminal_distances=far[:, kept],
            )
    for at in range(problem.terminals if problem.terminals > 1 else 0):
        yield replace(problem, terminal_distances=np.delete(far, at, axis=0))
    for at in range(len(problem.trucks) if problem.trucks[1:] else 0):
        yield replace(problem, trucks=problem.trucks[:at] + problem.trucks[at + 1 :])
    for alternatives in range(1, problem.alternatives or 1):
        yield replace(problem, alternatives=alternatives)
    if (table % 1).any() or (far % 1).any():
        yield replace(problem, distances=table.round(), terminal_distances=far.round())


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
