"""The line printer: a FORMAT and its values to records, for the emulator and the port alike."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from hering.harness.emulator import formats
from hering.harness.emulator.formats import Edit, Format
from hering.harness.emulator.stops import Reason, RunError

MOST_CHARACTERS = 1 << 24  # that one run may print

_MILLIONTH = 0x10C6F7A0B5ED8D  # as IBM's library holds it
_VALUE_TYPES = {"I": int, "F": float, "E": float, "L": bool}
_END_OF_RECORD = "\n"  # no card holds one
_parsed = cache(formats.parse)


class Style(NamedTuple):
    """Whose library prints: IBM's, or gfortran's with or without -fno-sign-zero."""

    ibm: bool = False
    has_signed_zero: bool = False


def fixed(
    value: float, width: int, decimals: int, ibm: bool = False, has_signed_zero: bool = False
) -> str:
    """Spell an F field, as gfortran prints it or as IBM's library did."""
    if not ibm:
        text = f"{value:{'' if has_signed_zero else 'z'}#.{decimals}f}"
    elif value == 0 and decimals:
        text = "0.0".ljust(2 + decimals)
    else:
        # Halves go away from zero, and what rounds to zero keeps its sign.
        scaled = _rounded_half_up(abs(value), decimals)
        if decimals == 2 and is_rounded_down(abs(value)):
            scaled -= 1
        whole, fraction = divmod(scaled, 10**decimals)
        digits = f"{fraction:0{decimals}}" if decimals else ""
        text = f"{'-' if value < 0 else ''}{whole}.{digits}"
    if decimals:
        text = _without_leading_zero(text, width)
    return _in_field(text, width)


def _rounded_half_up(size: float, decimals: int) -> int:
    """Return size * 10**decimals as a whole number. `decimals` may be negative."""
    above, below = size.as_integer_ratio()
    above *= 10 ** max(decimals, 0)
    below *= 10 ** max(-decimals, 0)
    return int((2 * above + below) // (2 * below))


def is_rounded_down(size: float) -> bool:
    """Say whether this is a large half that IBM's library rounds towards zero in F10.2.

    It scales by a millionth that is held slightly too small, and adds four units in the last place.
    """
    if not (2**19 <= size < 10**6 and size * 8 % 2 == 1):
        return False
    eighths = int(size * 8)
    return ((eighths * _MILLIONTH >> 19) + 4) * 8 * 10**6 < eighths << 56


def exponential(value: float, width: int, decimals: int, style: Style) -> str:
    """Spell an E field. IBM's library left a blank for the exponent's plus sign."""
    if not decimals:
        raise RunError(f"E{width}.0 has no room for a digit")
    mantissa, _, power = f"{abs(value):.{decimals - 1}e}".partition("e")
    digits, exponent = mantissa.replace(".", ""), int(power) + 1 if value else 0
    if style.ibm and value:
        digits = str(_rounded_half_up(abs(value), decimals - exponent))
        exponent += len(digits) - decimals
    is_negative = value < 0 or (str(value) == "-0.0" and style.has_signed_zero and not style.ibm)
    suffix = f"E{exponent:+03}" if abs(exponent) < 100 else f"{exponent:+}"
    if style.ibm:
        suffix = suffix.replace("+", " ")
    text = f"{'-' if is_negative else ''}0.{digits[:decimals]}{suffix}"
    return _in_field(_without_leading_zero(text, width), width)


def _without_leading_zero(text: str, width: int) -> str:
    """Drop the zero before the point, if the field has no room for it."""
    if len(text) > width and text.startswith(("0.", "-0.")):
        return text.replace("0", "", 1)
    return text


def _in_field(text: str, width: int) -> str:
    return text.rjust(width) if len(text) <= width else "*" * width


def integer(value: int, width: int) -> str:
    """Spell an I field."""
    return _in_field(f"{value:d}", width)


def _spelled(value: Any, edit: Edit, style: Style) -> str:
    if edit.letter == "F":
        return fixed(float(value), edit.width, edit.decimals, *style)
    if edit.letter == "I":
        return integer(value, edit.width)
    if edit.letter == "E":
        return exponential(value, edit.width, edit.decimals, style)
    return _in_field("T" if value else "F", edit.width)


def records(statement: str, values: Sequence[Any], ibm: bool = False) -> list[str]:
    """Return the records that one WRITE of the port prints, given its FORMAT's list."""
    return template(_parsed(statement), len(values), Style(ibm)).records(values)


class Template(NamedTuple):
    """The records of a WRITE with a certain number of values."""

    text: str  # with a gap for each value
    fields: tuple[Edit, ...]
    types: tuple[type, ...]  # of the values that the fields take
    style: Style
    quick: str | None  # the text with Python's own spelling in the gaps, if that is gfortran's
    length: int  # when all values fit

    def records(self, values: Sequence[Any]) -> list[str]:
        """Fill the gaps."""
        # Most records have no value that is too wide, and take one call.
        if self.quick is None or len(printed := self.quick.format(*values)) != self.length:
            pairs = zip(values, self.fields, strict=True)
            printed = self.text.format(*(_spelled(*pair, self.style) for pair in pairs))
        return printed.split(_END_OF_RECORD)


@lru_cache(1_000)
def template(format: Format, count: int, style: Style) -> Template:
    """Prepare a WRITE with so many values."""
    pieces, fields = _pieces(format, count)
    length = sum(map(len, pieces)) + sum(edit.width for edit in fields)
    escaped = [piece.replace("{", "{{").replace("}", "}}") for piece in pieces]
    quick = None
    if not style.ibm and all(edit.letter in "IF" for edit in fields):
        zero = "" if style.has_signed_zero else "z"
        gaps = [
            f"{{:{zero}#{edit.width}.{edit.decimals}f}}"
            if edit.letter == "F"
            else f"{{:{edit.width}d}}"
            for edit in fields
        ]
        quick = "".join(piece + gap for piece, gap in zip(escaped, [*gaps, ""], strict=True))
    types = tuple(_VALUE_TYPES[edit.letter] for edit in fields)
    return Template("{}".join(escaped), tuple(fields), types, style, quick, length)


def _pieces(format: Format, count: int) -> tuple[list[str], list[Edit]]:
    """Return a WRITE's fields, and the text around them. It ends at a field that has no value."""
    pieces, fields, length = [""], list[Edit](), 0
    edits = format.edits
    while True:
        blanks = 0  # X moves the position, but prints nothing at a record's end
        for edit in edits:
            if edit.is_field and len(fields) == count:
                break
            if edit.letter == "X":
                blanks += edit.width
                continue
            pieces[-1] += _END_OF_RECORD if edit.letter == "/" else " " * blanks + edit.text
            length += blanks + max(edit.width, 1)
            blanks = 0
            if edit.is_field:
                fields.append(edit)
                pieces.append("")
        if len(fields) == count:
            return pieces, fields
        edits = format.edits[format.restart :]
        if not any(edit.is_field for edit in edits):
            raise RunError("the FORMAT has no field for a value of the list")
        require_room(length)
        pieces[-1] += _END_OF_RECORD


def require_room(characters: int) -> None:
    """Stop a run that has printed too much."""
    if characters > MOST_CHARACTERS:
        cause = f"it has printed more than the limit of {MOST_CHARACTERS:,} characters"
        raise RunError(cause, Reason.OUTPUT)
