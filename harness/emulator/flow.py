"""A routine's control flow, in a form that Python can run.

A DO loop becomes Python's `for` where that means the same. Any other is opened out into a start, a
test and jumps. A place that is jumped to has a mark, and marks rise in the order of the cards.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from hering.harness.emulator import tree
from hering.harness.emulator.parser import MOST_NESTED_LOOPS
from hering.harness.emulator.tree import Routine, Statement

# Python nests at most 20 blocks. A `for` may take two, and a READ with implied DOs takes more.
_MOST_NESTED_FORS = 4
_MARKS_PER_STATEMENT = MOST_NESTED_LOOPS + 2  # its own, and one after each loop that ends on it


@dataclass(eq=False)
class Loop:
    """A DO loop. `start` and `end` are indices among the routine's executable statements."""

    statement: Statement
    range: tree.Range
    start: int
    end: int
    depth: int  # the number of loops that it is in
    inner: list["Loop"] = field(default_factory=list)

    def holds(self, index: int) -> bool:
        """Say whether a statement is in its body."""
        return self.start < index <= self.end

    @property
    def body_mark(self) -> int:
        """The mark of its body's first statement."""
        return mark_of(self.start + 1)

    @property
    def exit_mark(self) -> int:
        """The mark of the place just after it."""
        return mark_of(self.end + 1) - 1 - self.depth


class Start(NamedTuple):
    """The beginning of a loop that is opened out."""

    loop: Loop


class Again(NamedTuple):
    """The step and the test at the end of a loop that is opened out."""

    loop: Loop


class For(NamedTuple):
    """A loop that is Python's `for`."""

    loop: Loop
    body: list["Item"]


Item = int | Statement | Start | Again | For  # an int is a mark


def mark_of(index: int) -> int:
    """Return the mark of the statement with this index. No mark is 0."""
    return (index + 1) * _MARKS_PER_STATEMENT


def indices_by_label(statements: list[Statement]) -> dict[int, int]:
    """Return the index of each statement that has a number."""
    return {each.label: index for index, each in enumerate(statements) if each.label}


def loops_of(statements: list[Statement]) -> dict[int, Loop]:
    """Return the loops among a routine's executable statements, by the indices of their DOs."""
    indices = indices_by_label(statements)
    loops: dict[int, Loop] = {}
    enclosing: list[Loop] = []
    for index, statement in enumerate(statements):
        if isinstance(action := statement.action, tree.Do):
            enclosing = [loop for loop in enclosing if loop.holds(index)]
            loop = Loop(statement, action.range, index, indices[action.label], len(enclosing))
            if enclosing:
                enclosing[-1].inner.append(loop)
            enclosing.append(loop)
            loops[index] = loop
    return loops


class Flow:
    """Arranges one routine. `can_be_for` says whether a loop's variable and step allow a `for`."""

    def __init__(
        self, routine: Routine, can_be_for: Callable[[Loop, list[Statement]], bool]
    ) -> None:
        self._statements = statements = routine.executable
        self._loops = loops_of(statements)
        indices = indices_by_label(statements)
        self.marks = {label: mark_of(index) for label, index in indices.items()}
        # For each statement that is jumped to, the first and the last that jump to it.
        self._sources: dict[int, tuple[int, int]] = {}
        for index, statement in enumerate(statements):
            for target in (indices[label] for label in statement.action.targets):
                self._sources[target] = self._sources.get(target, (index,))[0], index
        self._fors: set[Loop] = set()
        self._can_be_for = can_be_for
        for loop in self._loops.values():
            if not loop.depth:
                self._choose(loop)
        opened = (loop for loop in self._loops.values() if loop not in self._fors)
        self._marked = {*self._sources, *(loop.start + 1 for loop in opened)}

    def items(self) -> list[Item]:
        """Return the routine's body."""
        return list(self._between(0, len(self._statements) - 1))

    def _choose(self, loop: Loop) -> int:
        """Decide which loops are `for`, innermost first. Return how deep those are nested."""
        nested = max(map(self._choose, loop.inner), default=0)
        body = range(loop.start + 1, loop.end + 1)
        sources = (source for index in body for source in self._sources.get(index, ()))
        is_entered_by_a_jump = not all(map(loop.holds, sources))
        if is_entered_by_a_jump or nested == _MOST_NESTED_FORS:
            return nested
        if not self._can_be_for(loop, self._statements[body.start : body.stop]):
            return nested
        self._fors.add(loop)
        return nested + 1

    def _between(self, first: int, last: int) -> Iterator[Item]:
        index = first
        while index <= last:
            if index in self._marked:
                yield mark_of(index)
            loop = self._loops.get(index)
            if loop is None:
                yield self._statements[index]
            elif loop in self._fors:
                yield For(loop, list(self._between(index + 1, loop.end)))
            else:
                yield Start(loop)
                yield from self._between(index + 1, loop.end)
                yield from (Again(loop), loop.exit_mark)
            index = (loop.end if loop else index) + 1
