"""Auditing a run."""

from dataclasses import replace
from typing import Any

from hering.decks.deck import Deck
from hering.decks.problem import Problem
from hering.harness.api.views import viewable
from hering.harness.running import check as checking
from hering.harness.running import loading
from hering.harness.running import trace as tracing
from hering.harness.running.check import Checked
from hering.harness.running.engines import Options
from hering.harness.system.files import Source


def check(
    deck: Problem | Deck | Source,
    engine: str = "port",
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    arithmetic: str = "ieee",
    sort: bool = False,
    force: bool = False,
    trace: bool = False,
    **reading: Any,
) -> Checked:
    """Run the 1970 program, audit its plan, and try the other arithmetic too.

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
    trace
        Keep the run's trace too, as `trace`.
    **reading
        The options of `read_problem`.

    Returns
    -------
    Checked
        The plan's attributes, with the `problem` as read and the `audit`.

    Examples
    --------
    >>> hering.check("S10-2").sound
    True
    """
    options = Options(engine, alternatives, decisions, arithmetic)
    read = loading.only(loading.punched_in(deck, sort, alternatives, force, **reading))
    checked = checking.check(read, options)
    steps = tracing.trace(read, options) if trace else None
    return replace(checked, result=viewable(read.problem, checked.result), trace=steps)
