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

    It takes any problem that fits the 1970 limits; `reading` is as for `read_problem`. With `trace`
    the result holds the run's trace too.
    """
    options = Options(engine, alternatives, decisions, arithmetic)
    read = loading.only(loading.punched_in(deck, sort, alternatives, force, **reading))
    checked = checking.check(read, options)
    steps = tracing.trace(read, options) if trace else None
    return replace(checked, result=viewable(read.problem, checked.result), trace=steps)
