"""Grading the other side's runs of one deck, by the yardstick's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from hering.decks import forking
from hering.decks.deck import Deck
from hering.decks.errors import Finding
from hering.decks.result import Result
from hering.harness.compare.comparison import Comparison, Difference, listed
from hering.harness.compare.engines.engines import Engines
from hering.harness.compare.printouts import comparing, iterations, json_results, parsing
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.sides import NoPrintoutError, Respondent, Response

_ALONE = "only the port can run it here. Give --against, --command or --engine literal."
_JSON_UNDER_EXACT = Finding(
    "json-not-exact", "--exact is about printed pages, and a JSON answer has none."
)


@dataclass(frozen=True)
class Grader:
    """Compares a deck on our engines, and on the other side if there is one."""

    engines: Engines
    exact: bool = False

    def __call__(self, deck: Deck, side: Respondent | None = None) -> Comparison:
        among_ours, result = self.engines.compare(deck)
        if result is None:
            return among_ours
        if side is None:
            if len(among_ours.engines) == 1:
                return self.engines.uncompared(deck.name, _ALONE)
            return among_ours
        try:
            responses = side.respond(deck, self.engines.options)
        except NoPrintoutError as error:
            return self.engines.uncompared(deck.name, str(error))
        base = replace(among_ours, engines=(*among_ours.engines, side.name))
        graded = [self._graded(side.name, deck, result, base, each) for each in responses]
        if len(graded) == 1:
            return graded[0]
        return _combined(side.name, responses, graded)

    def _graded(
        self, side: str, deck: Deck, result: Result, comparison: Comparison, response: Response
    ) -> Comparison:
        """Add one run of the other side to the comparison of our engines."""
        ours, theirs = parsing.read(result.records), response.given
        if isinstance(theirs, Printout):
            differences = comparing.differences(side, ours, theirs, self.exact)
        else:
            differences = self._in_json(side, deck, result, theirs)
        comparison = self._with_scope(comparison, ours, response)
        notes = list(comparison.notes)
        if response.beside is not None:
            in_json = self._in_json(side, deck, result, response.beside)
            differences = sorted([*differences, *in_json], key=lambda d: d.array != iterations.KEY)
            keys = json_results.scope(response.beside).compared
            code = iterations.KEY if iterations.KEY in keys else "json-beside"
            notes.append(Finding(code, f"beside the pages, compared as JSON: {', '.join(keys)}."))
        is_whole = theirs.whole if isinstance(theirs, Printout) else comparison.compared
        # A program's short lines are its own mistake. A file's may come from its transfer.
        may_be_narrow = differences and response.number
        if (
            may_be_narrow
            and isinstance(theirs, Printout)
            and (narrow := comparing.narrowing(ours, theirs))
        ):
            differences = [Difference(side, "printout", "long lines", (), "whole", "broken")]
            notes = [*response.notes, narrow]
        elif response.failure:
            failure = Difference(side, "printout", "failure", (), "none", response.failure)
            if response.failure.startswith(parsing.WRONG_HEADING):
                failure = replace(failure, routine="START")
            differences.insert(0, failure)
        elif is_whole:
            is_ours = isinstance(theirs, Printout) and not differences
            comparison = replace(comparison, evidence=(deck, None if is_ours else theirs))
        if differences and response.stderr:
            notes.append(Finding("stderr", "its standard error ends:", response.stderr))
        differences = [*comparison.differences, *differences]
        comparison = replace(
            comparison,
            equal=not differences,
            differences=tuple(differences),
            notes=tuple(notes),
            stopped=comparison.stopped or response.stopped,
            run=response.number,
        )
        return json_results.require_keys(comparison, comparison.keys)

    def _in_json(self, side: str, deck: Deck, result: Result, answer: Answer) -> list[Difference]:
        """Return where an answer differs: first within its iterations, and then in its result."""
        differences = json_results.differences(side, result, answer)
        if (theirs := json_results.iterations_in(answer)) is None:
            return differences
        options = replace(self.engines.options, engine=self.engines.yardstick)
        with forking.lock:  # late, for few ports give their iterations
            from hering.harness.running import trace as tracing

        ours = tracing.trace(deck, options).to_dict()["iterations"]
        return [*iterations.differences(side, ours, theirs), *differences]

    def _with_scope(self, comparison: Comparison, ours: Printout, response: Response) -> Comparison:
        """Record what the other side's answer holds, and note what is not compared."""
        notes, theirs = (*comparison.notes, *response.notes), response.given
        if isinstance(theirs, Printout):
            notes += tuple(comparing.notes(ours, theirs, self.exact))
            is_programs = theirs.whole and response.number is None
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


def _combined(side: str, runs: Sequence[Response], graded: Sequence[Comparison]) -> Comparison:
    """Return the newest failure, or else the first agreement, with a note of which runs agree."""
    verdicts = []
    for verb, equal in (("agree", True), ("differ", False)):
        numbers = [str(r.number) for r, c in zip(runs, graded, strict=True) if c.equal == equal]
        if len(numbers) == 1:
            verdicts.append(f"printout {numbers[0]} {verb}s")
        elif numbers:
            verdicts.append(f"printouts {listed(tuple(numbers))} {verb}")
    message = f"{len(runs)} runs in {side} fit this deck: {', and '.join(verdicts)}."
    shown = graded[0]
    if differing := [(run, each) for run, each in zip(runs, graded, strict=True) if not each]:
        run, shown = differing[-1]
        message += f" This is printout {run.number}. --printout N or --printout last picks one."
    return shown.with_note(Finding("chosen-printout", message))
