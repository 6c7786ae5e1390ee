"""From what a user names to the decks that the 1970 program is to run."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from hering.decks import arguments, forking
from hering.decks.deck import Deck
from hering.decks.errors import InputError
from hering.decks.problem import Problem
from hering.harness.cards import files, media, reader
from hering.harness.running.engines import Options, execute

_A_DECK = "give a Deck, a path or a bundled name"
_FOR_THE_MAP = ("coordinates", "terminal_coordinates", "geographic")


def decks_in(
    source: Deck | files.Source,
    sort: bool = False,
    alternatives: int | None = None,
    force: bool = False,
) -> list[Deck]:
    if isinstance(source, Deck):
        return [source]
    if isinstance(source, Problem):
        raise InputError(f"{source.name}: the 1970 program needs a deck: use hering.read_deck.")
    path = arguments.path("deck", source, _A_DECK)
    return parsed(files.read(path, media.MOST_BYTES), sort, alternatives, force)


def punched_in(
    source: Problem | Deck | files.Source,
    sort: bool = False,
    alternatives: int | None = None,
    force: bool = False,
    **reading: Any,
) -> list[Deck]:
    """Decks as they are, and any other problem that fits the 1970 limits, punched."""
    with forking.lock:
        from hering.harness.cards.punch import punch
        from hering.harness.formats import reader as formats

    def punched(items: Sequence[Problem | Deck]) -> list[Deck]:
        decks = []
        for item in items:
            problem = formats.problem_of(item)
            problem = replace(problem, alternatives=alternatives or problem.alternatives)
            deck = punch(problem, round=True, squeeze=True)
            spots = {key: getattr(problem, key) for key in _FOR_THE_MAP}
            decks.append(replace(deck, problem=replace(deck.problem, **spots)))
        return decks

    reading = {key: value for key, value in reading.items() if value is not None}
    if isinstance(source, Deck) and not reading:
        return [source]
    if isinstance(source, Problem | Deck):
        return punched(formats.problems_in(source, **reading))
    file = files.read(arguments.path("deck", source, _A_DECK), formats.MOST_BYTES)
    if reading.get("form") == "deck" and len(reading) == 1:
        return parsed(file, sort, alternatives, force)
    if reading or not formats.may_be_a_deck(file):
        return punched(formats.problems_in(file, sort=sort, **reading))
    try:
        return parsed(file, sort, alternatives, force)
    except InputError as error:
        # A deck with its numbers in their columns is refused for what it is.
        if error.findings and not any(
            each.code in ("comma", "free-format") for each in error.findings
        ):
            raise
        try:
            return punched(formats.problems_in(file, form="free"))
        except InputError:
            raise error from None


def parsed(file: files.File, sort: bool, alternatives: int | None, force: bool) -> list[Deck]:
    read = partial(reader.parse, file, sort=sort, alternatives=alternatives)
    try:
        return read(force=force)
    except InputError as error:
        if force or not error.findings or not _runs(partial(read, force=True)):
            raise
        hint = "--force would run this deck, read as the 360 read it."
        raise InputError(f"{error}\n\n{file.name}: {hint}", error.findings) from None


def _runs(read: Callable[[], list[Deck]]) -> bool:
    try:
        for deck in read():
            execute(deck, Options())
    except InputError:
        return False
    return True


def only(decks: list[Deck]) -> Deck:
    if len(decks) > 1:
        raise InputError(f"{decks[0].name}: the file holds {len(decks)} decks; use read_decks.")
    return decks[0]
