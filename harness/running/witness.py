"""Whether a fault can have touched a run's choices, told from its decision trees alone.

At every node of every tree, the links that the program ranked are set beside those that it would
have ranked without its faults. Only if they differ somewhere is there anything to price.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hering.decks.problem import Problem, Truck
from hering.harness.running import audit

# A column of TREE: level, lower point, higher point, terminal and saving.
Note = Sequence[float]


class _Plan(NamedTuple):
    legs: NDArray[Any]  # what each point saves by, at each terminal
    loads: NDArray[Any]  # at a route's ends; endless inside it
    other: NDArray[Any]  # the route's other end


class Witness:
    def __init__(self, problem: Problem, alternatives: int, decisions: int) -> None:
        self._widths = (alternatives, 3, 1)[: decisions if alternatives > 1 else 1]
        self._true = problem.terminal_distances.astype(np.float32)
        self._distances = problem.matrix().astype(np.float32)
        # Each pair counts once, below the diagonal.
        self._distances[np.triu_indices(problem.points)] = np.inf
        *larger, smallest = (Truck(float(np.float32(t.capacity)), t.count) for t in problem.trucks)
        self._trucks = (*larger, Truck(smallest.capacity))
        nearest = self._true.min(axis=0)
        self._start = _Plan(
            nearest - (self._true - nearest),
            problem.demands.astype(np.float32),
            np.arange(problem.points),
        )

    def clears(self, trees: Iterable[Sequence[Note]]) -> bool:
        """Each tree ends with its chosen link, and the last is empty."""
        plan = self._start
        for tree in trees:
            if not self._agrees(plan, tree[:-1] or tree, 0):
                return False
            plan = self._linked(plan, tree[-1]) if tree else plan
        return True

    def _agrees(self, plan: _Plan, notes: Sequence[Note], depth: int) -> bool:
        heads = [at for at, note in enumerate(notes) if note[0] <= depth + 1]
        if [list(notes[at][1:]) for at in heads] != self._best(plan, self._widths[depth]):
            return False
        return depth + 1 == len(self._widths) or all(
            self._agrees(self._linked(plan, notes[at]), notes[at + 1 : end], depth + 1)
            for at, end in zip(heads, [*heads[1:], len(notes)], strict=False)
        )

    def _best(self, plan: _Plan, count: int) -> list[list[float]]:
        legs, loads, other = plan
        gains = (legs[:, :, None] + legs[:, None]).max(axis=0) - self._distances
        gains[loads[:, None] + loads > self._trucks[0].capacity] = 0
        gains[np.arange(len(other)), other] = 0
        found: list[list[float]] = []
        while len(found) < count:
            high, low = divmod(int(gains.argmax()), len(gains))
            if (gain := gains[high, low]) <= 0:
                break
            gains[high, low] = 0
            if self._has_trucks(plan, high, low):
                terminal = (legs[:, high] + legs[:, low] - self._distances[high, low]).argmax()
                found.append([low + 1, high + 1, int(terminal) + 1, float(gain)])
        return found

    def _has_trucks(self, plan: _Plan, high: int, low: int) -> bool:
        if len(self._trucks) == 1:
            return True
        _, loads, other = plan
        held = (other > np.arange(len(other))) & (loads < np.inf)
        held[[high, low, other[high], other[low]]] = False
        joined = float(loads[high] + loads[low])
        return not audit.shortfall(self._trucks, [*loads[held].tolist(), joined])

    def _linked(self, plan: _Plan, note: Note) -> _Plan:
        legs, loads, other = (array.copy() for array in plan)
        i, j, terminal = (int(number) - 1 for number in note[1:4])
        a, b, joined = other[i], other[j], loads[i] + loads[j]
        legs[:, [i, j]] = -np.inf
        legs[terminal, [i, j]] = self._true[terminal, [i, j]]
        loads[[i, j]] = np.inf
        loads[[a, b]] = joined
        other[a], other[b] = b, a
        return _Plan(legs, loads, other)
