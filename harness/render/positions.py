"""Where a problem's places lie on a map."""

import numpy as np

from hering.decks.distances import classical_scaling, straight_lines
from hering.decks.problem import Floats, Problem


def is_true(problem: Problem) -> bool:
    """Say whether a problem has coordinates, so that its map is a true one."""
    return problem.coordinates is not None and problem.terminal_coordinates is not None


def of(problem: Problem) -> Floats:
    """Return the (x, y) of the points and then the terminals, on one scale across and up."""
    if problem.coordinates is None or problem.terminal_coordinates is None:
        return _lying_flat(from_distances(problem))
    spots = np.vstack([problem.coordinates, problem.terminal_coordinates])
    if problem.geographic:
        # Degrees of longitude shrink towards the poles, and wrap round at the date line.
        east = (spots[:, 0] - spots[0, 0] + 180) % 360 - 180
        spots[:, 0] = east * np.cos(np.radians((spots[:, 1].min() + spots[:, 1].max()) / 2))
    return np.asarray(spots)


def _lying_flat(spots: Floats) -> Floats:
    """Turn a map so that its longer side runs across the page."""
    centred = spots - spots.mean(axis=0)
    return np.asarray(centred @ np.linalg.eigh(centred.T @ centred)[1][:, ::-1])


def apart(spots: Floats, least: float) -> Floats:
    """Nudge places until no two are much nearer than `least`."""
    turns = np.arange(len(spots)) * 2.4
    spots = spots + 0.01 * np.c_[np.cos(turns), np.sin(turns)]  # places may coincide
    for _ in range(40):
        gaps = spots[:, None] - spots[None]
        lengths = np.hypot(gaps[..., 0], gaps[..., 1]) + np.eye(len(spots)) * least
        spots = spots + (gaps * (np.maximum(least / lengths - 1, 0) / 3)[..., None]).sum(axis=1)
    return np.asarray(spots)


def from_distances(problem: Problem) -> Floats:
    """Lay places out by classical scaling, improved by stress majorisation."""
    legs, points = problem.terminal_distances, problem.points
    # A deck has no distances between terminals: they start at their lower bound, and then float.
    between = np.array([abs(legs - terminal).max(axis=1) for terminal in legs])
    wanted = np.block([[problem.matrix(), legs.T], [legs, between]])
    spots = classical_scaling(wanted, 2)[:, ::-1]
    for _ in range(min(200, 10**8 // wanted.size)):
        drawn = straight_lines(spots[:, None], spots[None], "none")
        wanted[points:, points:] = drawn[points:, points:]
        pull = np.divide(wanted, drawn, out=np.zeros_like(drawn), where=drawn > 0)
        spots = (pull.sum(axis=1)[:, None] * spots - pull @ spots) / len(spots)
    return np.asarray(spots)
