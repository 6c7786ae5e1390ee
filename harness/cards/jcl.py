"""OS/360 job control, read by its rules: which cards belong to which data set."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from hering.decks.errors import printable
from hering.harness.cards.media import Card

_STATEMENT = re.compile(r"//(\S*) *(\S*) *(.*)")
# Operands end at the first blank outside apostrophes. A comment may follow.
_OPERANDS = re.compile(r"(?:[^ ']|'[^']*(?:'|$))*")
_MOST_DATA_SETS = 50  # taken from a procedure, so that nested calls cannot multiply without end
_AFTER_JOB = (
    "this data stands after the card // that ends the job, so it is not run. Remove that card, or "
    "put a JOB card after it."
)
_COPIERS = ("", "IEBGENER", "ICEGENER")
# These can change which data sets a step has, and are not followed.
_NOT_FOLLOWED = ("ELSE", "INCLUDE")


class NotFollowedError(Exception):
    """A statement that is not understood, and could change which cards unit 1 gets."""

    def __init__(self, card: int, what: str) -> None:
        super().__init__(
            f"card {card}: {printable(what)} could change which cards unit 1 gets, and hering does "
            "not follow it. Put the deck after FT01F001 DD *, in a plain step."
        )


@dataclass
class DataSet:
    """A DD statement, with the cards that follow it in the stream."""

    name: str  # with its step's prefix; empty for cards that no DD statement announces
    number: int  # its first card's place in the file
    step: int = 0  # each step of a procedure in the stream has its own number
    operands: str = ""
    cards: list[Card] = field(default_factory=list)
    elsewhere: bool = False  # all or part of it is not in the stream
    is_from_procedure: bool = False
    idle: str = ""  # why no step gets it
    is_after_job: bool = False
    # The card and the words that leave in doubt what its step copies.
    doubt: tuple[int, str] | None = None

    @property
    def ddname(self) -> str:
        """Its name without the step's."""
        return self.name.rpartition(".")[2]

    def shares_step(self, other: "DataSet") -> bool:
        """Say whether both belong to one step. In a catalogued procedure only the prefix tells."""
        prefixes = {each.name.rpartition(".")[0] for each in (self, other)} - {""}
        return self.step == other.step and len(prefixes) < 2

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
            data_set = DataSet(name, card.number, operands=operands)
            at = _take_data(data_set, cards, at)
            stream.add(data_set)
        else:
            stream.obey(card.number, name, operation, operands)
    return stream.jobs


class _Procedure(NamedTuple):
    """A procedure in the stream. Its steps are numbered from 0."""

    steps: list[str]
    data_sets: list[DataSet]


class _Stream:
    """The jobs read so far, and the state of the last."""

    def __init__(self) -> None:
        self.jobs: list[list[DataSet]] = []
        self.begin_job(has_job_card=False)

    def begin_job(self, has_job_card: bool, is_flushing: bool = False) -> None:
        """Start a new job. While flushing, statements are passed over until a JOB card."""
        self.jobs.append([])
        self._has_job_card, self._is_flushing = has_job_card, is_flushing
        self._procedures: dict[str, _Procedure] = {}
        self._definition: tuple[str, int, int] | None = None  # its name, first step and data set
        self._steps = [""]  # their names
        self.step = 0  # the one that takes a DD statement without a prefix
        self._called: dict[str, int] = {}  # the steps of the procedure that was called last
        self._doubt: tuple[int, str] | None = None  # of the step
        self._standing_doubt: tuple[int, str] | None = None  # of all steps from here on

    def obey(self, card: int, name: str, operation: str, operands: str) -> None:
        """Take any statement but DD."""
        if operation == "JOB":
            self.begin_job(has_job_card=True)
        elif not (name or operation):
            self.begin_job(False, is_flushing=self._has_job_card or self._is_flushing)
        elif operation == "PROC":
            self._definition = name, len(self._steps), len(self.jobs[-1])
        elif operation == "PEND" and self._definition:
            self._define(*self._definition)
        elif operation == "EXEC":
            self._execute(card, name, operands.upper())
        elif not self._is_flushing and (operation in _NOT_FOLLOWED or "FT01F001" in name):
            raise NotFollowedError(card, f"the statement {operation or name}")
        if operation in ("IF", "SET") or "RESTART=" in operands.upper():
            self._standing_doubt = card, f"the statement {operation}"

    def _define(self, name: str, first_step: int, start: int) -> None:
        """End the definition of a procedure. Its data sets count only where it is called."""
        defined = self.jobs[-1][start:]
        copies = [replace(each, step=each.step - first_step) for each in defined if not each.idle]
        steps = self._steps[first_step:] or [""]
        self._procedures[name] = _Procedure(steps[:_MOST_DATA_SETS], copies[:_MOST_DATA_SETS])
        for data_set in defined:
            data_set.idle = "no step calls its procedure, or the call overrides it."
        self._definition = None

    def _execute(self, card: int, name: str, operands: str) -> None:
        """Begin a step, or the steps of a procedure."""
        first = operands.partition(",")[0]
        program = first.removeprefix("PGM=") if first.startswith("PGM=") else ""
        self.step, self._called, self._doubt = len(self._steps), {}, self._standing_doubt
        if re.search(r"\bCOND[=.]", operands):
            self._doubt = card, "COND= on a step that copies cards"
        elif program not in _COPIERS:
            self._doubt = card, f"the program {program}"
        procedure = self._procedures.get(first.removeprefix("PROC="))
        self._steps += procedure.steps if procedure else [name]
        if procedure:
            self._called = {step: at for at, step in enumerate(procedure.steps, self.step)}
            for each in procedure.data_sets:
                step, doubt = self.step + max(each.step, 0), each.doubt or self._doubt
                self.jobs[-1].append(replace(each, step=step, doubt=doubt, is_from_procedure=True))

    def add(self, data_set: DataSet) -> None:
        """Take a DD statement. One without a name adds to the one before."""
        job = self.jobs[-1]
        if job and not data_set.name:
            job[-1].cards = job[-1].cards + data_set.cards
            job[-1].elsewhere |= data_set.elsewhere
            return
        if self._called and (prefix := data_set.name.rpartition(".")[0]):
            if prefix not in self._called and data_set.cards:
                raise NotFollowedError(data_set.number, f"the unknown step {prefix}")
            self.step = self._called.get(prefix, self.step)
        data_set.step, data_set.doubt = self.step, self._doubt
        if self._is_flushing:
            data_set.idle, data_set.is_after_job = _AFTER_JOB, True
        for earlier in reversed(job):
            if earlier.step < min(self._called.values(), default=self.step + 1):
                break
            if earlier.is_from_procedure and (earlier.step, earlier.ddname) == (
                self.step,
                data_set.ddname,
            ):
                earlier.idle = f"the DD statement on card {data_set.number} overrides it."
                data_set.doubt = earlier.doubt
        job.append(data_set)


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
