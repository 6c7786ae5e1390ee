"""The Fortran as text: its files, routines and statements."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent
FLAGS = FOLDER / "gfortran.flags"
# From the main program down.
STEMS = ("main", "cards", "steps", "ahead", "savings", "search", "links", "trucks", "work", "pages")


class Statement(NamedTuple):
    """One Fortran statement, with its cards."""

    label: str
    text: str  # from column 7, with its continuation cards joined on
    cards: tuple[str, ...]
    comments: tuple[str, ...]  # the comment cards above it


class Routine(NamedTuple):
    """The main program or a subroutine."""

    name: str
    statements: tuple[Statement, ...]


def text(stem: str) -> str:
    """Return the text of one of the Fortran files."""
    return (FOLDER / f"{stem}.f").read_text("ascii")


def statements(fortran: str) -> Iterator[Statement]:
    """Split fixed-form Fortran into statements."""
    for comments, lines in re.findall(r"(?m)((?:^C.*\n)*)(^.+\n(?:     1.*\n)*)", fortran):
        cards = lines.splitlines()
        joined = " ".join(card[6:].strip() for card in cards).replace(", ", ",")
        yield Statement(cards[0][:5].strip(), joined, tuple(cards), tuple(comments.splitlines()))


def routines(fortran: str) -> Iterator[Routine]:
    """Split Fortran into routines. The one without a header is MAIN, as IBM called it."""
    body: list[Statement] = []
    for statement in statements(fortran):
        body.append(statement)
        if statement.text == "END":
            header = re.match(r"SUBROUTINE (\w+)", body[0].text)
            yield Routine(header[1] if header else "MAIN", tuple(body))
            body = []


def flags() -> list[str]:
    """Return gfortran's flags for the program.

    They keep each sum in its order, and rounded after each operation as the port's is, and they
    print a negative zero without its sign, as IBM's library did.
    """
    return FLAGS.read_text("ascii").split()
