"""Placing a map's labels so that none covers another, or a place."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hering.decks.problem import Floats

SIZE = 14
_HALF_HEIGHT = 0.62 * SIZE + 0.5
_DOT = 6.0
_DIRECTIONS = np.array([(np.cos(turn), -np.sin(turn)) for turn in np.arange(16) * np.pi / 8])
_RINGS = (0, 10, 22, 36, 54)


class Label(NamedTuple):
    """A text on the map, and the index of its place."""

    place: int
    text: str
    x: float
    y: float
    width: float  # the page holds the text to it, whatever the font
    far: bool  # it needs a line to its place


def placed(texts: Sequence[str], spots: Floats, size: Floats, inked: Floats) -> list[Label]:
    """Place a label for each spot where there is room.

    Terminals, which are last in `spots`, choose first. `inked` samples the lines, which labels
    avoid.
    """
    centres, halves, labels = spots, np.full(spots.shape, _DOT), []
    rings = np.repeat(_RINGS, len(_DIRECTIONS))
    directions = np.tile(_DIRECTIONS, (len(_RINGS), 1))
    for place in reversed(range(len(spots))):
        wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in texts[place])
        half = np.array([0.3 * SIZE * (len(texts[place]) + wide) + 1.5, _HALF_HEIGHT])
        reach = directions / abs(directions).max(axis=1)[:, None] * (half + _DOT + 0.1)
        tries = spots[place] + reach + directions * rings[:, None]
        free = ~(abs(tries[:, None] - centres) < half + halves).all(axis=2).any(axis=1)
        free &= ((tries >= half) & (tries <= size - half)).all(axis=1)
        if free.any():
            crossed = (abs(tries[:, None] - inked) < half).all(axis=2).sum(axis=1)
            costs = 2 * rings + np.minimum(crossed, 15) + np.hypot(*reach.T) / 10
            best = np.where(free, costs, np.inf).argmin()
            x, y = tries[best].round(1).tolist()
            labels.append(
                Label(place, texts[place], x, y, round(2 * half[0] - 3, 1), bool(rings[best]))
            )
            centres, halves = np.vstack([centres, tries[best]]), np.vstack([halves, half])
    return labels
