"""The decks in a folder, and the printouts that go with each."""

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from hering.decks import catalog, forking
from hering.decks.errors import Finding, InputError, printable
from hering.decks.parts import Part, Reason, part
from hering.harness.cards import job_data, media, reader
from hering.harness.compare.printouts import json_results, recorded
from hering.harness.compare.printouts.pairing import Choice
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.recorded import Recorded, Stored
from hering.harness.compare.sides import Entry, Paired, Response
from hering.harness.system import files

# A file so named is meant for a deck, even if it is too damaged to look like one.
_DECK_ENDINGS = (".deck", ".dck", ".jcl", ".cards", ".cbn", ".h80", ".h82")
# And one so named, beside a deck's name, for its output.
_OUTPUT_ENDINGS = (".asa", ".json", ".lst", ".out", ".prt", ".txt")


class _Kind(Enum):
    """What a file in a folder holds."""

    DECK = auto()  # or it may be one
    OUTPUT = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Contents:
    """A folder of decks: the files that may be decks, and a part for all else."""

    decks: list[str]
    others: list[Part]
    printouts: list[str]


def contents(folder: str) -> Contents:
    """Sort a folder's files."""
    sorted_files = Contents([], [], [])
    for path in files.all_in(folder):
        name = printable(path)
        if _is_hidden(path):
            sorted_files.others.append(part(name, "file", Reason.NOT_LOOKED_AT, "it is hidden."))
        elif (kind := _kind_of(path)) is _Kind.DECK:
            sorted_files.decks.append(path)
        elif kind is _Kind.OUTPUT:
            sorted_files.printouts.append(name)
            sorted_files.others.append(
                part(name, "file", Reason.NOT_LOOKED_AT, "it is a printout.")
            )
        else:
            message = "it is no deck and no printout."
            sorted_files.others.append(part(name, "file", Reason.OTHER_FILE, message))
    if not sorted_files.decks:
        raise InputError(f"{printable(folder)}: this folder holds no decks.")
    return sorted_files


def inputs(folder: str) -> list[str]:
    """Return the files that a comparison would read, and an output must not replace."""
    return [path for path in files.in_folder(folder) if _kind_of(path) is not _Kind.OTHER]


def _is_hidden(path: str) -> bool:
    return Path(path).name.startswith(".")


def _kind_of(path: str) -> _Kind:
    """Say whether a file is or may be a deck, is a run's output, or is plainly neither."""
    if os.path.isdir(path):
        return _Kind.OTHER
    if Path(path).suffix.lower() in _DECK_ENDINGS:
        return _Kind.DECK
    if not os.path.isfile(path):
        return _Kind.OTHER
    if not os.access(path, os.R_OK):
        return _Kind.DECK
    try:
        sections = recorded.read(path).sections
    except InputError:
        sections = ()
    pages = [each.given for each in sections if isinstance(each.given, Printout)]
    # A title may read like a heading, so only a printout's rows rule out a deck.
    has_rows = any(line.text.lstrip().startswith("(") for each in pages for line in each.lines)
    if not has_rows and _may_be_deck(path):
        return _Kind.DECK
    answers = [each.given for each in sections if isinstance(each.given, dict)]
    has_failed_job = any(each.failure and each.job for each in sections)
    if pages or has_failed_job or any(map(json_results.is_result, answers)):
        return _Kind.OUTPUT
    return _Kind.OTHER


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
    choice: Choice

    @property
    def name(self) -> str:
        """Its name in the report."""
        return printable(self.folder)

    def pair(self, entries: Sequence[Entry]) -> Paired[Stored]:
        """Hold each file's decks to every output of their name, and account for the rest."""
        return _Folder(self, entries).paired()


class _Folder:
    """Goes through one folder of printouts. Decks are known by their indices."""

    def __init__(self, side: Printouts, entries: Sequence[Entry]) -> None:
        self._side, self._entries = side, entries
        self._runs: list[list[Response]] = [[] for _ in entries]
        self._names = [side.name] * len(entries)  # of each deck's first output
        self._has_output = [False] * len(entries)
        self._unreadable: dict[int, Part] = {}
        self._parts: list[Part] = []
        self._warnings: list[Finding] = []
        self._paths = files.all_in(side.folder)
        self._paths_by_name: dict[str, list[str]] = defaultdict(list)
        for path in self._paths:
            for name in {Path(path).name, Path(path).stem}:
                self._paths_by_name[name].append(path)

    def paired(self) -> Paired[Stored]:
        by_file: dict[str, list[int]] = defaultdict(list)
        for index, entry in enumerate(self._entries):
            by_file[entry.file].append(index)
        # M10.1.asa belongs to M10.1 or M10.1.deck. The whole name wins over the stem.
        by_name, by_stem = defaultdict(list), defaultdict(list)
        for file, decks in by_file.items():
            by_name[Path(file).name].append(decks)
            by_stem[Path(file).stem].append(decks)
        deck_paths = set(map(os.path.abspath, by_file))
        for path in (path for path in self._paths if os.path.abspath(path) not in deck_paths):
            stem = Path(path).stem
            stacks = by_name.get(stem) or by_stem.get(stem) or []
            for decks in stacks:
                self._named(path, decks)
            if not stacks:
                self._unnamed(path)
        stored = [self._stored(index) for index in range(len(self._entries))]
        return Paired(stored, list(dict.fromkeys(self._parts)), self._warnings)

    def _stored(self, index: int) -> Stored:
        if self._has_output[index]:
            return Stored(self._names[index], self._runs[index])
        stem = printable(Path(self._entries[index].file).stem)
        lacking = (
            self._unreadable.get(index) or f"no printout in {self._side.name} is named {stem}."
        )
        return Stored(self._side.name, lacking=str(lacking))

    def _no_output(self, path: str) -> None:
        self._parts.append(part(printable(path), "file", Reason.NO_RUN, "it is no printout."))

    def _take(self, file: Recorded, decks: Sequence[int], is_series: bool) -> None:
        paired = file.pair([self._entries[index] for index in decks], is_series)
        for index, stored in zip(decks, paired.respondents, strict=True):
            self._runs[index] += stored.runs
            if is_series and not self._has_output[index]:
                self._names[index], self._has_output[index] = file.name, True
        self._parts += paired.parts
        self._warnings += paired.warnings

    def _named(self, path: str, decks: list[int]) -> None:
        """Take a file that has the name of these decks' file."""
        ending = Path(path).suffix.lower()
        if not os.path.isfile(path) or ending in _DECK_ENDINGS:
            return self._no_output(path)
        try:
            file = recorded.read(path, self._side.choice)
        except InputError as error:
            self._parts.append(unreadable := recorded.unreadable(path, error))
            self._unreadable |= dict.fromkeys(decks, unreadable)
            return None
        if not file.runs and not file.is_empty and _may_be_deck(path):
            return self._no_output(path)
        if file.runs or file.failure or ending in _OUTPUT_ENDINGS:
            return self._take(file, decks, is_series=True)
        return self._no_output(path)  # a log, say

    def _unnamed(self, path: str) -> None:
        """Take a file that has no given deck's name. Its runs count, unless they are others'."""
        if _is_hidden(path) or _kind_of(path) is not _Kind.OUTPUT:
            self._no_output(path)
        elif self._side.choice or self._is_named_for_another_deck(path):
            message = "it is named for no deck that was given."
            self._parts.append(
                part(printable(path), "printout", Reason.LEFT_OUT_BY_OPTION, message)
            )
        else:
            self._take(recorded.read(path), range(len(self._entries)), is_series=False)

    def _is_named_for_another_deck(self, path: str) -> bool:
        """Say whether an output has the name of a deck beside it, or of a bundled one."""
        stem = Path(path).stem
        if catalog.find(stem) or catalog.find(f"suite/{stem}"):
            return True
        return any(_kind_of(other) is _Kind.DECK for other in self._paths_by_name[stem])
