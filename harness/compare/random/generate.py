"""Random decks that stress the 1970 program."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from hering.decks.deck import Deck
from hering.decks.distances import straight_lines
from hering.decks.problem import Floats, Problem, Truck
from hering.harness.cards.punch import punch
from hering.harness.compare.random.respelling import respelled

KINDS = ("map", "ties", "fractions", "non-metric")
# On either side of the end of a card (12 values), or of a page (13 or 15 columns).
_EDGES = (12, 13, 14, 15, 16, 24, 25, 26, 27, 30, 31, 36, 37, 39, 40, 45, 46, 48, 49, 50)


def random_deck(seed: int, index: int) -> Deck:
    """Make a deck. Within one version, a seed and an index give the same on any machine."""
    return spelling(seed, index)(punch(_drawn(seed, index), squeeze=True))


def spelling(seed: int, index: int) -> Callable[[Deck], Deck]:
    """Return the function that spells this deck's cards. Two decks in five get odd spellings."""
    if index % 5 in (1, 3):
        return partial(respelled, seed=seed << 32 | index)
    return lambda deck: deck


def _drawn(seed: int, index: int) -> Problem:
    """Draw the problem of a random deck."""
    random = np.random.default_rng([seed, index])
    # Most decks are small: the faults at the matrix's edges show most there.
    sizes = random.integers(1, 13), random.choice(_EDGES), random.integers(13, 51)
    points = int(random.choice(sizes, p=(0.75, 0.18, 0.07)))
    problem = random_problem(
        random, points, int(random.integers(1, 6)), KINDS[index % len(KINDS)], mixed=True
    )
    if index % 7 == 6 and problem.matrix().max() < 100 > problem.terminal_distances.max():
        # Halves and eighths lie just between two printed values, and thousands overflow a field.
        scale = float(random.choice([0.5, 0.125, 9_000]))
        problem = replace(
            problem,
            distances=problem.matrix().round() * scale,
            terminal_distances=problem.terminal_distances.round() * scale,
        )
    alternatives = int(random.choice([1, 10, int(random.integers(2, 10))], p=(0.3, 0.1, 0.6)))
    return replace(problem, name=f"random deck {index} of seed {seed}", alternatives=alternatives)


def random_problem(
    random: np.random.Generator, points: int, terminals: int, kind: str, mixed: bool = False
) -> Problem:
    """Draw a problem whose distances are of one of KINDS.

    With `mixed` it has any fleet, and some oversize demands. Without, it has the thesis's kind of
    loads.
    """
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
    """Draw demands and a mixed fleet."""
    step = 0.1 if decimals else float(random.choice([1, 1, 5, 200]))
    kinds = int(random.choice([1, 1, 2, 2, 3, 3, 5, 6, 10, 11, 12, 19]))
    sizes = np.sort(random.choice(np.arange(4, 121), kinds, replace=False))[::-1]
    counts = random.integers(0, random.choice([3, 8]), kinds)
    counts[0] += 1
    most = max(2, int(sizes[0] * random.choice([0.08, 0.25, 0.5, 1.1])))
    demands = np.round(random.integers(1, most + 1, points) * step, 2)
    capacities = np.round(sizes * step, 2).tolist()
    return demands, tuple(map(Truck, capacities, counts.tolist()))
