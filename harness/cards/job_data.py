"""Finding the data cards among job control, Fortran source and titles."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, NoReturn

from hering.decks.errors import InputError, printable
from hering.decks.parts import Part, Reason, part
from hering.harness.cards import fields, jcl
from hering.harness.cards.jcl import DataSet
from hering.harness.cards.media import Card

_UNIT_1 = "FT01F001"
_ELSEWHERE = (
    f"the data of unit 1 ({_UNIT_1}) is not all in this file. Put the deck after {_UNIT_1} DD *."
)
_ENTRY = re.compile(r"\$(ENTRY|DATA)\b", re.IGNORECASE)
_MONITOR = re.compile(r"\$(JOB|ENTRY|DATA|STOP|IBSYS|END)", re.IGNORECASE)
_MOST_COUNT = 9_999  # six-column numbers, read as ten-column fields, give far more
_FEWEST_DATA_CARDS = 3  # the trucks, a terminal and a demand
_NUMBER = re.compile(r"[-+&]?(\d++\.?\d*+|\.\d*+)")
_NEAR_NUMBER = re.compile(r"[-+&]?[\d.OoIl]++|[\d.]++\D[\d.]*+|\D[\d.]++")


def data_runs(name: str, cards: Sequence[Card]) -> tuple[list[list[Card]], list[Part]]:
    """Return the runs of cards that the program would be given, and a part for all other data."""
    runs: list[list[Card]] = []
    parts: list[Part] = []
    try:
        for job in jcl.jobs(cards):
            job_runs = _runs_of(name, job, parts)
            runs += job_runs
            parts += _unread_parts(name, job, job_runs)
    except jcl.NotFollowedError as error:
        raise InputError(f"{name}: {error}") from None
    return runs, parts


def _runs_of(name: str, job: list[DataSet], parts: list[Part]) -> list[list[Card]]:
    """Return the data of one job: that of unit 1, or else WATFOR's, or else the likeliest."""
    # The compiler and the linkage editor have their own input.
    data_sets = [
        each for each in job if not each.idle and not each.name.startswith(("FORT.", "LKED."))
    ]
    candidates = _unit_1(name, data_sets, parts)
    if not candidates:
        candidates = _entries(data_sets)
    if not candidates:
        candidates = _likeliest(name, data_sets)
    runs = [after_source(candidate) for candidate in candidates]
    return [run for run in runs if any(map(holds_numbers, run))]


def _unread_parts(name: str, job: list[DataSet], runs: list[list[Card]]) -> list[Part]:
    """Return a part for each stretch of a job's cards that is in none of its runs."""
    parts = []
    accounted = {card.number for run in runs for card in run}
    # A procedure's cards stand in its definition and in each call. The call decides.
    called = [each for each in job if each.is_from_procedure]
    others = [each for each in job if not each.is_from_procedure]
    for data_set in called + others:
        for opener, cards in monitored(data_set.cards):
            unread = [card for card in cards if card.number not in accounted and not card.blank]
            if unread:
                why, message = _why_unread(data_set, unread, opener)
                parts.append(part(name, "cards", why, message, card=unread[0].number))
                accounted.update(card.number for card in unread)
    return parts


def _why_unread(data_set: DataSet, cards: list[Card], opener: str) -> tuple[Reason, str]:
    """Say why the program is not given these cards. `opener` is the WATFOR card before them."""
    is_for_unit_1 = data_set.ddname == _UNIT_1 or bool(_ENTRY.match(opener))
    is_source = is_end_card(cards[-1])
    if is_source:
        # A statement such as `70 I1 = 0` looks like mistyped numbers.
        cards = [card for card in cards if not re.search("[=(]", card.text[:72])]
    if not may_be_deck(cards) and (is_source or not is_for_unit_1):
        return Reason.NO_DECK, "these cards are no deck."
    if data_set.is_after_job:
        return Reason.AFTER_THE_JOB, data_set.idle
    if data_set.idle:
        return Reason.NOT_GIVEN_TO_UNIT_1, data_set.idle
    if is_for_unit_1:
        return Reason.DECK_NOT_RUN, "the program would be given these cards, and they are no deck."
    if opener:
        message = "these cards may be a deck, but no $ENTRY card stands before them."
        return Reason.DECK_NOT_RUN, message
    if data_set.name:
        return Reason.NOT_GIVEN_TO_UNIT_1, f"{printable(data_set.name)} is not the data of unit 1."
    return Reason.DECK_NOT_RUN, (
        "these cards may be a deck, but they are not run. A card that begins with // or /* "
        f"ends the data of {_UNIT_1}."
    )


def _named(job: list[DataSet], name: str) -> list[DataSet]:
    return [each for each in job if each.ddname == name]


def _unit_1(name: str, job: list[DataSet], parts: list[Part]) -> list[list[Card]]:
    """Return the cards of unit 1, for each step that has it. A step without adds to `parts`."""
    units = sorted(_named(job, _UNIT_1), key=lambda unit: unit.step)
    for earlier, later in pairwise(units):
        if (earlier.step, earlier.name) == (later.step, later.name):
            _refuse_to_choose(name, [earlier, later])
    sources = [source_of(unit, job) for unit in units]
    has_any_cards = any(source.cards for source in sources)
    for unit, source in zip(units, sources, strict=True):
        if source.elsewhere and (source.cards or not has_any_cards):
            raise InputError(f"{name}: card {unit.number}: {_ELSEWHERE}")
        is_dummy = source.operands.upper().startswith(("DUMMY", "DDNAME="))
        if source.elsewhere and not is_dummy:
            parts.append(part(name, "cards", Reason.DECK_NOT_RUN, _ELSEWHERE, card=unit.number))
        elif not source.cards:
            message = "this step gets no cards."
            parts.append(part(name, "cards", Reason.NOT_GIVEN_TO_UNIT_1, message, card=unit.number))
    return [source.cards for source in sources]


def source_of(unit: DataSet, job: list[DataSet]) -> DataSet:
    """Return the data set that holds a unit's cards: its own, or one that it refers to."""
    if unit.cards:
        return unit
    if ddname := unit.keyword("DDNAME").upper():
        return _referred_to(unit, ddname, job)
    if stored_name := unit.keyword("DSN", "DSNAME"):
        return _stored(unit, stored_name, job)
    return unit


def _referred_to(unit: DataSet, ddname: str, job: list[DataSet]) -> DataSet:
    """Follow DDNAME= to a later DD statement of the same step."""
    candidates = _named(job, ddname)
    if ddname == "SYSIN":
        candidates += _named(job, "")  # the system gives loose cards this name
    for candidate in candidates:
        if candidate.shares_step(unit) and candidate.number > unit.number:
            return candidate
    return unit


def _stored(unit: DataSet, stored_name: str, job: list[DataSet]) -> DataSet:
    """Return the unit with the cards that earlier steps have copied to its data set."""
    cards: list[Card] = []
    for written in sorted(job, key=lambda each: each.step, reverse=True):
        if written.step >= unit.step or not _may_write(written, stored_name):
            continue
        match = re.search(r"DISP=\(?(\w*)", written.operands.upper())
        disposition = match[1] if match else ""
        only_creates = written.ddname != "SYSUT2" and disposition in ("", "NEW")
        if cards and only_creates:
            return replace(unit, cards=cards, elsewhere=False)
        cards = _copied(written, job) + cards
        if disposition != "MOD":
            return replace(unit, cards=cards, elsewhere=False)
    # DISP=MOD makes a temporary data set. It adds to any other, whose start is not in the file.
    is_whole = bool(cards) and stored_name.startswith("&&")
    return replace(unit, cards=cards, elsewhere=not is_whole)


def _may_write(data_set: DataSet, stored_name: str) -> bool:
    """Say whether a DD statement may be the output to the data set of this name."""
    if data_set.ddname in (_UNIT_1, "SYSUT1"):
        return False
    name = data_set.keyword("DSN", "DSNAME")
    is_back_reference = data_set.ddname == "SYSUT2" and name.startswith("*.")
    return name == stored_name or is_back_reference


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
    for control in _named(step, "SYSIN"):
        if control.cards:
            raise jcl.NotFollowedError(control.number, "the editing that SYSIN asks for")
    if originals[0].elsewhere:
        raise jcl.NotFollowedError(originals[0].number, "SYSUT1, which is not all in this file,")
    return originals[0].cards


def _entries(job: list[DataSet]) -> list[list[Card]]:
    """Return the cards after each of WATFOR's $ENTRY cards."""
    runs = []
    for data_set in job:
        for opener, run in monitored(data_set.cards):
            if _ENTRY.match(opener) and not all(card.blank for card in run):
                runs.append(run)
    return runs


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


class _Candidate(NamedTuple):
    """A data set that may hold the deck."""

    data_set: DataSet
    runs: list[list[Card]]
    has_control_card: bool

    @property
    def rank(self) -> tuple[bool, bool]:
        """A control card counts most, and then that it is the input of the program's step."""
        name = self.data_set.name
        return self.has_control_card, name.startswith("GO.") or name == "SYSIN"


def _likeliest(name: str, job: list[DataSet]) -> list[list[Card]]:
    """Return the one data set that holds a deck, preferring the program's own step."""
    candidates = []
    for data_set in job:
        stretches = monitored(data_set.cards)
        runs = [after_source(run) for opener, run in stretches if opener[:4].upper() != "$JOB"]
        cards = [card for run in runs for card in run]
        # A data set with job control in it is some other job's text.
        has_job_control = any(card.text.startswith("//") for card in cards)
        if any(map(holds_numbers, cards)) and not has_job_control:
            candidates.append(_Candidate(data_set, runs, any(map(is_control, cards))))
    if not candidates:
        return []
    best_rank = max(candidate.rank for candidate in candidates)
    best = [candidate for candidate in candidates if candidate.rank == best_rank]
    if len(best) > 1 and any(candidate.data_set.name for candidate in best):
        _refuse_to_choose(name, [candidate.data_set for candidate in best])
    return [run for candidate in best for run in candidate.runs]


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
    if len(numbers) >= _FEWEST_DATA_CARDS or any(map(is_control, cards)):
        return True
    return any(map(_is_mistyped_control, numbers))


def _is_mistyped_control(card: Card) -> bool:
    """Say whether a card has a control card's four words, in its columns and without a point."""
    counts, rest = card.text[:40], card.text[40:72]
    is_in_place = counts[:4].isspace() and rest.isspace()
    return is_in_place and "." not in counts and len(counts.split()) == 4


def is_title(card: Card) -> bool:
    """Say whether a card has words, where data cards have only numbers."""
    return bool(re.search(r"[^\W\d]{3}", card.text[:72])) and not holds_numbers(card)
