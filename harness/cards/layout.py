"""Which value belongs on which card, for a given control card."""

from collections.abc import Iterator
from typing import NamedTuple

from hering.harness.cards.diagnosis import Field
from hering.harness.cards.media import Card


class Slot(NamedTuple):
    """One data card: part of the list of one READ."""

    kind: str  # trucks, row, spare, terminal or demands
    owner: int  # the number of sizes, the row's point, or the terminal
    start: int  # how many of the list's values stand on earlier cards
    size: int

    @property
    def purpose(self) -> str:
        """What the card holds, in words."""
        return {
            "trucks": "truck counts and sizes",
            "row": f"distances from point {self.owner}",
            "spare": "unused distance of a one-point deck",
            "terminal": f"distances from terminal {self.owner}",
            "demands": "demands",
        }[self.kind]

    def fields(self, card: Card) -> list[Field]:
        """Return the fields of a card that fills this slot."""
        return [
            Field(card, 6 * at + 1, 6 * at + 6, self.meaning(self.start + at + 1))
            for at in range(self.size)
        ]

    def meaning(self, at: int) -> str:
        """Say in words what the list's value number `at` is, counting from 1."""
        if self.kind == "trucks":
            if at <= self.owner:
                return f"number of trucks of size {at}"
            return f"capacity of truck size {at - self.owner}"
        if self.kind == "demands":
            return f"demand of point {at}"
        if self.kind == "spare":
            return self.purpose
        place = "point" if self.kind == "row" else "terminal"
        return f"distance from {place} {self.owner} to point {at}"


def data_cards(points: int, terminals: int, sizes: int) -> Iterator[Slot]:
    """Yield a deck's data cards in order.

    Each READ starts a new card, and goes on to the next after twelve values.
    """
    reads = [("trucks", sizes, 2 * sizes)]
    reads += [("row", point, point - 1) for point in range(2, points + 1)]
    reads += [("terminal", terminal, points) for terminal in range(1, terminals + 1)]
    for kind, owner, length in (*reads, ("demands", 0, points)):
        for start in range(0, length, 12):
            yield Slot(kind, owner, start, min(12, length - start))


def filled(card: Card) -> int:
    """Count the fields that a card seems to use."""
    return (len(card.text[:72].rstrip()) + 5) // 6
