"""From what a user names to the decks that the 1970 program is to run."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from hering.decks import arguments, forking
from hering.decks.deck import Deck
from hering.decks.errors import InputError, no_effect, printable
from hering.decks.problem import Problem
from hering.harness.cards import media, reader
from hering.harness.running.engines import Options, execute
from hering.harness.system import files, shell

_A_DECK = "give a Deck, a path or a bundled name"
_FOR_THE_MAP = ("coordinates", "terminal_coordinates", "geographic")
_OTHER_FORMATS = {
    "csv": "a table",
    "xlsx": "a workbook",
    "json": "JSON",
    **dict.fromkeys(("vrplib", "cordeau", "orlib"), "a benchmark file"),
}


def decks_in(
    source: Problem | Deck | files.Source,
    sort: bool = False,
    alternatives: int | None = None,
    force: bool = False,
) -> list[Deck]:
    """Return the decks that a file holds, or the one that is given. A problem is punched."""
    if isinstance(source, Deck):
        if sort:
            warnings = (*source.warnings, no_effect("sort", "the deck has been read already"))
            return [replace(source, problem=replace(source.problem, warnings=warnings))]
        return [source]
    if isinstance(source, Problem):
        return decks_in(_as_deck(source, alternatives, force), sort)
    path = arguments.as_path("deck", source, _A_DECK)
    return parsed(files.read(path, media.MOST_BYTES), sort, alternatives, force)


def punched_in(
    source: Problem | Deck | files.Source,
    sort: bool = False,
    alternatives: int | None = None,
    force: bool = False,
    **reading: Any,
) -> list[Deck]:
    """Return decks as they are, and any other problem that fits the 1970 limits, punched."""
    with forking.lock:  # late, so that a run of a deck starts fast
        from hering.harness.formats import reader as formats

    reading = {key: value for key, value in reading.items() if value is not None}
    if isinstance(source, Problem | Deck):
        items = formats.problems_in(source, sort=sort, **reading)
        return [_as_deck(item, alternatives, force) for item in items]
    file = files.read(arguments.as_path("deck", source, _A_DECK), formats.MOST_BYTES)
    decoded = formats.decoded(file, reading.get("encoding"))
    form = reading.get("form") or formats.form_of(decoded, sort)
    may_be_forced = force and form == "free" and "form" not in reading
    if may_be_forced and _runs(partial(reader.parse, decoded, sort=sort, force=True)):
        form = "deck"
    for_decks = {key: reading[key] for key in reading.keys() - {"form", "encoding"}}
    if form == "deck" and (force or not for_decks):
        decks = parsed(decoded, sort, alternatives, force)
        items = [item for deck in decks for item in formats.problems_in(deck, **for_decks)]
    else:
        items = formats.problems_in(file, sort=sort, **reading)
        # These decks were read without the 1970 limits. Punching them again applies those.
        items = [formats.problem_of(item) for item in items]
    return [_as_deck(item, alternatives, force) for item in items]


def _as_deck(item: Problem | Deck, alternatives: int | None, force: bool) -> Deck:
    """Punch a problem, unless it has its cards already."""
    if isinstance(item, Deck) and item.cards:
        return item
    with forking.lock:
        from hering.harness.cards.punch import punch

    problem = item.problem if isinstance(item, Deck) else item
    problem = replace(problem, alternatives=alternatives or problem.alternatives)
    deck = punch(problem, round=True, squeeze=True, force=force)
    positions = {key: getattr(problem, key) for key in _FOR_THE_MAP}
    return replace(deck, problem=replace(deck.problem, unit=problem.distance_unit, **positions))


def parsed(file: files.File, sort: bool, alternatives: int | None, force: bool) -> list[Deck]:
    """Return a file's decks. A refusal says if punching the file, or --force, would help."""
    read = partial(reader.parse, file, sort=sort, alternatives=alternatives)
    try:
        return read(force=force)
    except InputError as error:
        _refuse_other_format(file, sort)
        if force or not error.findings or not _runs(partial(read, force=True)):
            raise
        hint = "--force would run this deck, read as the 360 read it."
        raise InputError(f"{error}\n\n{file.name}: {hint}", error.findings) from None


def _refuse_other_format(file: files.File, sort: bool) -> None:
    """Raise InputError for a file that is a problem, but not a deck."""
    with forking.lock:
        from hering.harness.formats import reader as formats

    if reader.recognise(file, sort) != reader.Verdict.OTHER:
        return
    if kind := _OTHER_FORMATS.get(formats.form_of(file, sort)):
        command = printable(f"hering punch {shell.quote(file.name)} -o routes.deck")
        raise InputError(
            f"{file.name}: this is {kind}, and the 1970 program reads only decks. "
            f"Punch it first:\n  {command}"
        ) from None


def _runs(read: Callable[[], list[Deck]]) -> bool:
    try:
        for deck in read():
            execute(deck, Options())
    except InputError:
        return False
    return True


def only(decks: list[Deck]) -> Deck:
    """Return the one deck of a list, and refuse a stack."""
    if len(decks) > 1:
        raise InputError(f"{decks[0].name}: the file holds {len(decks)} decks; use read_decks.")
    return decks[0]
