"""From what a user names to the decks that the 1970 program is to run."""

from collections.abc import Callable
from functools import partial

from hering.decks import arguments
from hering.decks.errors import InputError
from hering.decks.problem import Deck, Problem
from hering.harness.cards import files, media, reader
from hering.harness.running.engines import Options, execute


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
    path = arguments.path("deck", source, "give a Deck, a path or a bundled name")
    return parsed(files.read(path, media.MOST_BYTES), sort, alternatives, force)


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
