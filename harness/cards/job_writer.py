"""A deck inside a job, ready for a card reader."""

import re
from collections.abc import Sequence
from pathlib import Path

from hering.decks import arguments
from hering.legacy import source

LIBRARY = "HERING.LOADLIB"
_REGION = "384K"  # the program ran in 288K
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


def os360(cards: Sequence[str], library: str | None = None) -> list[str]:
    """Return a job that runs a deck on the load module HERING, from a library."""
    return _job(
        f"//GO       EXEC PGM=HERING,REGION={_REGION}",
        f"//STEPLIB  DD DISP=SHR,DSN={library or LIBRARY}",
        *_units("", cards),
    )


def our_source(decisions: int = 3) -> list[str]:
    """Return the cards of the whole program, set to make so many decisions."""
    lines = (line for path in sources() for line in path.read_text("utf-8").splitlines())
    return [line.replace("NDEC = 3", f"NDEC = {decisions}") for line in lines if line.strip()]


def os360_with_source(
    cards: Sequence[str], program: Sequence[str], library: str | None = None
) -> list[str]:
    """Return a job that compiles, links and runs. With a library, the program is kept there."""
    stored = "//LKED.SYSLMOD DD DISP=OLD,UNIT=,SPACE=,", f"//             DSN={library}(HERING)"
    return _job(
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


def _job(*cards: str) -> list[str]:
    return _padded("//HERING   JOB (1),HERING,CLASS=A,MSGCLASS=A,MSGLEVEL=(1,1)", *cards, "//")


def watfor(cards: Sequence[str], program: Sequence[str] = ()) -> list[str]:
    """Return a WATFOR job that holds a deck as its data."""
    return _padded("$JOB           HERING", *program, "$ENTRY", *cards, "$STOP")


def _padded(*cards: str) -> list[str]:
    return [card.ljust(80) for card in cards]
