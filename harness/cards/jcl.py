"""OS/360 job control, read by its rules: which cards belong to which data set."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from hering.harness.cards.media import Card

_STATEMENT = re.compile(r"//(\S*) *(\S*) *(.*)")
# Operands end at the first blank outside apostrophes. A comment may follow.
_OPERANDS = re.compile(r"(?:[^ ']|'[^']*(?:'|$))*")


@dataclass
class DataSet:
    name: str  # with its step's prefix; empty for cards that no DD statement announces
    number: int  # its first card's place in the file
    step: int
    operands: str = ""
    cards: list[Card] = field(default_factory=list)
    elsewhere: bool = False  # all or part of it is not in the stream

    def keyword(self, *keys: str) -> str:
        """An operand's value, without its apostrophes."""
        pattern = rf"(?:^|,)(?:{'|'.join(keys)})=(?:'((?:[^']|'')*)'|([^,]*))"
        found = re.search(pattern, self.operands, re.IGNORECASE)
        return (found[2] or found[1] or "").replace("''", "'") if found else ""


def jobs(cards: Sequence[Card]) -> list[list[DataSet]]:
    """Each job's data sets. A file without job control is one job with one of them."""
    found: list[list[DataSet]] = [[]]
    at, step, loose = 0, 0, None
    while at < len(cards):
        card = cards[at]
        if not card.ends_file and not card.text.startswith(("//", "/*")):
            if loose is None:
                found[-1].append(loose := DataSet("", card.number, step))
            loose.cards.append(card)
            at += 1
            continue
        loose = None
        if card.ends_file or card.text.startswith(("//*", "/*")):
            if card.ends_file:
                found.append([])
            at += 1
            continue
        name, operation, operands, at = _statement(cards, at)
        if operation == "JOB" or not (name or operation):
            found.append([])
        step += operation == "EXEC"
        if operation == "DD":
            own = DataSet(name, card.number, step, operands)
            at = _take_data(own, cards, at)
            if name or not found[-1]:
                found[-1].append(own)
            else:
                # A DD without a name adds to the one before.
                found[-1][-1].cards += own.cards
                found[-1][-1].elsewhere |= own.elsewhere
    return found


def _statement(cards: Sequence[Card], at: int) -> tuple[str, str, str, int]:
    """The name, operation and operands, and where the next statement starts."""
    parts = _STATEMENT.match(cards[at].text[:71])
    assert parts
    name, operation, rest = parts.groups()
    operands = ""
    while True:
        found = _OPERANDS.match(operands + rest)
        assert found
        operands, marked = found[0], cards[at].text[71] != " "
        quoted = operands.count("'") % 2
        goes_on = quoted or operands.endswith(",")
        at += 1
        while goes_on and at < len(cards) and cards[at].text.startswith("//*"):
            at += 1
        if (
            not (goes_on or marked)
            or at == len(cards)
            or not re.match(r"// +\S", cards[at].text[:71])
        ):
            return name.upper(), operation.upper(), operands, at
        # A mark in column 72 after whole operands continues only the comment.
        rest = cards[at].text[2:71].lstrip() if goes_on else ""


def _take_data(data_set: DataSet, cards: Sequence[Card], at: int) -> int:
    kind = data_set.operands.upper().partition(",")[0]
    if kind not in ("*", "DATA"):
        data_set.elsewhere = True
        return at
    delimiter = data_set.keyword("DLM").replace("&&", "&", data_set.keyword("DLM") != "&&")
    while at < len(cards) and not cards[at].ends_file:
        if cards[at].text.startswith(delimiter or "/*"):
            return at + 1
        if kind == "*" and not delimiter and cards[at].text.startswith("//"):
            break
        data_set.cards.append(cards[at])
        at += 1
    return at
