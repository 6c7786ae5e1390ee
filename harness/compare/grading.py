"""Grading the other side's runs of one deck, by the yardstick's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from hering.decks import forking
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, plural
from hering.decks.result import Result
from hering.harness.compare import common_words
from hering.harness.compare.comparison import (
    Comparison,
    Difference,
    SideBySide,
    Stage,
    Tables,
    listed,
)
from hering.harness.compare.engines import side_by_side
from hering.harness.compare.engines.engines import Agreement, Engines
from hering.harness.compare.printouts import arrays, comparing, iterations, json_results
from hering.harness.compare.printouts.expected import Expected
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.sides import NoPrintoutError, Respondent, Response

MOST_POINTS_SHOWN = 12  # a failing deck of this size shows its tables unasked
_MOST_NUMBERS_SHOWN = 10
_JSON_UNDER_EXACT = Finding(
    "json-not-exact", "--exact is about printed pages, and a JSON answer has none."
)


@dataclass(frozen=True)
class Grader:
    """Compares a deck on our engines, and on the other side if there is one."""

    engines: Engines
    exact: bool = False
    show: bool = False

    def __call__(self, deck: Deck, side: Respondent | None = None) -> Comparison:
        agreement = self.engines.compare(deck)
        comparison = self._among_ours(deck, agreement)
        responses: Sequence[Response] = ()
        if side is not None:
            try:
                responses = side.respond(deck, self.engines.options)
            except NoPrintoutError as error:
                return self.uncompared(deck.name, str(error))
            expected = Expected("", lambda: agreement.result, partial(self._iterations, deck))
            comparison = replace(comparison, engines=(*comparison.engines, side.name))
            comparison = _Grading(deck, expected, agreement, self.exact).graded(
                comparison, responses
            )
        if self.show or (not comparison and deck.problem.points <= MOST_POINTS_SHOWN):
            return replace(comparison, tables=self._tables(deck, agreement, comparison, responses))
        return comparison

    def uncompared(self, name: str, reason: str) -> Comparison:
        """Return the failure of a deck for which nothing could be compared."""
        yardstick, arithmetic = self.engines.yardstick, self.engines.options.arithmetic
        return Comparison(name, False, (), 0, 0.0, (), 0, yardstick, arithmetic, error=reason)

    def expected(self, deck: Deck, job: str) -> Expected:
        """Return what a deck should give, for pairing it with stored runs."""
        return Expected(job, partial(self._right_result, deck), partial(self._iterations, deck))

    def _right_result(self, deck: Deck) -> Result:
        try:
            return self.engines.right_result(deck)
        except InputError:  # comparing the deck meets it again, and reports it
            return Result(0.0, (), (), (), ())

    def _iterations(self, deck: Deck) -> list[dict[str, Any]]:
        with forking.lock:  # late, for few ports give their iterations
            from hering.harness.running import trace

        options = replace(self.engines.options, engine=self.engines.yardstick)
        return list(trace.trace(deck, options).to_dict()["iterations"])

    def _among_ours(self, deck: Deck, agreement: Agreement) -> Comparison:
        return Comparison(
            deck=deck.name,
            equal=not agreement.differences,
            engines=agreement.engines,
            iterations=sum(stage == "iteration" for stage, _ in agreement.stages),
            total=agreement.result.total,
            differences=agreement.differences,
            links=len(agreement.result.links),
            yardstick=agreement.engines[0],
            arithmetic=self.engines.options.arithmetic,
            notes=agreement.notes,
            stopped=any(each.is_endless for each in agreement.differences),
        )

    def _tables(
        self, deck: Deck, agreement: Agreement, comparison: Comparison, runs: Sequence[Response]
    ) -> SideBySide | None:
        """Set the Fortran beside the other side's pages, or else beside our port."""
        pages = [run.given for run in runs if run.number == comparison.run]
        shown = next((each for each in pages if isinstance(each, Printout) and each.whole), None)
        differs_within = any(each.engine != "extended" for each in agreement.differences)
        if shown and not differs_within:
            right = _printed_tables(Expected("", lambda: agreement.result).printout)
            stage = Stage(side_by_side.THE_END, right, _printed_tables(shown))
            if not self.show and stage.fortran == stage.other:
                return None
            return SideBySide(comparison.yardstick, comparison.engines[-1], (stage,))
        if self.show or differs_within:
            return side_by_side.of_engines(deck, self.engines, agreement)
        return None


def _printed_tables(printout: Printout) -> Tables:
    values = arrays.arrays_in(printout)

    def row(array: str, number: int) -> tuple[float | str, ...]:
        cells = sorted(item for item in values[array].items() if item[0][0] == number)
        return tuple(value.meant[0] for _, value in cells)

    points = sorted({cell[0] for cell in values["ROUTE"]})
    matrix = ((*row("ROUTE", at)[:1], *row("TOTAL", at), *row("ROUTE", at)[1:]) for at in points)
    return Tables(tuple(matrix), (row("CAP", 2), row("CAP", 3), row("CAP", 1)))


class _Grading:
    """Adds the other side's runs of one deck to the comparison of our engines."""

    def __init__(self, deck: Deck, expected: Expected, agreement: Agreement, exact: bool) -> None:
        self._deck, self._expected, self._exact = deck, expected, exact
        self._stages = agreement.stages

    def graded(self, ours: Comparison, responses: Sequence[Response]) -> Comparison:
        """Compare every run. JSON that stands beside pages is reported together with them."""
        pages = [each for each in responses if isinstance(each.given, Printout)]
        answers = [each for each in responses if not isinstance(each.given, Printout)]
        comparison = self._all(ours, pages or answers)
        if not (pages and answers):
            return json_results.require_keys(comparison, comparison.keys)
        beside = self._all(replace(ours, differences=(), notes=()), answers)
        keys = beside.compared or ()
        code = iterations.KEY if iterations.KEY in keys else "json-beside"
        note = Finding(code, f"beside the pages, compared as JSON: {', '.join(keys) or 'nothing'}.")
        added = [each for each in beside.differences if each not in comparison.differences]
        # An iteration goes wrong before the pages do.
        differences = sorted(
            [*comparison.differences, *added],
            key=lambda each: (each.is_outside, each.array != iterations.KEY),
        )
        return replace(
            comparison.with_note(note),
            equal=not differences,
            differences=tuple(differences),
            keys=comparison.keys | (beside.keys & {iterations.KEY} if comparison.keys else set()),
        )

    def _all(self, ours: Comparison, responses: Sequence[Response]) -> Comparison:
        # A long file may repeat one run many times, and equal pages are one object.
        known: dict[tuple[int, str], Comparison] = {}
        graded = []
        for response in responses:
            key = id(response.given), response.failure
            if key not in known:
                known[key] = self._one(ours, response)
            graded.append(replace(known[key], run=response.number))
        if len(graded) == 1:
            return graded[0]
        return _combined(ours.engines[-1], responses, graded)

    def _one(self, comparison: Comparison, response: Response) -> Comparison:
        side, theirs = comparison.engines[-1], response.given
        comparison = self._with_scope(comparison, response)
        notes, narrow = list(comparison.notes), None
        if isinstance(theirs, Printout):
            differences = comparing.differences(side, self._expected.printout, theirs, self._exact)
            is_whole = theirs.whole
            # A program's short lines are its own mistake. A file's may come from its transfer.
            if differences and response.number:
                narrow = comparing.narrowing(self._expected.printout, theirs)
        else:
            differences = self._expected.differences(side, theirs)
            is_whole = bool(comparison.compared)
        if narrow:
            differences = [Difference(side, "printout", "long lines", (), "whole", "broken")]
            notes = [*response.notes, narrow]
        elif response.failure:
            routine = "START" if response.lacks_heading else None
            failure = Difference(side, "printout", "failure", (), "none", response.failure)
            differences.insert(0, replace(failure, routine=routine))
        elif is_whole:
            is_ours = isinstance(theirs, Printout) and not differences
            comparison = replace(comparison, evidence=(self._deck, None if is_ours else theirs))
        if response.commons is not None and not response.failure:
            differences = [*self._in_common(side, response.commons, notes), *differences]
        if differences and response.stderr:
            notes.append(Finding("stderr", "its standard error ends:", response.stderr))
        return replace(
            comparison,
            equal=not differences and not comparison.differences,
            differences=(*comparison.differences, *differences),
            notes=tuple(notes),
            stopped=comparison.stopped or response.stopped,
        )

    def _in_common(
        self, side: str, commons: Sequence[Any], notes: list[Finding]
    ) -> list[Difference]:
        differences = common_words.differences(side, self._stages, commons)
        if not differences:
            moments = plural(len(commons), "moment")
            notes.append(Finding("common", f"blank COMMON agrees too, bit for bit, at {moments}."))
        return differences

    def _with_scope(self, comparison: Comparison, response: Response) -> Comparison:
        """Record what the other side's answer holds, and note what is not compared."""
        notes, theirs = (*comparison.notes, *response.notes), response.given
        if isinstance(theirs, Printout):
            notes += tuple(comparing.notes(self._expected.printout, theirs, self._exact))
            is_programs = theirs.whole and response.number is None
            keys = json_results.ALL_KEYS if is_programs else frozenset()
            return replace(comparison, notes=notes, keys=keys)
        scope = json_results.scope(theirs)
        if scope.unknown:
            notes += (Finding("unknown-keys", f"not compared: {', '.join(scope.unknown[:10])}."),)
        if self._exact:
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
    pairs = list(zip(runs, graded, strict=True))
    differing = [(run, each) for run, each in pairs if not each]
    run, shown = differing[-1] if differing else pairs[0]
    numbers = [each.number for each in runs]
    if None in numbers or len(set(numbers)) < len(numbers):
        # They are a program's outputs, or stand in several files.
        message = f"{len(runs)} outputs for this deck are compared, and {len(differing)} differ."
        return shown.with_note(Finding("several-outputs", message))
    verdicts = []
    for verb, equal in (("agree", True), ("differ", False)):
        alike = [str(run.number) for run, each in pairs if each.equal == equal]
        if len(alike) > _MOST_NUMBERS_SHOWN:
            verdicts.append(f"{len(alike)} of them {verb}")
        elif len(alike) > 1:
            verdicts.append(f"printouts {listed(tuple(alike))} {verb}")
        elif alike:
            verdicts.append(f"printout {alike[0]} {verb}s")
    message = f"{len(runs)} runs in {side} fit this deck: {', and '.join(verdicts)}."
    if differing:
        message += f" This is printout {run.number}. --printout N or --printout last picks one."
    return shown.with_note(Finding("chosen-printout", message))
