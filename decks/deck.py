"""A deck: its cards, and the problem that they hold."""

from dataclasses import dataclass, field, fields, replace

import numpy as np

from hering.decks import limits
from hering.decks.errors import Finding
from hering.decks.parts import Part
from hering.decks.problem import Floats, Problem, Truck


class ForcedProblem(Problem):
    """What a forced deck holds, as punched: values of any sign, and trucks in any order."""

    def __post_init__(self) -> None:
        for key in ("demands", "terminal_distances", "distances"):
            getattr(self, key).flags.writeable = False

    def with_trucks(self, trucks: tuple[Truck, ...]) -> Problem:
        """Return the problem with another fleet, largest size first."""
        return replace(self, trucks=tuple(sorted(trucks, key=lambda truck: -truck.capacity)))

    def vetted(self) -> Problem:
        """Return it as an ordinary Problem. Raises InputError if it breaks a rule."""
        return Problem(**{item.name: getattr(self, item.name) for item in fields(self)})


@dataclass(frozen=True)
class Deck:
    """One deck's data cards, 80 columns each, and the problem that they hold."""

    cards: tuple[str, ...]
    problem: Problem
    closing_count: float = 0.0  # punched for the zero truck: unused, but it reaches COMMON
    title: str = ""
    form: str = "text"
    spare_card: int | None = None  # the index of the card that a one-point deck needed on the 360
    # Only with --force.
    forced: bool = False  # it has cards that are otherwise refused
    closing_size: float = 0.0
    heading: tuple[int, int] | None = None  # terminals and points as punched, if one is below 1
    spare_distance: float = 0.0  # what the spare card holds
    left_over: tuple[str, ...] = ()  # cards after its last, which the program does not read
    # The cards and then those left over, each only as long as its line in the file.
    lines: tuple[str, ...] = field(default=(), compare=False, repr=False)
    # Its own cards and those left over. A file's first deck has the rest of the file too.
    parts: tuple[Part, ...] = field(default=(), compare=False, repr=False)

    @property
    def unguarded(self) -> bool:
        """Whether its values may lead the program outside its arrays."""
        return isinstance(self.problem, ForcedProblem)

    @property
    def guard(self) -> str | None:
        """Its name, for the engines' guards, or None if they are lifted."""
        return None if self.unguarded else self.name

    @property
    def name(self) -> str:
        """Where the deck came from, for messages."""
        return self.problem.name

    @property
    def warnings(self) -> tuple[Finding, ...]:
        """What is doubtful about its cards."""
        return self.problem.warnings

    @property
    def checksum(self) -> str:
        """SHA-256 of its cards as lines of 80 columns, as the bundled decks are stored."""
        import hashlib

        return hashlib.sha256("".join(f"{card:80}\n" for card in self.cards).encode()).hexdigest()

    @property
    def control(self) -> tuple[int, int, int, int]:
        """The control card's numbers."""
        problem = self.problem
        return problem.points, problem.terminals, len(problem.trucks) + 1, problem.alternatives or 0

    @property
    def fleet(self) -> tuple[list[float], list[float]]:
        """The truck cards' counts and sizes, each with the closing truck's."""
        trucks = self.problem.trucks
        counts = [limits.ENDLESS if truck.count is None else truck.count for truck in trucks]
        return [*counts, self.closing_count], [
            *(truck.capacity for truck in trucks),
            self.closing_size,
        ]

    def distance_row(self, point: int) -> Floats:
        """Return the distances from a point, counted from 1, to those before it."""
        return self.problem.between(point - 1, np.arange(point - 1))
