"""Reading the program."""

from hering.decks import arguments
from hering.harness.compare import statement_pairs
from hering.harness.render import sources


def source(routine: str | None = None, format: str = "text") -> str:
    """A routine's Fortran beside its Python, as "text" or "html".

    Without a routine, the text lists them, and the page shows them all.
    """
    arguments.require_choice("format", format, ("text", "html"))
    known = {each.name: each for each in statement_pairs.routines()}
    if routine is None:
        return (sources.html if format == "html" else sources.index)([*known.values()])
    name = routine.upper() if isinstance(routine, str) else routine
    arguments.require_choice("routine", name, known)
    return sources.html([known[name]]) if format == "html" else sources.text(known[name])
