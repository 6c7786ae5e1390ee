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
    """Every deck in a file, in standard input (`-`) or under a bundled name.

    `sort` puts the cards in the order of columns 73-80. `alternatives` overrides control cards.
    `force` takes any deck that IBM's library read, as it read it. With `any_format`, a problem in
    another format is punched as a deck, and `reading` is as for `read_problem`.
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
    """The one deck in a file. See `read_decks`."""
    return loading.only(read_decks(source, sort=sort, alternatives=alternatives, force=force))


def read_problems(source: Source, **reading: Any) -> list[Problem]:
    """Every problem in a file. `reading` is as for `read_problem`."""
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
    """The problem in a deck, a table (CSV or .xlsx), JSON, free format or a benchmark file.

    `form` names the format if the content misleads. `trucks` replaces the file's fleet: give
    trucks, text such as "100x3,50", or the path of a list of vehicles. `rounding` is for distances
    from coordinates, `decimal` is a CSV's "point" or "comma", and `encoding` is that of text files.
    For a table: `demands` and `depots` are lists to join to it, `depot` names the rows that are
    depots, `sheet` picks a workbook's sheet, and `columns` says which heading means what, as in
    {"demand": "Pallets"}.
    """
    reading = dict(locals())
    return only_problem(arguments.as_path("source", reading.pop("source")), reading)


def only_problem(source: Problem | Deck | Source, reading: dict[str, Any]) -> Problem:
    first, *more = _problems(source, reading)
    if more:
        raise InputError(f"{first.name}: the file holds {len(more) + 1} problems, not one.")
    return first


def _problems(source: Problem | Deck | Source, reading: dict[str, Any]) -> list[Problem]:
    with forking.lock:  # late, so that a run of a deck starts fast
        from hering.harness.formats import reader

    return [reader.problem_of(item) for item in reader.problems_in(source, **reading)]
