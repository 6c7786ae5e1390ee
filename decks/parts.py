"""The parts into which a reader splits its input, and what became of each."""

from dataclasses import dataclass, field
from enum import Enum, auto

from hering.decks.result import UNLISTED

COMPARED, SET_ASIDE, PROBLEM = "compared", "set aside", "problem"


class Reason(Enum):
    """What is known of a part. Its state follows from this alone."""

    READ = auto()  # a deck that is run, or a run that is held to its deck
    # It is plainly no deck and no run.
    NO_DECK = auto()  # a title, source cards, or cards left over
    NO_RUN = auto()  # a banner, a listing or another program's job
    OTHER_FILE = auto()  # a file in a folder of decks that is neither deck nor printout
    NOT_LOOKED_AT = auto()  # a hidden file, or a printout in a folder of decks
    # There is evidence that it does not count.
    NOT_GIVEN_TO_UNIT_1 = auto()
    AFTER_THE_JOB = auto()
    NOT_TEXT = auto()
    LEFT_OUT_BY_OPTION = auto()
    RUN_AGAIN = auto()  # a job that failed, and later succeeded
    OTHER_DISTANCES = auto()
    # It may be a deck or a run, and could not be compared.
    DECK_NOT_RUN = auto()
    DECK_REFUSED = auto()
    UNREADABLE = auto()
    FAILED = auto()
    UNKNOWN_TEXT = auto()
    REPEATED_UNEVENLY = auto()


_FOREIGN = (Reason.NO_DECK, Reason.NO_RUN, Reason.OTHER_FILE, Reason.NOT_LOOKED_AT)
_EXCUSED = (
    Reason.NOT_GIVEN_TO_UNIT_1,
    Reason.AFTER_THE_JOB,
    Reason.NOT_TEXT,
    Reason.LEFT_OUT_BY_OPTION,
    Reason.RUN_AGAIN,
    Reason.OTHER_DISTANCES,
)


@dataclass(frozen=True)
class Part:
    """A file, a deck, some other cards, a job, a printout or other text. `part` makes one."""

    file: str
    kind: str  # file, deck, cards, job, printout or text
    state: str
    reason: str = ""
    card: int | None = None  # its first, in a file of cards
    line: int | None = None  # its first, in a printer file
    # True for what is plainly no deck and no run, such as a title. Reports leave it out.
    foreign: bool = field(default=False, metadata=UNLISTED)
    why: Reason = field(default=Reason.READ, metadata=UNLISTED)

    @property
    def place(self) -> str:
        """Its file, with its card or line."""
        if self.card:
            return f"{self.file}, card {self.card}"
        if self.line:
            return f"{self.file}, line {self.line}"
        return self.file

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


def part(
    file: str,
    kind: str,
    why: Reason,
    message: str = "",
    *,
    card: int | None = None,
    line: int | None = None,
) -> Part:
    """Return a part with the state that its reason earns. No other function assigns a state."""
    if why is Reason.READ:
        state = COMPARED
    elif why in _FOREIGN or why in _EXCUSED:
        state = SET_ASIDE
    else:
        state = PROBLEM
    return Part(file, kind, state, message, card, line, why in _FOREIGN, why)
