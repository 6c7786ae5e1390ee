"""The report on the suite for porters, by group."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from hering.decks.errors import plural
from hering.harness.compare.comparison import Comparison, Difference, listed
from hering.harness.compare.report import Batch
from hering.harness.compare.suite.cases import GENERATED, by_group, cases
from hering.harness.compare.suite.diagnosis import Diagnosis
from hering.harness.render import faults

_MOST_CARDS_SHOWN, _MOST_ERROR_LINES, _MOST_KINDS = 12, 6, 6  # so that a report fits 60 lines
_NOTES_ON_A_FAILURE = ("agrees-otherwise", "mended-fault", "stderr")
_NOTES_ON_ALL = ("emulated-yardstick", "changed-fortran")
_NOTES_ON_A_PASS = {
    "common": "had their blank COMMON compared too, bit for bit",
    "iterations": "had their iterations compared too",
    "spelling": "differ only in spelling or spacing, which --exact would fail",
    "foreign-lines": "have lines that the program does not print, which were skipped",
    "unknown-keys": "have keys that `run --format json` lacks, which were skipped",
}


def report(batch: Batch) -> list[str]:
    """Return the lines of the text report."""
    done, engines, diagnosis = batch.suite, batch.engines, batch.diagnosis
    lines = list(_opening(diagnosis)) if diagnosis else []
    for name, comparisons in by_group(done).items():
        line = f"{name.capitalize()}: {sum(map(bool, comparisons))} of {len(comparisons)} agree"
        if untried := sum(bool(each.error) for each in comparisons):
            line += f", {untried} not compared"
        lines.append(line)
    lines += _by_kind(done)
    errors = Counter(each.error for each in done if each.error)
    for why, count in errors.most_common(5):
        lines.append(f"{plural(count, 'deck')} not compared: {why}")
    decks = f"the suite's {len(done)}" if len(done) == len(cases()) else f"these {len(done)}"
    lines.append(f"{sum(map(bool, done))} of {decks} decks agree on {listed(engines)}.")
    if further := batch.other_settings:
        lines.append(
            f"{sum(map(bool, further))} of {len(further)} further runs agree, under s360 and "
            "double arithmetic and with two decisions."
        )
    return [*lines, *_left_out(done)]


def as_sentence(message: str) -> str:
    """Return a note's message with a capital."""
    return message[0].upper() + message[1:]


def about(comparison: Comparison) -> str:
    """Return what a deck of the suite is about."""
    if comparison.group == GENERATED:
        return comparison.rule
    return f"{comparison.rule} The deck was written to test {comparison.routine}."


def _opening(diagnosis: Diagnosis) -> Iterator[str]:
    """Yield the lines that name the suspects, and show the deck to begin with."""
    yield "Suspects, the likeliest first:"
    yield from (f"  {routine:8}hering source {routine}" for routine in diagnosis.suspects)
    yield ""
    if diagnosis.is_first_step:
        yield "A first step fails, so take the first steps one by one. The next is:"
    else:
        yield f"The smallest failing deck that bears on {diagnosis.suspects[0]}:"
    yield from _failure(diagnosis.deck)
    yield ""


def _failure(failed: Comparison) -> Iterator[str]:
    """Yield the lines that explain one failed deck."""

    def labelled(label: str, text: str) -> list[str]:
        first, later = f"    {label:12}", " " * 16
        return textwrap.wrap(
            text, 100, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
        )

    first = _first_outside(failed)
    place = ", ".join(filter(None, [first.place, first.described]))
    values = f"{place}: {first.legacy} is right, but {first.engine} has {first.other}"
    yield f"  FAIL {failed.deck}"
    yield from labelled("About", about(failed))
    yield from labelled("Difference", first.other if first.array == "failure" else values)
    for note in failed.notes:
        if note.code in _NOTES_ON_A_FAILURE:
            yield from labelled("Note", as_sentence(note.message))
            yield from (" " * 18 + line for line in note.detail.splitlines()[-_MOST_ERROR_LINES:])
    yield from labelled("Deck", f"hering check {failed.deck}")
    if len(failed.cards) <= _MOST_CARDS_SHOWN:
        yield from (f"{'':16}|{card.rstrip()}" for card in failed.cards)


def _first_outside(failed: Comparison) -> Difference:
    return next(each for each in failed.differences if each.is_outside)


def _by_kind(done: Sequence[Comparison]) -> Iterator[str]:
    """Yield a line for each kind of first difference, with its decks."""
    kinds = defaultdict(list)
    for each in done:
        if any(difference.is_outside for difference in each.differences):
            kinds[_first_outside(each).array].append(each)
    if kinds:
        yield from ("", "Where the failed decks first differ. --format json has each difference.")
        for array, failed in sorted(kinds.items(), key=lambda kind: -len(kind[1]))[:_MOST_KINDS]:
            yield f"  {array}, in {plural(len(failed), 'deck')}: {faults.names(failed)}"
        yield ""


def literal_left_out(count: int) -> str:
    """Return the sentence that says on how many decks the literal port was not run."""
    return (
        f"The literal port was left out of {count} of them, on which it would be slow. "
        "--engine literal runs it on all."
    )


def _left_out(done: Sequence[Comparison]) -> Iterator[str]:
    """Yield what the decks that agree were not held to."""
    codes = Counter(note.code for each in done if each.equal for note in each.notes)
    for code, remark in _NOTES_ON_A_PASS.items():
        if codes[code]:
            yield f"Of those that agree, {codes[code]} {remark}."
    if codes["literal-left-out"]:
        yield literal_left_out(codes["literal-left-out"])
    scopes = Counter(each.scope for each in done if each.scope)
    yield from (f"{scope[:-1]} ({plural(count, 'deck')})." for scope, count in scopes.items())
    general = (note for each in done for note in each.notes if note.code in _NOTES_ON_ALL)
    yield from (as_sentence(note.message) for note in dict.fromkeys(general))
