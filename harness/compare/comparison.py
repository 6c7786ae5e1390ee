"""What a comparison finds."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from hering.decks.errors import Finding
from hering.decks.parts import Part
from hering.decks.result import UNLISTED, plain

_MEANINGS = {
    "DIST": "distances",
    "SAV": "savings",
    "TOTAL": "candidate links",
    "ROUTE": "route matrix",
    "IR": "route's ends",
    "CAP": "truck table",
    "D": "terminal distances",
    "IB": "route's stops",
    "HOLD": "alternatives",
    "THOLD": "branches",
    "NOTES": "trial count",
    "TREE": "decision tree",
    "PLAN": "routes' figures",
}


class Source(NamedTuple):
    """One statement in both languages, each with its file and line."""

    fortran_place: str
    fortran: tuple[str, ...]
    python_place: str
    python: tuple[str, ...]


class Fault(NamedTuple):
    """The innermost first call in which one of our ports leaves the Fortran."""

    routine: str
    statements: tuple[int, ...]  # that may be at fault, the likeliest first
    callers: tuple[tuple[str, int], ...]  # from the main program down, each with its statement
    arguments: tuple[str, ...]
    # A cell, a result or a printed line, as the call leaves it on each side.
    place: str
    legacy: str
    other: str
    twin: bool = False
    deeds: tuple[str, str] | None = None  # what each side does next, where they first part
    sources: tuple[Source, ...] = ()
    in_support: bool = False  # the statements match, so the code under them is at fault


Rows = tuple[tuple[float | str, ...], ...]  # text stands for a printed value that is no number


class Tables(NamedTuple):
    """A plan, as the last pages show it."""

    matrix: Rows  # for each point: its load, its legs to a terminal, and its links' numbers
    trucks: Rows  # for each size: its capacity, and the numbers assumed and allocated, by row


class Stage(NamedTuple):
    """The plan on each side at one moment. A side that never got there has none."""

    title: str
    fortran: Tables | None
    other: Tables | None


class SideBySide(NamedTuple):
    """The stages of two runs of one deck, with the names of the two sides."""

    fortran: str
    other: str
    stages: tuple[Stage, ...]


@dataclass(frozen=True)
class Difference:
    """The first cell of an array, or item of a list, in which an engine parts from the yardstick.

    `legacy` is the yardstick's value, whichever engine that is.
    """

    engine: str
    stage: str
    array: str
    cell: tuple[int, ...]
    legacy: str
    other: str
    cells: int = 1  # how many differ
    iteration: int | None = None
    meaning: str = ""  # of the cell
    # Where it comes from, if that is known.
    routine: str | None = None
    statement: tuple[int, ...] = ()
    fault: Fault | None = field(default=None, compare=False, repr=False, metadata=UNLISTED)
    is_endless: bool = field(default=False, repr=False, metadata=UNLISTED)

    @property
    def place(self) -> str:
        """The array and its subscripts, as Fortran writes them."""
        return self.array + (f"({','.join(map(str, self.cell))})" if self.cell else "")

    @property
    def is_outside(self) -> bool:
        """Whether it is in a program's or a file's answer, and not in one of our engines."""
        return self.stage in ("printout", "JSON", "COMMON")

    @property
    def described(self) -> str:
        """What the cell means, in words."""
        return self.meaning or _MEANINGS.get(self.array, "")


@dataclass(frozen=True)
class Comparison:
    """One deck's comparison. It is true if all that was compared agrees."""

    deck: str
    equal: bool
    engines: tuple[str, ...]
    iterations: int  # one for each link, and a last that finds none
    total: float
    differences: tuple[Difference, ...]
    links: int = 0
    yardstick: str = "legacy"
    arithmetic: str = "ieee"
    notes: tuple[Finding, ...] = ()
    error: str = ""  # why nothing could be compared
    # If the other side gave JSON: the keys that it had, and those that it lacked.
    compared: tuple[str, ...] | None = None
    not_compared: tuple[str, ...] | None = None
    # Of a deck in the suite.
    group: str = ""
    rule: str = ""
    routine: str = ""
    cards: tuple[str, ...] = field(default=(), repr=False, metadata=UNLISTED)
    stopped: bool = field(default=False, metadata=UNLISTED)  # the other side seemed endless
    # The JSON keys that the other side gave. A program's pages count as all of them.
    keys: frozenset[str] = field(default=frozenset(), repr=False, metadata=UNLISTED)
    run: int | None = field(default=None, repr=False, metadata=UNLISTED)  # in a file of printouts
    # The deck and the other side's whole answer, until the hints have been worked out.
    evidence: Any = field(default=None, compare=False, repr=False, metadata=UNLISTED)
    # Only where it is the whole report. They are as a Batch has them.
    problems: tuple[Part, ...] = field(default=(), metadata=UNLISTED)
    set_aside: tuple[Part, ...] = field(default=(), metadata=UNLISTED)
    inventory: tuple[Part, ...] = field(default=(), repr=False, metadata=UNLISTED)
    # From `hering.compare`: gives it as text.
    view: Callable[["Comparison"], str] | None = field(
        default=None, compare=False, repr=False, metadata=UNLISTED
    )
    # If they were asked for, or if a small deck fails.
    tables: SideBySide | None = field(default=None, compare=False, repr=False, metadata=UNLISTED)

    def __bool__(self) -> bool:
        return self.equal

    def to_dict(self) -> dict[str, Any]:
        """Return the comparison as `--format json` gives it."""
        parts = {"problems": self.problems, "set_aside": self.set_aside}
        report = dict(plain(self))
        for difference in report["differences"]:
            difference.setdefault("routine", None)
        return report | {key: plain(items) for key, items in parts.items() if items}

    def __str__(self) -> str:
        return self.view(self) if self.view else repr(self)

    def with_note(self, note: Finding) -> "Comparison":
        """Return a copy that has one more note."""
        return replace(self, notes=(*self.notes, note))

    def has_note(self, code: str) -> bool:
        """Say whether it has a note with this code."""
        return any(note.code == code for note in self.notes)

    @property
    def scope(self) -> str:
        """In words, if it was less than the printed pages."""
        if self.compared is None:
            return ""
        left = ", ".join([*(self.not_compared or ()), "the printed pages"])
        return f"Compared as JSON: {', '.join(self.compared) or 'nothing'}. Not compared: {left}."


def listed(names: tuple[str, ...]) -> str:
    """Join names as "a, b and c"."""
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
