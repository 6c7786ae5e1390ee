"""What a port's failures on the suite point to: the suspects, and the deck to start with."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from hering.harness.compare.comparison import Comparison
from hering.harness.compare.printouts import iterations
from hering.harness.compare.suite import cases, evidence, suspects, symptoms

_FIRST_STEPS = "first steps"
_NEARLY_ALL = 0.75  # of the decks that were compared


class Diagnosis(NamedTuple):
    """Where a porter should look first."""

    suspects: list[str]  # routines, the likeliest first
    deck: Comparison  # the failure to begin with
    is_first_step: bool = False


def diagnose(done: Sequence[Comparison]) -> Diagnosis | None:
    """Diagnose the comparisons of the suite's decks. Return None if no outside port failed.

    A difference between our own engines needs no guess: it is traced to its statement.
    """
    failed = [each for each in done if any(d.is_outside for d in each.differences)]
    if not failed:
        return None
    by_deck = {_name(each): _symptom(each) for each in done}
    has_pages = all(each.compared is None for each in done)
    possible = list(filter(None, map(evidence.possible, failed)))
    ranked = suspects.rank(by_deck, suspects.bundled(), cases.about(), has_pages, possible)
    routines = [suspect.routine for suspect in ranked] or [each.routine for each in failed]
    first_steps = [each for each in failed if each.group == _FIRST_STEPS]
    compared = sum(not each.error for each in done)
    is_half_written = bool(first_steps) and len(failed) >= _NEARLY_ALL * compared
    # Whole pages still tell which part is wrong. Anything less tells nothing yet.
    is_mute = is_half_written and (not has_pages or _symptom(first_steps[0]) == symptoms.FAILURE)
    if is_mute and not possible:
        routines = [each.routine for each in first_steps]
    routines = list(dict.fromkeys([*_writers(failed), *routines]))[: suspects.MOST]
    if first_steps:
        return Diagnosis(routines, first_steps[0], is_first_step=True)
    about = [each for each in failed if each.routine == routines[0]]
    shared = [each for each in failed if ranked and _name(each) in ranked[0].fails]
    return Diagnosis(routines, min(about or shared or failed, key=lambda each: len(each.cards)))


def _name(comparison: Comparison) -> str:
    return comparison.deck.removeprefix("suite/")


def _symptom(comparison: Comparison) -> str:
    """Return how the pages or the result fail. The known mistakes gave no iterations."""
    if comparison.error:
        return symptoms.UNKNOWN
    outside = [d for d in comparison.differences if d.is_outside and d.array != iterations.KEY]
    return symptoms.of(outside) if outside else symptoms.AGREES


def _writers(failed: Sequence[Comparison]) -> list[str]:
    """Return the routine whose WRITE is plainly wrong on most of the failed decks, if any."""
    named = Counter(
        next((d.routine for d in each.differences if d.is_outside and d.routine), "")
        for each in failed
    )
    return [routine for routine, count in named.items() if routine and 2 * count > len(failed)]
