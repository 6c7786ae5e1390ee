"""A file of printouts or JSON results, and which of its runs belong to which deck."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, plural
from hering.decks.parts import COMPARED, SET_ASIDE, Part
from hering.harness.compare.printouts import (
    comparing,
    decoding,
    json_results,
    parsing,
    printer_file,
)
from hering.harness.compare.printouts.comparing import Echo
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.printer_file import Output
from hering.harness.compare.sides import Entry, NoPrintoutError, Response
from hering.harness.running.engines import Options
from hering.harness.system import files

# What is left of a printout that was cut within its heading.
_START_OF_HEADING = re.compile(r"1?\s*+(P[\sA-Z\d]{0,24})?")
_NOTHING = Response(Printout(), number=1)


class NeverRanError(InputError):
    """A job's output in which the program printed nothing."""


@dataclass(frozen=True)
class Stored:
    """The runs of one deck that a file holds or, as `lacking`, why there are none."""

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
    """A file with the printouts, or the results as JSON, of one or more runs."""

    name: str
    outputs: Sequence[Output]
    choice: int | str | None = None  # that of --printout

    @property
    def runs(self) -> list[int]:
        """The indices of the outputs that are printouts or results."""
        return [at for at, output in enumerate(self.outputs) if output.given is not None]

    @property
    def has_pages(self) -> bool:
        """Whether it holds printouts."""
        return any(isinstance(output.given, Printout) for output in self.outputs)

    def pair(self, entries: Sequence[Entry]) -> tuple[list[Stored], list[Part]]:
        """Give each deck its runs, and account for the rest."""
        if self.choice:
            return self._picked(self.choice, len(entries))
        if self.has_pages and len(self.runs) * len(entries) > 1:
            paired, fitting, nearest = self._by_likeness([entry.right() for entry in entries])
        else:
            # A JSON result does not repeat its deck, so only the order tells.
            paired = {at: turn % len(entries) for turn, at in enumerate(self.runs)}
            fitting, nearest = {}, {}
        stored = []
        for deck in range(len(entries)):
            own = sorted(at for at in paired if paired[at] == deck)
            runs = [self._response(at, is_only=len(own) == 1) for at in own]
            stored.append(Stored(self.name, runs or [nearest.get(deck, _NOTHING)]))
        return stored, printer_file.account(self.outputs, paired, fitting)

    def _which(self, at: int) -> str:
        return f"printout {self.outputs[at].number} of the {len(self.runs)} in {self.name}"

    def _response(self, at: int, is_only: bool = True) -> Response:
        output = self.outputs[at]
        if output.given is None:
            what = output.failure or "the job is no run of the program."
            return _NOTHING._replace(failure=f"line {output.line}: {what}")
        response = Response(output.given, output.failure, number=output.number)
        if is_only and len(self.runs) > 1:
            note = Finding("chosen-printout", f"compared with {self._which(at)}.")
            return response._replace(notes=(note,))
        return response

    def _picked(self, choice: int | str, decks: int) -> tuple[list[Stored], list[Part]]:
        """Obey --printout: the decks take one output each, in order."""
        if isinstance(choice, int):
            picked = self.runs[choice - 1 :][:decks]
        else:
            picked = [at for at, output in enumerate(self.outputs) if output.is_job][-decks:]
        if not picked:
            count = plural(len(self.runs), "printout")
            raise InputError(f"{self.name}: --printout {choice}, but the file holds {count}.")
        runs = [*map(self._response, picked), *[_NOTHING] * (decks - len(picked))]
        unpicked = f"--printout {choice} picks another."
        parts = [
            output.part(COMPARED) if at in picked else output.part(SET_ASIDE, unpicked)
            for at, output in enumerate(self.outputs)
        ]
        return [Stored(self.name, [run]) for run in runs], parts

    def _by_likeness(
        self, rights: list[Printout]
    ) -> tuple[dict[int, int], dict[int, list[int]], dict[int, Response]]:
        """Pair printouts with decks by what they repeat of them.

        Return each printout's deck, the decks that each other printout may be a run of, and the
        nearest printout for each deck that has none.
        """
        pages = {at: o.given for at, o in enumerate(self.outputs) if isinstance(o.given, Printout)}
        theirs, ours = {at: Echo(each) for at, each in pages.items()}, [*map(Echo, rights)]
        paired, fitting, nearest = dict[int, int](), {}, {}
        for deck, echo in enumerate(ours):
            ranks = {
                at: (echo.fits(theirs[at]), self.outputs[at].is_finished, echo.likeness(theirs[at]))
                for at in theirs
                if at not in paired
            }
            best = max(ranks, key=ranks.__getitem__, default=None)
            if best is not None and echo.fits(theirs[best]):
                paired[best] = deck
            elif best is not None:
                message = "no printout has this deck's heading and distances. The nearest is"
                note = Finding("no-own-printout", f"{message} {self._which(best)}.")
                nearest[deck] = self._response(best)._replace(notes=(note,))
        for at in sorted(theirs.keys() - paired.keys()):
            fits = [deck for deck, echo in enumerate(ours) if echo.fits(theirs[at])]
            if fits and self.outputs[at].is_finished:
                # A further run must agree with one of the decks that it fits.
                agreed = (d for d in fits if comparing.agree(rights[d], pages[at]))
                paired[at] = next(agreed, fits[-1])
            else:
                fitting[at] = fits or [d for d, echo in enumerate(ours) if echo.is_near(theirs[at])]
        return paired, fitting, nearest


def with_json(stored: list[Stored], file: Recorded) -> tuple[list[Stored], list[Part]]:
    """Put each result of a JSON file beside one deck's pages. A file of other JSON is left out."""
    answers = [each.given for each in file.outputs if isinstance(each.given, dict)]
    if not all(json_results.scope(answer).compared for answer in answers):
        return stored, [Part(file.name, "file", SET_ASIDE, "it is no result.", foreign=True)]
    both = [
        replace(own, runs=[run._replace(beside=answer) for run in own.runs])
        for own, answer in zip(stored, answers, strict=True)
    ]
    return both, [output.part(COMPARED) for output in file.outputs]


def read(path: str, choice: int | str | None = None) -> Recorded | None:
    """Return a file's printouts or results, or None if it holds not even the start of one."""
    file = files.read(path, parsing.MOST_BYTES)
    lines = decoding.decoded(file)
    recorded = Recorded(file.name, printer_file.split(file.name, lines), choice)
    if recorded.runs:
        return recorded
    if _START_OF_HEADING.fullmatch("".join(lines).strip()):
        return Recorded(file.name, (), choice)
    text = files.text(file)
    if text.lstrip().startswith(("{", "[")):
        try:
            results = enumerate(json_results.read(text), 1)
        except ValueError as error:
            raise InputError(f"{file.name}: its JSON cannot be read: {error}.") from None
        outputs = [Output(file.name, line, each, number=at) for at, (line, each) in results]
        return Recorded(file.name, outputs, choice)
    if failed := [output for output in recorded.outputs if output.failure]:
        raise NeverRanError(
            f"{file.name}: the file holds no printout. At line {failed[-1].line}, "
            f"{failed[-1].failure}"
        )
    return None
