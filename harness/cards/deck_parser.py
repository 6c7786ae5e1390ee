"""Reading one deck from its control card on, and finding everything that is wrong with it."""

import math
import re
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import Any

import numpy as np

from hering.decks import limits
from hering.decks.deck import Deck, ForcedProblem
from hering.decks.errors import format_number, plural
from hering.decks.problem import Problem, Truck, symmetric
from hering.harness.cards import diagnosis, fields, job_data
from hering.harness.cards.diagnosis import Field, Notes
from hering.harness.cards.layout import Slot, data_cards, filled
from hering.harness.cards.media import MOST_CARDS, Card

Value = tuple[Field, float | None]
_SPELLINGS = {"not-a-number", "free-format"}  # errors that say nothing against a value
# Four numbers, ten columns apart, with the first in column 1.
_STRIPPED_CONTROL = re.compile(r"\d{1,2}( {8}[ \d]\d){3}(?!\S)")
_CLOSING_ZERO = (
    "After the real trucks comes one of count 0 and size 0, and the control card counts it too."
)


class Reading:
    """The deck that starts at cards[0].

    `strict` holds it to what the 1970 program can run. `alternatives` overrides the control card.
    `force` reads it as IBM's library did, and turns the guards' errors into warnings.
    `used` is how many cards it took, or None if the deck's end cannot be told.
    """

    def __init__(
        self, cards: Sequence[Card], strict: bool, alternatives: int | None, force: bool = False
    ) -> None:
        self.notes = Notes(force)
        self._heading: tuple[int, int] | None = None
        self._spare_card: int | None = None
        self.used: int | None = None
        self.left_over: tuple[Card, ...] = ()
        self._strict = strict
        self._values: dict[str, list[Value]] = {}
        self._blanks: list[tuple[Card, Slot]] = []
        if control := self._control(cards[0], alternatives):
            self._points, self._terminals, self._sizes, self._alternatives = control
            self._data(cards)
        if self.notes.errors and not force:
            self._blame_count_of_sizes(cards)

    def _blame_count_of_sizes(self, cards: Sequence[Card]) -> None:
        """Put one error in place of all, if the truck cards show that card 1 miscounts them."""
        punched, sizes = fields.integer(cards[0].text[20:30]), _sizes_on(cards[1:5])
        if punched and sizes and punched != sizes and job_data.is_well_placed(cards[0]):
            beyond_limits = [error for error in self.notes.errors if error[1].code == "limit"]
            self.notes.errors, self.notes.warnings = [], []
            self.notes.error(
                "size-count",
                Field(cards[0], 28, 30, ""),
                f"these columns count truck sizes, not trucks, and should hold {sizes}.",
                f"They hold {punched}, and the truck cards have {plural(sizes - 1, 'size')}. "
                f"{_CLOSING_ZERO}",
            )
            self.notes.errors += beyond_limits

    def _control(self, card: Card, override: int | None) -> list[int] | None:
        """Read the control card. Return its four numbers, or None if reading cannot go on."""
        places = [
            Field(card, 10 * at + 1, 10 * at + 10, meaning)
            for at, (meaning, _, _) in enumerate(limits.CONTROL)
        ]
        if _STRIPPED_CONTROL.match(card.text) and not self.notes.force:
            cause = "this line has lost its leading blanks, as in a copy from a PDF or a web page."
            cure = "It is in free format now. `hering punch` makes the deck again from this file."
            self.notes.error("free-format", places[0], cause, cure, 1)
            return None
        if not diagnosis.is_laid_out(places, self.notes):
            return None
        meant, punched = [], []
        for place, (_, least, most) in zip(places, limits.CONTROL, strict=True):
            value = diagnosis.integer(place, self.notes)
            is_alternatives = place is places[3]
            if is_alternatives and override is not None:
                value = override
            elif is_alternatives and not self._strict:
                value = value and max(value, 0)
            elif value is not None and not least <= value <= (most if self._strict else MOST_CARDS):
                self._beyond_limit(place, value, least, most)
                if not (is_alternatives or self.notes.force):
                    value = None
            punched.append(value)
            # Reading on with the likely value finds the deck's other errors too.
            guess = diagnosis.likely(place).rstrip(".")
            meant.append(value or (int(guess) if guess.isascii() and guess.isdigit() else 0))
        if self.notes.force and None not in punched:
            # A DO loop ran at least once, so a count below 1 shows only in the heading.
            points, terminals, sizes, alternatives = (value or 0 for value in punched)
            self._heading = (terminals, points) if min(terminals, points) < 1 else None
            meant = [max(points, 1), max(terminals, 1), max(sizes, 1), alternatives]
        if all(0 < value <= MOST_CARDS for value in meant[:3]):
            return meant
        return None

    def _beyond_limit(self, place: Field, value: int, least: int, most: int) -> None:
        """Report a count on the control card that is outside the 1970 limits."""
        if value and " " in place.text.lstrip(" "):
            cure = f"Blanks after a number are zeros: right-justify it, to end in {place.last}."
        elif value > most:
            cure = "`hering solve` has no such limit."
        elif "closing zero" in place.meaning:
            cure = _CLOSING_ZERO
        else:
            cure = f"Punch {least} or more, ending in column {place.last}."
        cause = f"{value} is outside the 1970 program's limit of {least} to {most}."
        (self.notes.error if value > MOST_CARDS else self.notes.guard)("limit", place, cause, cure)

    def _data(self, cards: Sequence[Card]) -> None:
        """Read the cards after the control card, and check what they hold."""
        slots = list(islice(data_cards(self._points, self._terminals, self._sizes), MOST_CARDS))
        if self._points == 1:
            slots = self._with_spare_card(cards, slots)
        data = list(cards[1 : len(slots) + 1])
        end = _end_of(data, self.notes.force)
        if end < len(slots) == len(data) and _is_mistaken_for_control(cards, len(slots) + 1):
            end = len(slots)
        self.used = end + 1
        if end < len(slots):
            slots = self._without_missing(cards[0], data[:end], slots)
        after = cards[self.used :]
        spare = next((card for card in after if not card.blank), None)
        shifted = (
            spare is not None and not job_data.is_control(spare) and not job_data.is_title(spare)
        )
        for card, slot in zip(data[:end], slots, strict=False):
            self._card(card, slot)
        self._report_blanks(shifted)
        if len(self._values.get("trucks", ())) == 2 * self._sizes:
            self._check_trucks()
        self._check_demands()

    def _with_spare_card(self, cards: Sequence[Card], slots: list[Slot]) -> list[Slot]:
        """Add a slot for the spare card of a one-point deck, if the deck has one card more.

        The 360 read a card of distances even for one point.
        """
        extra = _end_of(cards[1 : len(slots) + 3]) - len(slots)
        if extra != 1 and not (extra > 1 and self.notes.force):
            return slots
        at = sum(slot.kind == "trucks" for slot in slots)
        self._spare_card = at + 1
        return [*slots[:at], Slot("spare", 2, 0, 1), *slots[at:]]

    def _without_missing(self, control: Card, data: list[Card], slots: list[Slot]) -> list[Slot]:
        """Report missing cards where the cards' lengths first part from the layout."""
        missing = len(slots) - len(data)
        at = next((at for at, card in enumerate(data) if filled(card) != slots[at].size), len(data))
        count = f"The control card calls for {len(slots) + 1} cards, and the deck has {self.used}."
        if at < len(data):
            card = data[at]
            cause = (
                f"{plural(filled(card), 'value')} where the {slots[at].purpose} need "
                f"{slots[at].size}: a card seems to be missing here."
            )
        else:
            card = data[-1] if data else control
            cause = f"the deck ends here: the card of {slots[at].purpose} is missing."
        self.notes.error(
            "missing-card",
            Field(card, 1, 72, ""),
            cause,
            f"{count} Put the {plural(missing, 'missing card')} back, or mend the control card.",
        )
        return slots[:at] + slots[at + missing :]

    def _card(self, card: Card, slot: Slot) -> None:
        """Read the fields of one data card."""
        places = slot.fields(card)
        values: list[float | None] = [None] * slot.size
        if card.blank and slot.kind != "spare":
            self._blanks.append((card, slot))
        if diagnosis.is_laid_out(places, self.notes):
            values = diagnosis.reals(places, self.notes)
            empty = [place for place in places if place.text.isspace()]
            if empty and not card.blank and slot.kind in ("row", "terminal"):
                cure = 'Punch "0." if that is meant.'
                self.notes.warn("blank-field", empty[0], "a blank field reads as zero.", cure)
        self._values.setdefault(slot.kind, []).extend(zip(places, values, strict=True))

    def _report_blanks(self, shifted: bool) -> None:
        """Warn of blank cards. `shifted` says that the deck has cards left over too."""
        if shifted and self._blanks:
            # One cause stands for all the ill-fitting cards after it.
            first = self._blanks[0][0].number
            self.notes.warnings = [note for note in self.notes.warnings if note[0] < first]
        for card, slot in self._blanks:
            cause = f"a blank card reads as zeros for the {slot.purpose}"
            cause += ", and shifts the rest of the deck by one card." if shifted else "."
            cure = "Remove it." if shifted else 'Punch "0." in each field if that is meant.'
            self.notes.warn("blank-card", Field(card, 1, 72, ""), cause, cure)

    def _check_trucks(self) -> None:
        """Report sizes and counts that the 1970 program cannot work with."""
        error = self.notes.guard
        values = self._values["trucks"]
        counts, sizes = values[: self._sizes], values[self._sizes :]
        if closing := sizes[-1][1]:
            cause = f"the last size is {format_number(closing)}: the closing zero truck is missing."
            error("closing-zero", sizes[-1][0], cause, _CLOSING_ZERO)
        if early := [place for place, size in sizes[:-1] if size == 0]:
            cause = "the sizes reach zero too soon: is the closing zero truck missing?"
            error("closing-zero", early[0], cause, _CLOSING_ZERO)
        for (_, before), (place, size) in pairwise(sizes[:-1]):
            if before and size and (size == before or (size > before and self._strict)):
                how = "stands twice" if size == before else f"rises from {format_number(before)}"
                cure = "Punch each size once, in falling order, and the counts in the same order."
                error("truck-order", place, f"size {format_number(size)} {how}.", cure)
        for place, count in counts[:-1]:
            if count and count % 1:
                cause = (
                    f"{place.quoted} reads as {format_number(count)} trucks, which is not whole."
                )
                error("truck-count", place, cause, "Punch a whole number with a decimal point.")
        if self._strict and self._sizes > 2 and counts[0][1] == 0:
            cause = "the largest size has no trucks, and the 1970 program would look for one."
            error("no-largest-truck", counts[0][0], cause, "Leave that size out.")

    def _check_demands(self) -> None:
        """Report demands of zero."""
        for place, demand in self._values.get("demands", ()):
            if demand == 0 and self._strict:
                cause = "a demand of zero can send the 1970 program past its truck table."
                cure = "Punch a demand above zero, or leave the point out."
                self.notes.guard("zero-demand", place, cause, cure)
            elif demand == 0 and place.text.isspace():
                cure = 'Punch "0." if that is meant.'
                self.notes.warn("blank-field", place, "a blank field reads as zero.", cure)

    def deck(self, name: str, cards: Sequence[Card], title: str, form: str) -> Deck:
        """Build the deck from a reading that has no errors."""
        trucks, rows, spare, terminals, demands = (
            [0.0 if value is None else value for _, value in self._values.get(kind, ())]
            for kind in ("trucks", "row", "spare", "terminal", "demands")
        )
        counts = [_as_count(value) for value in trucks[: self._sizes]]
        triangle, lifted = iter(rows), self.notes.lifted
        problem = (ForcedProblem if lifted - _SPELLINGS else Problem)(
            name=name,
            demands=np.array(demands),
            trucks=tuple(map(Truck, trucks[self._sizes : -1], counts)),
            terminal_distances=np.reshape(terminals, (self._terminals, self._points)),
            distances=symmetric([list(islice(triangle, at)) for at in range(self._points)]),
            alternatives=self._alternatives or None,
            warnings=tuple(note for _, note in sorted(self.notes.warnings, key=lambda n: n[0])),
        )
        return Deck(
            tuple(card.text[:80] for card in cards),
            problem,
            float(counts[-1]),
            title,
            form,
            spare_card=self._spare_card,
            forced=bool(lifted),
            closing_size=trucks[-1],
            heading=self._heading,
            spare_distance=sum(spare),
            left_over=tuple(card.text[:80] for card in self.left_over),
            lines=tuple(card.line for card in (*cards, *self.left_over)),
        )


def _sizes_on(cards: Sequence[Card]) -> int | None:
    """Return how many sizes these truck cards hold with the closing zero, if that is plain."""
    values: list[float] = []
    for card in cards:
        for at in range(filled(card)):
            if (value := fields.real(card.text[6 * at : 6 * at + 6])) is None:
                return None
            values.append(value)
        count, odd = divmod(len(values), 2)
        counts, sizes = values[:count], values[count:]
        if count > 1 and not (odd or counts[-1] or sizes[-1]):
            return count if all(a > b for a, b in pairwise(sizes)) else None
        if filled(card) < 12:
            break
    return None


def _as_count(value: float) -> Any:
    """Return a count as an int. A forced deck's fraction or negative zero stays as it is."""
    is_negative_zero = value == 0 and math.copysign(1, value) < 0
    if value % 1 or is_negative_zero:
        return value
    return int(value)


def _is_mistaken_for_control(cards: Sequence[Card], length: int) -> bool:
    """Say whether a data card of a deck of this length only looks like the next control card.

    Sparse numbers without points can. It is so if the deck ends where it should, and the deck
    that the card would begin does not.
    """

    def is_boundary(at: int) -> bool:
        rest = (card for card in cards[at:] if not (card.blank or job_data.is_title(card)))
        following = next(rest, None)
        return at <= len(cards) and (following is None or job_data.is_control(following))

    for at, card in enumerate(cards[1:length], 1):
        if counts := job_data.control_counts(card):
            other_length = 1 + len(list(islice(data_cards(*counts), MOST_CARDS)))
            if is_boundary(at + other_length) or (counts[2] > 1 and job_data.is_well_placed(card)):
                return False
    last = cards[length - 1]
    return is_boundary(length) and not (last.blank or job_data.is_title(last))


def _end_of(data: Sequence[Card], blanks_count: bool = False) -> int:
    """Return how many of these cards come before the next deck of a stack, and its title."""
    end = next((at for at, card in enumerate(data) if job_data.is_control(card)), len(data))
    while end and (job_data.is_title(data[end - 1]) or (data[end - 1].blank and not blanks_count)):
        end -= 1
    return end
