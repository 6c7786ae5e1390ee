"""A colour for each trip, unlike those of the trips near it."""

import colorsys
from collections.abc import Sequence

import numpy as np

from hering.decks.distances import straight_lines
from hering.decks.problem import Floats

# Okabe and Ito's come first, for readers with colour blindness can tell them apart.
_FIRST = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a51a3", "#7f6000")
_SHADES = ((0.28, 0.85), (0.45, 0.75), (0.6, 0.55))
_PALETTE = (
    *_FIRST,
    *(
        "#" + bytes(round(255 * part) for part in colorsys.hls_to_rgb(hue / 14, *shade)).hex()
        for shade in _SHADES
        for hue in range(14)
    ),
)


def of_trips(trips: Sequence[Floats]) -> list[str]:
    """From each trip's stops. No colour is used twice until all fifty have been."""
    palette = _PALETTE[: len(_FIRST) if len(trips) <= len(_FIRST) else None]
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in palette], float)
    likeness = 1 / (1 + (((rgb[:, None] - rgb[None]) * (2, 3, 1.5)) ** 2).sum(axis=2) / 200)
    # On a crowded map a few stops stand for their trip.
    marks = np.array(
        [stops[np.linspace(0, len(stops) - 1, 8).round().astype(int)] for stops in trips]
    )
    nearest = np.full(len(palette), np.inf)
    chosen = np.zeros(len(trips), int)
    for at, own in enumerate(marks):
        others = marks[:at] if len(trips) < 2_000 else marks[:at, :1]
        gaps = straight_lines(others[:, :, None], own[: others.shape[1]], "none").min(
            axis=(1, 2), initial=np.inf
        )
        nearest[:] = np.inf
        np.minimum.at(nearest, chosen[:at], gaps)
        clash = (likeness / (nearest + 40)).max(axis=1)
        if at < len(palette):
            clash[chosen[:at]] = np.inf
        chosen[at] = clash.argmin()
    return [palette[at] for at in chosen]
