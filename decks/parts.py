"""The parts into which a reader splits its input, and what became of each."""

from dataclasses import dataclass, field

from hering.decks.result import UNLISTED

COMPARED, SET_ASIDE, PROBLEM = "compared", "set aside", "problem"


@dataclass(frozen=True)
class Part:
    """A file, a deck, some other cards, a job or a printout."""

    file: str
    kind: str  # file, deck, cards, job or printout
    state: str
    reason: str = ""
    card: int | None = None  # its first, in a file of cards
    line: int | None = None  # its first, in a printer file
    # True for what is plainly no deck and no run, such as a title. Reports leave it out.
    foreign: bool = field(default=False, metadata=UNLISTED)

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
