"""The decks in a folder, and the printout that goes with each."""

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from hering.decks import forking
from hering.decks.errors import InputError, printable
from hering.decks.parts import SET_ASIDE, Part
from hering.harness.cards import job_data, media, reader
from hering.harness.compare.printouts import json_results, printer_file, recorded
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.recorded import Recorded, Stored
from hering.harness.compare.sides import Entry
from hering.harness.system import files

SKIPPED = "it is no deck and no printout."
# A file so named is meant for a deck, even if it is too damaged to look like one.
_DECK_ENDINGS = (".deck", ".dck", ".jcl", ".cards", ".cbn", ".h80", ".h82")
_DECK, _OUTPUT, _OTHER = "deck", "output", "other"


def decks(folder: str) -> tuple[list[str], list[Part]]:
    """Return the files of a folder that may be decks, and a part for all else that it holds."""
    deck_paths, others = [], []
    for path in files.all_in(folder):
        name = printable(path)
        if Path(path).name.startswith("."):
            others.append(Part(name, "file", SET_ASIDE, "it is hidden.", foreign=True))
        elif (kind := _kind_of(path)) == _DECK:
            deck_paths.append(path)
        else:
            reason = SKIPPED if kind == _OTHER else "it is a printout."
            others.append(Part(name, "file", SET_ASIDE, reason, foreign=True))
    if not deck_paths:
        raise InputError(f"{printable(folder)}: this folder holds no decks.")
    return deck_paths, others


def inputs(folder: str) -> list[str]:
    """Return the files that a comparison would read, and an output must not replace."""
    return [path for path in files.in_folder(folder) if _kind_of(path) != _OTHER]


def _kind_of(path: str) -> str:
    """Say whether a file is or may be a deck, is a run's output, or is plainly neither."""
    if os.path.isdir(path):
        return _OTHER
    if Path(path).suffix.lower() in _DECK_ENDINGS:
        return _DECK
    if not os.path.isfile(path):
        return _OTHER
    if not os.access(path, os.R_OK):
        return _DECK
    try:
        held = [output.given for output in (recorded.read(path) or Recorded("", ())).outputs]
    except recorded.NeverRanError:
        held = [Printout()]
    except InputError:
        held = []
    pages = [each for each in held if isinstance(each, Printout)]
    # A title may read like a heading, so only a printout's rows rule out a deck.
    has_rows = any(line.text.lstrip().startswith("(") for each in pages for line in each.lines)
    if not has_rows and _may_be_deck(path):
        return _DECK
    if pages or any(isinstance(each, dict) and each.keys() & json_results.KEYS for each in held):
        return _OUTPUT
    return _OTHER


def _may_be_deck(path: str) -> bool:
    with forking.lock:  # late, for only a folder needs it
        from hering.harness.formats import reader as formats

    try:
        file = files.read(path, media.MOST_BYTES, any_kind=True)
        if reader.recognise(file) != reader.Verdict.OTHER:
            return True
        is_other_format = (
            formats.form_of(file) not in ("deck", "free") and b"\\rtf" not in file.data
        )
        return not is_other_format and job_data.may_be_deck(media.read(file)[1])
    except InputError:
        return False


@dataclass(frozen=True)
class Printouts:
    """A folder of printouts, each named as its deck is."""

    folder: str
    choice: int | str | None  # that of --printout

    @property
    def name(self) -> str:
        """Its name in the report."""
        return printable(self.folder)

    def pair(self, entries: Sequence[Entry]) -> tuple[list[Stored], list[Part]]:
        """Give each file's decks the printout of the same name, and account for the rest."""
        by_file, by_stem = defaultdict(list), defaultdict(list)
        for at, entry in enumerate(entries):
            by_file[entry.file].append(at)
        own = {os.path.abspath(file) for file in by_file}
        for path in files.all_in(self.folder):
            if os.path.abspath(path) not in own:
                by_stem[Path(path).stem].append(path)
        stored, parts = dict[int, Stored](), list[Part]()
        for file, indices in by_file.items():
            stem = Path(file).stem
            own_runs, own_parts = self._named(stem, by_stem[stem], [entries[at] for at in indices])
            stored |= zip(indices, own_runs, strict=True)
            parts += own_parts
        for stem in by_stem.keys() - {Path(file).stem for file in by_file}:
            parts += (_unused(path, "no deck has its name.") for path in by_stem[stem])
        return [stored[at] for at in range(len(entries))], sorted(parts, key=lambda part: part.file)

    def _named(
        self, stem: str, paths: list[str], entries: list[Entry]
    ) -> tuple[list[Stored], list[Part]]:
        """Pair one file's decks with the printout among the files that have its stem."""
        candidates, parts = {}, []
        for path in paths:
            try:
                if os.path.isfile(path) and (file := recorded.read(path, self.choice)):
                    candidates[path] = file
                else:
                    parts.append(_unused(path, ""))
            except InputError as error:
                parts.append(printer_file.unreadable(path, error))
        # An empty log beside a printout is no rival, and pages say more than JSON.
        best = [path for path, each in candidates.items() if each.runs] or [*candidates]
        best = [path for path in best if candidates[path].has_pages] or best
        if len(best) == 1:
            stored, own_parts = candidates.pop(best[0]).pair(entries)
            for path, other in candidates.items():
                if len(other.runs) == len(entries) and not other.has_pages:
                    stored, json_parts = recorded.with_json(stored, other)
                    own_parts += json_parts
                else:
                    parts.append(_unused(path, "the pages of its name say more."))
            return stored, [*own_parts, *parts]
        lacking = f"no printout in {self.name} is named {printable(stem)}."
        if best:
            lacking = f"several printouts have its name: {printable(', '.join(best))}."
        elif unread := [part for part in parts if not part.foreign]:
            lacking = str(unread[0])
        parts += (_unused(path, "another printout has its name.") for path in candidates)
        return [Stored(self.name, lacking=lacking)] * len(entries), parts


def _unused(path: str, reason: str) -> Part:
    """Return the part for a file beside the printouts that no deck is held to."""
    if reason and _kind_of(path) == _OUTPUT:
        return Part(printable(path), "printout", SET_ASIDE, reason)
    return Part(printable(path), "file", SET_ASIDE, "it is no printout.", foreign=True)
