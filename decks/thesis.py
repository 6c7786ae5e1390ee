"""The thesis's figures, and what `hering rebuild` has derived from them."""

import json
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from hering.decks import catalog
from hering.decks.errors import Finding
from hering.decks.problem import Problem

SCAN = "4da0c0b3ad301948b5e358779d7993615bb6704b834f56b310acf6a06d3e5028"  # its text's SHA-256
CITATION = (
    "Robert William Hering, Evaluation of Some Heuristic Look Ahead Rules for Multiple Terminal "
    "Delivery Problems, M.S. thesis, Department of Industrial Engineering, Kansas State "
    "University, Manhattan, Kansas, 1970"
)

# A cell's letter in data/cells.json.
PROVENANCE = {
    "p": "printed",
    "c": "from another problem",
    "r": "from a route's length",
    "e": "estimated",
    "f": "fitted",
    "m": "mended reading",
}
LOST = "ef"  # a fitted cell is an estimate that was moved to give a printed solution


@cache
def data(name: str) -> Any:
    """Load one of the files in data/. Callers must not change what they get."""
    return json.loads((catalog.FOLDER / "data" / f"{name}.json").read_text("utf-8"))


def problems() -> dict[str, Any]:
    """Return the printed figures by problem number, such as 10-3.

    An S and an M problem of one number share their points.
    """
    return dict(data("problems")["problems"])


def best(name: str) -> dict[str, Any]:
    """Return the best solution that the thesis prints for a problem, with its method."""
    return dict(problems()[name[1:]]["best"][name])


def provenance(name: str) -> list[str]:
    """Return a letter for each distance between points: row i has those to earlier points."""
    return list(data("cells")[name[1:]]["points"])


def counts(name: str) -> dict[str, int]:
    """Count a problem's distances by their letter of provenance."""
    letters = "".join(provenance(name))
    return {letter: letters.count(letter) for letter in PROVENANCE}


def is_recovered(name: str) -> bool:
    """Say whether each of a problem's distances is printed somewhere in the thesis."""
    by_letter = counts(name)
    return not any(by_letter[letter] for letter in LOST + "r")


def caveat(problem: Problem, bundled: str = "") -> Finding | None:
    """Return the warning for a problem that is not all the thesis's own.

    An estimated one is known by its estimates, so the mark outlasts any copy, format or scale.
    """
    if bundled == catalog.EXAMPLE:
        return Finding(
            "assumed-values",
            "the thesis fixes only the sums of the demands and of the terminal distances of "
            "points 4 and 6; how they divide is assumed. Point 4 lay at 62 to 64, not at this "
            "deck's 70, which changes no saving.",
        )
    if not any(name[1:].startswith(f"{problem.points}-") for name in catalog.PROBLEMS):
        return None
    between = problem.matrix()[np.tril_indices(problem.points, -1)]
    for cells in data("cells").values():
        lost = [letter in LOST for letter in "".join(cells["points"])]
        if len(lost) == len(between) and any(lost):
            scales = np.sort(between[lost] / cells["miles"])
            scale = scales[len(scales) // 2]
            # Room for rounding to six columns, and for a few cells that have been edited.
            if scale > 0 and (abs(scales / scale - 1) < 1e-3).mean() > 0.9:
                return Finding(
                    "estimated-deck",
                    f"{sum(lost)} of this deck's {len(lost)} distances between points are lost in "
                    "the scan, and are estimates. Its total is no reproduction of the thesis's.",
                )
    return None


def marked(problem: Problem, bundled: str = "") -> Problem:
    """Return the problem with its caveat, if it has one, as its first warning."""
    if (warning := caveat(problem, bundled)) is None or warning in problem.warnings:
        return problem
    return replace(problem, warnings=(warning, *problem.warnings))


def to_cite(version: str) -> str:
    """Return the line by which to cite a report."""
    software = f"The hering project, hering {version} (software)"
    return f"{software}, a restoration of the program in: {CITATION}."
