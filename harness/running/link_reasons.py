"""Why an iteration's link saves what it does, and why larger savings were passed over."""

from dataclasses import dataclass

import numpy as np

from hering.decks.common import Arrays
from hering.decks.errors import format_number
from hering.decks.problem import Problem
from hering.decks.result import chains
from hering.harness.running.engines import as_decimal
from hering.harness.running.faults import WITHHELD

_ROOM = 1e-5  # for rounding, as a share of the terms of a sum
_SLACK = 0.005  # within which a stale saving's readings cannot be told apart


@dataclass(frozen=True)
class Terms:
    """A saving is its points' two legs to the terminal, less the distance between them."""

    legs: tuple[float, float]
    distance: float
    text: str
    charges: tuple[str, ...]  # how Tillman's rule lowered the leg of a point nearer to another


@dataclass(frozen=True)
class PassedOver:
    """A pair that would have saved more than the link that was made."""

    points: tuple[int, int]
    terminal: int
    saving: float
    reason: str


class Before:
    """The plan as an iteration finds it, copied out of COMMON."""

    def __init__(
        self, problem: Problem, common: Arrays, homes: dict[int, int], links: list[tuple[int, int]]
    ) -> None:
        points, terminals = problem.points, problem.terminals
        self._true = common["D"][:points, :terminals].copy()
        self._nearest = common["DIST"][:points, 0].copy()
        self._legs = common["SAV"][:points, 0, :terminals, 0].copy()
        self._stored = common["SAV"][:points, 1:points, :terminals, 0].copy()
        self._distances = common["DIST"][:points, 1:points].copy()
        self._ends = (common["TOTAL"][:points, 0, 0] > 0).tolist()
        self._loads = common["ROUTE"][:points, 0, 0].copy()
        free, sizes, _ = common["CAP"][:, :, 0]
        self._largest = sizes[np.flatnonzero(free)[0] if links else 0]
        self._homes, self._links = dict(homes), set(links)
        self._route = {point: stops[0] for stops in chains(links) for point in stops}

    def has_the_thesiss_savings(self) -> bool:
        """Say whether, before the first link, each saving is two legs less their distance."""
        legs, stored = self._legs.astype(np.float64), self._stored
        first, second, distances = legs[:, None], legs[None, :-1], self._distances[:, :, None]
        gains = first + second - distances
        room = _ROOM * (abs(first) + abs(second) + abs(distances))
        # A true zero is stored as -1, for zero means blocked.
        is_right = (abs(gains - stored) <= room) | ((stored == -1) & (abs(gains) <= room))
        is_pair = np.tri(gains.shape[0], gains.shape[1], -1, dtype=bool)
        return bool(is_right[is_pair].all())

    def terms(self, points: tuple[int, int], terminal: int, saving: float) -> Terms:
        """Explain a link's saving as its two legs less its length, if that sum gives it."""
        at, k = np.subtract(points, 1), terminal - 1
        distance, true, nearest = (
            self._distances[at[1], at[0]],
            self._true[at, k],
            self._nearest[at],
        )
        charged, legs = nearest - (true - nearest), self._legs[at, k]
        # A stale saving still counts a routed point as if it were alone.
        readings = [legs, [charged[0], legs[1]], [legs[0], charged[1]], charged]
        a, b = legs = min(
            readings, key=lambda reading: round(abs(sum(reading) - distance - saving), 2)
        )
        if abs(float(a) + float(b) - distance - saving) > max(
            _ROOM * (abs(a) + abs(b) + abs(distance)), _SLACK
        ):
            text = f"the sum that gives {format_number(saving)} is {WITHHELD}"
            return Terms((as_decimal(a), as_decimal(b)), as_decimal(distance), text, ())
        return Terms(
            (as_decimal(a), as_decimal(b)),
            as_decimal(distance),
            f"{_shown(a)} + {_shown(b)} - {_shown(distance)} = {format_number(saving)}",
            tuple(
                f"point {point} is {_shown(far)} from T{terminal} but {_shown(near)} from its "
                f"nearest, so its leg counts as 2 x {_shown(near)} - {_shown(far)} = {_shown(leg)}"
                for point, leg, far, near in zip(points, legs, true, nearest, strict=True)
                if leg != far
            ),
        )

    def passed_over(self, chosen: tuple[int, int], saving: float) -> list[PassedOver]:
        """Return each pair not yet linked that would save more, largest first."""
        gains = self._legs[:, None] + self._legs[None, :-1] - self._distances[:, :, None]
        pairs = []
        for high, low in np.argwhere(np.tril(gains.max(axis=2) > saving, -1)).tolist():
            pair, savings = (low + 1, high + 1), list(map(as_decimal, gains[high, low]))
            if pair == chosen or pair in self._links or max(savings) <= saving:
                continue
            homes = {self._homes[point] for point in pair if point in self._homes}
            # Its best terminal; one that is still open to it, if that too saves more.
            k = max(
                range(len(savings)),
                key=lambda k: (savings[k] > saving and homes <= {k + 1}, savings[k]),
            )
            reason = self._refusal(pair, homes <= {k + 1})
            if not reason:
                stored = as_decimal(self._stored[high, low, k])
                is_true = abs(stored - savings[k]) <= 1e-4 * abs(savings[k])
                fault = "stale saving" if stored else "zero saving"
                reason = "look-ahead" if is_true else fault
                if is_true and stored <= saving:
                    continue  # the last bits of a tie
            pairs.append(PassedOver(pair, k + 1, savings[k], reason))
        return sorted(pairs, key=lambda each: -each.saving)

    def _refusal(self, pair: tuple[int, int], is_open: bool) -> str:
        """Return the rule that forbids a link, or nothing if it is allowed."""
        low, high = pair
        if not (self._ends[low - 1] and self._ends[high - 1]):
            return "inner point"
        if self._route.get(low, low) == self._route.get(high, high):
            return "same route"
        if not is_open:
            return "other terminal"
        if self._loads[low - 1] + self._loads[high - 1] <= self._largest:
            return ""
        return "no truck"


def _shown(value: float) -> str:
    text = format_number(as_decimal(value))
    return f"({text})" if value < 0 else text
