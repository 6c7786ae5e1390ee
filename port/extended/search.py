"""The look-ahead: try alternatives, then branches under each, then go on greedily."""

import math
import time
from collections.abc import Callable

from hering.port.extended.savings import Candidate
from hering.port.extended.state import BandUsedUpError, State

GRACE = 1.0  # seconds for finishing the plan without look-ahead, once time is up


class Clock:
    """Time is up after `seconds`, or as soon as `stop` says so."""

    def __init__(
        self, seconds: float | None = None, stop: Callable[[], bool] | None = None
    ) -> None:
        self._end = math.inf if seconds is None else time.monotonic() + seconds
        self._stop = stop

    def overdue(self, by: float = 0.0) -> bool:
        now = time.monotonic()
        if self._stop and now < self._end and self._stop():
            self._end = now
        return now >= self._end + by


class _TimeUpError(Exception):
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
        """The links in the order made."""
        state, size = self._state, band
        state.widen(size)
        while True:
            try:
                chosen = self._choose()
            except BandUsedUpError:
                state.widen(size)
                size *= 2  # until a link is made: a deep trial needs many savings at once
                continue
            except _TimeUpError:
                state.undo_all()
                self.finished, self._alternatives = False, 1
                continue
            if chosen is None:
                break
            if self._clock.overdue(GRACE):
                self.finished = False
                break
            state.commit(chosen)
            self._saved -= chosen[0]
            size = band
            if progress:
                progress(len(state.links))
        saved, links = self._record
        return links if saved > self._saved + state.savings.least else state.links

    def _choose(self) -> Candidate | None:
        state = self._state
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
        """The most that the decisions after the first can save."""
        state, left = self._state, self._decisions - 2
        if self._clock.overdue():
            raise _TimeUpError
        if not left:
            return -sum(second[0] for second in state.best(1))
        most = 0.0
        for second in state.best(self._branches):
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
        state, made, value = self._state, 0, 0.0
        if self._clock.overdue():
            raise _TimeUpError
        while made < left and (following := state.best(1)):
            state.link(following[0])
            value -= following[0][0]
            made += 1
        if left == math.inf and saved + value > self._record[0]:
            self._record = saved + value, state.links[:]
        for _ in range(made):
            state.undo()
        return value
