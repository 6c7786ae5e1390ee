"""The card reader and the line printer of one run."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from hering.decks import hexadecimal
from hering.decks.errors import Finding, printable
from hering.harness.cards import fields
from hering.harness.cards.media import Card
from hering.harness.emulator import actions, field_values, printer
from hering.harness.emulator.arithmetic import Arithmetic
from hering.harness.emulator.formats import Edit, Format
from hering.harness.emulator.stops import BadFieldError, EndOfCardsError, RunError

_COLUMNS = 80
_TYPE_NAMES = {int: "an INTEGER", float: "a REAL", bool: "a LOGICAL"}
_LETTERS = {int: "I", float: "FE", bool: "L"}


class Hopper(NamedTuple):
    """The cards that wait in a reader. Two units may share one."""

    name: str
    cards: deque[Card]


class Units:
    """Units 1 and 5, which read cards, and 3 and 6, which print on the same paper.

    With `blanks_are_zeros`, gfortran's reading is that of a file opened with BLANK='ZERO'.
    """

    def __init__(
        self, hoppers: Mapping[int, Hopper], arithmetic: Arithmetic, blanks_are_zeros: bool
    ) -> None:
        self.records: list[str] = []
        self.warnings: list[Finding] = []
        self.arithmetic, self.blanks_are_zeros = arithmetic, blanks_are_zeros
        self._hoppers = hoppers
        self._style = printer.Style(arithmetic.is_ibm, arithmetic.has_signed_zero)
        self._characters = 0
        self.retitled: dict[Format, Format] = {}  # whose text a READ has replaced

    def write(self, unit: int, format: Format, values: Sequence[Any]) -> None:
        """Do a WRITE."""
        if unit not in actions.PRINTERS:
            raise RunError(actions.wrong_unit(unit, actions.PRINTERS, "print").rstrip("."))
        template = printer.template(self.retitled.get(format, format), len(values), self._style)
        if tuple(map(type, values)) != template.types:
            for value, edit in zip(values, template.fields, strict=True):
                _require_fit(type(value), edit)
        self._characters += template.length + 1
        printer.require_room(self._characters)
        self.records += template.records(values)

    def read(self, unit: int, format: Format) -> "Reading":
        """Begin a READ, which takes a card."""
        if unit not in actions.READERS:
            raise RunError(actions.wrong_unit(unit, actions.READERS, "read").rstrip("."))
        return Reading(self, self._hoppers[unit], format)


def _require_fit(kind: type, edit: Edit) -> None:
    if edit.letter not in _LETTERS[kind]:
        raise RunError(f"{_TYPE_NAMES[kind]} of the list meets the field {edit} of the FORMAT")


class Reading:
    """One READ, which goes through its FORMAT as its list asks for values."""

    def __init__(self, units: Units, hopper: Hopper, format: Format) -> None:
        self._units, self._hopper, self._format = units, hopper, format
        self._edits = list(units.retitled.get(format, format).edits)
        self._next_edit = 0
        self._take_card()

    def value(self, kind: type) -> int | float:
        """Read the next field, for a variable of this type."""
        edit = self._next_field()
        if edit is None:
            if not any(each.is_field for each in self._edits[self._format.restart :]):
                raise RunError("the FORMAT has no field for a variable of the list")
            self._next_edit = self._format.restart
            self._take_card()
            return self.value(kind)
        _require_fit(kind, edit)
        start, arithmetic = self._column, self._units.arithmetic
        text = self._columns(edit.width)
        if arithmetic.is_ibm:
            value = field_values.as_ibm(text, edit, arithmetic)
        else:
            value = self._as_gfortran(text, edit, start)
        if value is None:
            place = self._place(start, edit)
            raise BadFieldError(f'{edit} cannot read "{printable(text)}", in {place}')
        return value

    def finish(self) -> None:
        """Go on to the first field that has no variable, or to the FORMAT's end."""
        self._next_field()

    def _place(self, start: int, edit: Edit) -> str:
        columns = f"columns {start + 1}-{start + edit.width}"
        return f"{columns} of card {self._card.number} of {self._hopper.name}"

    def _as_gfortran(self, text: str, edit: Edit, start: int) -> int | float | None:
        units = self._units
        if "," in text:  # a comma ends a field early
            text = text.partition(",")[0]
            self._column = start + len(text) + 1
        if edit.letter == "L":
            return field_values.as_gfortran(text, edit, units.arithmetic)
        if units.blanks_are_zeros:
            value = field_values.as_gfortran(fields.zero_filled(text), edit, units.arithmetic)
            # As in any deck, what was too small for the 360 is zero, in double precision too.
            return value * 0 if value and abs(value) < hexadecimal.SMALLEST else value
        value = field_values.as_gfortran(text, edit, units.arithmetic)
        if value and not units.warnings and _blanks_count(text):
            message = (
                f'"{printable(text)}" in {self._place(start, edit)} is read as {value:.7g}, as '
                "gfortran reads it. The 360 took its blanks for zeros: --arithmetic s360 does."
            )
            units.warnings.append(Finding("blanks", message))
        return value

    def _take_card(self) -> None:
        cards = self._hopper.cards
        if not cards or (card := cards.popleft()).ends_file:
            raise EndOfCardsError(f"a READ finds no card left in {self._hopper.name}")
        self._card, self._column = card, 0

    def _columns(self, width: int) -> str:
        start = self._column
        self._column += width
        if self._column > _COLUMNS and self._units.arithmetic.is_ibm:
            raise RunError(f"the FORMAT reads beyond column {_COLUMNS} of a card")
        return self._card.text[start : self._column].ljust(width)

    def _next_field(self) -> Edit | None:
        """Obey the edits before the next field, and return that. At the end there is none."""
        while self._next_edit < len(self._edits):
            edit = self._edits[self._next_edit]
            self._next_edit += 1
            if edit.is_field:
                return edit
            if edit.letter == "/":
                self._take_card()
                continue
            text = self._columns(edit.width)
            if edit.letter == "H":
                # This is how a program of the time read a title, to print it later.
                self._edits[self._next_edit - 1] = edit._replace(text=text)
                self._units.retitled[self._format] = replace(self._format, edits=tuple(self._edits))
        return None


def _blanks_count(text: str) -> bool:
    """Say whether a field would have another value if its blanks were zeros."""
    with_zeros, without = fields.number(text), fields.number(text.replace(" ", ""))
    return bool(with_zeros and without and with_zeros.value != without.value)
