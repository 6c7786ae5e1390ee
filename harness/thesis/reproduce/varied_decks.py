"""How far a total moves when a deck's estimates vary within their measured error."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from hering.decks import thesis
from hering.decks.problem import Floats, Problem
from hering.harness.thesis import mileage_chart
from hering.harness.thesis.mileage_chart import Pair


def _estimated(number: str) -> list[tuple[int, int, Pair]]:
    places = thesis.problems()[number]["places"]
    return [
        (i, j, mileage_chart.pair(places[i], places[j]))
        for i, row in enumerate(thesis.data("cells")[number]["points"])
        for j, letter in enumerate(row)
        if letter in thesis.LOST
    ]


@cache
def _shifts(sample: int) -> dict[Pair, float]:
    """Draw a move for each estimate: its spread times one of the hidden cells' errors."""
    spreads: dict[Pair, float] = {}
    for number, cells in thesis.data("cells").items():
        spreads |= zip((leg for _, _, leg in _estimated(number)), cells["spreads"], strict=True)
    legs, spread = list(spreads), np.array(list(spreads.values()))
    maps, draws = thesis.data("validation")["maps"], np.random.default_rng(sample).random(len(legs))
    errors = [maps[mileage_chart.map_of(leg[0])]["errors_in_spreads"] for leg in legs]
    shifts: Floats = spread * [
        of_map[int(draw * len(of_map))] for of_map, draw in zip(errors, draws, strict=True)
    ]
    # The printed route lengths still hold.
    matrix = mileage_chart.incidence(mileage_chart.chart().sums, legs)
    shifts = mileage_chart.fitted(shifts, spread, matrix, np.zeros(len(matrix)))
    return dict(zip(legs, shifts.round(3).tolist(), strict=True))


def varied(name: str, problem: Problem, samples: int) -> Iterator[Problem]:
    """Yield copies of a problem whose estimates vary within their measured error."""
    cells = _estimated(name[1:])
    for sample in range(samples):
        matrix, shifts = problem.matrix(), _shifts(sample)
        for i, j, leg in cells:
            matrix[i, j] = matrix[j, i] = max(1.0, matrix[i, j] + shifts[leg])
        yield replace(problem, distances=matrix)
