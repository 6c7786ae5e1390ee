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
    """Run the 1970 program, and keep each iteration's decision tree. See `check`.

    With `contrast`, the result also sets the run without look-ahead beside the run with it.
    `iteration` keeps only that one, and `common` adds COMMON as it left it, with exact values.
    """
    arguments.require_whole("iteration", iteration, 0)
    if common and iteration is None:
        raise InputError("--common needs --iteration N. Iteration 0 is the set-up.")
    if contrast and iteration is not None:
        raise InputError("--iteration is for text and JSON. The HTML page steps through them all.")
    options = Options(engine, alternatives, decisions, arithmetic)
    read = loading.only(loading.punched_in(deck, sort, alternatives, force, **reading))
    traced = tracing.trace(read, options, iteration, common)
    return replace(traced, contrast=tracing.contrast(traced)) if contrast else traced
