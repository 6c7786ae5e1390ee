"""Finding the data cards among job control, Fortran source and titles."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NoReturn

from hering.decks.errors import Finding, InputError, printable
from hering.harness.cards import fields, jcl
from hering.harness.cards.jcl import DataSet
from hering.harness.cards.media import Card

_UNIT_1 = "FT01F001"
_ENTRY = re.compile(r"\$(ENTRY|DATA)\b", re.IGNORECASE)
_MONITOR = re.compile(r"\$(JOB|ENTRY|DATA|STOP|IBSYS|END)", re.IGNORECASE)
_END = re.compile(r" {6,}END *", re.IGNORECASE)
_MOST_COUNT = 9_999  # six-column numbers, read as ten-column fields, give far more
_NUMBER = re.compile(r"[-+&]?(\d+\.?\d*|\.\d*)")
_NEAR_NUMBER = re.compile(r"[-+&]?[\d.OoIl]+|[\d.]+\D[\d.]*|\D[\d.]+")


def data_runs(name: str, cards: Sequence[Card], warnings: list[Finding]) -> list[list[Card]]:
    """Return the runs of cards that the program would have been given to read.

    A warning is added to `warnings` for data that the system would have passed over.
    """
    runs = []
    for job in jcl.jobs(cards):
        for flushed in (each for each in job if each.is_flushed and each.cards):
            message = (
                f"card {flushed.number}: this data stands after the card // that ends the job, "
                "so it is not run. Remove that card, or put a JOB card after it."
            )
            warnings.append(Finding("after-job", message))
        # The compiler and the linkage editor have their own input.
        job = [each for each in job if not each.name.startswith(("FORT.", "LKED."))]
        job = [each for each in job if not each.is_flushed]
        runs += _unit_1(name, job) or _entries(job) or _likeliest(name, job)
    return [run for run in map(_after_source, runs) if any(map(holds_numbers, run))]


def _named(job: list[DataSet], name: str) -> list[DataSet]:
    return [each for each in job if each.name.rpartition(".")[2] == name]


def _unit_1(name: str, job: list[DataSet]) -> list[list[Card]]:
    """Return the cards of Fortran's unit 1, for each step that has the unit."""
    units = _named(job, _UNIT_1)
    # A procedure's own DD statement gives way to one in the stream.
    overridden = {unit.step for unit in units if not unit.is_from_procedure}
    units = [unit for unit in units if not (unit.is_from_procedure and unit.step in overridden)]
    for earlier, later in pairwise(units):
        if (earlier.step, earlier.name) == (later.step, later.name):
            _refuse_to_choose(name, [earlier, later])
    # A step that is given no cards is passed over, if another step has some.
    units = [unit for unit in units if _source_of(unit, job).cards] or units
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
        later = [each for each in later if each.step == unit.step and each.number > unit.number]
        # The stream's data set comes before the procedure's, which it overrides.
        return min(later, key=lambda each: each.is_from_procedure, default=unit)
    stored = unit.keyword("DSN", "DSNAME")
    for written in reversed(_named(job, "SYSUT2")):
        if stored and written.keyword("DSN", "DSNAME") == stored and written.step < unit.step:
            return next((each for each in _named(job, "SYSUT1") if each.step == written.step), unit)
    return unit


def _entries(job: list[DataSet]) -> list[list[Card]]:
    """Return the cards after each of WATFOR's $ENTRY cards."""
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
    """Return the one data set that holds a deck, preferring the program's own step."""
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
    if len(tied) > 1 and any(each.name for each, _ in tied):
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


def control_counts(card: Card) -> tuple[int, int, int] | None:
    """Return the points, terminals and truck sizes on a control card, or None for another card."""
    if fields.integer(card.text[30:40], force=True) is None:
        return None
    counts = []
    for start in (0, 10, 20):
        text = card.text[start : start + 10]
        value = fields.integer(text, force=True)
        if value is None or abs(value) > _MOST_COUNT or (value < 1 and text.endswith(" ")):
            return None
        counts.append(value)
    return counts[0], counts[1], counts[2]


def is_control(card: Card) -> bool:
    """Say whether the field reader finds a deck's counts on this card."""
    return control_counts(card) is not None


def is_well_placed(card: Card) -> bool:
    """Say whether this is a control card whose four numbers all end in their last columns."""
    return is_control(card) and " " not in card.text[9:40:10]


def holds_numbers(card: Card) -> bool:
    """Say whether this is a data card, even a mistyped one, and not a title."""
    words = re.findall(r"[^\s,;]+", card.text[:40])
    if all(map(_NUMBER.fullmatch, words)):
        return len(words) > 1 or "." in card.text[:40]
    near = sum(bool(_NEAR_NUMBER.fullmatch(word)) for word in words)
    return near >= 3 and near > 0.7 * len(words)


def is_title(card: Card) -> bool:
    """Say whether a card has words, where data cards have only numbers."""
    return bool(re.search(r"[^\W\d]{3}", card.text[:72])) and not holds_numbers(card)
