"""Where a run first leaves a printed solution, and what would have to hold for it not to.

A saving falls by a mile for each mile of its link, so each remedy is a few linear conditions.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hering.decks.problem import Problem
from hering.harness.thesis.printed_solutions import Link, Solution
from hering.solver.plan import Plan
from hering.solver.rules import OF_1970
from hering.solver.savings import Candidate
from hering.solver.state import State

_ALL = 10**6

Path = tuple[Candidate, ...]  # an alternative, and the links looked ahead under it


class Condition(NamedTuple):
    """The links' changes in length, each times its factor, must add up to at least `miles`."""

    factors: dict[Link, int]
    miles: int


Remedy = list[Condition]


def _link(candidate: Candidate) -> Link:
    return candidate[2] + 1, candidate[1] + 1


def _saved(path: Sequence[Candidate]) -> float:
    return -sum(candidate[0] for candidate in path)


def _beats(better: Sequence[Candidate], worse: Sequence[Candidate], by: int) -> Condition:
    factors = Counter(map(_link, worse))
    factors.subtract(map(_link, better))
    return Condition(dict(factors), round(_saved(worse) - _saved(better)) + by)


def _outranks(better: Candidate, worse: Candidate) -> Condition:
    """Return the condition for one link to rank higher. Of equals, the first in row order does."""
    loses_a_tie = better[1:3] > worse[1:3]
    return _beats([better], [worse], 1 if loses_a_tie else 0)


def _paths(state: State, first: Candidate, decisions: int, branches: int = 3) -> list[Path]:
    """Return the sequences of links that the look-ahead tries under an alternative."""
    if decisions == 1:
        return [(first,)]
    state.link(first)
    paths: list[Path] = []
    for second in state.best(branches):
        state.link(second)
        paths.append((first, second, *(state.best(1) if decisions == 3 else ())))
        state.undo()
    state.undo()
    return paths or [(first,)]


def at_first_slip(solution: Solution, problem: Problem, back: int = 0) -> list[Remedy] | None:
    """Return the remedies for a run's first wrong link, or None if it gives the solution.

    With `back`, the ways to make another of its links at one of so many steps before the slip.
    """
    state, terminals = Plan(problem, OF_1970).state(), solution.terminals()
    state.widen(_ALL)

    def is_right(candidate: Candidate) -> bool:
        link, due = _link(candidate), solution.order.get(len(state.links) + 1)
        in_turn = link == due if due else link not in solution.order.values()
        return in_turn and terminals.get(link) == candidate[3] + 1

    steps: list[list[Remedy]] = []
    while alternatives := state.best(solution.alternatives):
        paths = (path for each in alternatives for path in _paths(state, each, solution.decisions))
        slips = not is_right((winner := max(paths, key=_saved))[0])
        if slips != bool(back):
            ranked = state.best(_ALL)
            right = [each for each in ranked if is_right(each) and each != winner[0]]
            steps.append(
                list(_remedies(state, solution, ranked, right[: 4 if back else None], winner))
            )
        if slips:
            break
        state.commit(winner[0])
    else:
        if len(state.links) == len(terminals):
            return None
    return [remedy for step in steps[-back:] for remedy in step]


def _remedies(
    state: State, solution: Solution, ranked: list[Candidate], right: list[Candidate], winner: Path
) -> Iterator[Remedy]:
    """Yield each set of conditions under which a right link would beat the winner."""
    count, wrong = solution.alternatives, winner[0]
    for link in right:
        tried = [_outranks(link, other) for other in ranked[count - 1 : ranked.index(link)]]
        if count == 1:
            yield tried
            continue
        for path in _paths(state, link, solution.decisions):
            # Of equal sums, the earlier alternative wins.
            yield [*tried, _beats(path, winner, 1)]
            yield [*tried, _beats(path, winner, 0), _outranks(link, wrong)]
    # Or the wrong link saves nothing, is not tried, or loses the branch that it won by.
    yield [_beats([], [wrong], 0)]
    if count > 1 and len(ranked) > count:
        yield [_outranks(other, wrong) for other in ranked[: count + 1] if other != wrong]
    if len(winner) > 1 and len(seconds := _paths(state, wrong, 2, 4)) == 4:
        yield [_outranks(other, winner[1]) for _, other in seconds if other != winner[1]]
