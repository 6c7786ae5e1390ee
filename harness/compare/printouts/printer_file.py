"""Splitting a printer file into its printouts and jobs, and accounting for each."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from hering.decks.errors import InputError, printable
from hering.decks.parts import COMPARED, PROBLEM, SET_ASIDE, Part
from hering.harness.compare.printouts import messages, parsing
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.system.files import NotTextError

# What may open a job's output, in the order in which one job prints them.
_OPENERS = (
    re.compile(r".{0,70}J E S \d  *+J O B"),
    re.compile(r".{0,40}\$HASP373"),
    re.compile(r"[\s\d+-]*+(//\S++ ++|\$)JOB\b"),
)
_EXEC = re.compile(r"[\s\d+-]*+(//|XX)\S*+ ++EXEC\b")
_OUR_PROGRAM = re.compile(r"FT0[13]F001|PGM=(HERING|\*)|FORT\w{1,3}G\b|WATF")
_HAS_RUN = re.compile(r"COND CODE 0000|\$HASP")


class Output(NamedTuple):
    """A printout, a result as JSON, a job that printed neither, or lines that are none of these."""

    file: str
    line: int
    given: Printout | Answer | None = None
    failure: str = ""  # what went wrong, beyond what `given` shows
    is_job: bool = True  # false for a banner, a listing and the like
    number: int = 0  # among the file's printouts

    @property
    def is_finished(self) -> bool:
        """Whether it is a run that reached its end."""
        is_cut = isinstance(self.given, Printout) and not self.given.whole
        return not (self.given is None or is_cut or self.failure)

    @property
    def is_foreign(self) -> bool:
        """Whether it is plainly no run of the program."""
        return self.given is None and not self.failure

    def part(self, state: str, reason: str = "") -> Part:
        """Return its entry in the inventory."""
        kind = "job" if self.given is None else "printout"
        return Part(self.file, kind, state, reason, line=self.line, foreign=self.is_foreign)


def split(name: str, lines: list[str]) -> list[Output]:
    """Return all that a printer's lines hold, in order."""
    outputs, count = [], 0
    for start, end in pairwise([0, *_job_starts(lines), len(lines)]):
        for output in _of_job(name, start + 1, lines[start:end]):
            count += output.given is not None
            outputs.append(output._replace(number=count))
    return outputs


def _opener(line: str) -> int | None:
    return next((rank for rank, opener in enumerate(_OPENERS) if opener.match(line)), None)


def _job_starts(lines: list[str]) -> Iterator[int]:
    """Yield the index of each job's first line."""
    reached = len(_OPENERS)
    for at, line in enumerate(lines):
        if parsing.is_heading(line):
            reached = len(_OPENERS)
        elif (rank := _opener(line)) is not None:
            # WATFOR prints its $JOB card within a job of OS/360.
            is_inner = "$JOB" in line and reached == len(_OPENERS) - 1
            if rank <= reached and not is_inner:
                yield at
            reached = rank + ("$JOB" in line)


def _of_job(name: str, first: int, lines: list[str]) -> Iterator[Output]:
    """Yield one job's printouts, and its failure. `first` is the number of its first line."""
    starts = [at for at, line in enumerate(lines) if parsing.is_heading(line)]
    if not starts:
        if any(map(str.strip, lines)):
            yield _without_printout(name, first, lines)
        return
    log = lines[: starts[0]]
    in_log = messages.among(log)
    cause = printable(messages.cause(in_log))
    for start, end in pairwise([*starts, len(lines)]):
        printout = parsing.read(lines[start:end], realign=True)
        later = printable(messages.cause(messages.among(lines[start:end])))
        failure = parsing.stray_line([*log, *printout.after])
        if not printout.whole and (later or cause):
            failure, cause, later = f"the system said: {later or cause}", "", ""
        # A log that shows no step at work is that of an earlier job.
        if cause and not any(map(_HAS_RUN.search, in_log)):
            yield Output(name, first, None, f"the job printed nothing. {cause}")
            cause = ""
        yield Output(name, first + start, printout, failure)
        if later:
            yield Output(name, first + end - len(printout.after), None, f"a job failed. {later}")
        log = []
    if cause:
        yield Output(name, first, None, f"a step of the job failed. {cause}")


def _without_printout(name: str, first: int, lines: list[str]) -> Output:
    """Tell a job that failed from one that was not meant to print, and from a banner."""
    said = messages.among(lines)
    if cause := printable(messages.cause(said)):
        return Output(name, first, None, f"the job printed nothing. {cause}")
    if stray := parsing.stray_line(lines):
        return Output(name, first, None, stray)
    is_job = _opener(lines[0]) is not None
    control = [line for line in lines if line.lstrip(" 0123456789+-").startswith(("//", "XX"))]
    is_other = any(map(_EXEC.match, control)) and not any(map(_OUR_PROGRAM.search, control))
    if is_job and not is_other:
        return Output(
            name, first, None, "the job printed nothing, and the system does not say why."
        )
    return Output(name, first, is_job=is_job)


def account(
    outputs: Sequence[Output], paired: Mapping[int, int], fitting: Mapping[int, Collection[int]]
) -> list[Part]:
    """Say what became of each output. The newest attempt at a deck decides.

    Outputs and decks are known by their indices. `paired` has the deck of each output that is
    compared. `fitting` has the decks of which any other printout may be a run.
    """
    newest = {deck: at for at, deck in sorted(paired.items()) if outputs[at].is_finished}
    decks = set(paired.values())
    pending = set(decks)  # the decks that the current series of jobs has yet to run
    parts = []
    for at, output in enumerate(outputs):
        # A job that printed nothing does not show its deck, so it may be any that was pending.
        suspects = pending if output.given is None else fitting.get(at, ())
        reason = output.failure or "this printout is cut short."
        if output.is_finished and at not in paired:
            reason = "this printout is like a deck's, but has other distances."
        if at in paired:
            parts.append(output.part(COMPARED))
            if output.is_finished:
                pending = pending - {paired[at]} or set(decks)
        elif output.is_foreign:
            parts.append(output.part(SET_ASIDE, "it is no run of the program."))
        elif output.given is not None and not suspects:
            parts.append(output.part(SET_ASIDE, "it is the printout of another deck."))
        elif suspects and all(newest.get(deck, -1) > at for deck in suspects):
            parts.append(output.part(SET_ASIDE, f"a later run replaces it: {reason}"))
        else:
            parts.append(output.part(PROBLEM, reason))
    return parts


def unreadable(path: str, error: InputError) -> Part:
    """Return the part for a file that lies among printouts, and cannot be read."""
    name = printable(path)
    # Emulators often leave a PDF of the same pages beside the text.
    state = SET_ASIDE if isinstance(error, NotTextError) else PROBLEM
    return Part(name, "printout", state, str(error).removeprefix(f"{name}: "))
