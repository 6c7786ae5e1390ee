"""Trying mutants on the suite, and searching for decks that kill those that are left."""

import random
import tempfile
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from hering.harness.bench.mutation import building, rules
from hering.harness.bench.mutation.building import ALIVE, KILLED, Built, Trial
from hering.harness.compare import suite
from hering.harness.compare.random import generate
from hering.harness.compare.random.shrinking import shrink
from hering.harness.system import parallel, progress

_SEARCH_SEED = 7


class Fate(NamedTuple):
    mutant: str
    rule: str
    verdict: str
    deck: str = ""  # of the suite, that killed it
    killer: tuple[str, ...] = ()  # the cards of a deck that the suite lacks


@cache
def reasons() -> dict[str, str]:
    """For each mutant that is left, why no printout can show it."""
    listed = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text())
    return {name: entry["reason"] for entry in listed["left"] for name in entry["mutants"]}


@cache
def _suite() -> list[Trial]:
    return sorted((Trial.of(case.deck()) for case in suite.cases()), key=lambda t: len(t.cards))


@cache
def _random(index: int) -> Trial:
    return Trial.of(generate.random_deck(_SEARCH_SEED, index))


def _fate(top: Path, mutants: Sequence[rules.Mutant], search: int, at: int) -> Fate:
    name, rule, _ = mutants[at]
    built = Built(top, mutants[at])
    verdict, where = built.judged(_suite())
    if verdict != ALIVE:
        return Fate(name, rule, verdict, _suite()[where].name)
    found, where = built.judged(map(_random, range(search)))
    if found != KILLED:
        return Fate(name, rule, ALIVE)
    deck = shrink(
        generate.random_deck(_SEARCH_SEED, where),
        lambda deck: built.verdict(Trial.of(deck)) == KILLED,
        generate.spelling(_SEARCH_SEED, where),
    )
    return Fate(name, rule, ALIVE, killer=deck.cards)


@cache
def _mutants(sample: int | None, seed: int, only: str) -> list[rules.Mutant]:
    every = [mutant for mutant in rules.mutants() if mutant.name.startswith(only)]
    if sample:
        return random.Random(seed).sample(every, min(sample, len(every)))
    return every


def _job(top: Path, chosen: tuple[int | None, int, str], search: int, at: int) -> Fate:
    return _fate(top, _mutants(*chosen), search, at)


def run(
    sample: int | None = None,
    seed: int = 0,
    search: int = 0,
    only: str = "",
    jobs: int | None = None,
) -> Iterator[Fate]:
    """`search` is the number of random decks to try on each mutant that the suite leaves."""
    with tempfile.TemporaryDirectory(prefix="hering-") as folder:
        building.prepare(top := Path(folder))
        # A build that fails by itself would kill every mutant.
        verdict, where = Built(top, rules.Mutant("", "", {})).judged(_suite())
        if verdict != ALIVE:
            raise RuntimeError(f"the unchanged program differs on {_suite()[where].name}")
        chosen = sample, seed, only
        count = len(_mutants(*chosen))
        with progress.bar(count, "mutants", "mutants") as bar:
            for fate in parallel.in_parallel(
                partial(_job, top, chosen, search), range(count), jobs=jobs
            ):
                bar.update()
                yield fate


def surprises(fates: Sequence[Fate]) -> list[str]:
    """What contradicts the list of survivors."""
    found = []
    for fate in fates:
        if fate.killer:
            cards = "".join(f"\n    {card.rstrip()}" for card in fate.killer)
            found.append(f"{fate.mutant}\n  The suite lacks a deck that kills it:{cards}")
        elif fate.verdict == ALIVE and fate.mutant not in reasons():
            found.append(f"{fate.mutant}\n  It is left, and survivors.toml gives no reason.")
        elif fate.verdict != ALIVE and fate.mutant in reasons():
            found.append(f"{fate.mutant}\n  survivors.toml lists it, but {fate.deck} kills it.")
    return found
