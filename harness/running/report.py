"""All that the page of a run tells."""

from typing import NamedTuple

from hering.decks.problem import Deck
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
