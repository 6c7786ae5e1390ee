"""Warnings on a table that can be planned, but may not say what its author meant."""

from collections.abc import Iterator, Sequence

import numpy as np

from hering.decks.distances import great_circles, straight_lines
from hering.decks.errors import Finding
from hering.decks.problem import Floats, Indices, Problem
from hering.harness.formats.numbers import first_few, quoted
from hering.harness.formats.tables.columns import option
from hering.harness.formats.tables.places import Place

# How many times as far out as all the others a place must lie. Depots often stand apart.
_FAR, _FAR_FOR_A_DEPOT = 15, 50
_FEWEST_TOGETHER = 3
_OPEN_SEA = 550  # kilometres from 0, 0 to the nearest land
_MOST_SAMPLED = 200  # other places by which two are compared
_MOST_ZEROS = 50  # that are looked into, in one row


def of(problem: Problem, homes: Sequence[Place], points: Sequence[Place]) -> Iterator[Finding]:
    """Yield warnings of false zeros and of places that lie far off.

    `homes` and `points` are the problem's terminals and points. A terminal may have no row.
    """
    names = [_called(place) for place in homes] or list(map(quoted, problem.terminal_names or ()))
    names = (names or ["the depot"] * problem.terminals) + [_called(place) for place in points]
    if problem.distances is None:
        far = _far_on_the_map(_spots(problem), problem.geographic, problem.terminals)
    else:
        between = np.full((problem.terminals,) * 2, np.nan)
        miles = np.block(
            [[between, problem.terminal_distances], [problem.ways_back.T, problem.distances]]
        )
        np.fill_diagonal(miles, 0)
        if pairs := [f"from {names[a]} to {names[b]}" for a, b in _false_zeros(miles)]:
            yield Finding(
                "zero-distance",
                f"the distance is 0 {first_few(pairs)}, but the distances to other places show "
                "that the two are apart. The plan takes the 0 as it stands.",
            )
        far = _far_by_road(miles, problem.terminals)
    if len(far):
        yield Finding(
            "far-off",
            f"{first_few([names[at] for at in far])} {'lie' if len(far) > 1 else 'lies'} far from "
            "all the other places. Check the figures: a lookup that fails often leaves 0, 0.",
        )


def of_degrees(problem: Problem, across: str, up: str) -> Iterator[Finding]:
    """Yield a warning if x and y look like degrees.

    Degrees have fine fractions, and a region is small beside its distance from 0, 0.
    """
    spots = _spots(problem)
    spots = spots[spots.any(axis=1)]
    if len(spots) < 2 or abs(spots).max() > 180 or abs(spots).max(axis=0).min() > 90:
        return
    span, out = np.ptp(spots, axis=0).max(), np.hypot(*np.median(spots, axis=0))
    hundredths, thousandths = ((spots.round(places) != spots).mean() >= 0.5 for places in (1, 2))
    is_town = hundredths and span <= 0.25 * out
    is_country = thousandths and span <= 0.75 * out and len(spots) >= 10
    if out > 3 and (is_town or is_country):
        lon, lat = (across, up) if abs(spots[:, 1]).max() <= 90 else (up, across)
        yield Finding(
            "degrees",
            f"{quoted(across)} and {quoted(up)} look like degrees, but are read as a flat map, so "
            "distances are in degrees too. To have them read as latitude and longitude, add "
            f"{option('lat', lat)} {option('lon', lon)}, or the two the other way round. "
            f"{option('x', across)} says that they are not degrees.",
        )


def _called(place: Place) -> str:
    line = place.where.rpartition(": ")[2]
    if place.name:
        return f"{quoted(place.name)} ({line})"
    return f"the place on {line}"


def _spots(problem: Problem) -> Floats:
    assert problem.coordinates is not None
    assert problem.terminal_coordinates is not None
    return np.vstack([problem.terminal_coordinates, problem.coordinates])


def _outliers(out: Floats, terminals: int) -> tuple[Indices, float]:
    """Return the places that lie beyond a wide gap, and where that gap starts."""
    ordered = np.sort(out)
    for together in range(max(_FEWEST_TOGETHER, len(out) - max(len(out) // 3, 1)), len(out)):
        edge = float(ordered[together - 1])
        if ordered[together] >= _FAR * edge > 0:
            least = np.where(np.arange(len(out)) < terminals, _FAR_FOR_A_DEPOT, _FAR) * edge
            return np.flatnonzero(out >= least), edge
    return np.array([], np.intp), 0.0


def _far_on_the_map(spots: Floats, geographic: bool, terminals: int) -> Indices:
    """Return the places whose coordinates lie far from all the others."""
    measure = great_circles if geographic else straight_lines
    # The place nearest the middle, for a mean or median may lie where no place is.
    middle = spots[abs(spots - np.median(spots, axis=0)).sum(axis=1).argmin()]
    far, _ = _outliers(measure(spots, middle, "none"), terminals)
    lost = ~spots.any(axis=1)
    if geographic and lost.any() and not lost.all():
        nearest = measure(spots[~lost], np.zeros(2), "none").min()
        far = np.union1d(far, np.flatnonzero(lost & (nearest > _OPEN_SEA)))
    return far


def _far_by_road(miles: Floats, terminals: int) -> Indices:
    usual = np.nanmedian(miles[:, :: 1 + len(miles) // _MOST_SAMPLED], axis=1)
    far, edge = _outliers(np.nan_to_num(usual), terminals)
    # A large figure may stand for "no road". One short road shows that the place is near.
    others = np.delete(miles[far], far, axis=1)
    return far[~(others < _FAR * edge).any(axis=1)]


def _false_zeros(miles: Floats) -> list[tuple[int, int]]:
    """Return the pairs that are 0 apart, and yet not equally far from the other places."""
    sample = miles[:, :: 1 + len(miles) // _MOST_SAMPLED]
    if not (sample > 0).any():
        return []
    legs = np.where(sample > 0, sample, np.inf)
    nearest = legs.min(axis=1)
    # The usual leg, but not a figure that stands for "no road".
    usual = min(np.median(sample[sample > 0]), 20 * np.median(nearest[np.isfinite(nearest)]))
    pairs: dict[frozenset[int], tuple[int, int]] = {}
    for a, row in enumerate(miles):
        others = np.flatnonzero(row == 0)[:_MOST_ZEROS]
        apart = (abs(sample[others] - sample[a]) > 0.1 * usual).any(axis=1)
        for b in others[apart].tolist():
            pairs.setdefault(frozenset((a, b)), (a, b))
    return list(pairs.values())
