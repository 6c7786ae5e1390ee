"""Writing a deck."""

from collections.abc import Callable, Sequence
from typing import Any

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import Finding
from hering.decks.problem import Problem
from hering.harness.cards.punch import stack
from hering.harness.formats.reader import problems_in
from hering.harness.render.decks import WRITERS
from hering.harness.system.files import Source


def punch(
    source: Problem | Deck | Source,
    format: str = "text",
    *,
    alternatives: int | None = None,
    round: bool = False,
    scale: float = 1.0,
    scale_loads: float = 1.0,
    sequence: str | None = None,
    with_source: bool = False,
    library: str | None = None,
    decisions: int = 3,
    warn: Callable[[str, Sequence[Finding]], None] | None = None,
    **reading: Any,
) -> bytes:
    """Punch a problem as a deck.

    Parameters
    ----------
    source
        A problem, a deck, a path or a bundled name.
    format
        The form of the file, such as "text", "ebcdic", "os360", "svg" or "csv".
    alternatives
        The number for the control card. By default the problem's own, or 3.
    round
        Round values that do not fit six columns, and do not refuse them.
    scale
        A factor for the distances.
    scale_loads
        A factor for the demands and capacities.
    sequence
        A label, which may be empty. The cards are then numbered in columns 73-80.
    with_source
        With "os360": compile and link the program in the job.
    library
        With "os360": the load library that holds the program, or is to.
    decisions
        With `with_source`: 2 compiles the program without its third decision.
    warn
        Called with each deck's name and its warnings.
    **reading
        The options of `read_problem`.

    Returns
    -------
    bytes
        What `hering punch` writes.

    Examples
    --------
    >>> hering.punch("six-point").split()[:4]
    [b'6', b'1', b'4', b'2']
    """
    arguments.require_choice("format", format, WRITERS)
    arguments.require_function("warn", warn)
    punched = stack(
        problems_in(source, **reading),
        alternatives,
        round,
        scale,
        scale_loads,
        sequence,
        format,
        with_source,
        library,
        decisions,
    )
    if warn:
        for deck in punched.decks:
            warn(deck.name, deck.warnings)
    return WRITERS[format](punched)
