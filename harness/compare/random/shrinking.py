"""Making a failing deck smaller."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from hering.decks.deck import Deck
from hering.decks.errors import InputError
from hering.decks.problem import Problem
from hering.harness.cards.punch import punch


def shrink(
    deck: Deck,
    fails: Callable[[Deck], bool],
    spelled: Callable[[Deck], Deck] = lambda deck: deck,
    is_late: Callable[[], bool] = lambda: False,
) -> Deck:
    """Return a deck that still fails, but would not if it were any smaller.

    `spelled` gives each smaller deck the first one's awkward cards, if it fails only with those.
    """
    plain = punch(deck.problem, squeeze=True)
    if (plain.cards != deck.cards or deck.left_over) and not is_late() and fails(plain):
        return shrink(plain, fails, is_late=is_late)
    while True:
        for problem in _smaller(deck.problem):
            if is_late():
                return deck
            try:
                smaller = spelled(punch(problem, squeeze=True))
            except InputError:
                continue
            if fails(smaller):
                deck = smaller
                break
        else:
            return deck


def _smaller(problem: Problem) -> Iterator[Problem]:
    """Yield problems with fewer points, terminals, sizes, alternatives or decimals."""
    table, far = problem.matrix(), problem.terminal_distances
    every = np.arange(problem.points)
    for size in (16, 4, 1):
        for start in range(0, problem.points if size < problem.points else 0, size):
            kept = np.delete(every, slice(start, start + size))
            yield replace(
                problem,
                demands=problem.demands[kept],
                distances=table[np.ix_(kept, kept)],
                terminal_distances=far[:, kept],
            )
    for at in range(problem.terminals if problem.terminals > 1 else 0):
        yield replace(problem, terminal_distances=np.delete(far, at, axis=0))
    for at in range(len(problem.trucks) if len(problem.trucks) > 1 else 0):
        yield replace(problem, trucks=problem.trucks[:at] + problem.trucks[at + 1 :])
    for alternatives in range(1, problem.alternatives or 1):
        yield replace(problem, alternatives=alternatives)
    if (table % 1).any() or (far % 1).any():
        yield replace(problem, distances=table.round(), terminal_distances=far.round())
