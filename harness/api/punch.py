"""Writing a deck."""

from collections.abc import Callable, Sequence
from typing import Any

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError
from hering.decks.problem import Problem
from hering.harness.cards import job_writer
from hering.harness.cards.punch import JOBS, stack
from hering.harness.formats.reader import problems_in
from hering.harness.render.decks import WRITERS
from hering.harness.running.listings import Listing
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
    program: Source | None = None,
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
        With `with_source` or `program`: 2 compiles the program without its third decision.
    program
        With "os360" or "watfor": the path of Fortran source, to be compiled in place of ours.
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
    arguments.require_choice("decisions", decisions, (2, 3))
    if library is not None:
        job_writer.require_library(library)
        if format != "os360":
            raise InputError("--library belongs to a job for OS/360: add --format os360.")
    source_cards = _source_cards(format, with_source, program, int(decisions))
    items = problems_in(source, **reading)
    punched = stack(items, alternatives, round, scale, scale_loads, sequence, source_cards, library)
    if warn:
        for deck in punched.decks:
            warn(deck.name, deck.warnings)
    return WRITERS[format](punched)


def _source_cards(
    format: str, with_source: bool, program: Source | None, decisions: int
) -> list[str]:
    """Return the cards of the program that the job is to compile, if it compiles one."""
    if program is not None:
        if format not in JOBS:
            raise InputError("--program goes into a job: add --format os360 or --format watfor.")
        return Listing.read(program, "program").card_images(decisions)
    if with_source and format != "os360":
        raise InputError("--source makes a job for OS/360: add --format os360.")
    if with_source:
        return job_writer.our_source(decisions)
    if decisions != 3:
        raise InputError(
            "No card holds --decisions; it is compiled in. Add --format os360 --source."
        )
    return []
