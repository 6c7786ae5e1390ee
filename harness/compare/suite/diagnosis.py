"""What a port's failures on the suite point to: the suspects, and the deck to start with."""

from collections.abc import Sequence
from typing import NamedTuple

from hering.harness.compare.comparison import Comparison
from hering.harness.compare.suite import suspects, symptoms

_FIRST_STEPS = "first steps"
_NEARLY_ALL = 0.75  # of the decks that were compared


class Diagnosis(NamedTuple):
    """Where a porter should look first."""

    suspects: list[str]  # routines, the likeliest first
    deck: Comparison  # the failure to begin with
    is_half_written: bool


def diagnose(done: Sequence[Comparison]) -> Diagnosis | None:
    """Diagnose the comparisons of all the suite's decks. Return None if no outside port failed.

    A difference between our own engines needs no guess: it names its array and its iteration.
    """
    fingerprint = "".join(map(_symptom, done))
    failed = [
        each
        for each, symptom in zip(done, fingerprint, strict=True)
        if symptoms.any_failed(symptom)
    ]
    if not failed:
        return None
    has_pages = all(each.compared is None for each in done)
    ranked = suspects.rank(fingerprint, suspects.bundled(), has_pages)
    routines = [suspect.routine for suspect in ranked]
    first_steps = [each for each in failed if each.group == _FIRST_STEPS]
    compared = len(done) - fingerprint.count(symptoms.UNKNOWN)
    if first_steps and len(failed) >= _NEARLY_ALL * compared:
        # Whole pages still tell which part is wrong. Anything less tells nothing yet.
        if not has_pages or _symptom(first_steps[0]) == symptoms.FAILURE:
            routines = list(dict.fromkeys(each.routine for each in first_steps))[: suspects.MOST]
        return Diagnosis(routines, first_steps[0], is_half_written=True)
    return Diagnosis(routines, _bearing_on(ranked[0], done, fingerprint), is_half_written=False)


def _symptom(comparison: Comparison) -> str:
    if comparison.error:
        return symptoms.UNKNOWN
    outside = [each for each in comparison.differences if each.is_outside]
    return symptoms.of(outside) if outside else symptoms.AGREES


def _bearing_on(
    suspect: suspects.Suspect, done: Sequence[Comparison], fingerprint: str
) -> Comparison:
    """Return the smallest failed deck that is about the routine, or else that its mistake fails."""
    failed = [
        (each, known)
        for each, theirs, known in zip(done, fingerprint, suspect.fingerprint, strict=True)
        if symptoms.any_failed(theirs)
    ]
    about = [each for each, _ in failed if each.routine == suspect.routine]
    shared = [each for each, known in failed if known != symptoms.AGREES]
    return min(about or shared, key=lambda each: len(each.cards))
