"""Splitting a printer's lines into sections: pages, results as JSON, failed jobs and other text.

This one splitter serves a printer file, the files of a folder and a program's output.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from itertools import accumulate, pairwise

from hering.decks.errors import InputError, printable
from hering.harness.compare.printouts import json_results, messages, parsing
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.messages import Kind as LineKind
from hering.harness.compare.printouts.parsing import Printout

# What may open a job's output, in the order in which one job prints them.
_OPENERS = (
    re.compile(r".{0,70}J E S \d  *+J O B(?P<name>)"),
    re.compile(r".{0,40}\$HASP373 *+(?P<name>\S*+)"),
    re.compile(r"[\s\d+-]*+//(?P<name>\S++) ++JOB\b"),
    re.compile(r"[\s\d+-]*+\$JOB\b *+(?P<name>\w*+)"),
)
_WATFOR = len(_OPENERS) - 1
_EXEC = re.compile(r"[\s\d+-]*+(//|XX)\S*+ ++EXEC\b")
_OUR_PROGRAM = re.compile(r"FT0[13]F001|PGM=(HERING|\*)|FORT\w{1,3}G\b|WATF")


class Kind(Enum):
    """What a section is."""

    PAGES = auto()  # one run's printout, whole or not, with the log of its job
    ANSWER = auto()  # one run's result as JSON
    FAILED = auto()  # a job or a program that failed, and has no pages to show
    HEADLESS = auto()  # lines of a printout, without its heading
    BAD_JSON = auto()
    UNKNOWN = auto()  # text after the first run that is no log, banner or listing
    OTHER = auto()  # those, another program's job, and any text before the first run


@dataclass(frozen=True)
class Section:
    """Some lines that follow each other, and what they hold."""

    kind: Kind
    lines: range  # their indices
    file: str
    line: int  # the number of the one at which a reader should look
    given: Printout | Answer | None = None
    failure: str = ""  # what went wrong, beyond what `given` shows
    job: str = ""  # its name, if the log shows it
    number: int = 0  # among the file's runs

    @property
    def is_run(self) -> bool:
        """Whether it has pages or a result."""
        return self.given is not None

    @property
    def is_finished(self) -> bool:
        """Whether it is a run that reached its end, in a job that did not fail."""
        is_cut = isinstance(self.given, Printout) and not self.given.whole
        return self.is_run and not is_cut and not self.failure

    @property
    def is_attempt(self) -> bool:
        """Whether the program was run here, or was to be."""
        return self.kind not in (Kind.UNKNOWN, Kind.OTHER)


def split(file: str, lines: list[str]) -> list[Section]:
    """Return all that these lines hold, in order. Each line is in exactly one section."""
    sections = list(_Splitter(file, lines).sections())
    ends = [0, *(section.lines.stop for section in sections)]
    if [section.lines.start for section in sections] != ends[:-1] or ends[-1] != len(lines):
        raise InputError(f"{file}: hering has lost track of its lines, and will not judge it.")
    return sections


@dataclass(frozen=True)
class _Job:
    """One job's lines. Those before the first opener count as one too."""

    lines: range
    name: str = ""
    is_opened: bool = False


class _Splitter:
    """Goes through one file."""

    def __init__(self, file: str, lines: list[str]) -> None:
        self._file, self._lines = file, lines
        self._runs = 0
        self._results = 0
        self._printouts: dict[tuple[str, ...], Printout] = {}  # a series may come many times

    def sections(self) -> Iterator[Section]:
        for job in self._jobs():
            yield from self._of_job(job)

    def _jobs(self) -> Iterator[_Job]:
        start, name, is_opened = 0, "", False
        reached = len(_OPENERS)  # the last opener that this job has shown
        for index, line in enumerate(self._lines):
            rank, opener_name = _opener(line) if "J" in line or "$" in line else (None, "")
            if rank is None:
                if reached < len(_OPENERS) and parsing.is_heading(line):
                    reached = len(_OPENERS)
                continue
            # WATFOR prints its $JOB card within a job of OS/360.
            if rank <= reached:
                yield _Job(range(start, index), name, is_opened)
                start, name, is_opened = index, "", True
            name = opener_name if rank == _WATFOR else name or opener_name
            reached = rank
        yield _Job(range(start, len(self._lines)), name, is_opened)

    def _section(self, kind: Kind, lines: range, failure: str = "") -> Section:
        """Return a section that is no run. A reader should look at its first line of text."""
        first = next((at for at in lines if self._lines[at].strip()), lines.start)
        return Section(kind, lines, self._file, first + 1, failure=failure)

    def _text(self, lines: range) -> list[str]:
        return self._lines[lines.start : lines.stop]

    def _of_job(self, job: _Job) -> Iterator[Section]:
        """Yield a job's runs and the text between them. Its log goes with the run after it."""
        sections: list[Section] = []
        position, job_failure = job.lines.start, ""
        for run in self._runs_in(job.lines):
            gap = range(position, run.lines.start)
            is_log = job.is_opened and position == job.lines.start and not sections
            failure = messages.cause(self._text(gap))
            if is_log:
                job_failure = failure  # the log does not say which of its printouts that touches
            others = self._out_of_place(gap, is_log)
            if not others:
                run = replace(run, lines=range(position, run.lines.stop))
            if (failure or job_failure) and not run.failure:
                run = replace(run, failure=f"the system said: {failure or job_failure}")
            self._runs += run.is_run
            sections += [*others, replace(run, number=self._runs)]
            position = run.lines.stop
        rest = range(position, job.lines.stop)
        if rest and not sections:
            sections += self._without_a_run(job)
        elif last := self._after_the_runs(rest):
            sections += last
        elif sections:
            sections[-1] = replace(sections[-1], lines=range(sections[-1].lines.start, rest.stop))
        yield from (replace(section, job=job.name) for section in sections)

    def _out_of_place(self, gap: range, is_log: bool) -> list[Section]:
        """Return text outside the runs as a section, if it is more than a log of the next run."""
        for index in gap:
            if parsing.reads_as_printed(line := self._lines[index]):
                failure = f'it printed "{_quoted(line)}" outside its printout'
                return [self._section(Kind.HEADLESS, gap, failure)]
        unknown = self._first_unknown(gap) if self._runs and not is_log else None
        if unknown is None:
            return []
        failure = f'it printed "{_quoted(self._lines[unknown])}", which is no part of a printout'
        return [replace(self._section(Kind.UNKNOWN, gap, failure), line=unknown + 1)]

    def _first_unknown(self, lines: range) -> int | None:
        """Return the first line that is no known log, banner or listing."""
        is_in_a_log = False
        for index in lines:
            kind = messages.kind_of(self._lines[index])
            if kind is LineKind.LISTING:
                return None
            if kind is LineKind.UNKNOWN or (kind is LineKind.FILLER and not is_in_a_log):
                return index
            is_in_a_log = is_in_a_log or kind is not LineKind.BLANK
        return None

    def _after_the_runs(self, rest: range) -> list[Section]:
        if cause := messages.cause(self._text(rest)):
            return [self._section(Kind.FAILED, rest, f"a run failed. {cause}")]
        return self._out_of_place(rest, is_log=False)

    def _without_a_run(self, job: _Job) -> list[Section]:
        """Tell a job that failed from one that was not meant to print, and from a banner."""
        text = self._text(job.lines)
        if cause := messages.cause(text):
            return [self._section(Kind.FAILED, job.lines, f"the job printed nothing. {cause}")]
        if headless := self._out_of_place(job.lines, is_log=True):
            return headless
        control = [line for line in text if line.lstrip(" 0123456789+-").startswith(("//", "XX"))]
        is_another = any(map(_EXEC.match, control)) and not any(map(_OUR_PROGRAM.search, control))
        if job.is_opened and not is_another:
            failure = "the job printed nothing, and the system does not say why."
            return [self._section(Kind.FAILED, job.lines, failure)]
        # Another job may print anything, but its log ends it.
        known = (LineKind.MESSAGE, LineKind.LOG, LineKind.LISTING)
        end = max((at for at in job.lines if messages.kind_of(self._lines[at]) in known), default=0)
        if end and (after := self._out_of_place(range(end, job.lines.stop), is_log=False)):
            return [self._section(Kind.OTHER, range(job.lines.start, end)), *after]
        return [self._section(Kind.OTHER, job.lines)]

    def _runs_in(self, lines: range) -> Iterator[Section]:
        """Yield each printout and each result. The text between them is left out."""
        headings = [at for at in lines if parsing.is_heading(self._lines[at])]
        for number, (start, end) in enumerate(pairwise([lines.start, *headings, lines.stop])):
            if number:
                pages = self._pages(range(start, end))
                yield pages
                start = pages.lines.stop
            while start < end:
                if not json_results.OPENING.match(self._lines[start]):
                    start += 1
                    continue
                for answer in self._answers(range(start, end)):
                    yield answer
                    start = answer.lines.stop

    def _pages(self, lines: range) -> Section:
        text = tuple(self._text(lines))
        if text not in self._printouts:
            self._printouts[text] = parsing.read(text, realign=True)
        printout = self._printouts[text]
        cause = messages.cause(text[: printout.length] if printout.foreign else ())
        failure = f"the system said: {cause}" if cause else ""
        taken = range(lines.start, lines.start + printout.length)
        return Section(Kind.PAGES, taken, self._file, lines.start + 1, printout, failure)

    @cached_property
    def _whole_text(self) -> tuple[str, list[int]]:
        """All the lines as one text, and where each begins in it."""
        starts = accumulate((len(line) + 1 for line in self._lines), initial=0)
        return "\n".join(self._lines), list(starts)

    def _answers(self, lines: range) -> list[Section]:
        """Return the results that begin on the first of these lines."""
        text, starts = self._whole_text
        sections, position = [], lines.start
        try:
            for answer, start, end in json_results.read(text, starts[lines.start]):
                self._count_result()
                stop = bisect_right(starts, end - 1)
                line = bisect_right(starts, start)
                sections.append(
                    Section(Kind.ANSWER, range(position, stop), self._file, line, answer)
                )
                position = stop
        except InputError:
            raise
        except ValueError as error:
            return [self._section(Kind.BAD_JSON, lines, f"its JSON cannot be read: {error}")]
        if position > lines.stop:
            return [self._section(Kind.BAD_JSON, lines, "its JSON has a job's card in it")]
        return sections

    def _count_result(self) -> None:
        self._results += 1
        if self._results > json_results.MOST_RESULTS:
            limit = f"{json_results.MOST_RESULTS:,} results as JSON"
            raise InputError(f"{self._file}: more than the size limit of {limit}.")


def _opener(line: str) -> tuple[int | None, str]:
    """Return which of the openers a line is, if any, and the job's name in it."""
    for rank, opener in enumerate(_OPENERS):
        if match := opener.match(line):
            return rank, match["name"]
    return None, ""


def _quoted(line: str) -> str:
    return printable(line.strip()[:60])
