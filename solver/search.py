"""The look-ahead: try alternatives, then branches under each, then go on greedily."""

import math
import time
from collections.abc import Callable

from hering.solver.savings import Candidate
from hering.solver.state import BandUsedUpError, State

GRACE = 1.0  # seconds for finishing the plan without look-ahead, once `stop` has said so
_FEW = 100  # alternatives or branches, which take no time to go through


class Clock:
    """Time is up after `seconds`, or as soon as `stop` says so. A grace follows."""

    def __init__(
        self, seconds: float | None = None, stop: Callable[[], bool] | None = None, grace: float = 0
    ) -> None:
        self._end = math.inf if seconds is None else time.monotonic() + float(seconds)
        self._last, self._stop = self._end + grace, stop

    def left(self) -> float:
        """Return the seconds until time is up."""
        now = time.monotonic()
        if self._stop and now < self._end and self._stop():
            self._end, self._last = now, min(self._last, now + GRACE)
        return self._end - now

    def overdue(self) -> bool:
        """Say whether time is up."""
        return self.left() <= 0

    def past_grace(self) -> bool:
        """Say whether the grace is over too."""
        return self.left() <= 0 and time.monotonic() >= self._last


class _TimeUpError(Exception):
    """Breaks off a trial."""

    pass


class Search:
    """One run. `decisions` is infinite for looking to the end."""

    def __init__(
        self, state: State, alternatives: int, decisions: float, branches: int, clock: Clock
    ) -> None:
        self.finished = True
        self._state = state
        self._alternatives = alternatives if decisions > 1 else 1
        self._decisions = decisions
        self._branches = branches
        self._clock = clock
        # The best whole plan that a trial has reached, and its saving.
        self._record: tuple[float, list[Candidate]] = (0.0, [])
        self._saved = 0.0

    def run(self, band: int, progress: Callable[[int], None] | None = None) -> list[Candidate]:
        """Make links until none is left, and return them in order."""
        state, size, widening = self._state, band, 0.0
        state.widen(size)
        while True:
            try:
                chosen = self._choose()
            except BandUsedUpError:
                # A wider band cannot be broken off, so it is begun only if there is time for it.
                if self._alternatives > 1 and self._clock.left() < 4 * widening:
                    self._give_up()
                    size = band
                start = time.monotonic()
                state.widen(size)
                widening = time.monotonic() - start
                size *= 2  # until a link is made: a deep trial needs many savings at once
                continue
            except _TimeUpError:
                self._give_up()
                size = band
                continue
            if chosen is None:
                break
            if self._clock.past_grace():
                self.finished = False
                break
            state.commit(chosen)
            self._saved -= chosen[0]
            size, widening = band, 0.0
            if progress:
                progress(len(state.links))
        saved, links = self._record
        if saved > self._saved + state.savings.least:
            return links
        return state.links

    def _give_up(self) -> None:
        """Go on without look-ahead."""
        self._state.undo_all()
        self.finished, self._alternatives = False, 1

    def _check(self) -> None:
        if self._clock.left() <= 0:
            raise _TimeUpError

    def _choose(self) -> Candidate | None:
        """Return the next link to make, or None if none is left."""
        state = self._state
        if self._alternatives > _FEW:
            self._check()
        alternatives = state.best(self._alternatives)
        if len(alternatives) < 2:
            return alternatives[0] if alternatives else None
        chosen, most = None, 0.0
        for alternative in alternatives:
            state.link(alternative)
            value = state.rounded(self._branch(self._saved - alternative[0]) - alternative[0])
            state.undo()
            if chosen is None or value > most + state.savings.least:
                chosen, most = alternative, value
        return chosen

    def _branch(self, saved: float) -> float:
        """Return the most that the decisions after the first can save."""
        state, left = self._state, self._decisions - 2
        self._check()
        if not left:
            return -sum(second[0] for second in state.best(1))
        most = 0.0
        for second in state.best(self._branches):
            if left > 1 or self._branches > _FEW:
                self._check()
            state.link(second)
            if left == 1:
                third = state.best(1)
                value = -second[0] - third[0][0] if third else -second[0]
            else:
                value = self._greedy(left, saved - second[0]) - second[0]
            state.undo()
            if value > most:
                most = value
        return state.rounded(most)

    def _greedy(self, left: float, saved: float) -> float:
        """Return what up to `left` further links save, each the best at hand."""
        state, made, value = self._state, 0, 0.0
        while made < left and (following := state.best(1)):
            state.link(following[0])
            value -= following[0][0]
            made += 1
        if left == math.inf and saved + value > self._record[0]:
            self._record = saved + value, state.links[:]
        for _ in range(made):
            state.undo()
        return value
