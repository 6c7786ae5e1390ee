"""Ways to estimate a map's lost distances from its known ones and its route lengths."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg, optimize, sparse
from scipy.sparse.csgraph import shortest_path

from hering.decks.distances import classical_scaling
from hering.decks.problem import Floats

_TIGHT = {"ftol": 0, "gtol": 1e-10, "maxiter": 5_000, "maxcor": 20}


class Estimate(NamedTuple):
    """Two square matrices."""

    miles: Floats
    spread: Floats  # in proportion to the likely error


@dataclass
class Evidence:
    """What is known of one map: some distances, and the sums of some others."""

    known: Floats  # square, and NaN where lost or hidden
    sums: list[tuple[list[tuple[int, int]], float]]

    def __post_init__(self) -> None:
        """Give every pair a column. A known cell counts as a sum of one leg."""
        self.i, self.j = np.tril_indices(len(self.known), -1)
        column = self.square(np.arange(len(self.i))).astype(int)
        cells = np.flatnonzero(~np.isnan(self.known[self.i, self.j]))
        rows = [[at] for at in cells] + [[column[leg] for leg in legs] for legs, _ in self.sums]
        where = [(at, leg) for at, legs in enumerate(rows) for leg in legs]
        shape = len(rows), len(self.i)
        self.seen = sparse.csr_array((np.ones(len(where)), np.array(where).T), shape=shape)
        self.totals = np.array(
            [*self.known[self.i, self.j][cells], *(miles for _, miles in self.sums)]
        )
        self._placings: dict[tuple[int, float], Floats] = {}
        self._kriged: dict[float, Estimate] = {}

    def square(self, by_pair: Any) -> Floats:
        """Turn a value for each pair into a symmetric matrix."""
        matrix = np.zeros_like(self.known)
        matrix[self.i, self.j] = matrix[self.j, self.i] = by_pair
        return matrix

    @cached_property
    def paths(self) -> Floats:
        """The shortest way between any two places, over known distances."""
        return np.asarray(shortest_path(np.nan_to_num(self.known)))

    def placed(self, dimensions: int, power: float) -> Floats:
        """Return the distances between places that are laid out by stress minimisation.

        A power of 2 measures straight lines. Towards 1 it measures along a grid of roads.
        """
        if (dimensions, power) not in self._placings:
            self._placings[dimensions, power] = self._place(dimensions, power)
        return self._placings[dimensions, power]

    def _place(self, dimensions: int, power: float) -> Floats:
        """Lay the places out, from several starts if direction matters, and keep the best."""
        weights, back = 1 / (self.totals + 20), self.seen.T.tocsr()
        one = sparse.eye_array(len(self.known), format="csr")
        across = one[self.i] - one[self.j]
        gather = across.T.tocsr()

        def lengths(flat: Floats) -> tuple[Floats, Floats]:
            """Each pair's distance, and its slope along each axis."""
            gaps = across @ flat.reshape(-1, dimensions)
            squares = gaps**2 + 9  # rounded corners keep the stress smooth
            terms = squares ** (power / 2)
            total = terms.sum(axis=1)
            length = total ** (1 / power)
            return length, gaps * terms / squares * (length / total)[:, None]

        def stress(flat: Floats) -> tuple[float, Floats]:
            length, slopes = lengths(flat)
            misfit = self.seen @ length - self.totals
            pulls = back @ (2 * weights * misfit)
            return weights @ misfit**2, (gather @ (pulls[:, None] * slopes)).ravel()

        start = self._classical(dimensions)
        starts = [start]
        for angle in np.arange(1, 6 if power != 2 else 1) * np.pi / 12:  # a grid has a direction
            starts.append(start @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        fits = [
            optimize.minimize(stress, spots.ravel(), jac=True, method="L-BFGS-B", options=_TIGHT)
            for spots in starts
        ]
        # Rounding drops the last digits, in which machines differ.
        return self.square(lengths(min(fits, key=lambda fit: fit.fun).x)[0].round(1))

    def _classical(self, dimensions: int) -> Floats:
        """Lay places out by classical scaling, with lost cells between their triangle bounds."""
        least = np.nan_to_num(abs(self.known[:, None] - self.known[None])).max(axis=2)
        filled = np.where(np.isnan(self.known), 0.75 * least + 0.25 * self.paths, self.known)
        spots = classical_scaling(filled, dimensions)
        return np.asarray(spots * np.sign(spots[0]))  # the same way round on any machine

    def kriged(self, power: float) -> Estimate:
        """Return a flat layout plus a Gaussian process of errors: nearby roads detour alike."""
        if power not in self._kriged:
            self._kriged[power] = self._krige(self.placed(2, power))
        return self._kriged[power]

    def _krige(self, flat: Floats) -> Estimate:
        """Fit the Gaussian process to a layout's errors, with the likeliest of some settings."""
        i, j = self.i, self.j
        base = flat[i, j]
        scale = (base + 20) ** 0.25
        errors = self.totals - self.seen @ base

        def fits() -> Iterator[tuple[Any, ...]]:
            """For each reach of a detour and share of a pair's own error: unlikelihood, and fit."""
            for reach in np.median(base) * np.array([0.25, 0.5, 1, 2]):
                near = np.exp(-flat / reach)
                shared = near[i][:, i] * near[j][:, j] + near[i][:, j] * near[j][:, i]
                shared *= np.outer(scale, scale)
                for nugget in (0.003, 0.02, 0.1, 0.5):
                    cross = self.seen @ shared + self.seen.toarray() * (nugget * scale**2)
                    factor = linalg.cholesky(
                        self.seen @ cross.T + 1e-6 * np.eye(len(errors)), lower=True
                    )
                    whitened = linalg.solve_triangular(factor, errors, lower=True)
                    variance = np.square(whitened).mean()
                    surprise = len(errors) * np.log(variance) / 2 + np.log(np.diag(factor)).sum()
                    yield (
                        surprise,
                        factor,
                        cross,
                        whitened,
                        variance,
                        np.diag(shared) + nugget * scale**2,
                    )

        _, factor, cross, whitened, variance, prior = min(fits(), key=lambda fit: fit[0])
        gain = linalg.solve_triangular(factor, cross, lower=True)
        left = np.maximum(prior - np.square(gain).sum(axis=0), 0)
        return Estimate(
            self.square(base + whitened @ gain), self.square(np.sqrt(variance * left + 0.25))
        )


def _unsure(miles: Floats) -> Estimate:
    return Estimate(miles, np.sqrt(miles + 20))


def network(evidence: Evidence, power: float) -> Estimate:
    """Estimate lost cells from sums and differences of known ones, which share their roads.

    If the roads a-x and y-b overlap as a-b and y-x do, then ab = ax + yb - yx. With x = y or one
    term zero this is a plain sum or difference. Each such value is a vote, and the estimate is the
    median of the kriged distribution, weighted by the votes.
    """
    miles, spread = (matrix.copy() for matrix in evidence.kriged(power))
    known = evidence.known
    for a, b in zip(*np.nonzero(np.tril(np.isnan(known))), strict=True):
        mean, deviation = miles[a, b], spread[a, b]
        values = np.arange(max(1, int(mean - 4 * deviation)), max(1, int(mean + 4 * deviation)) + 2)
        crossed = known[a][None] + known[b][:, None] - known
        direct = np.r_[known[a] + known[b], abs(known[a] - known[b])]
        votes = sum(
            weight
            * np.bincount(
                (sums[(sums >= values[0]) & (sums <= values[-1])] - values[0]).astype(int),
                minlength=len(values),
            )
            for weight, sums in ((1, crossed), (3, direct))
        )
        # Student's t, for detours have long tails. The votes' constants did best on hidden cells.
        odds = (1 + ((values - mean) / deviation) ** 2 / 4) ** -2.5 * (votes + 3.0) ** 4
        odds /= odds.sum()
        median = values[np.searchsorted(odds.cumsum(), 0.5)]
        miles[a, b] = miles[b, a] = median
        spread[a, b] = spread[b, a] = np.sqrt(odds @ (values - median) ** 2 + 0.25)
    return Estimate(miles, spread)


METHODS: dict[str, Callable[[Evidence], Estimate]] = {
    "shortest known path": lambda e: _unsure(e.paths),
    "4-D layout, capped by paths": lambda e: _unsure(np.minimum(e.placed(4, 2), e.paths)),
    "flat layout": lambda e: _unsure(e.placed(2, 2)),
    "grid layout": lambda e: _unsure(e.placed(2, 1.3)),
    "flat layout, kriged": lambda e: e.kriged(2),
    "grid layout, kriged": lambda e: e.kriged(1.3),
    "flat layout, kriged, network sums": lambda e: network(e, 2),
    "grid layout, kriged, network sums": lambda e: network(e, 1.3),
}
