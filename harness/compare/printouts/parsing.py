"""Finding the program's printouts among a printer's lines."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

_HEADING = re.compile(r"(?i)^\s*+1?\s*+PROBLEM\s++OF\s*+[-*\d]++\s*+TERMINALS")
_TOKEN = re.compile(r"-?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?|\*+|[A-Z]+|-")
_TITLE = re.compile(r"(?i)( *+)(1?)( *+)(PROBLEM OF|\w++ MATRIX)")
_TITLE_INDENT = 20
_MINUSES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
_WORDS = re.compile(
    "ALLOCATED|ALLOCATION|ARE|ASSUMED|CAPACITY|DEMAND|DISTANCE|FOR|IS|MATRIX|NO|NUMBER|OF|ON|"
    "POINTS|PROBLEM|QUANTITY|REQUIRED|ROUTED?|SAVINGS|SYSTEM|TERMINALS?|TOTAL|TRUCK|WITH"
)
_ROW = re.compile(r".? *+\( ?\d++\) ++[-\d*]")
_SKIPS = {"0": 1, "-": 2}

Token = str | float


class Line(NamedTuple):
    """One line that the program printed."""

    text: str  # without carriage control
    skipped: int | None  # empty lines above it; None at the top of a page
    words: tuple[str, ...]  # as spelled
    tokens: tuple[Token, ...]  # as meant


class Printout(NamedTuple):
    """One run's pages. It is `whole` if it reaches the stars after the total."""

    lines: tuple[Line, ...] = ()
    foreign: tuple[str, ...] = ()  # lines in its midst that the program does not print
    whole: bool = False
    has_control: bool = False
    shifted: bool = False  # a page stood too far to the right, and was moved back
    length: int = 0  # how many records it takes, up to its closing stars

    @property
    def meaning(self) -> tuple[tuple[Token, ...], ...]:
        """Its words and values, without their spelling and spacing."""
        return tuple(line.tokens for line in self.lines)


def is_heading(line: str) -> bool:
    """Say whether a line is the first of a printout."""
    return bool(_HEADING.match(line))


def read(records: Iterable[str], realign: bool = False) -> Printout:
    """Parse one run's records. With `realign`, a page that is shifted as a whole is moved back."""
    given = list(records)
    has_control = any(re.match(r" *(1\s*PROBLEM|0 *\()", record.upper()) for record in given[:9])
    pages = [_margins(page, has_control, realign) for page in _pages(given)]
    moved = [record for page in pages for record in page]
    rest = (
        (record[:1], record[1:]) if has_control and record[:1] in "01- " else (" ", record)
        for record in moved
    )
    lines: list[Line] = []
    foreign, empty, whole, length = [], 0, False, 0
    for control, text in rest:
        length += 1
        words = _words(text)
        if not text.strip():
            empty += 1 + _SKIPS.get(control, 0)
        elif not _is_printed(text, words):
            foreign.append(text.strip())
        else:
            tokens = tuple(w if w.isalpha() or w[-1] in "*-" else float(w) for w in words)
            skipped = None if control == "1" else empty + _SKIPS.get(control, 0)
            lines.append(Line(text.rstrip(), skipped, words, tokens))
            empty = 0
            if len(lines) > 1 and "SYSTEM" in lines[-2].words:
                whole = words == ("*",) * 10
                break
    return Printout(tuple(lines), tuple(foreign), whole, has_control, moved != given, length)


def _pages(records: list[str]) -> list[list[str]]:
    """Split records into pages, by their titles."""
    pages: list[list[str]] = []
    for record in records:
        title = _TITLE.match(record)
        # The first matrix shares the heading's page.
        if not pages or (title and any("(" in line for line in pages[-1])):
            pages.append([])
        pages[-1].append(record)
    return pages


def _margins(page: list[str], has_control: bool, realign: bool) -> list[str]:
    """Remove a page's blanks before the carriage control, and with `realign` those after it."""
    if not (title := _TITLE.match(page[0])):
        return page
    outer = len(title[1]) if title[2] else 0  # blanks before the carriage control
    start = 1 if has_control else 0  # where the text begins
    page = [line[outer:] if line[:outer].isspace() else line for line in page]
    shift = title.start(4) - outer - start - _TITLE_INDENT
    printed = [line for line in page if _is_printed(line[start:], _words(line[start:]))]
    if realign and shift > 0 and all(line[start : start + shift].isspace() for line in printed):
        return [
            line[:start] + line[start + shift :] if line[start : start + shift].isspace() else line
            for line in page
        ]
    return page


@lru_cache(20_000)  # a printout is read beside one that has mostly the same lines
def _words(text: str) -> tuple[str, ...]:
    text = text.upper().translate(_MINUSES)
    # Dashes part a route's stops. Anywhere else they may be a sign.
    if "ROUTED" in text or text.lstrip().startswith("--"):
        text = re.sub(r"--|-(?![\d.])", " ", text)
    return tuple(_TOKEN.findall(text))


def _is_printed(text: str, words: tuple[str, ...]) -> bool:
    """Say whether the program may have printed this line."""
    known = all(_WORDS.fullmatch(word) for word in words if word.isalpha())
    return bool(set(words) - {"-"}) and (known or text.lstrip()[0] == "(")


def reads_as_printed(line: str) -> bool:
    """Say whether a line that stands outside any printout reads as one of the program's."""
    words = _words(line)
    is_label = sum(word.isalpha() for word in words) > 1 and _is_printed(line, words)
    return is_label or bool(_ROW.match(line))
