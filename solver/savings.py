"""Savings in falling order, made a band at a time so that no whole matrix is needed."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hering.decks.problem import Indices, Problem
from hering.solver.lengths import Screen
from hering.solver.rules import Rules

# Minus the saving, the higher point, the lower point, the terminal and the link's length.
# Sorting these breaks ties as 1970 did: by row, by column, then by terminal.
Candidate = tuple[float, int, int, int, float]

_BLOCK = 1 << 17  # cells at a time, which stay in the processor's cache


class Row(NamedTuple):
    """A point's savings once it is on a route, and so saves by its true distance."""

    candidates: list[Candidate]
    unrefreshed: set[int]  # partners that a 1970 fault keeps out of the row
    if_alone: list[tuple[int, Candidate]]  # those of them that count while they have no route


class Savings:
    """Every saving down to `frontier`, which is None once there are no more."""

    def __init__(self, problem: Problem, rules: Rules) -> None:
        self._problem = problem
        self._convert, self._add, self._subtract = rules.operations()
        self._true = self._convert(problem.terminal_distances)
        nearest = self._true.min(axis=0)
        self._modified = self._subtract(nearest, self._subtract(self._true, nearest))
        self._zero_savings = rules.zero_savings
        last = problem.points - 1
        # The first point of each pair fails to refresh it.
        self._stale = [(1, 0), (last - 1, last)] if rules.stale_savings and last > 1 else []
        self._rows: dict[tuple[int, int], Row] = {}
        self._pairs: dict[tuple[int, int, int], Candidate] = {}
        self.frontier: Candidate | None = (-np.inf, 0, 0, 0, 0.0)
        # Less than this is rounding noise, not a saving.
        self.least = 0.0 if rules.single_precision else min(1e-10 * float(nearest.max()), 1e-3)
        rising = self._true != self._modified
        rising[:, [refresher for _, refresher in self._stale if problem.terminals > 1]] = True
        self.rises: list[list[bool]] = rising.tolist()  # by terminal and point

    def band(self, members: Sequence[Indices], screen: Screen, size: int) -> list[Candidate]:
        """Return the next `size` candidates among each terminal's members that pass the screen."""
        assert self.frontier is not None
        top, after = -self.frontier[0], self._code(*self.frontier[1:4])
        floor, cut = self.least, False
        members = [
            group[modified[group] + modified[group].max(initial=0) > floor]
            for group, modified in zip(members, self._modified, strict=True)
        ]
        blocks = [(np.empty(0, self._true.dtype), np.empty(0, np.int64))]
        step = max(1, _BLOCK // max(1, *map(len, members)))
        for start in range(0, self._problem.points, step):
            for terminal, group in enumerate(members):
                first, last = np.searchsorted(group, (start, start + step))
                if first == last:
                    continue
                rows, columns, modified = group[first:last], group[:last], self._modified[terminal]
                distances = self._problem.between(rows[:, None], columns)
                gains = self._gain(modified[rows, None], modified[columns], distances)
                # A later row loses a tie with the floor.
                cells = np.flatnonzero((gains > floor) & (gains <= top))
                down, across = np.divmod(cells, last)
                i, j, gains = rows[down], columns[across], gains.ravel()[cells]
                codes = self._code(i, j, terminal)
                kept = (j < i) & ((gains < top) | (codes > after))
                kept &= screen(i, j, terminal, distances.ravel()[cells])
                blocks.append((gains[kept], codes[kept]))
            if sum(len(gains) for gains, _ in blocks) > 2 * size:
                blocks = [_highest(blocks, size)]
                floor, cut = blocks[0][0].min(), True
        gains, codes = map(np.concatenate, zip(*blocks, strict=True))
        order = np.lexsort((codes, -gains))
        pairs, terminals = np.divmod(codes[order], self._problem.terminals)
        i, j = np.divmod(pairs, self._problem.points)
        band = _candidates(-gains[order], i, j, terminals, self._problem.between(i, j))
        if cut:
            del band[size:]
        self.frontier = band[-1] if cut else None
        self._rows.clear()
        self._pairs.clear()
        return band

    def _gain(self, first_leg: Any, second_leg: Any, distance: Any) -> Any:
        """Return what a link of this length saves, in place of two legs to the terminal."""
        return self._subtract(self._add(first_leg, second_leg), self._convert(distance))

    def _code(self, i: Any, j: Any, terminal: int) -> Any:
        """Return one number that sorts as the three do."""
        return (i * self._problem.points + j) * self._problem.terminals + terminal

    def row(self, point: int, terminal: int) -> Row:
        """Return what a point saves with each partner, once it is routed from this terminal."""
        if (row := self._rows.get((point, terminal))) is None:
            row = self._rows[point, terminal] = self._row(point, terminal)
        return row

    def _row(self, point: int, terminal: int) -> Row:
        """Compute a routed point's savings, leaving out those that a kept fault hides."""
        true, modified = self._true[terminal], self._modified[terminal]
        distances = self._problem.between(point, np.arange(len(true)))
        gains = self._gain(true[point], modified, distances)

        def entry(partner: int) -> Candidate:
            high, low = (point, partner) if point > partner else (partner, point)
            return -gains.item(partner), high, low, terminal, distances.item(partner)

        stale = {partner for first, partner in self._stale if first == point}
        lost = set()
        if self._zero_savings:
            # A partner that was routed first has refreshed these to zero.
            lost = set(np.flatnonzero(self._gain(true, modified[point], distances) == 0).tolist())
            lost -= {first for first, partner in self._stale if partner == point}
        unrefreshed = {point, *stale, *lost}
        wanted = gains > self.least
        if_alone = [
            (partner, entry(partner)) for partner in lost - stale - {point} if wanted[partner]
        ]
        if self.frontier is not None:
            wanted &= gains >= -self.frontier[0]
        partners = [at for at in np.flatnonzero(wanted).tolist() if at not in unrefreshed]
        return Row(sorted(map(entry, partners)), unrefreshed, if_alone)

    def pair(self, point: int, partner: int, terminal: int) -> Candidate:
        """Return the candidate of two points that are both on routes. It may save nothing."""
        key = (point, partner, terminal) if point > partner else (partner, point, terminal)
        if (candidate := self._pairs.get(key)) is None:
            true, distance = self._true[terminal], float(self._problem.between(point, partner))
            gain = self._gain(true[point], true[partner], distance)
            candidate = self._pairs[key] = (-float(gain), *key, distance)
        return candidate


def _highest(blocks: Sequence[tuple[Any, Any]], size: int) -> tuple[Any, Any]:
    """Return the `size` best, unsorted. Among equal gains the lower codes win."""
    gains, codes = map(np.concatenate, zip(*blocks, strict=True))
    least = np.partition(gains, -size)[-size]
    above, level = gains > least, gains == least
    spare = size - np.count_nonzero(above)
    kept = above | (level & (codes <= np.partition(codes[level], spare - 1)[spare - 1]))
    return gains[kept], codes[kept]


def _candidates(*columns: NDArray[Any]) -> list[Candidate]:
    return list(zip(*(column.tolist() for column in columns), strict=True))
