"""A plan in the making: links can be tried and undone, and the best next ones found.

Candidates wait in sorted lists. The first holds Tillman's savings. A point that joins a route
away from its nearest terminal saves more from then on, and brings further lists. Savings only
rise, so an outdated entry need not be removed: its pair's newer entry is met first.
"""

from collections.abc import Sequence
from itertools import chain
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hering.decks.problem import Floats, Indices, Problem
from hering.solver.fleet import Fleet
from hering.solver.lengths import Lengths
from hering.solver.rules import Rules
from hering.solver.savings import Candidate, Savings


class BandUsedUpError(Exception):
    """The answer may lie below the savings made so far: call `widen`, and ask again."""


class State:
    """Routes, loads and trucks so far, and the candidates for the next link."""

    def __init__(
        self, problem: Problem, rules: Rules, fleet: Fleet, loads: Floats, full_loads: int
    ) -> None:
        points = problem.points
        self.links: list[Candidate] = []  # the committed links, then those on trial
        self.savings = Savings(problem, rules)
        self.rounded = rules.rounder()
        self._fleet = fleet
        self._terminals = problem.terminals
        # These lists are kept up to date for the ends of routes. A lone point is both ends.
        self._load = [self.rounded(load) for load in loads.tolist()]  # endless inside a route
        self._other = list(range(points))  # the route's other end
        self._homes = [(1 << problem.terminals) - 1] * points  # a bit for each terminal allowed
        self._size = [
            fleet.none if rules.truckless_singles else fleet.size(load) for load in self._load
        ]
        self.stock = fleet.start(self._size + [0] * full_loads)
        limited = problem.max_distance or problem.max_duration
        self._lengths = Lengths(problem, self._other) if limited else None
        self._risen: tuple[int, ...] = ()
        self._lists: tuple[list[Candidate], ...] = ([],)
        self._cursors = [0]  # in each list, what stands before its cursor has been refused
        self._journal: list[tuple[Any, ...]] = []
        self._swept = self._reach = 0  # the part of the first list read since the last commit

    def best(self, count: int) -> list[Candidate]:
        """Return the best allowed links, each pair at its best terminal."""
        load, other, homes, size = self._load, self._other, self._homes, self._size
        _, limits, ceiling, uneven = self.stock
        lengths, cursors = self._lengths, self._cursors
        links: list[Candidate] = []
        bound = 0.0
        for number, waiting in enumerate(self._lists):
            first = at = cursors[number]
            end = len(waiting)
            pairs: set[tuple[int, int]] = set()
            while at < end:
                loss, i, j, terminal, distance = candidate = waiting[at]
                if loss > bound:
                    break
                if (
                    load[i] + load[j] <= ceiling
                    and other[i] != j
                    and (homes[i] & homes[j]) >> terminal & 1
                    and not (uneven and load[i] + load[j] > limits[min(size[i], size[j])])
                    and (lengths is None or lengths.admits(i, j, terminal, distance))
                    and (i, j) not in pairs
                ):
                    first = first if pairs else at
                    links.append(candidate)
                    pairs.add((i, j))
                    if len(pairs) == count:
                        bound = loss
                        break
                at += 1
            cursors[number] = first if pairs else at
            if not number:
                in_order, self._reach = len(links), at if at > self._reach else self._reach
        if len(links) > in_order:
            links = [min(links)] if count == 1 else _distinct(links)[:count]
        frontier = self.savings.frontier
        if frontier is not None and (len(links) < count or links[-1] > frontier):
            raise BandUsedUpError
        return links

    def link(self, candidate: Candidate) -> None:
        """Make a link on trial."""
        _, i, j, terminal, distance = candidate
        load, other, homes, size = self._load, self._other, self._homes, self._size
        a, b = other[i], other[j]
        self.links.append(candidate)
        before = (a, b, load[i], load[j], homes[i], homes[j], size[i], size[j])
        self._journal.append((before, self.stock, self._lists, self._cursors, self._risen))
        joined = self.rounded(load[i] + load[j])
        load[i] = load[j] = inf
        load[a] = load[b] = joined
        other[a], other[b] = b, a
        homes[i] = homes[j] = 1 << terminal
        loosened = False
        if (fleet := self._fleet).none > 1:
            needed = fleet.size(joined)
            self.stock, loosened = fleet.join(self.stock, size[i], size[j], needed)
            size[a] = size[b] = needed
        self._cursors = [0] * len(self._cursors) if loosened else self._cursors[:]
        rises = self.savings.rises[terminal]
        if a == i and rises[i]:
            self._open(i, terminal)
            self._risen += (i,)
        if b == j and rises[j]:
            self._open(j, terminal)
            self._risen += (j,)
        if self._lengths and self._lengths.link(i, j, a, b, terminal, distance):
            self._open(a, terminal)
            self._open(b, terminal)

    def undo(self) -> None:
        """Take back the last trial link."""
        _, i, j, _, _ = self.links.pop()
        load, other, homes, size = self._load, self._other, self._homes, self._size
        before, self.stock, self._lists, self._cursors, self._risen = self._journal.pop()
        a, b, load_i, load_j, homes[i], homes[j], size[a], size[b] = before
        load[a] = load[i] = load_i
        load[b] = load[j] = load_j
        other[a], other[b] = i, j
        if self._lengths:
            self._lengths.undo()

    def undo_all(self) -> None:
        """Take back every trial link."""
        while self._journal:
            self.undo()

    def _open(self, point: int, terminal: int) -> None:
        """Add the lists of a route's end."""
        savings, load, homes = self.savings, self._load, self._homes
        row, unrefreshed, if_alone = savings.row(point, terminal)
        further = [entry for partner, entry in if_alone if self._other[partner] == partner]
        for partner in self._risen:
            if (
                homes[partner] == homes[point]
                and load[partner] < inf
                and partner not in unrefreshed
            ):
                entry = savings.pair(point, partner, terminal)
                if -entry[0] > savings.least:
                    further.append(entry)
        further.sort()
        for waiting in (row, further):
            if waiting:
                self._lists += (waiting,)
                self._cursors.append(0)

    def commit(self, candidate: Candidate) -> None:
        """Make a link for good, and drop the candidates that it has ruled out."""
        self.link(candidate)
        self._journal.clear()
        self._tidy()

    def _tidy(self) -> None:
        """Drop the candidates that can no longer be made, and merge the further lists."""
        first, *further = self._lists
        cursor = self._cursors[0]
        start, end = min(self._swept, cursor), max(self._reach, cursor)
        # With one truck size, what was refused stays refused.
        passed = self._possible(first[start:cursor]) if self._fleet.none > 1 else []
        first[start:end] = passed + self._possible(first[cursor:end])
        self._swept = self._reach = start + len(passed)
        merged = self._possible(
            sorted({*chain(*further)}) if len(further) > 1 else [*chain(*further)]
        )
        self._lists = (first, merged) if merged else (first,)
        self._cursors = [self._swept, 0][: len(self._lists)]
        self._risen = tuple(point for point in self._risen if self._load[point] < inf)

    def _possible(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        """Drop the candidates that no change in the fleet could allow."""
        load, other, homes, room = self._load, self._other, self._homes, self._fleet.rooms[0]
        return [
            candidate
            for candidate in candidates
            if load[i := candidate[1]] + load[j := candidate[2]] <= room
            and other[i] != j
            and (homes[i] & homes[j]) >> candidate[3] & 1
            and (self._lengths is None or self._lengths.admits(*candidate[1:]))
        ]

    def widen(self, size: int) -> None:
        """Undo the trial links, and add the next band of savings."""
        self.undo_all()
        load, other = np.array(self._load), np.array(self._other)
        room = self._fleet.rooms[0]
        home = np.array([homes.bit_length() - 1 for homes in self._homes])
        alone, free = other == np.arange(len(other)), load + load.min() <= room
        short_enough = self._lengths.screen() if self._lengths else None

        def screen(i: Indices, j: Indices, terminal: int, distance: Floats) -> NDArray[np.bool_]:
            allowed: NDArray[np.bool_] = (load[i] + load[j] <= room) & (other[i] != j)
            if short_enough:
                return allowed & short_enough(i, j, terminal, distance)
            return allowed

        members = [np.flatnonzero(free & (alone | (home == k))) for k in range(self._terminals)]
        self._lists[0].extend(self.savings.band(members, screen, size))
        # The rows were cut at the old frontier.
        for point in self._risen:
            self._lists += (self.savings.row(point, int(home[point])).candidates,)
            self._cursors.append(0)
        self._tidy()


def _distinct(candidates: list[Candidate]) -> list[Candidate]:
    """Sort candidates, and keep only each pair's best."""
    firsts: dict[tuple[int, int], Candidate] = {}
    for candidate in sorted(candidates):
        firsts.setdefault(candidate[1:3], candidate)
    return list(firsts.values())
