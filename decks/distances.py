"""Distances from coordinates, and coordinates from distances."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS = 6371.0088  # the mean, in kilometres

ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "none": lambda lengths: lengths,
    "nearest": lambda lengths: np.floor(lengths + 0.5),
    "down": np.floor,
    "up": np.ceil,
    "thousandths": lambda lengths: np.round(lengths * 1000),
}


def straight_lines(start: Floats, end: Floats, rounding: str) -> Floats:
    """Return the distances between arrays of (x, y), which broadcast against each other."""
    across, up = start[..., 0] - end[..., 0], start[..., 1] - end[..., 1]
    return ROUNDINGS[rounding](np.sqrt(across * across + up * up))


def great_circles(start: Floats, end: Floats, rounding: str) -> Floats:
    """Return the kilometres between arrays of (longitude, latitude), along the globe."""
    start, end = np.radians(start), np.radians(end)
    halves = np.sin((start - end) / 2) ** 2
    chord = halves[..., 1] + np.cos(start[..., 1]) * np.cos(end[..., 1]) * halves[..., 0]
    return ROUNDINGS[rounding](2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(chord, 1))))


def classical_scaling(distances: Floats, dimensions: int) -> Floats:
    """Return coordinates whose distances come near these. The last axis is the longest."""
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return np.asarray(vectors[:, -dimensions:] * np.sqrt(np.maximum(values[-dimensions:], 0)))
