"""Finding the data cards among job control, Fortran source and titles."""

import re
from collections.abc import Sequence

from hering.harness.cards.media import Card

_DATA_DD = re.compile(r"//(\S*) +DD +(\*|DATA)", re.IGNORECASE)
_JOB = re.compile(r"//\S* +JOB\b", re.IGNORECASE)
_ENTRY = re.compile(r"\$(ENTRY|DATA)\b", re.IGNORECASE)
_JOB_CONTROL = re.compile(r"//|/\*|\$(JOB|ENTRY|DATA|STOP|IBSYS|END)", re.IGNORECASE)
_END = re.compile(r" {6,}END *", re.IGNORECASE)
_CONTROL = re.compile(r"( {9}\d| {8}\d\d| {7}\d{3}){4}")
_NUMBER = re.compile(r"[-+&]?(\d+\.?\d*|\.\d*)")
_NEAR_NUMBER = re.compile(r"[-+&]?[\d.OoIl]+|[\d.]+\D[\d.]*|\D[\d.]+")


def data_runs(cards: Sequence[Card]) -> list[list[Card]]:
    """The runs of cards that the program would have been given to read."""
    jobs: list[list[tuple[str, list[Card]]]] = [[("", [])]]
    for card in cards:
        if _JOB.match(card.text):
            jobs.append([])
        if _JOB_CONTROL.match(card.text):
            jobs[-1].append((card.text, []))
        else:
            jobs[-1][-1][1].append(card)
    runs = []
    for job in jobs:
        filled = [(_rank(opener), run) for opener, run in job if not all(c.blank for c in run)]
        best = max((rank for rank, _ in filled), default=0)
        runs += [_after_source(run) for rank, run in filled if rank == best >= 0]
    return [run for run in runs if any(map(holds_numbers, run))]


def _rank(opener: str) -> int:
    """How surely the cards after this one are unit 1's. Below zero: they are not."""
    if _ENTRY.match(opener):
        return 2
    if dataset := _DATA_DD.match(opener):
        name = dataset[1].upper()
        if name.endswith("FT01F001"):
            return 3
        return 1 if name.startswith("GO.") else 0 if "." not in name else -1
    return -1 if opener.upper().startswith("$JOB") else 0


def _after_source(run: list[Card]) -> list[Card]:
    ends = [at for at, card in enumerate(run) if _END.fullmatch(card.text[:72])]
    # An END after the data is no end of a program: it is reported as a card left over.
    if ends and not any(map(is_control, run[: ends[-1]])):
        return run[ends[-1] + 1 :]
    return run


def is_control(card: Card) -> bool:
    """Four whole numbers, each at the right of its ten columns."""
    return bool(_CONTROL.match(card.text))


def holds_numbers(card: Card) -> bool:
    """Tells a data card, even a mistyped one, from a title."""
    words = re.findall(r"[^\s,;]+", card.text[:40])
    if all(map(_NUMBER.fullmatch, words)):
        return len(words) > 1 or "." in card.text[:40]
    near = sum(bool(_NEAR_NUMBER.fullmatch(word)) for word in words)
    return near >= 3 and near > 0.7 * len(words)


def is_title(card: Card) -> bool:
    """Words, where data cards have only numbers."""
    return bool(re.search(r"[^\W\d]{3}", card.text[:72])) and not holds_numbers(card)


def in_os360_job(cards: Sequence[str]) -> list[str]:
    head = ["//HERING   JOB", "//GO       EXEC PGM=HERING", "//GO.FT03F001 DD SYSOUT=A"]
    return [card.ljust(80) for card in (*head, "//GO.FT01F001 DD *", *cards, "/*", "//")]


def in_watfor_job(cards: Sequence[str]) -> list[str]:
    return [card.ljust(80) for card in ("$JOB           HERING", "$ENTRY", *cards, "$STOP")]
