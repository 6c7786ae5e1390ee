"""Which loads the trucks allow. Sizes are numbered from 0, largest first.

As in the thesis, the smallest size never runs out while links are being made.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from hering.decks.limits import ENDLESS
from hering.decks.problem import Truck
from hering.solver.rules import Rules


class Stock(NamedTuple):
    """A state of the fleet. It never changes, so undoing a link just puts the old one back."""

    counts: tuple[float, ...]
    limits: tuple[float, ...]  # the most that a link may load, by the larger size that it holds
    ceiling: float  # the highest of these
    uneven: bool  # whether they differ


def tolerant(capacity: float) -> float:
    """Return a limit with room for a sum's last-bit error: 0.1 + 0.2 fits 0.3."""
    return capacity + min(capacity, 1e6) * 1e-11


def _largest_sum(capacity: float, rounded: Callable[[float], float]) -> float:
    """Return the largest sum that is still stored as this capacity, by bisection."""
    low = stored = rounded(capacity)
    high = stored * 1.001  # far past the next number of any machine
    while low < (middle := (low + high) / 2) < high:
        if rounded(middle) <= stored:
            low = middle
        else:
            high = middle
    return low


class Fleet(ABC):
    """A rule for which loads the trucks allow, as links change the trips."""

    def __init__(self, trucks: Sequence[Truck], rules: Rules) -> None:
        if rules.single_precision:
            self.rooms = [_largest_sum(truck.capacity, rules.rounder()) for truck in trucks]
        else:
            self.rooms = [tolerant(truck.capacity) for truck in trucks]
        self.none = len(trucks)  # the size of a trip without a truck
        self._rising = self.rooms[::-1]
        self._counts = [ENDLESS if truck.count is None else truck.count for truck in trucks]
        self._counts[-1] = ENDLESS
        self._moves: dict[tuple[tuple[float, ...], int, int, int], tuple[Stock, bool]] = {}

    def size(self, load: float) -> int:
        """Return the smallest size that carries a load."""
        return self.none - 1 - bisect_left(self._rising, load)

    def join(self, stock: Stock, first: int, second: int, joined: int) -> tuple[Stock, bool]:
        """Return the stock after two trips become one, and whether a refused link may now fit."""
        key = stock.counts, first, second, joined
        if (move := self._moves.get(key)) is None:
            if len(self._moves) > 50_000:
                self._moves.clear()
            after = self._stock(self._join(list(stock.counts), first, second, joined))
            # The lighter route's far end gains the heavier one's limit.
            loosened = after.limits[joined] > stock.limits[max(first, second)] or any(
                new > old for new, old in zip(after.limits, stock.limits, strict=True)
            )
            move = self._moves[key] = after, loosened
        return move

    def _stock(self, counts: list[float]) -> Stock:
        """Return the stock that these counts stand for."""
        limits = self._limits(counts)
        return Stock(tuple(counts), tuple(limits), limits[0], limits[0] != limits[-1])

    @abstractmethod
    def start(self, sizes: Sequence[int]) -> Stock:
        """Return the stock when trips of these sizes are out."""

    @abstractmethod
    def _join(self, counts: list[float], first: int, second: int, joined: int) -> list[float]: ...

    @abstractmethod
    def _limits(self, counts: list[float]) -> list[float]: ...


class FreeTrucks(Fleet):
    """The 1970 truck table: it counts free trucks, and a link must fit the largest of them."""

    def start(self, sizes: Sequence[int]) -> Stock:
        """Return the whole fleet, for one-point trips take no truck."""
        return self._stock(list(self._counts))

    def allocated(self, stock: Stock) -> list[float]:
        """Count the trucks of each size that are in use."""
        return [whole - free for whole, free in zip(self._counts, stock.counts, strict=True)]

    def _join(self, counts: list[float], first: int, second: int, joined: int) -> list[float]:
        """Give back the two routes' trucks and take one, as REMOVE and CAPCTY do."""
        for size in (first, second):
            if size != self.none:
                while counts[size] >= self._counts[size]:
                    size -= 1
                counts[size] += 1
        while not counts[joined]:
            joined -= 1
        counts[joined] -= 1
        return counts

    def _limits(self, counts: list[float]) -> list[float]:
        largest = next(room for room, free in zip(self.rooms, counts, strict=True) if free)
        return [largest] * (self.none + 1)


class WholeFleet(Fleet):
    """Trucks may be handed round, so a link fits if every trip can still have one.

    By Hall's theorem that holds while, for each size, the trucks of that size and above are no
    fewer than the trips that need them. The counts are these surpluses.
    """

    def start(self, sizes: Sequence[int]) -> Stock:
        """Return the surplus of trucks at each size, when trips of these sizes are out."""
        trips = np.bincount(sizes, minlength=self.none).tolist()
        return self._stock(
            list(accumulate(self._counts[s] - trips[s] for s in range(self.none - 1)))
        )

    def _join(self, counts: list[float], first: int, second: int, joined: int) -> list[float]:
        return [
            spare + (size >= first) + (size >= second) - (size >= joined)
            for size, spare in enumerate(counts)
        ]

    def _limits(self, counts: list[float]) -> list[float]:
        limits = [self.rooms[0]]
        for size, spare in enumerate(counts, 1):
            limits.append(limits[-1] if spare > 0 else self.rooms[size])
        return [*limits, limits[-1]]
