"""Placing a map's labels so that none covers another, or a place."""

import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hering.decks.problem import Floats

SIZE = 14
_HALF_HEIGHT = 0.62 * SIZE + 0.5
_DOT = 6.0
_DIRECTIONS = np.array([(np.cos(turn), -np.sin(turn)) for turn in np.arange(16) * np.pi / 8])
_RINGS = (0, 10, 22, 36, 54, 76, 100, 126)


class Label(NamedTuple):
    """A text on the map, and the index of its place."""

    place: int
    text: str
    x: float
    y: float
    width: float  # the page holds the text to it, whatever the font
    far: bool  # it stands off, or as near to another dot, and needs a line to its own


def are_inside(spots: Floats, size: Floats) -> NDArray[np.bool_]:
    """Say of each spot whether it lies on a page of this size."""
    return np.asarray(((spots >= 0) & (spots <= size)).all(axis=1))


def placed(texts: Mapping[int, str], spots: Floats, size: Floats, inked: Floats) -> list[Label]:
    """Place a label for each of these spots where there is room.

    Terminals, which are last in `spots`, choose first. `inked` samples the lines, which labels
    avoid.
    """
    dots = spots[are_inside(spots, size)]
    centres, halves, labels = dots, np.full(dots.shape, _DOT), []
    rings = np.repeat(_RINGS, len(_DIRECTIONS))
    directions = np.tile(_DIRECTIONS, (len(_RINGS), 1))
    for place, text in sorted(texts.items(), reverse=True):
        wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
        half = np.array([0.3 * SIZE * (len(text) + wide) + 1.5, _HALF_HEIGHT])
        reach = directions / abs(directions).max(axis=1)[:, None] * (half + _DOT + 0.1)
        tries = spots[place] + reach + directions * rings[:, None]
        free = ~(abs(tries[:, None] - centres) < half + halves).all(axis=2).any(axis=1)
        free &= ((tries >= half) & (tries <= size - half)).all(axis=1)
        if not free.any():
            continue
        tries, ring = tries[free], rings[free]
        gaps = _gaps(tries, half, dots)
        rivals = (gaps < _gaps(tries, half, spots[[place]]) + 1).sum(axis=1) > 1
        crossed = (abs(tries[:, None] - inked) < half).all(axis=2).sum(axis=1)
        costs = 2 * ring + 25 * rivals + np.minimum(crossed, 15) + np.hypot(*reach[free].T) / 10
        best = costs.argmin()
        x, y = tries[best].round(1).tolist()
        far = bool(ring[best] or rivals[best])
        labels.append(Label(place, text, x, y, round(2 * half[0] - 3, 1), far))
        centres, halves = np.vstack([centres, tries[best]]), np.vstack([halves, half])
    return labels


def _gaps(centres: Floats, half: Floats, dots: Floats) -> Floats:
    """Return how far each dot is from the edge of a label at each of these centres."""
    return np.asarray(np.linalg.norm(np.maximum(abs(centres[:, None] - dots) - half, 0), axis=2))
