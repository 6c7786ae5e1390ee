"""The line printer: FORMAT statements to records."""

import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

_ITEM = re.compile(r"(\d*)([HX(])|([IF])(\d+)(?:\.(\d+))?|([/)])|,")
_MILLIONTH = 0x10C6F7A0B5ED8D  # as IBM's library holds it

# An edit descriptor: its letter, its text (H), and its width and decimals.
Edit = tuple[str, str, int, int]


@cache
def _edits(statement: str) -> tuple[list[Edit], int]:
    """Return a FORMAT's edits with repeats written out, and where it starts again."""
    edits: list[Edit] = []
    groups: list[tuple[int, int]] = []
    restart, at = 0, 1
    while at < len(statement) - 1:
        item = _ITEM.match(statement, at)
        assert item, f"unknown edit descriptor in {statement}"
        at = item.end()
        count = int(item[1] or 1)
        if item[2] == "H":
            edits.append(("H", statement[at : at + count], 0, 0))
            at += count
        elif item[2] == "X":
            edits.append(("X", " " * count, 0, 0))
        elif item[2] == "(":
            groups.append((len(edits), count))
        elif item[3]:
            edits.append((item[3], "", int(item[4]), int(item[5] or 0)))
        elif item[6] == "/":
            edits.append(("/", "", 0, 0))
        elif item[6] == ")":
            restart, repeats = groups.pop()
            edits += edits[restart:] * (repeats - 1)
    return edits, restart


def fixed(value: float, width: int, decimals: int, ibm: bool = False) -> str:
    """Spell an F field, as gfortran prints it or as IBM's library did."""
    if not ibm:
        text = f"{value:z#{width}.{decimals}f}"
    elif value == 0 and decimals:
        text = "0.0".ljust(2 + decimals).rjust(width)
    else:
        # Halves go away from zero, and what rounds to zero keeps its sign.
        half = 0.0 if decimals == 2 and is_rounded_down(abs(value)) else 0.5
        whole, fraction = divmod(math.floor(abs(value) * 10**decimals + half), 10**decimals)
        digits = f"{fraction:0{decimals}}" if decimals else ""
        sign = "-" if value < 0 else ""
        text = f"{sign}{whole}.{digits}".rjust(width)
    return text if len(text) == width else "*" * width


def is_rounded_down(size: float) -> bool:
    """Say whether this is a large half that IBM's library rounds towards zero in F10.2.

    It scales by a millionth that is held slightly too small, and adds four units in the last place.
    """
    if not (2**19 <= size < 10**6 and size * 8 % 2 == 1):
        return False
    eighths = int(size * 8)
    return ((eighths * _MILLIONTH >> 19) + 4) * 8 * 10**6 < eighths << 56


def integer(value: int, width: int) -> str:
    """Spell an I field."""
    text = f"{value:{width}d}"
    return text if len(text) == width else "*" * width


def records(statement: str, values: Sequence[Any], ibm: bool = False) -> list[str]:
    """Return the records that one WRITE prints."""
    text, fields, quick, length = _template(statement, len(values))
    # Most records have no value that is too wide, and take one call.
    if ibm or len(printed := quick.format(*values)) != length:
        printed = text.format(
            *(
                fixed(float(value), width, decimals, ibm)
                if letter == "F"
                else integer(value, width)
                for value, (letter, _, width, decimals) in zip(values, fields, strict=True)
            )
        )
    return printed.split("\n")


@cache
def _template(statement: str, count: int) -> tuple[str, list[Edit], str, int]:
    """Prepare the records of a WRITE with so many values.

    Returns their text with a gap for each value, the fields, the text with gfortran's spelling in
    the gaps, and its length when all values fit. It stops at the first field that has no value
    left.
    """
    edits, restart = _edits(statement)
    text, blanks, fields = "", "", list[Edit]()
    while True:
        for edit in edits:
            letter = edit[0]
            if letter == "X":
                blanks += edit[1]  # moves the position, but prints nothing at a record's end
                continue
            if letter in "IF" and len(fields) == count:
                break
            if letter in "IF":
                fields.append(edit)
            text += "\n" if letter == "/" else blanks + (edit[1] or "{}")
            blanks = ""
        if len(fields) == count:
            break
        edits, restart, text, blanks = edits[restart:], 0, text + "\n", ""
    gaps = [f"{{:z#{w}.{d}f}}" if letter == "F" else f"{{:{w}d}}" for letter, _, w, d in fields]
    return text, fields, text.format(*gaps), len(text) + sum(edit[2] - 2 for edit in fields)
