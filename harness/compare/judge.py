"""Comparing one deck: our engines with each other, and the yardstick with the other side."""

from dataclasses import dataclass, replace

from hering import legacy
from hering.decks.common import Arrays
from hering.decks.deck import Deck
from hering.decks.errors import Finding, HeringError
from hering.decks.result import Result
from hering.harness.compare import hints, lockstep
from hering.harness.compare.comparison import Comparison, Difference
from hering.harness.compare.printouts import comparing, json_results, parsing
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.programs.program import Program
from hering.harness.compare.sides import Side
from hering.harness.running.engines import Options, execute
from hering.harness.system import progress
from hering.solver import solver
from hering.solver.rules import OF_1970

# The most work that the literal port is given unasked. A million units take it a second or two.
MOST_LITERAL_WORK = 4_000_000
LITERAL_LEFT_OUT = Finding(
    "literal-left-out",
    "the literal port would be slow on this deck, and was left out. --engine literal runs it.",
)
_PORT_IS_YARDSTICK = Finding(
    "port-yardstick", "the Fortran engine is not built, so the port is the yardstick."
)
_JSON_UNDER_EXACT = Finding(
    "json-not-exact", "--exact is about printed pages, and a JSON answer has none."
)


@dataclass(frozen=True)
class Judge:
    """How decks are to be compared. Call it with a deck."""

    options: Options  # those of the port
    exact: bool = False
    side: Side | None = None
    engine: str | None = None  # "literal" forces that port, and "port" leaves it out
    most_literal_work: int = MOST_LITERAL_WORK
    shows_progress: bool = False

    @property
    def yardstick(self) -> str:
        """The engine that is taken to be right."""
        if self.options.arithmetic == "ieee" and legacy.available():
            return "legacy"
        return "port"

    def engines(self, deck: Deck | None = None) -> tuple[str, ...]:
        """Return the names of all that is to be compared, the yardstick first."""
        names = ["legacy", "port"] if self.yardstick == "legacy" else ["port"]
        if self.engine == "literal" or not (self.engine or self.side):
            names.append("literal")
        # A forced deck's values are beyond the solver.
        if self.options.arithmetic == "ieee" and not (deck and deck.unguarded):
            names.append("extended")
        if self.side:
            names.append(self.side.name)
        return tuple(names)

    def uncompared(self, name: str, reason: str) -> Comparison:
        """Return the failure of a deck for which nothing could be compared."""
        arithmetic = self.options.arithmetic
        return Comparison(name, False, (), 0, 0.0, (), 0, self.yardstick, arithmetic, error=reason)

    def right_printout(self, deck: Deck) -> Printout:
        """Return what the yardstick prints for a deck."""
        return parsing.read(execute(deck, replace(self.options, engine=self.yardstick)).records)

    def __call__(self, deck: Deck) -> Comparison:
        stages: lockstep.Stages = []

        def keep(stage: str, arrays: Arrays) -> None:
            stages.append((stage, {name: array.copy("F") for name, array in arrays.items()}))

        try:
            result = execute(deck, replace(self.options, engine=self.yardstick), keep)
        except HeringError:
            raise
        except (Exception, SystemExit) as error:
            # The port was the yardstick, or was trying a forced deck before the Fortran got it.
            crash = Difference(
                "port", "the start", "failure", (), "none", lockstep.describe_crash(error)
            )
            failed = self.uncompared(deck.name, "")
            return replace(failed, engines=self.engines(deck), differences=(crash,))
        comparison = self._among_our_engines(deck, result, stages)
        if len(comparison.engines) == 1:
            reason = "only the port can run it here. Give --against, --command or --engine literal."
            return self.uncompared(deck.name, reason)
        if self.side:
            return self._with_other_side(self.side, deck, result, comparison)
        return comparison

    def _among_our_engines(self, deck: Deck, result: Result, stages: lockstep.Stages) -> Comparison:
        """Hold each of our other engines to the yardstick's run."""
        options, engines = self.options, list(self.engines(deck))
        alternatives = options.alternatives_for(deck)
        notes = []
        if self.yardstick == "port" and options.arithmetic == "ieee":
            notes.append(_PORT_IS_YARDSTICK)
        is_slow = literal_work(deck, alternatives, len(result.links)) > self.most_literal_work
        if is_slow and not (self.engine or self.side):
            engines.remove("literal")
            notes.append(LITERAL_LEFT_OUT)
        differences = []
        for engine in engines[1 : -1 if self.side else None]:
            if engine == "extended":
                plan = solver.solve(deck.problem, OF_1970, alternatives, options.decisions)
                differences += lockstep.extended(result, plan)
                continue
            shown = self.shows_progress and engine == self.engine == "literal"
            with progress.bar(len(stages), deck.name, "steps", shown=shown) as bar:
                port = replace(options, engine=engine)
                differences += lockstep.port(deck, port, result, stages, bar.update)
        return Comparison(
            deck=deck.name,
            equal=not differences,
            engines=tuple(engines),
            iterations=sum(stage == "iteration" for stage, _ in stages),
            total=result.total,
            differences=tuple(differences),
            links=len(result.links),
            yardstick=self.yardstick,
            arithmetic=options.arithmetic,
            notes=tuple(notes),
        )

    def _with_other_side(
        self, side: Side, deck: Deck, result: Result, comparison: Comparison
    ) -> Comparison:
        """Add the other side to the comparison of our engines."""
        ours = parsing.read(result.records)
        response = side.run(deck, self.options) if isinstance(side, Program) else side.take(ours)
        theirs = response.given

        def differences_from(run: Result) -> list[Difference]:
            if not isinstance(theirs, Printout):
                return json_results.differences(side.name, run, theirs)
            pages = ours if run is result else parsing.read(run.records)
            return comparing.differences(side.name, pages, theirs, self.exact)

        differences = differences_from(result)
        comparison = self._with_scope(comparison, ours, theirs, response.notes)
        notes = list(comparison.notes)
        is_whole = theirs.whole if isinstance(theirs, Printout) else comparison.compared
        # A program's short lines are its own mistake. A file's may come from its transfer.
        may_be_narrow = differences and not isinstance(side, Program)
        if (
            may_be_narrow
            and isinstance(theirs, Printout)
            and (narrow := comparing.narrowing(ours, theirs))
        ):
            differences = [Difference(side.name, "printout", "long lines", (), "whole", "broken")]
            notes = [*response.notes, narrow]
        elif response.failure:
            failure = Difference(side.name, "printout", "failure", (), "none", response.failure)
            differences.insert(0, failure)
        elif differences and is_whole:
            notes += hints.settings(
                deck, self.options, result, lambda run: not differences_from(run)
            )
            notes += hints.mended(deck, self.options, result, _links(theirs))
        if differences and response.stderr:
            notes.append(Finding("stderr", "its standard error ends:", response.stderr))
        differences = [*comparison.differences, *differences]
        comparison = replace(
            comparison,
            equal=not differences,
            differences=tuple(differences),
            notes=tuple(notes),
            stopped=response.stopped,
            run=response.run,
        )
        return json_results.require_keys(comparison, comparison.keys)

    def _with_scope(
        self,
        comparison: Comparison,
        ours: Printout,
        theirs: Printout | Answer,
        notes: tuple[Finding, ...],
    ) -> Comparison:
        """Record what the other side's answer holds, and note what is not compared."""
        notes = (*comparison.notes, *notes)
        if isinstance(theirs, Printout):
            notes += tuple(comparing.notes(ours, theirs, self.exact))
            is_programs = theirs.whole and isinstance(self.side, Program)
            keys = json_results.ALL_KEYS if is_programs else frozenset()
            return replace(comparison, notes=notes, keys=keys)
        scope = json_results.scope(theirs)
        if scope.unknown:
            notes += (Finding("unknown-keys", f"not compared: {', '.join(scope.unknown[:10])}."),)
        if self.exact:
            notes += (_JSON_UNDER_EXACT,)
        return replace(
            comparison,
            notes=notes,
            compared=scope.compared,
            not_compared=scope.not_compared,
            keys=scope.given,
        )


def literal_work(deck: Deck, alternatives: int, links: int) -> int:
    """Estimate the literal port's work. Not by the clock, so that every machine decides alike."""
    cells = deck.problem.points**2 * (deck.problem.terminals + 3)
    # Each alternative is tried alone, and then with each of three second links.
    trials = 4 * alternatives if alternatives > 1 else 1
    return (links + 1) * cells * trials


def _links(theirs: Printout | Answer) -> tuple[object, ...]:
    if isinstance(theirs, Printout):
        return comparing.links_in(theirs)
    links = theirs.get("links")
    pairs = links if isinstance(links, list) else []
    return tuple(tuple(pair) for pair in pairs if isinstance(pair, list))
