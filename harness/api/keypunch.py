"""Writing the page that runs decks in a browser."""

from typing import Any

from hering.decks.deck import Deck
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
    return bundle.page(loading.punched_in(deck, sort, alternatives, **reading), alternatives)
