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
    warn: Callable[[str, Sequence[Finding]], None] | None = None,
    **reading: Any,
) -> bytes:
    """What `hering punch` writes. `with_source` is --source. See `read_problem` for `reading`.

    `warn(name, findings)` is called with each deck's warnings.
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
    )
    if warn:
        for deck in punched.decks:
            warn(deck.name, deck.warnings)
    return WRITERS[format](punched)
