"""The names of the bundled decks, and where they lie."""

import re
from pathlib import Path

FOLDER = Path(__file__).parent
SUITE = FOLDER / "suite"
EXAMPLE = "six-point"

# S or M for single or multiple terminals, then the points, then the thesis's problem number.
PROBLEMS = tuple(
    f"{kind}{points}-{number}"
    for kind in "SM"
    for points, problems in ((10, 5), (25, 5), (50, 2))
    for number in range(1, problems + 1)
)
NAMES = (*PROBLEMS, EXAMPLE)


def find(name: str) -> str | None:
    """Return a bundled deck's proper name, or None. The suite's decks are `suite/NAME`."""
    if re.fullmatch(r"suite/[a-z0-9-]{1,80}", name) and path(name).is_file():
        return name
    return next((known for known in NAMES if known.lower() == name.lower()), None)


def path(name: str) -> Path:
    """Return the file of a bundled deck."""
    return (FOLDER if name.startswith("suite/") else FOLDER / "cards") / f"{name}.deck"
