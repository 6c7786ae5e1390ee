"""All that the pages of a run and of a trace tell."""

from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from hering.decks.deck import Deck
from hering.decks.result import Result
from hering.harness.running.check import Checked, check
from hering.harness.running.engines import Options
from hering.harness.running.trace import Trace, trace


class Report(NamedTuple):
    deck: Deck
    result: Result
    options: Options
    checked: Checked
    trace: Trace


def report(deck: Deck, options: Options) -> Report:
    checked = check(deck, options)
    return Report(deck, checked.result, options, checked, trace(deck, options))


class Contrast(NamedTuple):
    """One deck without look-ahead, and with it."""

    given: Deck
    plain: Trace
    ahead: Trace
    parting: int | None  # the first iteration whose links differ
    miles_won: float


def contrast(deck: Deck, options: Options) -> Contrast:
    """A deck that asks for no look-ahead is set beside the thesis's usual three alternatives."""
    asked = options.alternatives_for(deck) > 1
    plain = trace(deck, replace(options, alternatives=1))
    ahead = trace(deck, options if asked else replace(options, alternatives=3))
    links = zip_longest(*([step.chosen for step in run.iterations] for run in (plain, ahead)))
    parting = next((at for at, (a, b) in enumerate(links, 1) if a != b), None)
    return Contrast(deck, plain, ahead, parting, round(plain.total - ahead.total, 2))
