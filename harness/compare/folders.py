"""The decks in a folder, and the printout that goes with each."""

import os
from collections import defaultdict
from pathlib import Path

from hering.decks.errors import InputError, printable
from hering.harness.cards import media, reader
from hering.harness.compare.printouts import json_results, recorded
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.recorded import Recorded
from hering.harness.system import files

# A file so named is meant for a deck, even if it is too damaged to look like one.
_DECK_ENDINGS = (".deck", ".dck", ".jcl", ".cards", ".cbn", ".h80", ".h82")


def decks(folder: str) -> tuple[list[str], list[str]]:
    """Return a folder's deck files, and whatever else it holds that is not a printout."""
    deck_paths = list[str]()
    others = sorted(str(path) for path in Path(folder).glob("[!.]*") if not path.is_file())
    for path in files.in_folder(folder):
        if _is_named_deck(path):
            deck_paths.append(path)
        elif not _is_output(path):
            (deck_paths if _has_control_card(path) else others).append(path)
    if not deck_paths:
        raise InputError(f"{printable(folder)}: this folder holds no decks.")
    return deck_paths, others


def inputs(folder: str) -> list[str]:
    """Return the files that a comparison would read, and an output must not replace."""
    return [
        path
        for path in files.in_folder(folder)
        if _is_named_deck(path) or _printout(path) or _has_control_card(path)
    ]


def _is_named_deck(path: str) -> bool:
    return Path(path).suffix.lower() in _DECK_ENDINGS


def _has_control_card(path: str) -> bool:
    try:
        file = files.read(path, media.MOST_BYTES)
    except InputError:
        return False
    return reader.recognise(file) != reader.Verdict.OTHER


def _printout(path: str) -> Recorded | None:
    try:
        return recorded.read(path)
    except InputError:
        return None


def _is_pages(given: object) -> bool:
    return isinstance(given, Printout)


def _is_output(path: str) -> bool:
    """Say whether a file holds a printout or a result. An empty one may be a lost deck."""
    file = _printout(path)
    return any(
        _is_pages(each) or any(key in each for key in json_results.KEYS)
        for each in (file.runs if file else ())
    )


class NoPrintoutError(InputError):
    """A folder has no printout for a deck, or has several."""


class Printouts:
    """A folder of printouts, each named as its deck is."""

    def __init__(self, folder: str) -> None:
        self.name = printable(folder)
        self._by_stem: dict[str, list[str]] = defaultdict(list)
        for path in files.in_folder(folder):
            self._by_stem[Path(path).stem].append(path)

    def of(self, deck: str) -> Recorded:
        """Return the printout that has the deck's stem. Raises NoPrintoutError."""
        stem = Path(deck).stem
        paths = [p for p in self._by_stem[stem] if os.path.abspath(p) != os.path.abspath(deck)]
        candidates = list(filter(None, map(_printout, paths)))
        # An empty log beside a printout is no rival, and pages say more than JSON.
        candidates = [each for each in candidates if each.runs] or candidates
        candidates = [each for each in candidates if any(map(_is_pages, each.runs))] or candidates
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            raise NoPrintoutError(
                f"several printouts have its name: {', '.join(each.name for each in candidates)}."
            )
        for path in paths:
            try:
                recorded.read(path)
            except recorded.NeverRanError as error:
                raise NoPrintoutError(str(error)) from None
            except InputError:
                continue
        raise NoPrintoutError(f"no printout in {self.name} is named {printable(stem)}.")
