"""Reading the program."""

from dataclasses import replace
from typing import Literal, overload

from hering.decks import arguments
from hering.decks.errors import InputError
from hering.harness.compare.engines import checkout, statement_pairs
from hering.harness.compare.engines.check import program_check
from hering.harness.compare.engines.check.program_check import SourceCheck
from hering.harness.render import sources


@overload
def source(
    routine: str | None = None, format: str = "text", *, check: Literal[False] = False
) -> str: ...


@overload
def source(
    routine: str | None = None, format: str = "text", *, check: Literal[True]
) -> SourceCheck: ...


def source(
    routine: str | None = None, format: str = "text", *, check: bool = False
) -> str | SourceCheck:
    """Show a routine's Fortran beside its Python, or check that the two match.

    Parameters
    ----------
    routine
        Its name. Without one, the text lists the routines and the page shows them all.
    format
        "text" or "html".
    check
        Hold every statement of the port to the Fortran, without running a deck.

    Returns
    -------
    str | SourceCheck
        The text or the page. With `check`, a report that is true if all match, and that lists its
        `mismatches`.

    Examples
    --------
    >>> hering.source("ZERO").split(":")[0]
    'ZERO'
    """
    arguments.require_choice("format", format, ("text", "html"))
    if check:
        if routine is not None or format != "text":
            raise InputError("--check is of the whole program, as text: give no routine or format.")
        checkout.require_current()
        checked = program_check.check()
        return replace(checked, text=sources.checked(checked))
    known = {each.name: each for each in statement_pairs.routines()}
    if routine is None:
        return (sources.html if format == "html" else sources.index)([*known.values()])
    name = routine.upper() if isinstance(routine, str) else routine
    arguments.require_choice("routine", name, known)
    if format == "html":
        return sources.html([known[name]])
    return sources.text(known[name])
