"""What is wrong or doubtful on a card, said with its columns, a caret and the cure."""

import math
import re
from dataclasses import dataclass, field

from hering.decks import limits
from hering.decks.errors import Finding, format_number, printable
from hering.harness.cards import fields
from hering.harness.cards.media import Card

_LOOKALIKES = str.maketrans("OoIl", "0011")
# Both would pass for numbers, but are surely slips, and gfortran refuses them.
_BARE_LETTER = re.compile(r"[EeDd] *$")
# Most fields are spelled so, and need no closer look.
_FAULTLESS = re.compile(r" +[0-9]+\.[0-9]* *")
_VAST_EXPONENT = re.compile(r"[0-9.][-+EeDd]+0*[1-9][0-9]{2}")


@dataclass(frozen=True)
class Field:
    """Some columns of a card, and what they are meant to hold."""

    card: Card
    first: int  # column, from 1
    last: int
    meaning: str

    @property
    def text(self) -> str:
        """What stands in its columns."""
        return self.card.text[self.first - 1 : self.last]

    @property
    def quoted(self) -> str:
        """Its text, for a message."""
        return f'"{printable(self.text.strip(" "))}"'


@dataclass
class Notes:
    """One deck's errors and warnings, each with the card that it is about."""

    force: bool = False
    lifted: set[str] = field(default_factory=set)  # the codes of the errors that force let pass
    errors: list[tuple[int, Finding]] = field(default_factory=list)
    warnings: list[tuple[int, Finding]] = field(default_factory=list)

    def error(self, code: str, place: Field, cause: str, cure: str, column: int = 0) -> None:
        """Record an error. `column` places the caret, if not at the field's last character."""
        self.errors.append(_finding(code, place, cause, cure, column))

    def guard(self, code: str, place: Field, cause: str, cure: str, column: int = 0) -> None:
        """Record an error that the 360 would not have minded. With force it is a warning."""
        if self.force:
            self.lifted.add(code)
        (self.warn if self.force else self.error)(code, place, cause, cure, column)

    def warn(self, code: str, place: Field, cause: str, cure: str, column: int = 0) -> None:
        """Record a warning."""
        self.warnings.append(_finding(code, place, cause, cure, column))


def _finding(code: str, place: Field, cause: str, cure: str, column: int) -> tuple[int, Finding]:
    """Return the card's number, and a finding that shows the card with a caret."""
    card = place.card
    column = column or place.first + max(len(place.text.rstrip(" ")) - 1, 0)
    meaning = f"This field is the {place.meaning}. " if place.meaning else ""
    return card.number, Finding(
        code,
        f"card {card.number}, columns {place.first}-{place.last}: {cause}",
        f"  {printable(card.text[:90]).rstrip()}\n  {'^':>{min(column, 91)}}\n{meaning}{cure}",
    )


def likely(place: Field) -> str:
    """Return the field as its typist probably meant it."""
    return place.text.translate(_LOOKALIKES).strip(" ")


def is_laid_out(places: list[Field], notes: Notes) -> bool:
    """Check a card as a whole. False if its columns mean nothing, so fields are not read."""
    card, end = places[0].card, places[-1].last
    whole = Field(card, 1, end, "")
    repunch = "`hering punch` makes a deck from free-format numbers."
    width = end // len(places)
    if comma := re.search("[,;]", whole.text):
        sign = "a comma" if comma[0] == "," else "a semicolon"
        notes.error(
            "comma",
            places[comma.start() // width],
            f"{sign} cannot stand in a field.",
            f"Give each number its own {width} columns, and use a point for decimals. {repunch}",
            comma.end(),
        )
        return False
    starts = [word.start() // width for word in re.finditer(r"[^ ]+", card.text[:72])]
    crowded = [at for at in starts if starts.count(at) > 1 and at < len(places)]
    if crowded and (len(starts) == len(places) or len(set(crowded)) > 1 or len(crowded) > 2):
        notes.guard(
            "free-format",
            places[crowded[0]],
            f"{places[crowded[0]].quoted} holds more than one number: the card is in free format.",
            f"Give each number its own {width} columns. {repunch}",
        )
        return notes.force
    if card.tab:
        notes.warn(
            "tab",
            Field(card, card.tab, (card.tab + 7) // 8 * 8, ""),
            "a tab moves what follows it to the next stop, every 8 columns.",
            "The card was read as shown. Use blanks.",
            card.tab,
        )
    # Columns 73-80 may hold any label, but a number with a point there is a thirteenth value.
    label = "" if not re.search(r"\d\.|\.\d", card.text[72:80]) else card.text[72:80]
    if stray := re.search(r"\S(.*\S)?", f"{card.text[end:72]}{label:8}{card.text[80:]}"):
        notes.warn(
            "unread-data",
            Field(card, end + stray.start() + 1, end + stray.end(), ""),
            f"data beyond the fields that are read, which end at column {end}.",
            "It is ignored. Check the control card's counts and the order of the cards.",
            end + stray.start() + 1,
        )
    return True


def integer(place: Field, notes: Notes) -> int | None:
    """Read an I10 field, and record what is wrong with it. None is an error."""
    strict = fields.integer(place.text)
    value = fields.integer(place.text, force=True) if notes.force else strict
    if value is None or strict is None:
        _unreadable(place, notes, "a whole number without a point", value)
    elif value and " " in place.text.lstrip(" "):
        notes.warn(
            "gained-zeros",
            place,
            f"{place.quoted} is not right-justified, and blanks are zeros: it reads as {value}.",
            f"End the number in column {place.last}.",
        )
    return value


def reals(places: list[Field], notes: Notes) -> list[float | None]:
    """Read a card's F6.2 fields, and record what is wrong with them. None is an error."""
    values: list[float | None] = []
    straddled = False
    for place in places:
        straddles = _straddles(place)
        if straddles:
            notes.warn(
                "straddle",
                place,
                "a number straddles this field and the next, and is read as two.",
                f"Keep it within columns {place.first}-{place.last}.",
            )
        values.append(_real(place, notes, straddles or straddled))
        straddled = straddles
    return values


def _real(place: Field, notes: Notes, is_cut: bool) -> float | None:
    """Read one F6.2 field. `is_cut` says that it holds part of a number, which is reported."""
    text = place.text
    if _FAULTLESS.fullmatch(text):
        return fields.real(text)
    strict = None if _BARE_LETTER.search(text) else fields.real(text)
    value = fields.real(text, force=True) if notes.force else strict
    errors_before = len(notes.errors)
    if value is None or strict is None:
        _unreadable(place, notes, "digits and one decimal point", value)
    if value is not None and not _is_beyond_guards(place, value, notes) and value == strict:
        if value and not is_cut:
            _doubt(place, value, notes)
        if letter := re.search("[ed]", text):
            cause = f"{place.quoted} has a small {letter[0]}, which IBM's library refused."
            notes.warn("small-letter", place, cause, "Punch a capital.")
    return None if len(notes.errors) > errors_before else value


def _is_beyond_guards(place: Field, value: float, notes: Notes) -> bool:
    """Say whether a value is negative or out of range, and record that if so."""
    if math.copysign(1, value) < 0:
        notes.guard(
            "negative",
            place,
            f"{place.quoted} is negative.",
            "Distances, demands and trucks cannot be: remove the sign.",
            place.first + place.text.index("-"),
        )
    elif _is_out_of_range(place, value):
        notes.guard(
            "range",
            place,
            f"{place.quoted} reads as {format_number(value)}, outside 0.00001 to 999999.",
            "Blanks after an exponent are zeros. Write the number out, or change its unit.",
        )
    else:
        return False
    return True


def _is_out_of_range(place: Field, value: float) -> bool:
    if value:
        return not limits.SMALLEST <= value <= limits.LARGEST
    return bool(_VAST_EXPONENT.search(fields.zero_filled(place.text)))


def _straddles(place: Field) -> bool:
    """Say whether a number runs on into the next field.

    Full fields may touch, but then each has a point of its own or begins its field.
    """
    here, after = place.text, place.card.text[place.last : place.last + 6]
    if place.last == 72 or here[-1] == " " or after[0] == " ":
        return False
    left, right = here.split(" ")[-1], after.split(" ")[0]
    return not (len(right) == 6 or ("." in left and "." in right))


def _doubt(place: Field, value: float, notes: Notes) -> None:
    """Warn of a spelling that reads as something other than it seems."""
    reads = f"reads as {format_number(value)}."
    word = place.text.strip(" ")
    if " " in word:
        cause = f"{place.quoted} has a blank inside, which is a zero: it {reads}"
        notes.warn("inner-blank", place, cause, "Close the gap.")
    elif "." not in word:
        cause = f"{place.quoted} has no decimal point, so it {reads}"
        notes.warn("no-point", place, cause, f'If you meant {word}, punch "{word}.".')
    elif re.search(r"[\d.][-+&]|[EeDd][-+&]?\d* ", place.text):
        cause = f"{place.quoted} ends in an exponent: it {reads}"
        notes.warn("exponent", place, cause, "Write the number out.")


def _unreadable(place: Field, notes: Notes, wanted: str, forced: float | None) -> None:
    """Report a field that is no number. `forced` is what the 360 read, if it could."""
    if forced is not None:
        cause = (
            f"{place.quoted} is not one plain number. The 360 read it as {format_number(forced)}."
        )
        notes.guard("not-a-number", place, cause, f"It takes {wanted}.")
        return
    if notes.force:
        wanted += "; IBM's library gave its error 215"
    odd = re.search(r"[^0-9 .+&-]", place.text)
    if odd is None:
        cause = f"{place.quoted} is not one number."
        notes.error("not-a-number", place, cause, f"It takes {wanted}.")
        return
    letter = odd[0]
    if letter.isalpha() and letter.isascii():
        what = f"the letter {letter}"
    elif letter == "\ufffd":
        what = "holes or bytes that spell no character"
    else:
        what = f"the character {printable(letter)} (U+{ord(letter):04X})"
    guess = likely(place)
    fits = re.fullmatch(r"[0-9]*+\.?[0-9]*+", guess)
    notes.error(
        "letter",
        place,
        f"{place.quoted} has {what} where a digit belongs.",
        f"Did you mean {guess.rstrip('.')}?" if fits else f"It takes {wanted}.",
        place.first + odd.start(),
    )
