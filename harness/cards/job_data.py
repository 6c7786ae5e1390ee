"""Finding the data cards among job control, Fortran source and titles."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NoReturn

from hering.decks.errors import InputError, printable
from hering.decks.parts import PROBLEM, SET_ASIDE, Part
from hering.harness.cards import fields, jcl
from hering.harness.cards.jcl import DataSet
from hering.harness.cards.media import Card

_UNIT_1 = "FT01F001"
_ENTRY = re.compile(r"\$(ENTRY|DATA)\b", re.IGNORECASE)
_MONITOR = re.compile(r"\$(JOB|ENTRY|DATA|STOP|IBSYS|END)", re.IGNORECASE)
_MOST_COUNT = 9_999  # six-column numbers, read as ten-column fields, give far more
_FEWEST_DATA_CARDS = 3  # the trucks, a terminal and a demand
_NUMBER = re.compile(r"[-+&]?(\d++\.?\d*+|\.\d*+)")
_NEAR_NUMBER = re.compile(r"[-+&]?[\d.OoIl]++|[\d.]++\D[\d.]*+|\D[\d.]++")


def data_runs(name: str, cards: Sequence[Card]) -> tuple[list[list[Card]], list[Part]]:
    """Return the runs of cards that the program would be given, and a part for all other data."""
    runs, parts = [], list[Part]()
    try:
        for job in jcl.jobs(cards):
            # The compiler and the linkage editor have their own input.
            live = [e for e in job if not (e.idle or e.name.startswith(("FORT.", "LKED.")))]
            given = _unit_1(name, live, parts) or _entries(live) or _likeliest(name, live)
            own = [run for run in map(after_source, given) if any(map(holds_numbers, run))]
            runs += own
            seen = {card.number for run in own for card in run}
            for data_set in sorted(job, key=lambda each: not each.is_from_procedure):
                for opener, run in monitored(data_set.cards):
                    if unread := [c for c in run if c.number not in seen and not c.blank]:
                        parts.append(_unread(name, data_set, unread, opener))
                        seen |= {card.number for card in unread}
    except jcl.NotFollowedError as error:
        raise InputError(f"{name}: {error}") from None
    return runs, parts


def _unread(name: str, data_set: DataSet, cards: list[Card], opener: str) -> Part:
    """Return the part for cards that the program is not given. `opener` is a WATFOR card."""
    part = Part(name, "cards", SET_ASIDE, card=cards[0].number)
    is_for_unit_1 = data_set.ddname == _UNIT_1 or _ENTRY.match(opener)
    if not (may_be_deck(cards) or (is_for_unit_1 and not is_end_card(cards[-1]))):
        return replace(part, reason="these cards are no deck.", foreign=True)
    if data_set.idle:
        return replace(part, reason=data_set.idle)
    if is_for_unit_1:
        reason = "the program would be given these cards, and they are no deck."
    elif opener:
        reason = "these cards may be a deck, but no $ENTRY card stands before them."
    elif data_set.name:
        return replace(part, reason=f"{printable(data_set.name)} is not the data of unit 1.")
    else:
        reason = (
            f"these cards may be a deck, but they are not run. A card that begins with // or /* "
            f"ends the data of {_UNIT_1}."
        )
    return replace(part, state=PROBLEM, reason=reason)


def _named(job: list[DataSet], name: str) -> list[DataSet]:
    return [each for each in job if each.ddname == name]


def _unit_1(name: str, job: list[DataSet], parts: list[Part]) -> list[list[Card]]:
    """Return the cards of unit 1, for each step that has it. A step without adds to `parts`."""
    units = sorted(_named(job, _UNIT_1), key=lambda unit: unit.step)
    for earlier, later in pairwise(units):
        if (earlier.step, earlier.name) == (later.step, later.name):
            _refuse_to_choose(name, [earlier, later])
    sources = [source_of(unit, job) for unit in units]
    runs = []
    for unit, source in zip(units, sources, strict=True):
        elsewhere = (
            f"the data of unit 1 ({_UNIT_1}) is not all in this file. Put the deck after "
            f"{_UNIT_1} DD *."
        )
        if source.elsewhere and (source.cards or not any(each.cards for each in sources)):
            raise InputError(f"{name}: card {unit.number}: {elsewhere}")
        if source.elsewhere and not source.operands.upper().startswith(("DUMMY", "DDNAME=")):
            parts.append(Part(name, "cards", PROBLEM, elsewhere, unit.number))
        elif not source.cards:
            parts.append(Part(name, "cards", SET_ASIDE, "this step gets no cards.", unit.number))
        runs.append(source.cards)
    return runs


def source_of(unit: DataSet, job: list[DataSet]) -> DataSet:
    """Follow DDNAME=, or a data set that earlier steps copied from the stream."""
    if unit.cards:
        return unit
    if other := unit.keyword("DDNAME").upper():
        later = _named(job, other) + (_named(job, "") if other == "SYSIN" else [])
        later = [each for each in later if each.shares_step(unit) and each.number > unit.number]
        return next(iter(later), unit)
    if not (stored := unit.keyword("DSN", "DSNAME")):
        return unit
    cards: list[Card] = []
    for written in sorted(job, key=lambda each: -each.step):
        named = written.keyword("DSN", "DSNAME")
        is_alias = written.ddname == "SYSUT2" and named.startswith("*.")
        is_read = written.ddname in (_UNIT_1, "SYSUT1")
        if written.step >= unit.step or is_read or not (named == stored or is_alias):
            continue
        status = re.search(r"DISP=\(?(\w*)", written.operands.upper())
        if cards and written.ddname != "SYSUT2" and (not status or status[1] in ("", "NEW")):
            return replace(unit, cards=cards, elsewhere=False)  # it only made the data set
        cards = _copied(written, job) + cards
        if not (status and status[1] == "MOD"):
            return replace(unit, cards=cards, elsewhere=False)
    # DISP=MOD makes a temporary data set. It adds to any other, whose start is not in the file.
    return replace(unit, cards=cards, elsewhere=not (cards and stored.startswith("&&")))


def _copied(written: DataSet, job: list[DataSet]) -> list[Card]:
    """Return the cards that a step copies to a data set. Raises NotFollowedError."""
    step = [each for each in job if each.shares_step(written)]
    named = written.keyword("DSN", "DSNAME")
    originals = _named(step, "SYSUT1")
    if written.doubt:
        raise jcl.NotFollowedError(*written.doubt)
    is_symbol = written.is_from_procedure and re.search(r"(?<!&)&(?!&)", named)
    if written.ddname != "SYSUT2" or is_symbol or named.startswith("*.") or not originals:
        raise jcl.NotFollowedError(written.number, f"the DD statement {written.name}")
    for editing in (each for each in _named(step, "SYSIN") if each.cards):
        raise jcl.NotFollowedError(editing.number, "the editing that SYSIN asks for")
    if originals[0].elsewhere:
        raise jcl.NotFollowedError(originals[0].number, "SYSUT1, which is not all in this file,")
    return originals[0].cards


def _entries(job: list[DataSet]) -> list[list[Card]]:
    """Return the cards after each of WATFOR's $ENTRY cards."""
    return [
        run
        for each in job
        for opener, run in monitored(each.cards)
        if _ENTRY.match(opener) and not all(card.blank for card in run)
    ]


def is_monitor_card(card: Card) -> bool:
    """Say whether this is one of WATFOR's own cards, such as $JOB."""
    return bool(_MONITOR.match(card.text))


def is_end_card(card: Card) -> bool:
    """Say whether this is the END of a routine."""
    return card.text[:72].replace(" ", "").upper() == "END" and card.text[:6].isspace()


def monitored(cards: list[Card]) -> list[tuple[str, list[Card]]]:
    """Split cards at WATFOR's own. Return each of those, with the cards that follow it."""
    runs: list[tuple[str, list[Card]]] = [("", [])]
    for card in cards:
        if is_monitor_card(card):
            runs.append((card.text, []))
        else:
            runs[-1][1].append(card)
    return runs


def _likeliest(name: str, job: list[DataSet]) -> list[list[Card]]:
    """Return the one data set that holds a deck, preferring the program's own step."""
    candidates = []
    for each in job:
        runs = [
            after_source(run)
            for opener, run in monitored(each.cards)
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


def after_source(run: list[Card]) -> list[Card]:
    """Return the cards that follow a program's last END, or all if there is no program."""
    ends = [at for at, card in enumerate(run) if is_end_card(card)]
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


def may_be_deck(cards: Sequence[Card]) -> bool:
    """Say whether these cards have a control card, or the numbers that a deck has besides."""
    numbers = [card for card in cards if holds_numbers(card)]
    # A mistyped control card still has its four words, and no decimal point.
    heads = (card for card in numbers if "." not in card.text[:40] and card.text[:4].isspace())
    is_headed = any(
        len(card.text[:40].split()) == 4 and card.text[40:72].isspace() for card in heads
    )
    return is_headed or len(numbers) >= _FEWEST_DATA_CARDS or any(map(is_control, cards))


def is_title(card: Card) -> bool:
    """Say whether a card has words, where data cards have only numbers."""
    return bool(re.search(r"[^\W\d]{3}", card.text[:72])) and not holds_numbers(card)
