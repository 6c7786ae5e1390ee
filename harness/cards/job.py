"""Finding the data cards among job control, Fortran source and titles."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NoReturn

from hering.decks.errors import InputError, printable
from hering.harness.cards import jcl
from hering.harness.cards.jcl import DataSet
from hering.harness.cards.media import Card

_UNIT_1 = "FT01F001"
_ENTRY = re.compile(r"\$(ENTRY|DATA)\b", re.IGNORECASE)
_MONITOR = re.compile(r"\$(JOB|ENTRY|DATA|STOP|IBSYS|END)", re.IGNORECASE)
_END = re.compile(r" {6,}END *", re.IGNORECASE)
_CONTROL = re.compile(r"( {9}\d| {8}\d\d| {7}\d{3}){4}")
_NUMBER = re.compile(r"[-+&]?(\d+\.?\d*|\.\d*)")
_NEAR_NUMBER = re.compile(r"[-+&]?[\d.OoIl]+|[\d.]+\D[\d.]*|\D[\d.]+")


def data_runs(name: str, cards: Sequence[Card]) -> list[list[Card]]:
    """The runs of cards that the program would have been given to read."""
    runs = []
    for job in jcl.jobs(cards):
        # The compiler and the linkage editor have their own input.
        job = [each for each in job if not each.name.startswith(("FORT.", "LKED."))]
        runs += _unit_1(name, job) or _entries(job) or _likeliest(name, job)
    return [run for run in map(_after_source, runs) if any(map(holds_numbers, run))]


def _named(job: list[DataSet], name: str) -> list[DataSet]:
    return [each for each in job if each.name.rpartition(".")[2] == name]


def _unit_1(name: str, job: list[DataSet]) -> list[list[Card]]:
    """One run for each step that has the unit."""
    units = _named(job, _UNIT_1)
    for earlier, later in pairwise(units):
        if (earlier.step, earlier.name) == (later.step, later.name):
            _refuse_to_choose(name, [earlier, later])
    # A procedure's own DD statement gives way to one in the stream.
    units = [unit for unit in units if unit.cards] or units
    runs = []
    for unit in units:
        if (source := _source_of(unit, job)).elsewhere:
            raise InputError(
                f"{name}: card {unit.number}: the data of unit 1 ({_UNIT_1}) is not all in this "
                f"file. Put the deck after {_UNIT_1} DD *."
            )
        runs.append(source.cards)
    return runs


def _source_of(unit: DataSet, job: list[DataSet]) -> DataSet:
    """Follow DDNAME=, or a data set that an earlier step copied from the stream."""
    if unit.cards:
        return unit
    if other := unit.keyword("DDNAME").upper():
        later = _named(job, other) + (_named(job, "") if other == "SYSIN" else [])
        return next((each for each in later if each.number > unit.number), unit)
    stored = unit.keyword("DSN", "DSNAME")
    for written in reversed(_named(job, "SYSUT2")):
        if stored and written.keyword("DSN", "DSNAME") == stored and written.step < unit.step:
            return next((each for each in _named(job, "SYSUT1") if each.step == written.step), unit)
    return unit


def _entries(job: list[DataSet]) -> list[list[Card]]:
    """WATFOR's data, in a batch of one or more of its jobs."""
    return [
        run
        for each in job
        for opener, run in _monitored(each.cards)
        if _ENTRY.match(opener) and not all(card.blank for card in run)
    ]


def _monitored(cards: list[Card]) -> list[tuple[str, list[Card]]]:
    runs: list[tuple[str, list[Card]]] = [("", [])]
    for card in cards:
        if _MONITOR.match(card.text):
            runs.append((card.text, []))
        else:
            runs[-1][1].append(card)
    return runs


def _likeliest(name: str, job: list[DataSet]) -> list[list[Card]]:
    """Without unit 1: the one data set that holds a deck, or the program's step's own."""
    candidates = []
    for each in job:
        runs = [
            _after_source(run)
            for opener, run in _monitored(each.cards)
            if opener[:4].upper() != "$JOB"
        ]
        cards = [card for run in runs for card in run]
        # A data set with job control in it is some other job's text.
        if any(map(holds_numbers, cards)) and not any(c.text.startswith("//") for c in cards):
            is_the_steps = each.name.startswith("GO.") or each.name == "SYSIN"
            candidates.append(((any(map(is_control, cards)), is_the_steps), each, runs))
    best = max((rank for rank, _, _ in candidates), default=None)
    tied = [(each, runs) for rank, each, runs in candidates if rank == best]
    if tied[1:] and any(each.name for each, _ in tied):
        _refuse_to_choose(name, [each for each, _ in tied])
    return [run for _, runs in tied for run in runs]


def _refuse_to_choose(name: str, candidates: list[DataSet]) -> NoReturn:
    listed = ", ".join(
        f"{printable(each.name) or 'the cards without a DD'} (card {each.number})"
        for each in candidates[:10]
    )
    raise InputError(
        f"{name}: several data sets could be the deck: {listed}. Name just one of them {_UNIT_1}."
    )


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
