"""OS/360 job control, read by its rules: which cards belong to which data set."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from hering.harness.cards.media import Card

_STATEMENT = re.compile(r"//(\S*) *(\S*) *(.*)")
# Operands end at the first blank outside apostrophes. A comment may follow.
_OPERANDS = re.compile(r"(?:[^ ']|'[^']*(?:'|$))*")
_MOST_DATA_SETS = 50  # taken from a procedure, so that nested calls cannot multiply without end


@dataclass
class DataSet:
    """A DD statement, with the cards that follow it in the stream."""

    name: str  # with its step's prefix; empty for cards that no DD statement announces
    number: int  # its first card's place in the file
    step: int
    operands: str = ""
    cards: list[Card] = field(default_factory=list)
    elsewhere: bool = False  # all or part of it is not in the stream
    is_from_procedure: bool = False
    is_flushed: bool = False  # it stands between the end of a job and the next JOB card

    def keyword(self, *keys: str) -> str:
        """Return an operand's value, without its apostrophes."""
        pattern = rf"(?:^|,)(?:{'|'.join(keys)})=(?:'((?:[^']|'')*)'|([^,]*))"
        match = re.search(pattern, self.operands, re.IGNORECASE)
        if match:
            return (match[2] or match[1] or "").replace("''", "'")
        return ""


def jobs(cards: Sequence[Card]) -> list[list[DataSet]]:
    """Return each job's data sets. A file without job control is one job with one of them."""
    stream = _Stream()
    at, loose = 0, None
    while at < len(cards):
        card = cards[at]
        if not card.ends_file and not card.text.startswith(("//", "/*")):
            if loose is None:
                loose = DataSet("", card.number, stream.step)
                stream.jobs[-1].append(loose)
            loose.cards.append(card)
            at += 1
            continue
        loose = None
        if card.ends_file:
            stream.begin_job(has_job_card=False)
        if card.ends_file or card.text.startswith(("//*", "/*")):
            at += 1
            continue
        name, operation, operands, at = _statement(cards, at)
        if operation == "DD":
            data_set = DataSet(name, card.number, stream.step, operands)
            at = _take_data(data_set, cards, at)
            stream.add(data_set)
        else:
            stream.obey(name, operation, operands)
    return stream.jobs


class _Stream:
    """The jobs read so far, and the state of the last."""

    def __init__(self) -> None:
        self.jobs: list[list[DataSet]] = []
        self.step = 0  # a call of a procedure counts as one step
        self.begin_job(has_job_card=False)

    def begin_job(self, has_job_card: bool, is_flushing: bool = False) -> None:
        """Start a new job. While flushing, statements are passed over until a JOB card."""
        self.jobs.append([])
        self._has_job_card, self._is_flushing = has_job_card, is_flushing
        self._procedures: dict[str, list[DataSet]] = {}
        self._definition: tuple[str, int] | None = None  # a procedure's name and first data set

    def obey(self, name: str, operation: str, operands: str) -> None:
        """Take any statement but DD."""
        job = self.jobs[-1]
        if operation == "JOB":
            self.begin_job(has_job_card=True)
        elif not (name or operation):
            self.begin_job(False, is_flushing=self._has_job_card or self._is_flushing)
        elif operation == "PROC":
            self._definition = name, len(job)
        elif operation == "PEND" and self._definition:
            procedure, start = self._definition
            self._procedures[procedure] = job[start:]
            del job[start:]
            self._definition = None
        elif operation == "EXEC":
            self.step += 1
            called = operands.upper().partition(",")[0].removeprefix("PROC=")
            for data_set in self._procedures.get(called, ())[:_MOST_DATA_SETS]:
                job.append(replace(data_set, step=self.step, is_from_procedure=True))

    def add(self, data_set: DataSet) -> None:
        """Take a DD statement. One without a name adds to the one before."""
        job = self.jobs[-1]
        data_set.is_flushed = self._is_flushing
        if data_set.name or not job:
            job.append(data_set)
        else:
            job[-1].cards = job[-1].cards + data_set.cards
            job[-1].elsewhere |= data_set.elsewhere


def _statement(cards: Sequence[Card], at: int) -> tuple[str, str, str, int]:
    """Read one statement. Return its name, operation and operands, and the next card's index."""
    parts = _STATEMENT.match(cards[at].text[:71])
    assert parts
    name, operation, rest = parts.groups()
    operands = ""
    while True:
        match = _OPERANDS.match(operands + rest)
        assert match
        operands, marked = match[0], cards[at].text[71] != " "
        quoted = operands.count("'") % 2
        goes_on = quoted or operands.endswith(",")
        at += 1
        while goes_on and at < len(cards) and cards[at].text.startswith("//*"):
            at += 1
        if (
            not (goes_on or marked)
            or at == len(cards)
            or not re.match(r"// +\S", cards[at].text[:71])
        ):
            return name.upper(), operation.upper(), operands, at
        # A mark in column 72 after whole operands continues only the comment.
        rest = cards[at].text[2:71].lstrip() if goes_on else ""


def _take_data(data_set: DataSet, cards: Sequence[Card], at: int) -> int:
    """Give a DD statement its cards from the stream, and return the next card's index."""
    kind = data_set.operands.upper().partition(",")[0]
    if kind not in ("*", "DATA"):
        data_set.elsewhere = True
        return at
    delimiter = data_set.keyword("DLM")
    # Job control doubles an ampersand. But a delimiter has two characters, so && alone stays.
    if delimiter != "&&":
        delimiter = delimiter.replace("&&", "&", 1)
    while at < len(cards) and not cards[at].ends_file:
        if cards[at].text.startswith(delimiter or "/*"):
            return at + 1
        if kind == "*" and not delimiter and cards[at].text.startswith("//"):
            break
        data_set.cards.append(cards[at])
        at += 1
    return at
