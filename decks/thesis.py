"""The thesis's figures, and what `hering rebuild` has derived from them."""

import json
from functools import cache
from typing import Any

from hering.decks import catalog

# A cell's letter in data/cells.json.
PROVENANCE = {
    "p": "printed",
    "c": "from another problem",
    "r": "from a route's length",
    "e": "estimated",
}


@cache
def data(name: str) -> Any:
    """One of the files in data/. Callers must not change what they get."""
    return json.loads((catalog.FOLDER / "data" / f"{name}.json").read_text("utf-8"))


def problems() -> dict[str, Any]:
    """By number, such as 10-3: an S and an M problem of one number share their points."""
    return dict(data("problems")["problems"])


def best(name: str) -> dict[str, Any]:
    """The best solution that the thesis prints for a problem, and the method that it names."""
    return dict(problems()[name[1:]]["best"][name])


def provenance(name: str) -> list[str]:
    """A letter for each distance between points: row i has those to the points before it."""
    return list(data("cells")[name[1:]]["points"])


def counts(name: str) -> dict[str, int]:
    letters = "".join(provenance(name))
    return {letter: letters.count(letter) for letter in PROVENANCE}


def is_recovered(name: str) -> bool:
    found = counts(name)
    return not found["e"] + found["r"]


def caveat(name: str) -> tuple[str, str] | None:
    """A warning's code and message for a bundled deck that is not all the thesis's own."""
    if name == catalog.EXAMPLE:
        return "assumed-values", (
            "the thesis fixes only the sums of the demands and of the terminal distances of "
            "points 4 and 6; how they divide is assumed."
        )
    found = counts(name)
    if not found["e"]:
        return None
    return "estimated-deck", (
        f"{found['e']} of this deck's {sum(found.values())} distances between points are lost in "
        "the scan, and are estimates. Its total is no reproduction of the thesis's."
    )
