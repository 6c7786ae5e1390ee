"""Reading a FORMAT's list into its edits."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from hering.decks.errors import printable

MOST_COUNT = 255  # of a width or a repeat, as in IBM's compiler
MOST_EDITS = 20_000  # once repeats are written out

_NUMBER = re.compile(r" *+[0-9][0-9 ]*+")
_TEXT = re.compile(r"(?:[^']|'')*+'")
_LEFT_OUT = {
    "A": "A fields, for it has no character data",
    "D": "D fields, for it has no DOUBLE PRECISION",
    "G": "G fields",
    "P": "scale factors",
    "-": "scale factors",
    "T": "the T edit",
    "Z": "Z fields",
}


class FormatError(ValueError):
    """A list that cannot be read. `at` is the index of the place."""

    def __init__(self, cause: str, at: int) -> None:
        super().__init__(cause)
        self.at = at


class Edit(NamedTuple):
    """One edit: a field (I, F, E or L), text (H), blanks (X) or the end of a record (/)."""

    letter: str
    width: int = 0
    decimals: int = 0
    text: str = ""

    @property
    def is_field(self) -> bool:
        """Whether it takes a value."""
        return self.letter in "IFEL"

    def __str__(self) -> str:
        if self.letter in "FE":
            return f"{self.letter}{self.width}.{self.decimals}"
        return f"{self.letter}{self.width}"


@dataclass(frozen=True, eq=False)
class Format:
    """A FORMAT's edits, with repeats written out."""

    edits: tuple[Edit, ...]
    restart: int  # the edit at which it goes on, in a new record, when values are left


def parse(text: str) -> Format:
    """Read a list with its brackets. Raises FormatError."""
    return _Parser(text).format()


class _Parser:
    """A place in the list. Blanks count only within text."""

    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0
        self._edits: list[Edit] = []
        self._groups: list[tuple[int, int]] = []  # that are open: the first edit, and the repeats
        self._restart = 0

    def format(self) -> Format:
        if self._next() != "(":
            raise self._error('a FORMAT begins with "(".')
        while self._item():
            pass
        if self._next():
            raise self._error("something stands after the FORMAT's closing bracket.")
        return Format(tuple(self._edits), self._restart)

    def _error(self, cause: str) -> FormatError:
        """Return the error for the character that was read last."""
        return FormatError(cause, max(self._at - 1, 0))

    def _next(self) -> str:
        """Read the next character that is no blank. At the end there is none."""
        while self._at < len(self._text):
            self._at += 1
            if self._text[self._at - 1] != " ":
                return self._text[self._at - 1].upper()
        self._at = len(self._text.rstrip())
        return ""

    def _number(self, least: int = 1) -> int | None:
        match = _NUMBER.match(self._text, self._at)
        if not match:
            return None
        self._at += len(match[0].rstrip())
        number = int(match[0].replace(" ", "").lstrip("0")[:9] or "0")
        if not least <= number <= MOST_COUNT:
            raise self._error(f"a width or a count in a FORMAT is {least} to {MOST_COUNT}.")
        return number

    def _item(self) -> bool:
        """Read an edit, a bracket or a comma. Return False at the last bracket."""
        count = self._number()
        letter = self._next()
        if count and letter in (",", ")", "'", "/"):
            raise self._error(f'the count {count} stands before "{letter}", and repeats nothing.')
        if letter == ")":
            return self._close_group()
        if letter == "(":
            self._groups.append((len(self._edits), count or 1))
        elif letter in ("I", "F", "E", "L"):
            self._add([self._field(letter)], count or 1)
        elif letter != ",":
            self._add([self._without_value(letter, count)], 1)
        return True

    def _add(self, edits: list[Edit], times: int) -> None:
        if len(self._edits) + len(edits) * times > MOST_EDITS:
            raise self._error(f"with its repeats, this FORMAT has more than {MOST_EDITS:,} edits.")
        self._edits += edits * times

    def _close_group(self) -> bool:
        if not self._groups:
            return False
        self._restart, repeats = self._groups.pop()
        self._add(self._edits[self._restart :], repeats - 1)
        return True

    def _field(self, letter: str) -> Edit:
        width = self._number()
        if width is None:
            raise self._error(f"{letter} needs a width, as in {letter}6.")
        if letter in "IL":
            return Edit(letter, width)
        decimals = self._number(least=0) if self._next() == "." else None
        if decimals is None:
            raise self._error(f"{letter}{width} needs its decimals, as in {letter}{width}.2.")
        return Edit(letter, width, decimals)

    def _without_value(self, letter: str, count: int | None) -> Edit:
        if letter == "/":
            return Edit("/")
        if letter == "'":
            return self._quoted()
        if letter in ("H", "X") and count is None:
            raise self._error(f"{letter} needs a count before it, as in 1{letter}.")
        if letter == "X" and count:
            return Edit("X", count)
        if letter == "H" and count:
            self._at += count
            return Edit("H", count, text=self._text[self._at - count : self._at])
        if letter in _LEFT_OUT:
            raise self._error(f"the emulator leaves out {_LEFT_OUT[letter]}.")
        if not letter:
            raise self._error("the FORMAT lacks a closing bracket. Check the count before each H.")
        raise self._error(f'"{printable(letter)}" is no edit. Check the count before each H.')

    def _quoted(self) -> Edit:
        match = _TEXT.match(self._text, self._at)
        if not match:
            raise self._error("this text lacks its closing apostrophe.")
        self._at = match.end()
        text = match[0][:-1].replace("''", "'")
        return Edit("H", len(text), text=text)
