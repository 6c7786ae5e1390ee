"""What the readers share in turning a file's distances into a problem's."""

from dataclasses import replace
from typing import Any

import numpy as np

from hering.decks.problem import Floats, Problem


def mirrored(matrix: Floats) -> Floats:
    """Fill each empty cell of a matrix with the way back, and likewise a whole half of zeros."""
    matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    np.fill_diagonal(matrix, 0)
    halves = np.triu(matrix).any(), np.tril(matrix).any()
    return matrix if all(halves) else matrix + matrix.T


def parts(matrix: Floats, terminals: Any, points: Any) -> dict[str, Any]:
    """Cut a matrix of all places into a problem's three fields of distances."""
    return {
        "distances": matrix[np.ix_(points, points)],
        "terminal_distances": matrix[np.ix_(terminals, points)],
        "return_distances": matrix[np.ix_(points, terminals)].T,
    }


def with_scaled_limits(problem: Problem) -> Problem:
    """Multiply limits and service times by 1,000, if distances are in thousandths."""
    if problem.rounding != "thousandths":
        return problem
    keys = ("max_distance", "max_duration", "service_times")
    scaled: dict[str, Any] = {k: 1000 * v for k in keys if (v := getattr(problem, k)) is not None}
    return replace(problem, **scaled)
