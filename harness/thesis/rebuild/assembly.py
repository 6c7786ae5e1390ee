"""The thesis's problems, put together from the chart and from estimates for its lost pairs."""

from collections.abc import Mapping

import numpy as np

from hering.decks import thesis
from hering.decks.problem import Problem, Truck, symmetric
from hering.harness.thesis import mileage_chart
from hering.harness.thesis.mileage_chart import Pair

Rows = list[list[Pair]]


def legs(number: str) -> tuple[Rows, Rows]:
    """Return the pairs of places in the points' rows of distances, and in the terminals'."""
    printed = thesis.problems()[number]
    places = printed["places"]
    return (
        [
            [mileage_chart.pair(place, other) for other in places[:at]]
            for at, place in enumerate(places)
        ],
        [
            [mileage_chart.pair(place, far) for place in places]
            for far in printed["terminal_places"]
        ],
    )


def problem(name: str, lost: Mapping[Pair, int]) -> Problem:
    """Put a problem together, with the alternatives of its printed best solution."""
    number, printed = name[1:], thesis.problems()[name[1:]]
    inner, outer = (
        [
            [(mileage_chart.chart().known(leg, number) or (lost[leg],))[0] for leg in row]
            for row in part
        ]
        for part in legs(number)
    )
    return Problem(
        demands=np.array([row["demand"] for row in printed["table"]]),
        trucks=tuple(Truck(*truck) for truck in printed["trucks"]),
        terminal_distances=np.array(
            [outer[printed["single_terminal"] - 1]] if name[0] == "S" else outer
        ),
        distances=symmetric([list(map(float, row)) for row in inner]),
        alternatives=printed["best"][name]["alternatives"],
    )
