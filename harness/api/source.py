"""Reading the program."""

from hering.decks import arguments
from hering.harness.compare.engines import statement_pairs
from hering.harness.render import sources


def source(routine: str | None = None, format: str = "text") -> str:
    """Show a routine's Fortran beside its Python.

    Parameters
    ----------
    routine
        Its name. Without one, the text lists the routines and the page shows them all.
    format
        "text" or "html".

    Returns
    -------
    str
        The text or the page.

    Examples
    --------
    >>> hering.source("ZERO").split(":")[0]
    'ZERO'
    """
    arguments.require_choice("format", format, ("text", "html"))
    known = {each.name: each for each in statement_pairs.routines()}
    if routine is None:
        return (sources.html if format == "html" else sources.index)([*known.values()])
    name = routine.upper() if isinstance(routine, str) else routine
    arguments.require_choice("routine", name, known)
    if format == "html":
        return sources.html([known[name]])
    return sources.text(known[name])
