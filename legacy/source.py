"""The Fortran's files."""

import hashlib
from pathlib import Path

FOLDER = Path(__file__).parent
FLAGS = FOLDER / "gfortran.flags"
# From the main program down.
STEMS = ("main", "cards", "steps", "ahead", "savings", "search", "links", "trucks", "work", "pages")
# The digest of the released statements. The solver's 1970 rules follow that program, and no other.
_RELEASED = "301c71e5a85194028ddea7242d375ad3830a8acab1b240345b56fd875da55676"


def text(stem: str) -> str:
    """Return the text of one of the Fortran files."""
    return (FOLDER / f"{stem}.f").read_text("utf-8", "replace")


def digest() -> str:
    """Return the SHA-256 of the program's cards, without the comments."""
    cards = (card for stem in STEMS for card in text(stem).splitlines())
    kept = (card[:72].rstrip() for card in cards if card[:72].strip() and card[0] not in "Cc*!")
    return hashlib.sha256("\n".join(kept).encode()).hexdigest()


def is_released() -> bool:
    """Say whether the Fortran is the released program, and not someone's change of it."""
    return digest() == _RELEASED


def flags() -> list[str]:
    """Return gfortran's flags for the program.

    They keep each sum in its order, and rounded after each operation as the port's is, and they
    print a negative zero without its sign, as IBM's library did.
    """
    return FLAGS.read_text("ascii").split()
