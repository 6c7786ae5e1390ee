"""Reading decks and problems."""

from collections.abc import Mapping, Sequence
from typing import Any

from hering.decks import arguments, forking
from hering.decks.deck import Deck
from hering.decks.errors import InputError
from hering.decks.problem import Problem, Truck
from hering.harness.running import loading
from hering.harness.system.files import Source


def read_decks(
    source: Source,
    *,
    sort: bool = False,
    alternatives: int | None = None,
    force: bool = False,
    any_format: bool = False,
    **reading: Any,
) -> list[Deck]:
    """Read every deck in a file.

    Parameters
    ----------
    source
        A path, - for standard input, or a bundled name such as M10-1.
    sort
        Put the cards in the order of their numbers in columns 73-80.
    alternatives
        How many links to look ahead from, 1 to 10. By default as the control card says.
    force
        Take a deck that would be refused, if IBM's library read it.
    any_format
        Also take a problem in another format, and punch it.
    **reading
        With `any_format`, the options of `read_problem`.

    Returns
    -------
    list[Deck]
        The decks, in their order.

    Examples
    --------
    >>> len(hering.read_decks("M10-1"))
    1
    """
    arguments.require_whole("alternatives", alternatives, 0)
    path = arguments.as_path("source", source)
    if any_format:
        return loading.punched_in(path, sort, alternatives, force, **reading)
    for key, value in reading.items():
        arguments.refuse(key, value, "a deck has no such option, unless any_format is set")
    return loading.decks_in(path, sort, alternatives, force)


def read_deck(
    source: Source, *, sort: bool = False, alternatives: int | None = None, force: bool = False
) -> Deck:
    """Read the one deck in a file.

    Parameters
    ----------
    source
        A path, - for standard input, or a bundled name such as M10-1.
    sort
        Put the cards in the order of their numbers in columns 73-80.
    alternatives
        How many links to look ahead from, 1 to 10. By default as the control card says.
    force
        Take a deck that would be refused, if IBM's library read it.

    Returns
    -------
    Deck
        Its cards, and the problem that they hold.

    Examples
    --------
    >>> hering.read_deck("M10-1").control
    (10, 3, 2, 3)
    """
    return loading.only(read_decks(source, sort=sort, alternatives=alternatives, force=force))


def read_problems(source: Source, **reading: Any) -> list[Problem]:
    """Read every problem in a file.

    Parameters
    ----------
    source
        A path, - for standard input, or a bundled name such as M10-1.
    **reading
        The options of `read_problem`.

    Returns
    -------
    list[Problem]
        The problems, in their order.

    Examples
    --------
    >>> [problem.points for problem in hering.read_problems("S25-1")]
    [25]
    """
    return _problems(arguments.as_path("source", source), reading)


def read_problem(
    source: Source,
    *,
    form: str | None = None,
    trucks: Source | Sequence[Truck] | None = None,
    rounding: str | None = None,
    decimal: str | None = None,
    sort: bool = False,
    demands: Source | None = None,
    sheet: str | int | None = None,
    columns: Mapping[str, str] | Sequence[str] | None = None,
    depots: Source | None = None,
    depot: str | Sequence[str] | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read the problem in a deck, a table, JSON, free format or a benchmark file.

    Parameters
    ----------
    source
        A path, - for standard input, or a bundled name such as M10-1.
    form
        The file's format, if its content misleads.
    trucks
        A fleet in place of the file's: trucks, text such as "100x3,50", or a list's path.
    rounding
        How to round distances that are worked out from coordinates.
    decimal
        A CSV file's decimal mark, "point" or "comma".
    sort
        Put the cards in the order of their numbers in columns 73-80.
    demands
        A list of demands, to join to a table.
    sheet
        The workbook's sheet of places, by name or number.
    columns
        Which heading means what, as in {"demand": "Pallets"}.
    depots
        A list of the depots, if the table does not hold them.
    depot
        The name of the row that is a depot, or a list of such names.
    encoding
        The encoding of text files that are not Unicode.

    Returns
    -------
    Problem
        The problem. Its warnings say what was guessed.

    Examples
    --------
    >>> hering.read_problem("M10-1", trucks="40x2").trucks
    (Truck(capacity=40.0, count=2),)
    """
    reading = dict(locals())
    return only_problem(arguments.as_path("source", reading.pop("source")), reading)


def only_problem(source: Problem | Deck | Source, reading: dict[str, Any]) -> Problem:
    """Return the one problem in a source, and refuse a file that holds several."""
    first, *more = _problems(source, reading)
    if more:
        raise InputError(f"{first.name}: the file holds {len(more) + 1} problems, not one.")
    return first


def _problems(source: Problem | Deck | Source, reading: dict[str, Any]) -> list[Problem]:
    with forking.lock:  # late, so that a run of a deck starts fast
        from hering.harness.formats import reader

    return [reader.problem_of(item) for item in reader.problems_in(source, **reading)]
