"""A plan's map, as shapes for the SVG template. With a trace, each line knows its steps."""

import colorsys
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hering.decks.distances import straight_lines
from hering.decks.errors import format_number
from hering.decks.problem import Floats, Problem
from hering.decks.result import Result
from hering.harness.render import map_views, positions

if TYPE_CHECKING:
    from hering.harness.running.trace import Iteration

_WAITING, _CROWDED = "#9aa0a6", "#d5d8db"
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


class Line(NamedTuple):
    """A line on the map."""

    kind: str  # route, link, leg, alone, alternative or chosen
    stops: Sequence[int]  # places count from 1, and the terminals follow the points
    colour: str
    first: int = 0  # the steps in which it shows
    last: int | None = None


class Map:
    """The places, lines and labels of a plan. With `steps`, the lines come and go by iteration."""

    def __init__(
        self, problem: Problem, result: Result, steps: Sequence["Iteration"] | None = None
    ) -> None:
        self._points = problem.points
        self.is_true = positions.is_true(problem)
        # A crowded map has thin lines and small dots.
        self.crowded = problem.points + problem.terminals > map_views.MOST_IN_OVERVIEW
        spots = positions.of(problem) * (1, -1)  # a page's y runs down
        if not self.is_true and not self.crowded:
            spots = positions.apart(map_views.fitted(spots, spots)[0], 48)
        self._spots = map_views.fitted(spots, spots)[0]
        self.colours = _trip_colours([self._spots[np.subtract(t.points, 1)] for t in result.trips])
        self.lines = list(
            self._finished(result) if steps is None else self._growing(problem, result, steps)
        )
        numbers = [
            *map(str, range(1, problem.points + 1)),
            *(f"T{k + 1}" for k in range(problem.terminals)),
        ]
        names = [
            *(problem.names or numbers[: problem.points]),
            *(problem.terminal_names or numbers[problem.points :]),
        ]
        demands = [*map(format_number, problem.demands.tolist()), *[""] * problem.terminals]
        self.places = [
            map_views.Place(names[at], numbers[at], demands[at], at >= problem.points)
            for at in range(len(spots))
        ]
        legs = np.array([leg for stops in self._round_trips(result) for leg in pairwise(stops)]) - 1
        self.overview, *self.details = map_views.views(self.places, self._spots, legs)

    def lines_in(self, view: map_views.View) -> Iterator[tuple[Line, str]]:
        """Yield the lines that may cross a view, each with its corners there."""
        for line in self.lines:
            corners = view.spots[np.subtract(line.stops, 1)]
            if (corners.max(axis=0) >= 0).all() and (corners.min(axis=0) <= view.size).all():
                yield line, " ".join(f"{x:.1f},{y:.1f}" for x, y in corners.tolist())

    def _round_trips(self, result: Result) -> Iterator[list[int]]:
        for trip in result.trips:
            home = self._points + trip.terminal
            yield [home, *trip.points, home]

    def _finished(self, result: Result) -> Iterator[Line]:
        """Yield the lines of the final plan."""
        trips = list(zip(self._round_trips(result), self.colours, strict=True))
        if self.crowded:
            # In colour, the legs to the terminal would hide the routes.
            yield from (Line("leg", [s[1], s[0], s[-2]], _CROWDED) for s, _ in trips)
            yield from (Line("route", s[1:-1], colour) for s, colour in trips if len(s) > 3)
            return
        for stops, colour in trips:
            yield (
                Line("route", stops, colour) if len(stops) > 3 else Line("alone", stops[:2], colour)
            )

    def _growing(
        self, problem: Problem, result: Result, steps: Sequence["Iteration"]
    ) -> Iterator[Line]:
        """Yield the lines of every iteration, each with the steps in which it shows."""
        colour = {
            p: touching
            for trip, touching in zip(result.trips, self.colours, strict=True)
            for p in trip.points
        }
        nearest = problem.terminal_distances.argmin(axis=0).tolist()
        for step in steps:
            yield Line("chosen", step.chosen.points, "#ffe066", step.iteration, step.iteration)
        for point in colour:
            touching = [step for step in steps if point in step.chosen.points]
            ends = [step.iteration - 1 for step in touching] + [None, None]
            home = self._points + nearest[point - 1] + 1
            yield Line("alone", (home, point), _WAITING if touching else colour[point], 0, ends[0])
            if touching:
                home = self._points + touching[0].chosen.terminal
                yield Line("leg", (home, point), colour[point], touching[0].iteration, ends[1])
        for step in steps:
            yield Line("link", step.chosen.points, colour[step.chosen.points[0]], step.iteration)
        for step in steps:
            for other in (each.link for each in step.alternatives if each.link != step.chosen):
                yield Line("alternative", other.points, "#23282d", step.iteration, step.iteration)


def _trip_colours(trips: Sequence[Floats]) -> list[str]:
    """Choose a colour for each trip, unlike those near it. None repeats until all are used."""
    palette = _PALETTE[: len(_FIRST) if len(trips) <= len(_FIRST) else None]
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in palette], float)
    likeness = 1 / (1 + (((rgb[:, None] - rgb[None]) * (2, 3, 1.5)) ** 2).sum(axis=2) / 200)
    # On a crowded map a few stops stand for their trip.
    marks = np.array(
        [stops[np.linspace(0, len(stops) - 1, 8).round().astype(int)] for stops in trips]
    )
    nearest = np.full(len(palette), np.inf)
    chosen = np.zeros(len(trips), int)
    for at, mark in enumerate(marks):
        others = marks[:at] if len(trips) < 2_000 else marks[:at, :1]
        gaps = straight_lines(others[:, :, None], mark[: others.shape[1]], "none").min(
            axis=(1, 2), initial=np.inf
        )
        nearest[:] = np.inf
        np.minimum.at(nearest, chosen[:at], gaps)
        clash = (likeness / (nearest + 40)).max(axis=1)
        if at < len(palette):
            clash[chosen[:at]] = np.inf
        chosen[at] = clash.argmin()
    return [palette[at] for at in chosen]
