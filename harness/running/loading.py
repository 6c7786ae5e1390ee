"""From what a user names to the decks that the 1970 program is to run."""

from hering.decks import arguments
from hering.decks.errors import InputError
from hering.decks.problem import Deck, Problem
from hering.harness.cards import files, media, reader


def decks_in(
    source: Deck | files.Source, sort: bool = False, alternatives: int | None = None
) -> list[Deck]:
    if isinstance(source, Deck):
        return [source]
    if isinstance(source, Problem):
        raise InputError(f"{source.name}: the 1970 program needs a deck: use hering.read_deck.")
    path = arguments.path("deck", source, "give a Deck, a path or a bundled name")
    return reader.parse(files.read(path, media.MOST_BYTES), sort=sort, alternatives=alternatives)


def only(decks: list[Deck]) -> Deck:
    if len(decks) > 1:
        raise InputError(f"{decks[0].name}: the file holds {len(decks)} decks; use read_decks.")
    return decks[0]
