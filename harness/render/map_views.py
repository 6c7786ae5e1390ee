"""The views of a map: the whole, and an enlargement wherever the labels need more room."""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hering.decks.problem import Floats
from hering.harness.render import labels

MOST_LABELLED = 2_000
_MARGIN = 32
MOST_IN_OVERVIEW, _MOST_IN_DETAIL = 130, 45
_MOST_NAMES = 40  # with more places the labels are numbers, which the table of trips explains
_LONGEST_NAME = 26
_NARROW, _WIDE = 460, 600  # the narrow one keeps its labels at 11 pixels on a phone

Indices = NDArray[np.intp]


class Place(NamedTuple):
    """A point or a terminal."""

    name: str
    number: str  # as the tables give it, such as 3 or T1
    demand: str
    is_terminal: bool

    @property
    def label(self) -> str:
        """Its number, after its name if it has one that is short enough."""
        if self.name == self.number or len(self.name) > _LONGEST_NAME:
            return self.number
        if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in self.name):
            # Without these isolating marks, the number would stand on the name's other side.
            return f"\u2068{self.name}\u2069 ({self.number})"
        return f"{self.name} ({self.number})"


class View(NamedTuple):
    """A rectangle of the map, with the labels of some of its places."""

    spots: Floats  # of all places, inside it or not
    size: Floats
    labels: list[labels.Label]
    shows_demands: bool = False

    @property
    def dots(self) -> list[tuple[int, float, float]]:
        """Each place that is inside it, with its x and y."""
        inside = np.flatnonzero(labels.are_inside(self.spots, self.size))
        spots = self.spots[inside].round(1).tolist()
        return [(at, x, y) for at, (x, y) in zip(inside.tolist(), spots, strict=True)]

    def is_clear(self, count: int) -> bool:
        """Say whether so many labels have room, with few that stand off from their dots."""
        return len(self.labels) == count and 8 * sum(label.far for label in self.labels) <= count


def fitted(spots: Floats, shown: Floats, width: int = _WIDE) -> tuple[Floats, Floats]:
    """Scale the spots alike on both axes, so that `shown` fill a page. Returns its size too."""
    spans = np.ptp(shown, axis=0)
    scale = (width - 2 * _MARGIN) / (spans.max() or 1)
    size = np.array([width, max(round(spans[1] * scale) + 2 * _MARGIN, 200)])
    return (spots - (shown.min(axis=0) + shown.max(axis=0)) / 2) * scale + size / 2, size


def views(places: Sequence[Place], spots: Floats, legs: Indices) -> Iterator[View]:
    """Yield the whole map, and then the enlargements. Each place is labelled in one of them."""
    everything = np.arange(len(spots))
    if len(spots) <= MOST_IN_OVERVIEW:
        width = _NARROW if len(spots) <= 30 else _WIDE
        whole = _view(places, spots, legs, everything, everything, width)
        if whole.is_clear(len(spots)):
            yield whole
            return
        gaps = np.linalg.norm(whole.spots[:, None] - whole.spots, axis=2)
        roomy = everything[(gaps < 22).sum(axis=1) == 1]
    else:
        width, roomy = _WIDE, everything[[place.is_terminal for place in places]][:20]
    whole = _view(places, spots, legs, everything, roomy, width)
    yield whole
    if len(spots) <= MOST_LABELLED:
        rest = np.setdiff1d(everything, [label.place for label in whole.labels])
        yield from _enlarged(places, spots, legs, rest)


def _enlarged(
    places: Sequence[Place], spots: Floats, legs: Indices, some: Indices
) -> Iterator[View]:
    """Yield a view of these places or, if they have no room in one, views of their two halves."""
    if not len(some):
        return
    spans = np.ptp(spots[some], axis=0)
    if len(some) <= _MOST_IN_DETAIL:
        view = _view(places, spots, legs, some, some, _NARROW)
        is_whole = len(view.labels) == len(some)
        if (
            view.is_clear(len(some))
            or len(some) == 1
            or (is_whole and (len(some) < 8 or not spans.any()))
        ):
            yield view
            return
    along = spots[some, spans.argmax()]
    order, gaps = some[along.argsort(kind="stable")], np.diff(np.sort(along))
    cut = gaps.argmax() + 1 if gaps.max() > spans.max() / 3 else len(some) // 2
    for half in (order[:cut], order[cut:]):
        yield from _enlarged(places, spots, legs, half)


def _view(
    places: Sequence[Place],
    spots: Floats,
    legs: Indices,
    shown: Indices,
    named: Indices,
    width: int,
) -> View:
    """Label some places of a view as fully as there is room for: name, number and demand."""
    spots, size = fitted(spots, spots[shown], width)
    ends = spots[legs[np.isin(legs, named).any(axis=1)][:400]]
    inked = np.linspace(ends[:, 0], ends[:, 1], 30).reshape(-1, 2)
    inked = inked[labels.are_inside(inked, size)]
    choices = [{at: places[at].number for at in named.tolist()}]
    if len(places) <= _MOST_NAMES and any(place.label != place.number for place in places):
        choices.insert(0, {at: places[at].label for at in named.tolist()})
    for texts in choices:
        for demands in (True, False) if len(places) <= MOST_IN_OVERVIEW else (False,):
            full = {
                at: f"{text} {places[at].demand * demands}".strip() for at, text in texts.items()
            }
            placed = labels.placed(full, spots, size, inked)
            view = View(spots, size, [p._replace(text=texts[p.place]) for p in placed], demands)
            if view.is_clear(len(named)):
                return view
    return view
