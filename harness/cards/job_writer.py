"""A deck inside a job, ready for a card reader."""

import hashlib
import re
import string
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.legacy import source

LIBRARY = "HERING.LOADLIB"
SHARED_NAME = "HERING"  # of every job up to release 1.4.0, so it tells no job from another
_REGION = "384K"  # the program ran in 288K
_NAME_LETTERS = string.digits + string.ascii_uppercase
_DATA_SET = re.compile(r"[A-Z@#$][A-Z0-9@#$-]{0,7}(\.[A-Z@#$][A-Z0-9@#$-]{0,7})*")
_PRINTER = "DD SYSOUT=A,DCB=(RECFM=FA,LRECL=133,BLKSIZE=133)"


def sources() -> list[Path]:
    """Return the files of the program in FORTRAN IV, with the main program first."""
    return [
        source.FOLDER / f"{stem}.f" for stem in ("main", *sorted(source.STEMS[1:]), "os360/batch")
    ]


def require_library(name: object) -> None:
    """Refuse a name that OS/360 would not take for a data set."""
    if not (isinstance(name, str) and len(name) <= 44 and _DATA_SET.fullmatch(name)):
        cure = "give a data set's name in capitals, such as USER.LOADLIB, of at most 44 characters"
        arguments.refuse("library", name, cure)


def names(decks: Iterable[tuple[Deck, int]]) -> list[str]:
    """Return a job's name for each deck, with its number of alternatives.

    A name is made from the deck's values, so it can be worked out again from any copy of the deck.
    A deck that comes twice gets two.
    """
    times_seen, job_names = Counter[str](), []
    for deck, alternatives in decks:
        problem = deck.problem
        lists = problem.matrix(), problem.terminal_distances, problem.demands
        sizes = [float(truck.capacity) for truck in problem.trucks]
        counts = [float(truck.count or 0) for truck in problem.trucks[:-1]]
        values = repr((alternatives, sizes, counts, [each.tolist() for each in lists]))
        times_seen[values] += 1
        digest = hashlib.sha256(f"{times_seen[values]} {values}".encode()).digest()
        letters = (_NAME_LETTERS[byte % len(_NAME_LETTERS)] for byte in digest[:7])
        job_names.append("H" + "".join(letters))
    return job_names


def os360(name: str, cards: Sequence[str], library: str | None = None) -> list[str]:
    """Return a job that runs a deck on the load module HERING, from a library."""
    return _job(
        name,
        f"//GO       EXEC PGM=HERING,REGION={_REGION}",
        f"//STEPLIB  DD DISP=SHR,DSN={library or LIBRARY}",
        *_units("", cards),
    )


def our_source(decisions: int = 3) -> list[str]:
    """Return the cards of the whole program, set to make so many decisions."""
    lines = (line for path in sources() for line in path.read_text("utf-8").splitlines())
    return [line.replace("NDEC = 3", f"NDEC = {decisions}") for line in lines if line.strip()]


def os360_with_source(
    name: str, cards: Sequence[str], program: Sequence[str], library: str | None = None
) -> list[str]:
    """Return a job that compiles, links and runs. With a library, the program is kept there."""
    stored = "//LKED.SYSLMOD DD DISP=OLD,UNIT=,SPACE=,", f"//             DSN={library}(HERING)"
    return _job(
        name,
        f"//RUN      EXEC FORTGCLG,REGION.GO={_REGION}",
        "//FORT.SYSIN DD *",
        *program,
        "/*",
        *(stored if library else ()),
        *_units("GO.", cards),
    )


def _units(step: str, cards: Sequence[str]) -> list[str]:
    """Return the DD statements of the Fortran's units, with the deck.

    Unit 6 takes the library's messages. It overrides the procedure's, and so comes first.
    """
    return [
        f"//{step}FT06F001 DD SYSOUT=A",
        f"//{step}FT03F001 {_PRINTER}",
        f"//{step}FT01F001 DD *",
        *cards,
        "/*",
    ]


def _job(name: str, *cards: str) -> list[str]:
    return _padded(f"//{name:8} JOB (1),HERING,CLASS=A,MSGCLASS=A,MSGLEVEL=(1,1)", *cards, "//")


def watfor(name: str, cards: Sequence[str], program: Sequence[str] = ()) -> list[str]:
    """Return a WATFOR job that holds a deck as its data."""
    return _padded(f"$JOB           {name}", *program, "$ENTRY", *cards, "$STOP")


def _padded(*cards: str) -> list[str]:
    return [card.ljust(80) for card in cards]
