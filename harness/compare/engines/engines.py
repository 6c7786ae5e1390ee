"""Holding our engines to the yardstick on one deck."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial

from hering import legacy
from hering.decks import forking
from hering.decks.common import Arrays
from hering.decks.deck import Deck
from hering.decks.errors import Finding, HeringError
from hering.decks.result import Result
from hering.harness.compare.comparison import Comparison, Difference, Fault
from hering.harness.compare.engines import lockstep
from hering.harness.running.engines import Options, execute
from hering.harness.system import progress
from hering.harness.system.watchdog import TooLongError, Watchdog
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
_PORT_IS_YARDSTICK = Finding(
    "port-yardstick", "the Fortran engine is not built, so the port is the yardstick."
)


@dataclass(frozen=True)
class Engines:
    """Which of our engines are compared, and how they are run."""

    options: Options
    literal: str = WHERE_QUICK  # on which decks the literal port runs
    most_literal_work: int = MOST_LITERAL_WORK
    shows_progress: bool = False

    @property
    def yardstick(self) -> str:
        """The engine that is taken to be right."""
        if self.options.arithmetic == "ieee" and legacy.available():
            return "legacy"
        return "port"

    def names(self, deck: Deck | None = None) -> tuple[str, ...]:
        """Return the engines' names, the yardstick first."""
        solvers = ["extended"] if self._has_solver(deck) else []
        return self.yardstick, *self._ports(), *solvers

    def _ports(self) -> list[str]:
        """Return the ports that are held to the yardstick."""
        ports = ["port"] if self.yardstick == "legacy" else []
        if self.literal != NEVER:
            ports.append("literal")
        return ports

    def _has_solver(self, deck: Deck | None) -> bool:
        # A forced deck's values are beyond the solver.
        return self.options.arithmetic == "ieee" and not (deck and deck.unguarded)

    def uncompared(self, name: str, reason: str) -> Comparison:
        """Return the failure of a deck for which nothing could be compared."""
        arithmetic = self.options.arithmetic
        return Comparison(name, False, (), 0, 0.0, (), 0, self.yardstick, arithmetic, error=reason)

    def right_result(self, deck: Deck) -> Result:
        """Run a deck on the yardstick."""
        return execute(deck, replace(self.options, engine=self.yardstick))

    def compare(self, deck: Deck) -> tuple[Comparison, Result | None]:
        """Return a deck's comparison, and the yardstick's result unless that crashed."""
        stages: lockstep.Stages = []

        # Without the Fortran, nothing tells a slow port from an endless one, so it gets long.
        is_ported = self.yardstick == "port" or deck.unguarded
        watchdog = Watchdog(_PATIENCE * self._seconds_for_a_stage(deck))

        def keep(stage: str, arrays: Arrays) -> None:
            stages.append((stage, {name: array.copy("F") for name, array in arrays.items()}))
            watchdog.feed()

        try:
            with watchdog if is_ported else nullcontext():
                result = execute(deck, replace(self.options, engine=self.yardstick), keep)
        except HeringError:
            raise
        except (Exception, SystemExit, TooLongError) as error:
            # The port was the yardstick, or was trying a forced deck before the Fortran got it.
            crash = lockstep.crashed(
                Difference("port", "the start", "failure", (), "none", ""), error
            )
            failed = replace(self.uncompared(deck.name, ""), stopped=_is_endless([crash]))
            return replace(failed, engines=self.names(deck), differences=(crash,)), None
        return self._held_to(deck, result, stages), result

    def _seconds_for_a_stage(self, deck: Deck) -> float:
        """Return about ten times what the literal port needs for one stage."""
        return 0.3 + 2e-5 * literal_work(deck, self.options.alternatives_for(deck), 0)

    def _port(
        self, deck: Deck, engine: str, result: Result, stages: lockstep.Stages
    ) -> list[Difference]:
        """Hold one port to the yardstick's run, and trace a difference to its statement."""
        options, seconds = replace(self.options, engine=engine), self._seconds_for_a_stage(deck)
        shown = self.shows_progress and engine == "literal" and self.literal == ALWAYS
        with progress.bar(len(stages), deck.name, "steps", shown=shown) as bar:
            run = partial(lockstep.port, deck, options, result, stages, bar.update)
            differences = run(seconds)
            if (
                differences
                and self.yardstick == "legacy"
                and (fault := _locate(deck, options, seconds / 3))
            ):
                return [
                    replace(each, routine=fault.routine, statement=fault.statements, fault=fault)
                    for each in differences
                ]
            if _is_endless(differences):
                return run(_PATIENCE * seconds)  # it may be a slow machine
        return differences

    def _held_to(self, deck: Deck, result: Result, stages: lockstep.Stages) -> Comparison:
        """Hold each of the other engines to the yardstick's run."""
        options, ports = self.options, self._ports()
        alternatives = options.alternatives_for(deck)
        notes = []
        if self.yardstick == "port" and options.arithmetic == "ieee":
            notes.append(_PORT_IS_YARDSTICK)
        is_slow = literal_work(deck, alternatives, len(result.links)) > self.most_literal_work
        if is_slow and self.literal == WHERE_QUICK:
            ports.remove("literal")
            notes.append(LITERAL_LEFT_OUT)
        names, differences = [self.yardstick, *ports], []
        for engine in ports:
            differences += self._port(deck, engine, result, stages)
        if self._has_solver(deck):
            names.append("extended")
            plan = solver.solve(deck.problem, OF_1970, alternatives, options.decisions)
            differences += lockstep.extended(result, plan)
        return Comparison(
            deck=deck.name,
            equal=not differences,
            engines=tuple(names),
            iterations=sum(stage == "iteration" for stage, _ in stages),
            total=result.total,
            differences=tuple(differences),
            links=len(result.links),
            yardstick=self.yardstick,
            arithmetic=options.arithmetic,
            notes=tuple(notes),
            stopped=_is_endless(differences),
        )


def _is_endless(differences: list[Difference]) -> bool:
    return any(each.other.startswith(lockstep.NEVER_ENDS) for each in differences)


def literal_work(deck: Deck, alternatives: int, links: int) -> int:
    """Estimate the literal port's work. Not by the clock, so that every machine decides alike."""
    cells = deck.problem.points**2 * (deck.problem.terminals + 3)
    # Each alternative is tried alone, and then with each of three second links.
    trials = 4 * alternatives if alternatives > 1 else 1
    return (links + 1) * cells * trials


def _locate(deck: Deck, options: Options, seconds: float) -> Fault | None:
    with forking.lock:  # late, so that a port that agrees does not pay for it
        from hering.harness.compare.engines.locating import locate

    return locate(deck, options, seconds)
