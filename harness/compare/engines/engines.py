"""Holding our engines to the Fortran on one deck."""

from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import NamedTuple

from hering.decks import forking
from hering.decks.common import Arrays
from hering.decks.deck import Deck
from hering.decks.errors import Finding
from hering.decks.result import Result
from hering.harness.compare.comparison import Difference, Fault
from hering.harness.compare.engines import lockstep
from hering.harness.running.engines import Options, execute, yardstick
from hering.harness.system import progress
from hering.legacy import source
from hering.solver import solver
from hering.solver.rules import OF_1970

ALWAYS, NEVER, WHERE_QUICK = "always", "never", "where quick"
# The most work that the literal port is given unasked. A million units take it a second or two.
MOST_LITERAL_WORK = 4_000_000
_PATIENCE = 20  # how much longer a stage may take where nothing shows that it is wrong

LITERAL_LEFT_OUT = Finding(
    "literal-left-out",
    "the literal port would be slow on this deck, and was left out. --engine literal runs it.",
)
SOLVER_SET_ASIDE = Finding(
    "changed-fortran",
    "the Fortran is not the released program, so the solver, which follows that, is set aside.",
)
SUPPORT_AT_FAULT = Finding(
    "support-code",
    "every statement of the port matches the Fortran (`hering source --check`), so the fault is in "
    "the support code: port/machine.py, port/arithmetic.py or port/engine.py.",
)
EMULATED = "emulated-yardstick"


class Agreement(NamedTuple):
    """What came of one deck. The engines agree if there are no differences."""

    engines: tuple[str, ...]  # that were run, the yardstick first
    result: Result  # the yardstick's
    stages: lockstep.Stages
    differences: tuple[Difference, ...]
    notes: tuple[Finding, ...]


@dataclass(frozen=True)
class Engines:
    """Which of our engines are compared, and how they are run."""

    options: Options
    literal: str = WHERE_QUICK  # on which decks the literal port runs
    most_literal_work: int = MOST_LITERAL_WORK
    shows_progress: bool = False
    with_emulator: bool = False  # it is held to the compiled Fortran, if that is the yardstick
    is_released: bool = field(default_factory=lambda: source.is_released())

    @property
    def yardstick(self) -> str:
        """The engine that is taken to be right, which always runs the Fortran."""
        return yardstick(self.options.arithmetic)

    def names(self, deck: Deck | None = None) -> tuple[str, ...]:
        """Return the engines' names, the yardstick first."""
        solvers = ["extended"] if self._has_solver(deck) else []
        return self.yardstick, *self._followers(), *solvers

    def _followers(self) -> list[str]:
        """Return the engines that are held to the yardstick after every stage."""
        followers = ["port"]
        if self.with_emulator and self.yardstick != "emulator":
            followers.insert(0, "emulator")
        if self.literal != NEVER:
            followers.append("literal")
        return followers

    def _has_solver(self, deck: Deck | None) -> bool:
        # A forced deck's values are beyond the solver.
        is_forced = deck is not None and deck.unguarded
        return self.is_released and self.options.arithmetic == "ieee" and not is_forced

    def notes(self) -> list[Finding]:
        """Return what holds for every deck: which yardstick it is, and whether that was changed."""
        notes = []
        if self.yardstick == "emulator":
            why = f"the arithmetic is {self.options.arithmetic}"
            if self.options.arithmetic == "ieee":
                why = "it is not compiled here"
            notes.append(Finding(EMULATED, f"the yardstick is the emulated Fortran, as {why}."))
        if not self.is_released:
            notes.append(SOLVER_SET_ASIDE)
        return notes

    def right_result(self, deck: Deck) -> Result:
        """Run a deck on the yardstick."""
        return execute(deck, replace(self.options, engine=self.yardstick))

    def compare(self, deck: Deck) -> Agreement:
        """Run a deck on the yardstick, and hold each of the other engines to that run."""
        stages: lockstep.Stages = []

        def keep(stage: str, arrays: Arrays) -> None:
            stages.append((stage, {name: array.copy("F") for name, array in arrays.items()}))

        options, followers, notes = self.options, self._followers(), self.notes()
        result = execute(deck, replace(options, engine=self.yardstick), keep)
        alternatives = options.alternatives_for(deck)
        is_slow = literal_work(deck, alternatives, len(result.links)) > self.most_literal_work
        if is_slow and self.literal == WHERE_QUICK:
            followers.remove("literal")
            notes.append(LITERAL_LEFT_OUT)
        names, differences = [self.yardstick, *followers], []
        for engine in followers:
            differences += self._follow(deck, engine, result, stages)
        if any(map(_is_in_a_statement, differences)) and _statements_match():
            differences = [_in_support(each) for each in differences]
            notes.append(SUPPORT_AT_FAULT)
        if self._has_solver(deck):
            names.append("extended")
            plan = solver.solve(deck.problem, OF_1970, alternatives, options.decisions)
            differences += lockstep.extended(result, plan)
        return Agreement(tuple(names), result, stages, tuple(differences), tuple(notes))

    def seconds_for_a_stage(self, deck: Deck) -> float:
        """Return about ten times what the literal port needs for one stage."""
        return 0.3 + 2e-5 * literal_work(deck, self.options.alternatives_for(deck), 0)

    def _follow(
        self, deck: Deck, engine: str, result: Result, stages: lockstep.Stages
    ) -> list[Difference]:
        """Hold one engine to the yardstick's run, and trace a difference to its statement."""
        options, seconds = replace(self.options, engine=engine), self.seconds_for_a_stage(deck)
        shown = self.shows_progress and engine == "literal" and self.literal == ALWAYS
        with progress.bar(len(stages), deck.name, "steps", shown=shown) as bar:
            run = partial(lockstep.port, deck, options, result, stages, bar.update)
            differences = run(seconds)
            is_traceable = bool(differences) and engine != "emulator"
            if is_traceable and (fault := _locate(deck, options, seconds / 3)):
                return [
                    replace(each, routine=fault.routine, statement=fault.statements, fault=fault)
                    for each in differences
                ]
            if any(each.is_endless for each in differences):
                return run(_PATIENCE * seconds)  # it may be a slow machine
        return differences


def literal_work(deck: Deck, alternatives: int, links: int) -> int:
    """Estimate the literal port's work. Not by the clock, so that every machine decides alike."""
    cells = deck.problem.points**2 * (deck.problem.terminals + 3)
    # Each alternative is tried alone, and then with each of three second links.
    trials = 4 * alternatives if alternatives > 1 else 1
    return (links + 1) * cells * trials


def _is_in_a_statement(difference: Difference) -> bool:
    """Say whether a difference would be laid to the line-for-line port, and not to a twin."""
    if difference.fault:
        return not difference.fault.twin
    return difference.engine == "literal"


def _in_support(difference: Difference) -> Difference:
    """Withdraw the blame from statements that match the Fortran."""
    if not _is_in_a_statement(difference):
        return difference
    fault = difference.fault._replace(in_support=True) if difference.fault else None
    return replace(difference, statement=(), fault=fault)


def _statements_match() -> bool:
    with forking.lock:  # late, so that a port that agrees does not pay for it
        from hering.harness.running import port_source

    return _matches(tuple(map(port_source.text, source.STEMS)))


@cache
def _matches(_port: tuple[str, ...]) -> bool:
    """Run the check once for each text of the port."""
    with forking.lock:
        from hering.harness.compare.engines.check import program_check

    return bool(program_check.check())


def _locate(deck: Deck, options: Options, seconds: float) -> Fault | None:
    with forking.lock:
        from hering.harness.compare.engines.locating import locate

    return locate(deck, options, seconds)
