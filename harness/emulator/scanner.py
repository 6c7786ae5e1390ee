"""Reading through one statement, from left to right."""

import re
from collections.abc import Callable
from typing import TypeVar

from hering.decks.errors import printable
from hering.harness.emulator.fixed_form import SourceError, Text

Item = TypeVar("Item")

NAME = re.compile(r"[A-Z$][A-Z0-9$]*+")
DIGITS = re.compile(r"[0-9]++")
LARGEST_INTEGER = 2**31 - 1
_LONGEST_NAME = 6


class Scanner:
    """A place in a statement's squeezed text."""

    def __init__(self, source: Text) -> None:
        self.source, self.text, self.at = source, source.squeezed, 0

    @property
    def is_at_end(self) -> bool:
        """Whether all has been read."""
        return self.at == len(self.text)

    def error(self, cause: str, at: int | None = None) -> SourceError:
        """Return the error for this place, or for an earlier one."""
        return self.source.error(cause, self.source.raw_index(self.at if at is None else at))

    def left_out(self, what: str, at: int | None = None) -> SourceError:
        """Return the error for a part of Fortran that the emulator does not have."""
        return self.error(f"the emulator leaves out {what}.", at)

    def unexpected(self, wanted: str) -> SourceError:
        """Return the error for something else than what belongs here."""
        if self.is_at_end:
            return self.error(f"the statement ends where {wanted} belongs.")
        character = printable(self.source.raw[self.source.raw_index(self.at)])
        return self.error(f'"{character}" stands where {wanted} belongs.')

    def sees(self, text: str) -> bool:
        """Say whether this text comes next."""
        return self.text.startswith(text, self.at)

    def accept(self, text: str) -> bool:
        """Read this text if it comes next, and say whether it did."""
        if not self.sees(text):
            return False
        self.at += len(text)
        return True

    def expect(self, text: str) -> None:
        """Read this text, which must come next."""
        if not self.accept(text):
            raise self.unexpected(f'"{text}"')

    def expect_end(self) -> None:
        """Refuse anything that is left."""
        if not self.is_at_end:
            raise self.unexpected("the end of the statement")

    def match(self, pattern: re.Pattern[str]) -> str:
        """Read and return what the pattern matches here, which may be nothing."""
        match = pattern.match(self.text, self.at)
        if not match:
            return ""
        self.at = match.end()
        return match[0]

    def name(self) -> str:
        """Read a name."""
        start = self.at
        name = self.match(NAME)
        if not name:
            raise self.unexpected("a name")
        if len(name) > _LONGEST_NAME:
            raise self.error(f"the name {name[:40]} has more than six characters.", start)
        return name

    def whole_number(self, what: str = "a whole number") -> int:
        """Read an INTEGER constant without a sign."""
        start = self.at
        digits = self.match(DIGITS)
        if not digits:
            raise self.unexpected(what)
        digits = digits.lstrip("0") or "0"
        if len(digits) > len(str(LARGEST_INTEGER)) or int(digits) > LARGEST_INTEGER:
            raise self.error(f"an INTEGER is at most {LARGEST_INTEGER}.", start)
        return int(digits)

    def items(self, read_one: Callable[[], Item]) -> tuple[Item, ...]:
        """Read one or more items, with commas between them."""
        items = [read_one()]
        while self.accept(","):
            items.append(read_one())
        return tuple(items)

    def bracketed(self, read_one: Callable[[], Item]) -> tuple[Item, ...]:
        """Read a list in brackets."""
        self.expect("(")
        items = self.items(read_one)
        self.expect(")")
        return items

    def outside_brackets(self, start: int | None = None) -> str:
        """Return the text from here to the end of the enclosing brackets, with inner ones empty."""
        kept, depth = [], 0
        for character in self.text[self.at if start is None else start :]:
            if character == ")":
                depth -= 1
            if depth < 0:
                break
            if depth == 0:
                kept.append(character)
            if character == "(":
                depth += 1
        return "".join(kept)
