"""Running the 1970 program."""

from hering.decks.deck import Deck
from hering.decks.problem import Problem
from hering.decks.result import Result
from hering.harness.api.views import viewable
from hering.harness.running import faults, loading
from hering.harness.running.engines import Options
from hering.harness.system.files import Source


def run(
    deck: Problem | Deck | Source,
    engine: str = "port",
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    arithmetic: str = "ieee",
    sort: bool = False,
    force: bool = False,
) -> Result:
    """Run the 1970 program on a deck.

    Parameters
    ----------
    deck
        A deck, a path, - for standard input, or a bundled name such as M10-1. A problem that fits
        the 1970 limits is punched, with a warning for values that have to be rounded.
    engine
        "port" for the Python, "literal" for it without its fast routines, "legacy" for the
        compiled Fortran, or "emulator" for the Fortran with no compiler.
    alternatives
        How many links to look ahead from, 1 to 10. By default as the control card says.
    decisions
        How many links to look ahead: 3 is Hering's rule, and 2 Tillman and Cochran's.
    arithmetic
        "ieee" for single precision, "s360" for the System/360's, or "double".
    sort
        Put the cards in the order of their numbers in columns 73-80.
    force
        Take a deck that would be refused, if IBM's library read it.

    Returns
    -------
    Result
        The plan. Its warnings name doubtful cards, and each 1970 fault that took effect.

    Examples
    --------
    >>> hering.run("M10-1", alternatives=1).total
    61.0
    """
    options = Options(engine, alternatives, decisions, arithmetic)
    read = loading.only(loading.decks_in(deck, sort, alternatives, force))
    return viewable(read.problem, faults.run(read, options))
