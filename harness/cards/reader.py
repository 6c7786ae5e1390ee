"""From a file in any form to the decks that it holds."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple, NoReturn

from hering.decks import catalog, thesis
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, plural, printable
from hering.decks.parts import Part, Reason, part
from hering.harness.cards import job_data, job_source, media, sequence, transfer_damage
from hering.harness.cards.deck_parser import Reading
from hering.harness.cards.diagnosis import Field, Notes
from hering.harness.cards.media import Card
from hering.harness.system import files

MOST_DECKS = 1_000
MOST_SHOWN = 2_000  # more than the largest 1970 deck has fields
_WARNING_CODES = {Reason.AFTER_THE_JOB: "after-job", Reason.DECK_NOT_RUN: "not-run"}


class Verdict(Enum):
    """Whether a file is a deck."""

    DECK = auto()  # the reader takes it
    DAMAGED = auto()  # it has a proper control card, and errors
    MISALIGNED = auto()  # it resembles a deck, but its numbers are not in their columns
    OTHER = auto()


def recognise(file: files.File, sort: bool = False) -> Verdict:
    """Say whether a file is a deck, by reading it. No other function decides that."""
    try:
        _, cards = media.read(file)
    except InputError:
        return Verdict.OTHER
    cards = transfer_damage.undo(cards, [])
    if not any(map(job_data.is_control, cards)):
        return Verdict.OTHER
    try:
        parse(file, sort=sort, strict=False, marked=False)
    except InputError as error:
        is_free = any(finding.code in ("comma", "free-format") for finding in error.findings)
        if is_free or not any(map(job_data.is_well_placed, cards)):
            return Verdict.MISALIGNED
        return Verdict.DAMAGED
    return Verdict.DECK


def bundled(name: str) -> Deck:
    """Read a bundled deck, whatever files of that name lie in the working folder."""
    return parse(files.File(name, catalog.path(name).read_bytes(), bundled=True))[0]


def parse(
    file: files.File,
    *,
    sort: bool = False,
    alternatives: int | None = None,
    strict: bool = True,
    force: bool = False,
    marked: bool = True,
) -> list[Deck]:
    """Return the decks in a file. Raises InputError with all that is wrong with them.

    Without `strict`, a deck may be beyond what the 1970 program can run.

    `marked` warns of the thesis's estimated problems.
    """
    form, cards = media.read(file)
    file_warnings: list[Finding] = []
    if not force:
        cards = transfer_damage.undo(cards, file_warnings)
    if sort and sequence.is_one_series(cards):
        cards = sequence.sort(file.name, cards)  # job control may have been dropped with the rest
    runs, others = job_data.data_runs(file.name, cards)
    file_warnings += _warnings_of(others)
    file_warnings += job_source.warnings_of_other_source(file.name, cards)
    if sort:
        runs = [sequence.sort(file.name, run) for run in runs]
    stacks = (each for run in runs for each in _stack(file.name, run, strict, alternatives, force))
    readings = list(islice(stacks, MOST_DECKS + 1))
    if len(readings) > MOST_DECKS:
        raise InputError(f"{file.name}: more than the size limit of {MOST_DECKS:,} decks.")
    if not readings:
        is_empty = all(card.blank for card in cards)
        what = "the file is empty" if is_empty else "no card holds its numbers"
        hints = "".join(f"\n{file.name}: {warning}" for warning in file_warnings[:5])
        raise InputError(
            f"{file.name}: no control card: {what}. A deck starts with four whole numbers "
            "that end in columns 10, 20, 30 and 40. `hering punch` makes one from CSV or JSON."
            f"{hints}"
        )
    readings[0].reading.notes.warnings += [(0, warning) for warning in file_warnings]
    readings[0].parts.extend(others)
    if any(each.reading.notes.errors for each in readings):
        _refuse(file.name, [each.reading.notes for each in readings])
    decks = []
    for at, (reading, deck_cards, title, parts) in enumerate(readings, 1):
        suffix = f", deck {at}" if len(readings) > 1 else ""
        deck = reading.deck(file.name + suffix, deck_cards, title, form)
        problem = replace(deck.problem, title=title or file.title + suffix)
        if marked:
            problem = thesis.marked(problem, file.name if file.bundled else "")
        decks.append(replace(deck, problem=problem, parts=tuple(parts)))
    return decks


def _warnings_of(parts: list[Part]) -> list[Finding]:
    """Return a warning for each part that may be a deck, and is not run."""
    return [
        Finding(_WARNING_CODES[each.why], f"card {each.card}: {each.reason}")
        for each in parts
        if each.why in _WARNING_CODES
    ]


class _Stacked(NamedTuple):
    """One deck of a stack, as read."""

    reading: Reading
    cards: list[Card]
    title: str
    parts: list[Part]


def _stack(
    name: str, run: list[Card], strict: bool, alternatives: int | None, force: bool
) -> Iterator[_Stacked]:
    """Yield each deck of a run of cards."""
    misplaced = sequence.first_misplaced(run)
    done = 0
    start = next((at for at, card in enumerate(run) if job_data.holds_numbers(card)), len(run))
    while start < len(run):
        above = [printable(card.text[:72]).strip() for card in run[done:start] if not card.blank]
        reading = Reading(run[start:], strict, alternatives, force)
        done = start + (reading.used or 1)
        following = (at for at in range(done, len(run)) if job_data.is_control(run[at]))
        next_start = next(following, len(run))
        # Words above another control card are its title. All else is left over.
        spare = [card for card in run[done:next_start] if not card.blank]
        if next_start < len(run):
            spare = [card for card in spare if job_data.holds_numbers(card)]
        parts = [part(name, "deck", Reason.READ, card=run[start].number)]
        if spare and reading.used:
            parts.append(_left_over(name, spare))
            reading.left_over = tuple(spare)
            reading.notes.warn(
                "left-over",
                Field(spare[0], 1, 72, ""),
                f"{plural(len(spare), 'card')} left over after the demands, from this one on.",
                "They are not read. Check the control card's counts, and look for an extra card.",
                1,
            )
        if misplaced:
            card, earlier = misplaced
            reading.notes.warn(
                "sequence",
                Field(card, 73, 80, ""),
                f"sequence number {printable(card.text[72:80].strip())} is out of order, "
                f"after {printable(earlier.text[72:80].strip())}.",
                "If the deck was dropped, --sort puts it back in order.",
            )
            misplaced = None
        yield _Stacked(reading, run[start:done], above[-1] if above else "", parts)
        start = next_start


def _left_over(name: str, cards: list[Card]) -> Part:
    """Return the part for the cards after a deck's last."""
    count = plural(len(cards), "card")
    if job_data.may_be_deck(cards):
        first = next(filter(job_data.holds_numbers, cards), cards[0])
        reason = f"{count} after the demands may be a deck, but no control card can be read here."
        return part(name, "cards", Reason.DECK_NOT_RUN, reason, card=first.number)
    reason = f"the program does not read the {count} after the demands."
    return part(name, "cards", Reason.NO_DECK, reason, card=cards[0].number)


def _refuse(name: str, decks: list[Notes]) -> NoReturn:
    """Raise InputError with all errors at once, then the warnings, which often explain them."""

    def in_order(notes: list[tuple[int, Finding]]) -> list[Finding]:
        return [finding for _, finding in sorted(notes, key=lambda note: note[0])]

    errors = in_order([note for deck in decks for note in deck.errors])
    warnings = in_order([note for deck in decks for note in deck.warnings])
    lines = [f"{name}: {error}" for error in errors[:MOST_SHOWN]]
    lines += [f"{name}: warning: {warning}" for warning in warnings[:20]]
    if len(lines) > 1:
        unshown = len(errors) + len(warnings) - len(lines)
        counts = f"{plural(len(errors), 'error')} and {plural(len(warnings), 'warning')}"
        lines.append(f"{name}: {counts}{f', {unshown} not shown' if unshown else ''}.")
    raise InputError("\n\n".join(lines), errors)
