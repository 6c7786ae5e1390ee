"""The suite for porters: small decks that are each about one rule."""

import json
import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from hering.decks import catalog
from hering.decks.deck import Deck
from hering.harness.cards import program_input, reader
from hering.harness.compare.comparison import Comparison
from hering.harness.system import files

GENERATED = "generated"  # the group whose decks were chosen by what they catch


class Case(NamedTuple):
    """One deck of the suite, and the rule that it is about."""

    name: str
    group: str
    routine: str
    rule: str

    def deck(self) -> Deck:
        """Read the deck."""
        return deck_named(self.name)

    @property
    def size(self) -> int:
        """The bytes of its cards, which show roughly how long it takes."""
        return catalog.path(f"suite/{self.name}").stat().st_size

    def labelled(self, comparison: Comparison) -> Comparison:
        """Return a comparison of this deck with its group, rule and cards."""
        if self.group == "printing" and comparison.equal and comparison.has_note("json-not-exact"):
            reason = "under --exact the printing rules need printed pages, and the answer is JSON."
            comparison = replace(comparison, equal=False, error=reason)
        cards = catalog.path(f"suite/{self.name}").read_text().splitlines()
        # Only a deck without links can have one point, so the others are not read again.
        may_be_one_point = comparison.arithmetic == "s360" and not comparison.links
        if may_be_one_point and (deck := self.deck()).problem.points == 1:
            cards = list(program_input.add_spare_distance_card(deck))
        return replace(
            comparison, group=self.group, rule=self.rule, routine=self.routine, cards=tuple(cards)
        )


def deck_named(name: str) -> Deck:
    """Read one of the suite's decks."""
    file = files.File(f"suite/{name}", catalog.path(f"suite/{name}").read_bytes())
    (deck,) = reader.parse(file, marked=False)
    return deck


@cache
def cases() -> tuple[Case, ...]:
    """Return the suite's decks, group by group and the simplest first."""
    index = json.loads((catalog.SUITE / "index.json").read_text())
    return tuple(Case(**entry) for entry in index)


def about() -> dict[str, str]:
    """Return, for each deck that is about one rule, the routine that holds the rule."""
    return {case.name: case.routine for case in cases() if case.group != GENERATED}


@cache
def _groups_by_name() -> dict[str, str]:
    return {f"suite/{case.group.replace(' ', '-')}": case.group for case in cases()}


def group_named(source: object) -> str | None:
    """Return the group that a name such as suite/first-steps stands for. A file wins over it."""
    if isinstance(source, str) and not os.path.exists(source):
        return _groups_by_name().get(source)
    return None


def by_group(done: Sequence[Comparison]) -> dict[str, list[Comparison]]:
    """Sort comparisons of the suite's decks into their groups."""
    groups: dict[str, list[Comparison]] = {}
    for each in done:
        groups.setdefault(each.group, []).append(each)
    return groups


def summary(done: Sequence[Comparison], suspects: list[str]) -> dict[str, Any]:
    """Return the counts and the suspects of the JSON report."""

    def counts(comparisons: Sequence[Comparison]) -> dict[str, int]:
        return {"decks": len(comparisons), "agreed": sum(map(bool, comparisons))}

    groups = [{"name": name} | counts(comparisons) for name, comparisons in by_group(done).items()]
    return counts(done) | {"groups": groups, "suspects": suspects}
