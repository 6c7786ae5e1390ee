"""Writing the page that runs decks in a browser."""

from collections.abc import Callable, Sequence
from typing import Any

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import Finding
from hering.decks.problem import Problem
from hering.harness.keypunch import bundle
from hering.harness.running import loading
from hering.harness.running.engines import Options
from hering.harness.system.files import Source


def keypunch(
    deck: Problem | Deck | Source = bundle.FIRST_DECK,
    *,
    alternatives: int | None = None,
    sort: bool = False,
    warn: Callable[[str, Sequence[Finding]], None] | None = None,
    **reading: Any,
) -> str:
    """Return a web page on which a deck can be changed and run. It needs no other file.

    Parameters
    ----------
    deck
        What the page opens with: a problem, a deck, a path or a bundled name. It must fit the
        1970 limits.
    alternatives
        How many links to look ahead from, 1 to 10. By default as the control card says.
    sort
        Put the cards in the order of their numbers in columns 73-80.
    warn
        Called with each deck's name and its warnings.
    **reading
        The options of `read_problem`.

    Returns
    -------
    str
        The page's HTML.

    Examples
    --------
    >>> hering.keypunch("six-point").startswith("<!doctype html>")
    True
    """
    Options(alternatives=alternatives)  # refuses a number past the 1970 limit
    arguments.require_function("warn", warn)
    decks = loading.punched_in(deck, sort, alternatives, **reading)
    if warn:
        for each in decks:
            warn(each.name, each.warnings)
    return bundle.page(decks, alternatives)
