"""Places for a map, when a problem has only distances."""

import numpy as np

from hering.decks.problem import Floats, Problem, straight_lines


def from_distances(problem: Problem) -> Floats:
    """The points, then the terminals: classical scaling, improved by stress majorisation."""
    legs, points = problem.terminal_distances, problem.points
    # A deck has no distances between terminals: they start at their lower bound, and then float.
    between = np.array([abs(legs - own).max(axis=1) for own in legs])
    wanted = np.block([[problem.matrix(), legs.T], [legs, between]])
    squares = wanted**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    spots = vectors[:, :-3:-1] * np.sqrt(np.maximum(values[:-3:-1], 0))
    for _ in range(min(200, 10**8 // wanted.size)):
        drawn = straight_lines(spots[:, None], spots[None], "none")
        wanted[points:, points:] = drawn[points:, points:]
        pull = np.divide(wanted, drawn, out=np.zeros_like(drawn), where=drawn > 0)
        spots = (pull.sum(axis=1)[:, None] * spots - pull @ spots) / len(spots)
    return np.asarray(spots)
