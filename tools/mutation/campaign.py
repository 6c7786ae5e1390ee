"""Trying wrong programs on the suite, and searching for decks that kill those that are left."""

import random
import tempfile
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from hering.decks.deck import Deck
from hering.harness.compare.random.shrinking import shrink
from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import symptoms
from hering.harness.system import parallel, progress
from tools.mutation import building, hard_decks, rules
from tools.mutation.building import Trial, Trials

KILLED, SPACING, ALIVE = "killed", "killed only with --exact", "left"
PORTERS_MISTAKE = "porter's mistake"  # stands for the rule, where the program is the port in C


class Mistake(NamedTuple):
    """A mistake that the port in C makes when it is given the name."""

    name: str
    routine: str
    rule: str = PORTERS_MISTAKE


Wrong = rules.Mutant | Mistake


class Fate(NamedTuple):
    """What the decks show of one wrong program."""

    name: str
    rule: str
    routine: str
    fingerprint: str  # a symptom for each deck
    killer: tuple[str, ...] = ()  # the cards of a deck that the suite lacks

    @property
    def verdict(self) -> str:
        """KILLED, SPACING or ALIVE."""
        if symptoms.any_failed(self.fingerprint):
            return KILLED
        return SPACING if symptoms.SPELLING in self.fingerprint else ALIVE


@cache
def reasons() -> dict[str, str]:
    """Return, for each mutant that is left, why no printout can show it."""
    listed = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text())
    return {name: entry["reason"] for entry in listed["left"] for name in entry["mutants"]}


def mistakes(port: Path) -> list[Mistake]:
    """Return the mistakes of a port in C. The TOML file beside it lists them by routine."""
    listed = tomllib.loads(port.with_suffix(".toml").read_text())
    return [Mistake(name, routine) for routine, names in listed.items() for name in names]


def sample(programs: Sequence[Wrong], count: int, seed: int) -> list[Wrong]:
    """Draw some of the programs at random."""
    return random.Random(seed).sample(programs, min(count, len(programs)))


def run(
    programs: Sequence[Wrong],
    decks: Sequence[Deck] | None = None,
    *,
    port: Path | None = None,
    search: int = 0,
    jobs: int | None = None,
) -> Iterator[Fate]:
    """Build each wrong program, and yield its fate on the decks, by default the suite's.

    `port` is the C file that makes the mistakes. `search` is the number of hard decks to try on
    each program that is left.
    """
    if decks is None:
        decks = [case.deck() for case in suite.cases()]
    with tempfile.TemporaryDirectory(prefix="hering-") as folder:
        top = Path(folder)
        building.prepare(top, port)
        trials = Trials(top / "decks", [Trial.of(deck) for deck in decks])
        hard = Trials(top / "hard", [Trial.of(hard_decks.deck(at)) for at in range(search)])
        # A build that fails by itself would kill every mutant.
        unchanged: list[Wrong] = [rules.Mutant("", "", {})]
        if port:
            unchanged.append(Mistake("none", ""))
        if any(_fate(top, trials, hard, each).verdict != ALIVE for each in unchanged):
            raise RuntimeError("a program with no mistake in it fails the decks")
        with progress.bar(len(programs), "mutants", "mutants") as bar:
            # In large batches, since each carries the decks to its process.
            for fate in parallel.in_parallel(partial(_fate, top, trials, hard), programs, 20, jobs):
                bar.update()
                yield fate


def _fate(top: Path, trials: Trials, hard: Trials, wrong: Wrong) -> Fate:
    if isinstance(wrong, Mistake):
        program = building.port_with(top, wrong.name)
    else:
        program = building.build(top, wrong)
    fate = Fate(wrong.name, wrong.rule, wrong.routine, program.fingerprint(trials))
    if fate.verdict != ALIVE or not hard.each:
        return fate
    for index, symptom in enumerate(program.fingerprint(hard)):
        if symptoms.any_failed(symptom):
            return fate._replace(killer=shrink(hard_decks.deck(index), program.fails).cards)
    return fate


def surprises(fates: Sequence[Fate]) -> list[str]:
    """Return a message for each fate that contradicts the list of survivors."""
    messages = []
    for fate in fates:
        if fate.killer:
            cards = "".join(f"\n    {card.rstrip()}" for card in fate.killer)
            messages.append(f"{fate.name}\n  The suite lacks a deck that kills it:{cards}")
        elif fate.verdict == ALIVE and fate.name not in reasons():
            messages.append(f"{fate.name}\n  It is left, and survivors.toml gives no reason.")
        elif fate.verdict != ALIVE and fate.name in reasons():
            messages.append(f"{fate.name}\n  survivors.toml lists it, but the suite kills it.")
    return messages
