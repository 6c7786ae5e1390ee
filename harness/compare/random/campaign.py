"""Comparing many random decks on all cores, and keeping the first that fails."""

import os
import time
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, plural
from hering.harness.cards import program_input, punch
from hering.harness.compare.comparison import Comparison
from hering.harness.compare.engines.engines import ALWAYS, LITERAL_LEFT_OUT, NEVER
from hering.harness.compare.grading import Grader
from hering.harness.compare.printouts import json_results
from hering.harness.compare.programs.program import Program
from hering.harness.compare.programs.sources import Emulated
from hering.harness.compare.random import generate
from hering.harness.compare.random.shrinking import shrink
from hering.harness.running.engines import Options
from hering.harness.system import output, parallel, progress, shell

MOST_STOPS = 3  # runs that had to be stopped, after which a comparison gives up
SHRINKING_SECONDS = 18.0  # and one of our own runs, which is not cut short
_MOST_LITERAL_WORK = 30_000  # about as long as the other engines take on an average deck

_UNREPEATABLE = Finding(
    "not-repeatable",
    "the program is not repeatable: it failed on this deck, and then agreed on the same deck. "
    "Look for storage that is never set, or for state that is kept between runs.",
)


class Outcome(NamedTuple):
    """What came of the random decks."""

    decks: int
    seed: int
    agreed: int
    failure: Comparison | None = None  # of the shrunk deck
    saved: Path | None = None
    scopes: tuple[str, ...] = ()  # what the decks that agree were not held to
    without_literal: int = 0  # how many of those were not run on the literal port
    replay: str = ""  # the command that fails on the saved deck
    notes: tuple[Finding, ...] = ()  # that hold for all the decks


def _compare(seed: int, grader: Grader, program: Program | None, index: int) -> Comparison:
    return grader(generate.random_deck(seed, index), program)


def run(
    decks: int,
    seed: int,
    grader: Grader,
    program: Program | None = None,
    stops: int = 0,
    jobs: int | None = None,
    keys: frozenset[str] = frozenset(),
) -> Outcome:
    """Compare random decks until one fails.

    `stops` counts the runs that were stopped before these, and `keys` has the JSON keys seen.
    """
    grader = replace(grader, engines=replace(grader.engines, most_literal_work=_MOST_LITERAL_WORK))
    work, options = partial(_compare, seed, grader, program), grader.engines.options
    comparisons = parallel.in_parallel(work, range(decks), jobs=jobs)
    outcome = Outcome(decks, seed, agreed=0, notes=tuple(grader.engines.notes()))
    by_scope: dict[str, Comparison] = {}  # the first agreement of each; there may be millions
    with closing(comparisons), progress.bar(decks, "random decks", "decks") as bar:
        for comparison in comparisons:
            if not comparison.equal:
                break
            keys |= comparison.keys
            by_scope.setdefault(comparison.scope, comparison)
            for earlier in by_scope.values():
                if not (checked := json_results.require_keys(earlier, keys)):
                    # It takes two decks to show this, so there is none to shrink.
                    return outcome._replace(failure=checked)
            outcome = outcome._replace(
                agreed=outcome.agreed + 1,
                without_literal=outcome.without_literal
                + comparison.has_note(LITERAL_LEFT_OUT.code),
            )
            bar.update()
        else:
            return outcome._replace(scopes=tuple(sorted(filter(None, by_scope))))
    deck, failure = _shrunk(grader, program, comparison, seed, outcome.agreed, stops)
    try:
        saved = _save(deck, options, f"failure-{seed}-{outcome.agreed}")
    except InputError as error:
        cards = "\n".join(card.rstrip() for card in _cards(deck, options))
        note = Finding("not-saved", f"{error} These are the deck's cards:", cards)
        return outcome._replace(failure=failure.with_note(note))
    return outcome._replace(
        failure=failure, saved=saved, replay=_replay_command(saved, grader, program)
    )


def _shrunk(
    grader: Grader, program: Program | None, failure: Comparison, seed: int, index: int, stops: int
) -> tuple[Deck, Comparison]:
    """Return the smallest failing deck that is found in time, and its comparison."""
    deck = generate.random_deck(seed, index)
    progress.print_message(f"{deck.name} differs. Shrinking it, for at most 20 seconds.")
    with progress.bar(None, "shrinking", "tries") as bar:
        trials = _Trials(grader, program, failure, stops, bar)
        if trials.repeats(deck):
            smaller = shrink(deck, trials.fails, generate.spelling(seed, index), trials.is_late)
            if smaller is not deck:
                deck = smaller
                trials.repeats(deck)
    return deck, trials.failure


class _Trials:
    """Reruns while shrinking. A later pass does not cancel the first failure."""

    def __init__(
        self, grader: Grader, program: Program | None, failure: Comparison, stops: int, bar: Any
    ) -> None:
        self._grader, self._program, self.failure, self._bar = grader, program, failure, bar
        self._stops = stops + failure.stopped
        self._end = time.monotonic() + SHRINKING_SECONDS
        self._longest = 0.0

    def is_late(self) -> bool:
        """Say whether there is no time for another run."""
        return self._stops >= MOST_STOPS or time.monotonic() + self._longest > self._end

    def _tried(self, deck: Deck) -> Comparison | None:
        """Compare a deck. Return None if the time for shrinking ran out first."""
        program, start, is_cut = self._program, time.monotonic(), False
        if program and self._end - start < program.timeout:
            program, is_cut = program.with_timeout(self._end - start), True
        comparison = self._grader(deck, program)
        self._longest = max(self._longest, time.monotonic() - start)
        self._stops += comparison.stopped
        self._bar.update()
        if is_cut and comparison.stopped:
            return None
        return comparison

    def fails(self, deck: Deck) -> bool:
        """Say whether a smaller deck fails too, and keep its comparison if so."""
        comparison = self._tried(deck)
        if comparison is None or comparison.equal:
            return False
        self.failure = comparison
        self._bar.set_description_str(
            f"shrinking, at {plural(deck.problem.points, 'point')}", False
        )
        return True

    def repeats(self, deck: Deck) -> bool:
        """Say whether a deck fails again. If it passes, the failure gets a note."""
        comparison = None if self.is_late() else self._tried(deck)
        if comparison is not None and comparison.equal:
            self.failure = self.failure.with_note(_UNREPEATABLE)
        return comparison is not None and not comparison.equal


def _cards(deck: Deck, options: Options) -> tuple[str, ...]:
    return program_input.as_in_file(deck, options.alternatives_for(deck))


def _save(deck: Deck, options: Options, stem: str) -> Path:
    """Write a deck under a name that is not taken yet."""
    names = (Path(f"{stem}-{at}.deck" if at > 1 else f"{stem}.deck") for at in count(1))
    path = next(name for name in names if not os.path.lexists(name))
    output.write(path, punch.encode(_cards(deck, options)))
    return path


def _replay_command(saved: Path, grader: Grader, program: Program | None) -> str:
    """Return the command line that compares the saved deck in the same way."""
    words, options = ["hering", "compare", str(saved)], grader.engines.options
    if program:
        words += ["--against" if program.gets_plain_cards else "--command", program.name]
    if options.decisions != 3:
        words += ["--decisions", str(options.decisions)]
    if options.arithmetic != "ieee":
        words += ["--arithmetic", options.arithmetic]
    if grader.engines.literal == ALWAYS:
        words += ["--engine", "literal"]
    if grader.engines.literal == NEVER and not program:
        words += ["--engine", "port"]
    if grader.engines.with_emulator:
        words += ["--engine", "emulator"]
    if grader.exact:
        words.append("--exact")
    if isinstance(program, Emulated) and program.keeps_common:
        words.append("--common")
    if program and program.settings.choice:
        words += ["--printout", str(program.settings.choice)]
    return shell.join(words)
