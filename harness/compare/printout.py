"""Finding the program's printouts in a file, whatever printed or stored them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from hering.harness.cards import files

MOST_BYTES = 16 * files.MIB

_HEADING = re.compile(r"(?i)^\s*1?\s*PROBLEM\s+OF\s*[-*\d]+\s*TERMINALS")
_TOKEN = re.compile(r"-?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?|\*+|[A-Z]+")
_WORDS = re.compile(
    "ALLOCATED|ALLOCATION|ARE|ASSUMED|CAPACITY|DEMAND|DISTANCE|FOR|IS|MATRIX|NO|NUMBER|OF|ON|"
    "POINTS|PROBLEM|QUANTITY|REQUIRED|ROUTED?|SAVINGS|SYSTEM|TERMINALS?|TOTAL|TRUCK|WITH"
)
_SKIPS = {"0": 1, "-": 2}

Token = str | float


class Line(NamedTuple):
    text: str  # without carriage control
    skipped: int | None  # empty lines above it; None at the top of a page
    words: tuple[str, ...]  # as spelled
    tokens: tuple[Token, ...]  # as meant


class Printout(NamedTuple):
    lines: tuple[Line, ...] = ()
    foreign: tuple[str, ...] = ()  # lines in its midst that the program does not print
    whole: bool = False
    has_control: bool = False


def decoded(file: files.File) -> list[str]:
    """The lines of text or EBCDIC, with line ends or in records of 133 bytes."""
    ebcdic = file.data.count(0x40) > file.data.count(0x20)
    text = file.data.decode("cp037").replace("\x85", "\n") if ebcdic else files.text(file)
    if "\n" in text.strip():
        return text.replace("\f", "\n").split("\n")
    return [text[at : at + 133] for at in range(0, len(text), 133)]


def is_heading(line: str) -> bool:
    return bool(_HEADING.match(line))


def split(lines: list[str]) -> list[Printout]:
    """Each run's printout, from its heading to its closing stars. What surrounds it is dropped."""
    starts = [at for at, line in enumerate(lines) if is_heading(line)]
    return [read(lines[a:b]) for a, b in zip(starts, [*starts[1:], len(lines)], strict=False)]


def read(records: Iterable[str]) -> Printout:
    records = list(records)
    has_control = any(re.match(r"1\s*PROBLEM|0\(", record.upper()) for record in records[:9])
    lines: list[Line] = []
    foreign, empty = [], 0
    for record in records:
        control, text = (record[:1], record[1:]) if has_control else (" ", record)
        if control not in "01-+ ":
            control, text = " ", record
        words = tuple(_TOKEN.findall(text.upper().replace("--", " ")))
        if not words:
            empty += 1 + _SKIPS.get(control, 0)
        elif text.lstrip()[0] != "(" and any(
            w.isalpha() and not _WORDS.fullmatch(w) for w in words
        ):
            foreign.append(text.strip())
        else:
            tokens = tuple(word if word.isalpha() or "*" in word else float(word) for word in words)
            skipped = None if control == "1" else empty + _SKIPS.get(control, 0)
            lines.append(Line(text.rstrip(), skipped, words, tokens))
            empty = 0
            if len(lines) > 1 and "SYSTEM" in lines[-2].words:
                return Printout(tuple(lines), tuple(foreign), words == ("*",) * 10, has_control)
    return Printout(tuple(lines), tuple(foreign), False, has_control)
