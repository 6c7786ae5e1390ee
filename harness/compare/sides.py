"""What the other side of a comparison offers, be it a program, a printer file or a folder."""

from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from hering.decks.deck import Deck
from hering.decks.errors import Finding
from hering.decks.parts import Part
from hering.harness.compare.printouts.expected import Expected
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.running.engines import Options


class Response(NamedTuple):
    """One run of a deck on the other side."""

    given: Printout | Answer
    failure: str = ""  # how it failed, for the report
    stderr: str = ""
    stopped: bool = False
    notes: tuple[Finding, ...] = ()
    number: int | None = None  # among the printouts of a file; None for a program's own output
    lacks_heading: bool = False  # it printed pages that do not begin as they should
    # With --common: the words of blank COMMON at each call of SET5ZO, and at the end.
    commons: Sequence[Any] | None = None


class Respondent(Protocol):
    """The other side of one deck."""

    @property
    def name(self) -> str:
        """Its name in the report."""

    def respond(self, deck: Deck, options: Options) -> Sequence[Response]:
        """Return its runs of the deck, all of which must agree. Raises NoPrintoutError."""


class Entry(NamedTuple):
    """A deck that is to be compared."""

    deck: Deck
    file: str  # that holds it
    expected: Expected


Kind_co = TypeVar("Kind_co", bound=Respondent, covariant=True)


class Paired(NamedTuple, Generic[Kind_co]):
    """A respondent for each deck, and what became of each of the other side's own parts."""

    respondents: Sequence[Kind_co]
    parts: Sequence[Part] = ()
    warnings: Sequence[Finding] = ()


class Side(Protocol):
    """The other side of all the decks."""

    @property
    def name(self) -> str:
        """Its name in the report."""

    def pair(self, entries: Sequence[Entry]) -> Paired[Respondent]:
        """Find each deck's other side."""


class NoPrintoutError(Exception):
    """A folder has no printout for a deck."""
