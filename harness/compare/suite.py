"""The suite for porters: small decks that are each about one rule, and the report by group."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from hering.decks import catalog
from hering.decks.deck import Deck
from hering.decks.errors import plural
from hering.harness.cards import reader
from hering.harness.compare.comparison import Comparison, listed
from hering.harness.system import files

_MOST_CARDS_SHOWN = 16
_TOLD_OF_A_FAILURE = ("agrees-otherwise", "mended-fault")
_TOLD_OF_A_PASS = {
    "spelling": "differ only in spelling or spacing, which --exact would fail",
    "foreign-lines": "have lines that the program does not print, which were skipped",
    "unknown-keys": "have keys that `run --format json` lacks, which were skipped",
}


class Case(NamedTuple):
    name: str
    group: str
    routine: str
    rule: str

    def deck(self) -> Deck:
        """Read the deck."""
        file = files.File(f"suite/{self.name}", catalog.path(f"suite/{self.name}").read_bytes())
        (deck,) = reader.parse(file, marked=False)
        return deck

    def labelled(self, comparison: Comparison) -> Comparison:
        """Return a comparison of this deck with its group, rule and cards."""
        if self.group == "printing" and comparison.equal and comparison.has_note("json-not-exact"):
            reason = "under --exact the printing rules need printed pages, and the answer is JSON."
            comparison = replace(comparison, equal=False, error=reason)
        cards = catalog.path(f"suite/{self.name}").read_text().splitlines()
        return replace(
            comparison, group=self.group, rule=self.rule, routine=self.routine, cards=tuple(cards)
        )


@cache
def cases() -> tuple[Case, ...]:
    """Group by group, the simplest first."""
    index = json.loads((catalog.SUITE / "index.json").read_text())
    return tuple(Case(**entry) for entry in index)


def _groups(done: Sequence[Comparison]) -> dict[str, list[Comparison]]:
    groups: dict[str, list[Comparison]] = {}
    for each in done:
        groups.setdefault(each.group, []).append(each)
    return groups


def summary(done: Sequence[Comparison]) -> dict[str, Any]:
    def counts(own: Sequence[Comparison]) -> dict[str, int]:
        return {"decks": len(own), "agreed": sum(map(bool, own))}

    groups = [{"name": name} | counts(own) for name, own in _groups(done).items()]
    return counts(done) | {"groups": groups}


def report(done: Sequence[Comparison], engines: tuple[str, ...]) -> list[str]:
    lines = []
    for name, own in _groups(done).items():
        untried = sum(bool(each.error) for each in own)
        rest = f", {untried} not compared" * bool(untried)
        lines.append(f"{name.capitalize()}: {sum(map(bool, own))} of {len(own)} agree{rest}")
        for at, each in enumerate(each for each in own if each.differences):
            lines += ["", *_failure(each, with_cards=at == 0)]
        lines += [""] * any(each.differences for each in own)
    errors = Counter(each.error for each in done if each.error)
    for why, count in errors.most_common(5):
        lines.append(f"{plural(count, 'deck')} not compared: {why}")
    lines.append(
        f"{sum(map(bool, done))} of the suite's {len(done)} decks agree on {listed(engines)}."
    )
    return [*lines, *_left_out(done)]


def _failure(failed: Comparison, with_cards: bool) -> Iterator[str]:
    def told(label: str, text: str) -> list[str]:
        first, later = f"    {label:12}", " " * 16
        return textwrap.wrap(
            text, 100, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
        )

    first = failed.differences[0]
    place = ", ".join(filter(None, [first.place, first.described]))
    values = f"{place}: {first.legacy} is right, but {first.engine} has {first.other}"
    yield f"  FAIL {failed.deck}"
    yield from told("Rule", failed.rule)
    yield from told("Routine", f"hering source {failed.routine}")
    yield from told("Difference", first.other if first.array == "failure" else values)
    for note in failed.notes:
        if note.code in _TOLD_OF_A_FAILURE or (note.code == "stderr" and with_cards):
            yield from told("Note", note.message[0].upper() + note.message[1:])
            yield from (" " * 18 + line for line in note.detail.splitlines())
    yield from told("Deck", f"hering check {failed.deck}")
    if with_cards and len(failed.cards) <= _MOST_CARDS_SHOWN:
        yield from (f"{'':16}|{card}" for card in failed.cards)


def literal_left_out(count: int) -> str:
    """Return the sentence that says on how many decks the literal port was not run."""
    return (
        f"The literal port was left out of {count} of them, on which it would be slow. "
        "--engine literal runs it on all."
    )


def _left_out(done: Sequence[Comparison]) -> Iterator[str]:
    """What a deck that agrees was not held to."""
    codes = Counter(note.code for each in done if each.equal for note in each.notes)
    for code, said in _TOLD_OF_A_PASS.items():
        if codes[code]:
            yield f"Of those that agree, {codes[code]} {said}."
    if codes["literal-left-out"]:
        yield literal_left_out(codes["literal-left-out"])
    scopes = Counter(each.scope for each in done if each.scope)
    yield from (f"{scope[:-1]} ({plural(count, 'deck')})." for scope, count in scopes.items())
    if any(note.code == "port-yardstick" for each in done for note in each.notes):
        yield "The Fortran engine is not built, so the Python port is the yardstick."
