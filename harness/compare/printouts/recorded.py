"""A file of printouts or JSON results, as the other side of a comparison."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, printable
from hering.decks.parts import Part, Reason, part
from hering.harness.compare.printouts import decoding, pairing, sections
from hering.harness.compare.printouts.pairing import Choice
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.sections import Kind, Section
from hering.harness.compare.sides import Entry, NoPrintoutError, Paired, Response
from hering.harness.running.engines import Options
from hering.harness.system import files

MOST_BYTES = 256 * files.MIB

# What is left of a printout that was cut within its heading.
_START_OF_HEADING = re.compile(r"1?\s*+(P[\sA-Z\d]{0,24})?")
_NOTHING = Response(Printout(), number=1)
_NO_RESULT = "the file has results as JSON, and none for this deck"


@dataclass(frozen=True)
class Stored:
    """The runs of one deck that files hold or, as `lacking`, why there are none."""

    name: str
    runs: Sequence[Response] = ()
    lacking: str = ""

    def respond(self, deck: Deck, options: Options) -> Sequence[Response]:
        """Return the runs."""
        if self.lacking:
            raise NoPrintoutError(self.lacking)
        return self.runs


@dataclass(frozen=True)
class Recorded:
    """A file, split into its sections."""

    name: str
    sections: Sequence[Section]
    choice: Choice = None
    is_empty: bool = False  # or it ends within its first heading

    @property
    def runs(self) -> list[Section]:
        """Its printouts and results."""
        return [section for section in self.sections if section.is_run]

    @property
    def failure(self) -> Section | None:
        """The last section that tells of a failure."""
        return next((each for each in reversed(self.sections) if each.failure), None)

    def pair(self, entries: Sequence[Entry], is_series: bool = True) -> Paired[Stored]:
        """Give each deck its runs, and account for the rest."""
        decks = [entry.expected for entry in entries]
        runs, stand_ins, parts, warnings = pairing.pair(
            self.sections, decks, self.choice, is_series
        )
        kinds = {section.kind for of_deck in runs for section in of_deck}
        total = len(self.runs)
        stored = []
        for of_deck, stand_in in zip(runs, stand_ins, strict=True):
            responses = [self._response(each, len(of_deck) == 1, total) for each in of_deck]
            lacking = kinds - {section.kind for section in of_deck}
            if is_series and (not of_deck or Kind.PAGES in lacking):
                responses.append(self._in_place_of_a_run(stand_in, total))
            elif is_series and Kind.ANSWER in lacking:
                responses.append(_NOTHING._replace(failure=_NO_RESULT))
            stored.append(Stored(self.name, responses))
        return Paired(stored, parts, warnings)

    def _response(self, section: Section, is_only: bool, total: int) -> Response:
        assert section.given is not None
        response = Response(section.given, section.failure, number=section.number)
        if is_only and total > 1:
            note = Finding("chosen-printout", f"compared with {self._which(section, total)}.")
            return response._replace(notes=(note,))
        return response

    def _which(self, section: Section, total: int) -> str:
        return f"printout {section.number} of the {total} in {self.name}"

    def _in_place_of_a_run(self, section: Section | None, total: int) -> Response:
        """Return what shows why a deck has no run. It differs from the deck's, whatever it is."""
        if section is None:
            return _NOTHING
        if not section.is_run:
            return _NOTHING._replace(failure=f"line {section.line}: {section.failure}")
        response = self._response(section, True, total)
        if not section.is_finished:
            return response
        message = "no printout has this deck's distances. The nearest is"
        note = Finding("no-own-printout", f"{message} {self._which(section, total)}.")
        return response._replace(notes=(note,))


def read(path: str, choice: Choice = None) -> Recorded:
    """Read a file, and split it."""
    file = files.read(path, MOST_BYTES)
    lines = decoding.decoded(file)
    is_empty = len(file.data) < files.MIB and _START_OF_HEADING.fullmatch("".join(lines).strip())
    return Recorded(file.name, sections.split(file.name, lines), choice, bool(is_empty))


def unreadable(path: str, error: InputError) -> Part:
    """Return the part for a file that lies among printouts, and cannot be read."""
    name = printable(path)
    # Emulators often leave a PDF of the same pages beside the text.
    why = Reason.NOT_TEXT if isinstance(error, files.NotTextError) else Reason.UNREADABLE
    return part(name, "printout", why, str(error).removeprefix(f"{name}: "))
