"""The least change to a map's estimates, in whole miles, that meets some linear conditions."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from hering.decks.problem import Floats, Indices


class Row(NamedTuple):
    """Some estimates' shifts, each times its factor, must add up to at least `miles`."""

    factors: tuple[tuple[int, int], ...]
    miles: int


class Shifts(NamedTuple):
    """How far each estimate moves, and what that costs."""

    cost: float
    miles: Floats


class Triangles(NamedTuple):
    """Each one's long side and two others. An index of -1 is a side that cannot move."""

    sides: Indices
    slack: Floats  # how much the long side may gain on the others


class Shifter:
    """Printed route lengths and the triangle inequality hold in every answer."""

    def __init__(
        self, miles: Floats, spreads: Floats, routes: Iterable[Sequence[int]], triangles: Triangles
    ) -> None:
        self._miles, self._triangles = miles, triangles
        # Slightly unequal weights leave one best answer, whatever the solver's version.
        self._weights = (1 + 0.01 * np.random.default_rng(1970).random(len(miles))) / spreads
        self._standing = [
            Row(tuple((leg, sign) for leg in legs), 0) for legs in routes for sign in (1, -1)
        ]

    def least(self, rows: Sequence[Row], whole: bool = True) -> Shifts | None:
        """Return the cheapest shifts that meet the rows, or None.

        A shift costs its size in spreads. Triangles are added as they are found broken.
        """
        while shifts := self._solve([*self._standing, *rows], whole):
            sides, slack = self._triangles
            moved = np.append(shifts.miles, 0)[sides] @ [1, -1, -1]
            if not len(broken := np.flatnonzero(moved > slack + 1e-6)):
                return shifts
            for at in broken.tolist():
                signed = zip(sides[at].tolist(), (-1, 1, 1), strict=True)
                factors = tuple((side, sign) for side, sign in signed if side >= 0)
                self._standing.append(Row(factors, -int(slack[at])))
        return None

    def _solve(self, rows: Sequence[Row], whole: bool) -> Shifts | None:
        """Solve the linear program, in whole miles if asked."""
        at, legs, factors = np.array(
            [(at, *factor) for at, row in enumerate(rows) for factor in row.factors]
        ).T
        used, columns = np.unique(legs, return_inverse=True)
        matrix = sparse.csr_array((factors, (at, columns)), shape=(len(rows), len(used)))
        # Each shift is a rise less a fall.
        answer = optimize.milp(
            np.tile(self._weights[used], 2),
            constraints=optimize.LinearConstraint(
                sparse.hstack([matrix, -matrix]), [row.miles for row in rows], np.inf
            ),
            integrality=int(whole),
            bounds=optimize.Bounds(0, np.r_[np.full(len(used), np.inf), self._miles[used] - 1]),
            options={"mip_rel_gap": 0},
        )
        if not answer.success:
            return None
        miles = np.zeros(len(self._miles))
        miles[used] = np.subtract(*np.split(answer.x, 2))
        if whole:
            miles = miles.round() + 0.0
        return Shifts(round(float(self._weights @ abs(miles)), 6), miles)
