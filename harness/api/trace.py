"""Following a run link by link."""

from dataclasses import replace
from typing import Any

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import InputError
from hering.decks.problem import Problem
from hering.harness.running import loading
from hering.harness.running import trace as tracing
from hering.harness.running.engines import Options
from hering.harness.running.trace import Trace
from hering.harness.system.files import Source


def trace(
    deck: Problem | Deck | Source,
    engine: str = "port",
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    arithmetic: str = "ieee",
    sort: bool = False,
    force: bool = False,
    contrast: bool = False,
    iteration: int | None = None,
    common: bool = False,
    **reading: Any,
) -> Trace:
    """Run the 1970 program, and keep what each iteration weighed and chose.

    Parameters
    ----------
    deck
        A problem, a deck, a path or a bundled name. It must fit the 1970 limits.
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
    contrast
        Also set the run without look-ahead beside the run with it.
    iteration
        Keep only this iteration. 0 is the set-up.
    common
        Add COMMON as that iteration left it, with exact values.
    **reading
        The options of `read_problem`.

    Returns
    -------
    Trace
        The `iterations`, and the `total`.

    Examples
    --------
    >>> hering.trace("six-point").iterations[0].chosen.points
    (4, 6)
    """
    arguments.require_whole("iteration", iteration, 0)
    if common and iteration is None:
        raise InputError("--common needs --iteration N. Iteration 0 is the set-up.")
    if contrast and iteration is not None:
        raise InputError("--iteration is for text and JSON. The HTML page steps through them all.")
    options = Options(engine, alternatives, decisions, arithmetic)
    read = loading.only(loading.punched_in(deck, sort, alternatives, force, **reading))
    traced = tracing.trace(read, options, iteration, common)
    if contrast:
        return replace(traced, contrast=tracing.contrast(traced))
    return traced
