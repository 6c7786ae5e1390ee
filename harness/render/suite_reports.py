"""The report on the suite for porters, by group."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from hering.decks.errors import plural
from hering.harness.compare.comparison import Comparison, listed
from hering.harness.compare.report import Batch
from hering.harness.compare.suite.cases import GENERATED, by_group
from hering.harness.compare.suite.diagnosis import Diagnosis

_MOST_CARDS_SHOWN = 16
_NOTES_ON_A_FAILURE = ("agrees-otherwise", "mended-fault")
_NOTES_ON_A_PASS = {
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
        failures = [each for each in comparisons if each.differences]
        for failure in failures:
            lines += ["", *_failure(failure, with_cards=failure is failures[0])]
        if failures:
            lines.append("")
    errors = Counter(each.error for each in done if each.error)
    for why, count in errors.most_common(5):
        lines.append(f"{plural(count, 'deck')} not compared: {why}")
    lines.append(
        f"{sum(map(bool, done))} of the suite's {len(done)} decks agree on {listed(engines)}."
    )
    return [*lines, *_left_out(done)]


def _opening(diagnosis: Diagnosis) -> Iterator[str]:
    """Yield the lines that name the suspects, and show the deck to begin with."""
    yield "Suspects, the likeliest first:"
    yield from (f"  {routine:8}hering source {routine}" for routine in diagnosis.suspects)
    yield ""
    if diagnosis.is_half_written:
        yield "Nearly every deck fails, so take the first steps one by one. The next is:"
    else:
        yield f"The smallest failing deck that bears on {diagnosis.suspects[0]}:"
    yield from _failure(diagnosis.deck, with_cards=True)
    yield ""


def _failure(failed: Comparison, with_cards: bool) -> Iterator[str]:
    """Yield the lines that explain one failed deck."""

    def labelled(label: str, text: str) -> list[str]:
        first, later = f"    {label:12}", " " * 16
        return textwrap.wrap(
            text, 100, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
        )

    first = failed.differences[0]
    place = ", ".join(filter(None, [first.place, first.described]))
    values = f"{place}: {first.legacy} is right, but {first.engine} has {first.other}"
    yield f"  FAIL {failed.deck}"
    yield from labelled("About", failed.rule)
    if failed.group != GENERATED:
        yield from labelled("That is in", f"hering source {failed.routine}")
    yield from labelled("Difference", first.other if first.array == "failure" else values)
    for note in failed.notes:
        if note.code in _NOTES_ON_A_FAILURE or (note.code == "stderr" and with_cards):
            yield from labelled("Note", note.message[0].upper() + note.message[1:])
            yield from (" " * 18 + line for line in note.detail.splitlines())
    yield from labelled("Deck", f"hering check {failed.deck}")
    if with_cards and len(failed.cards) <= _MOST_CARDS_SHOWN:
        yield from (f"{'':16}|{card.rstrip()}" for card in failed.cards)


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
    if any(note.code == "port-yardstick" for each in done for note in each.notes):
        yield "The Fortran engine is not built, so the Python port is the yardstick."
