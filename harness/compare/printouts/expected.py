"""What a deck should give, and how near a run comes to it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from hering.decks.result import Result
from hering.harness.compare.comparison import Difference
from hering.harness.compare.printouts import arrays, iterations, json_results, parsing
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.parsing import Printout


class Echo:
    """What a printout repeats of its deck: the heading, the distances, the savings, the fleet."""

    def __init__(self, printout: Printout) -> None:
        values = arrays.arrays_in(printout)
        values["CAP"] = {cell: value for cell, value in values["CAP"].items() if cell[0] > 1}
        self._is_whole = printout.whole
        if values["DIST"] and not printout.whole and not values["SAV"]:
            values["DIST"].popitem()  # the cut may have gone through it
        self.heading, self.distances, self.savings, self.fleet = (
            frozenset((cell, value.meant) for cell, value in values[name].items())
            for name in ("heading", "DIST", "SAV", "CAP")
        )

    def may_be_of(self, deck: "Echo") -> bool:
        """Say whether this distance matrix is a deck's, or what is left of a deck's."""
        if self.distances == deck.distances or not self.distances:
            return True
        may_lack_cells = not self._is_whole or self.heading == deck.heading
        return may_lack_cells and self.distances <= deck.distances

    def likeness(self, other: "Echo") -> list[float]:
        """Return the share of equal cells in each part. It chooses what to show, and no more."""
        ours = self.heading, self.distances, self.savings, self.fleet
        theirs = other.heading, other.distances, other.savings, other.fleet
        return [len(a & b) / max(len(a), len(b), 1) for a, b in zip(ours, theirs, strict=True)]


class Expected:
    """One deck. Its result, and its trace's iterations, are worked out only if they are needed."""

    def __init__(
        self,
        job: str,
        result: Callable[[], Result],
        trace: Callable[[], list[dict[str, Any]]] = list,
    ) -> None:
        self.job = job  # the name of the job that we write for it
        self._result, self._trace = result, trace

    @cached_property
    def result(self) -> Result:
        """What the Fortran gives."""
        return self._result()

    @cached_property
    def printout(self) -> Printout:
        """Its pages."""
        return parsing.read(self.result.records)

    @cached_property
    def echo(self) -> Echo:
        """What those repeat of the deck."""
        return Echo(self.printout)

    @cached_property
    def _answer(self) -> Answer:
        return self.result.to_dict()

    @cached_property
    def _iterations(self) -> list[dict[str, Any]]:
        return self._trace()

    def differences(self, side: str, answer: Answer) -> list[Difference]:
        """Return where an answer differs: first within its iterations, and then in its result."""
        in_result = json_results.differences(side, self._answer, answer)
        if (theirs := json_results.iterations_in(answer)) is None:
            return in_result
        return [*iterations.differences(side, self._iterations, theirs), *in_result]

    def is_met_by(self, answer: Answer) -> bool:
        """Say whether an answer agrees. The total rules out most decks at once."""
        parts = [{"total": answer["total"]}] if "total" in answer else []
        return not any(self.differences("", part) for part in (*parts, answer))
