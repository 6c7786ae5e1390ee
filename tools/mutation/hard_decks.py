"""Random decks that are rich in what a port gets wrong only rarely.

They have many ties, zeros and exact fits, fleets that run out, and sums that are equal on paper but
not in their last bits. `compare --random` draws plainer decks of every size.
"""

from dataclasses import replace

import numpy as np

from hering.decks.deck import Deck
from hering.decks.distances import straight_lines
from hering.decks.problem import Floats, Problem, Truck
from hering.harness.cards.punch import punch
from hering.harness.compare.random.respelling import respelled

# Whole numbers times these are exact in binary, nearly so, or so small that a tolerance hides them.
_UNITS = (1, 1, 0.5, 0.125, 0.1, 0.1, 0.01, 0.07, 0.005, 0.00001)


def deck(index: int) -> Deck:
    """Make a deck. The same index gives the same deck."""
    random = np.random.default_rng([23, index])
    sizes = random.integers(3, 9), random.integers(9, 17), random.integers(17, 41)
    points = int(random.choice(sizes, p=(0.4, 0.52, 0.08)))
    terminals = int(random.choice([1, 2, 2, 3, 3, 5]))
    table = _in_some_unit(random, _distances(random, points + terminals))
    if index % 10 == 7:
        table = _saving_next_to_nothing(random, points, terminals)
    demands, trucks = _loads(random, points)
    problem = Problem(demands, trucks, table[points:, :points], table[:points, :points])
    alternatives = int(random.choice([1, 2, 3, 3, 5, 10]))
    plain = punch(replace(problem, name=f"hard deck {index}", alternatives=alternatives))
    return respelled(plain, index) if index % 3 == 0 else plain


def _in_some_unit(random: np.random.Generator, values: Floats) -> Floats:
    units = [unit for unit in _UNITS if values.max() * unit < 100 or unit >= 0.5]
    return np.asarray(np.round(values * random.choice(units), 5), float)


def _distances(random: np.random.Generator, places: int) -> Floats:
    most = random.choice([4, 8, 15, 40, 150])
    if random.random() < 0.4:
        lower = np.tril(random.integers(0, most, (places, places)), -1)
        return np.asarray(lower + lower.T, float)
    spots = random.random((places, 2)) * most
    return straight_lines(spots[:, None], spots[None], "nearest")


def _saving_next_to_nothing(random: np.random.Generator, points: int, terminals: int) -> Floats:
    """Return distances by which most links save nothing on paper, and so only a rounding error."""
    legs = random.integers(1, 20, points + terminals)
    table = legs[:, None] + legs[None] - (random.random((len(legs),) * 2) < 0.1)
    table[points:] = legs + random.integers(0, 2, table[points:].shape)
    table[:, points:] = table[points:].T
    lower = np.tril(table, -1)
    return np.asarray(np.round((lower + lower.T) * 0.01, 2), float)


def _loads(random: np.random.Generator, points: int) -> tuple[Floats, tuple[Truck, ...]]:
    kinds = int(random.choice([1, 2, 3, 4, 6, 13, 19]))
    largest = max(int(random.choice([8, 14, 30, 110])), kinds + 4)
    sizes = np.sort(random.choice(np.arange(2, largest), kinds, replace=False))[::-1]
    counts = random.integers(0, random.choice([2, 3]), kinds)
    counts[0] = max(counts[0], 1)
    demands = random.integers(1, max(3, sizes[0] * random.choice([0.15, 0.3, 0.6])), points)
    amounts = _in_some_unit(random, np.r_[demands, sizes].astype(float))
    return amounts[:points], tuple(map(Truck, amounts[points:].tolist(), counts.tolist()))
