"""The line printer: FORMAT statements to records."""

import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

_ITEM = re.compile(r"(\d*)([HX(])|([IF])(\d+)(?:\.(\d+))?|([/)])|,")

# An edit descriptor: its letter, its text (H), and its width and decimals.
Edit = tuple[str, str, int, int]


@cache
def _edits(statement: str) -> tuple[list[Edit], int]:
    """A FORMAT with its repeats written out, and where it starts again if values remain."""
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


def fixed(value: float, width: int, decimals: int, halves_up: bool = False) -> str:
    """An F field. gfortran rounds halves to even; FORTRAN IV is assumed to round them away."""
    if halves_up:
        value = math.copysign(math.floor(abs(value) * 10**decimals + 0.5), value) / 10**decimals
    text = f"{value:z#{width}.{decimals}f}"
    return text if len(text) == width else "*" * width


def records(statement: str, values: Sequence[Any], halves_up: bool = False) -> list[str]:
    """What one WRITE prints. It stops at the first field for which no value is left."""
    edits, restart = _edits(statement)
    printed, line, blanks, used = [], "", "", 0
    while True:
        for letter, text, width, decimals in edits:
            if letter == "X":
                blanks += text  # moves the position, but prints nothing at a record's end
                continue
            if letter == "/":
                printed.append(line)
                line = blanks = ""
                continue
            if letter != "H":
                if used == len(values):
                    break
                if letter == "F":
                    text = fixed(float(values[used]), width, decimals, halves_up)
                else:
                    text = f"{values[used]:{width}d}"
                used += 1
            line += blanks + text
            blanks = ""
        printed.append(line)
        if used == len(values):
            return printed
        edits, restart, line, blanks = edits[restart:], 0, "", ""
