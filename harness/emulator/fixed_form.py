"""Card images to the text of statements: comments, labels and continuation cards."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from hering.decks.errors import Finding, InputError, plural, printable
from hering.harness.cards.media import Card

FIRST_COLUMN, LAST_COLUMN = 7, 72
_WIDTH = LAST_COLUMN - FIRST_COLUMN + 1
_SEQUENCE_NUMBER = re.compile(r"[A-Za-z ]*+[\d ]*\d\d")


class SourceError(InputError):
    """A program that cannot be run. `cause` is the message without its place."""

    def __init__(self, file: str, card: Card, column: int, cause: str) -> None:
        shown = printable(card.text[:100]).rstrip()
        message = f"card {card.number}, column {column}: {cause}"
        finding = Finding("source", message, f"    {shown}\n    {'^':>{column}}")
        super().__init__(f"{file}: {finding}", [finding])
        self.file, self.card, self.column, self.cause = file, card, column, cause

    def __reduce__(self) -> tuple[type["SourceError"], tuple[str, Card, int, str]]:
        """Let it be pickled. A pool hangs on an error that cannot come back from a worker."""
        return SourceError, (self.file, self.card, self.column, self.cause)


@dataclass(eq=False)
class Text:
    """One statement as it stands on its cards."""

    file: str
    label: int | None
    cards: list[Card]
    comments: tuple[Card, ...]  # the comment cards above it
    overflowing: list[Card] = field(default_factory=list)  # whose text goes on past column 72

    @property
    def number(self) -> int:
        """Its first card's place in the file."""
        return self.cards[0].number

    @property
    def lines(self) -> tuple[str, ...]:
        """Its cards, as far as a compiler reads them."""
        return tuple(card.text[:LAST_COLUMN].rstrip() for card in self.cards)

    @cached_property
    def raw(self) -> str:
        """Columns 7 to 72 of each card, joined."""
        return "".join(card.text[FIRST_COLUMN - 1 : LAST_COLUMN] for card in self.cards)

    @cached_property
    def squeezed(self) -> str:
        """The same in capitals and without blanks, which mean nothing outside a FORMAT."""
        return self.raw.replace(" ", "").encode("ascii", "replace").decode().upper()

    def raw_index(self, squeezed_index: int) -> int:
        """Return where a character of the squeezed text stands in the raw one."""
        visible = [at for at, character in enumerate(self.raw) if character != " "]
        if squeezed_index < len(visible):
            return visible[squeezed_index]
        return len(self.raw.rstrip())

    def error(self, cause: str, raw_index: int | None = None) -> SourceError:
        """Return the error for a place in the raw text, by default the statement's start."""
        if raw_index is None:
            raw_index = self.raw_index(0)
        row = min(raw_index // _WIDTH, len(self.cards) - 1)
        for card in self.overflowing[:1]:
            cause += f" {_not_read(card)}"
        column = FIRST_COLUMN + raw_index - row * _WIDTH
        return SourceError(self.file, self.cards[row], column, cause)


def _not_read(card: Card) -> str:
    lost = printable(card.text[LAST_COLUMN:].strip()[:40])
    return f'Text beyond column 72 is not read, and card {card.number} has "{lost}" there.'


def statements(file: str, cards: Sequence[Card]) -> Iterator[Text]:
    """Yield the statements on these cards. Raises SourceError."""
    is_numbered = 2 * sum(bool(card.text[LAST_COLUMN:80].strip()) for card in cards) > len(cards)
    current: Text | None = None
    comments: list[Card] = []
    for card in cards:
        if card.holds_no_statement:
            comments.append(card)
            continue
        label = _label(file, card)
        if card.text[5] in " 0":
            if current:
                yield current
            current = Text(file, label, [], tuple(comments))
            comments = []
        elif current is None:
            cause = "column 6 marks a continuation card, and no statement stands before it."
            raise SourceError(file, card, 6, cause)
        elif label is not None:
            cause = "column 6 marks a continuation card, which cannot have a statement number."
            raise SourceError(file, card, 6, f"{cause} A statement begins in column 7.")
        current.cards.append(card)
        if _overflows(file, card, is_numbered):
            current.overflowing.append(card)
    if current:
        yield current


def _label(file: str, card: Card) -> int | None:
    """Return the statement number in columns 1 to 5, if there is one."""
    if wrong := re.search(r"[^0-9 ]", card.text[:5]):
        cause = (
            "columns 1 to 5 are for the statement's number. A statement begins in column 7, "
            "and a comment has C in column 1."
        )
        raise SourceError(file, card, wrong.end(), cause)
    digits = card.text[:5].replace(" ", "")
    if not digits:
        return None
    if not int(digits):
        raise SourceError(file, card, 5, "a statement's number cannot be zero.")
    return int(digits)


def _overflows(file: str, card: Card, is_numbered: bool) -> bool:
    """Say whether what stands beyond column 72 may be a part of the statement."""
    beyond = card.text[LAST_COLUMN:].rstrip()
    if beyond and card.tab:
        cause = f"a tab in column {card.tab} leaves in doubt where column 72 is. Put blanks for it."
        raise SourceError(file, card, LAST_COLUMN + 1, cause)
    if len(beyond) > 80 - LAST_COLUMN:
        return True
    return bool(beyond) and not is_numbered and not _SEQUENCE_NUMBER.fullmatch(beyond)


def overflow_warnings(texts: Sequence[Text]) -> list[Finding]:
    """Return a warning if statements that could be read go on past column 72."""
    cards = [card for text in texts for card in text.overflowing]
    if not cards:
        return []
    message = _not_read(cards[0])
    if len(cards) > 1:
        message += f" It is so on {plural(len(cards), 'card')} in all."
    return [Finding("column-73", message)]
