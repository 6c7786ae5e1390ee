"""The names of the bundled decks, and where they lie."""

from pathlib import Path

FOLDER = Path(__file__).parent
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
    return next((known for known in NAMES if known.lower() == name.lower()), None)


def path(name: str) -> Path:
    return FOLDER / "cards" / f"{name}.deck"
