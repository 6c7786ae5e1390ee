"""Holding a deck to every run of it in a printer file, to which an emulator appends each job."""

from collections.abc import Sequence
from dataclasses import replace

from hering.decks.deck import Deck
from hering.decks.errors import Finding, plural
from hering.harness.compare.comparison import Comparison, listed
from hering.harness.compare.judge import Judge
from hering.harness.compare.printouts.recorded import Recorded


def judge_unused(
    judge: Judge, file: Recorded, judged: Sequence[tuple[Deck, Comparison]]
) -> list[Comparison]:
    """Return the comparisons again, after judging the runs that no deck was matched with.

    Such a run must agree with one of the decks that it fits. Otherwise the last of them fails.
    """
    comparisons = [comparison for _, comparison in judged]
    unused = [] if file.picked else file.unused()
    if not (unused and judged):
        return comparisons
    # For each unused run: the index of its deck, and the comparison with that deck.
    verdicts: dict[int, tuple[int, Comparison]] = {}
    for at, (deck, comparison) in enumerate(judged):
        if comparison.run is None:
            continue
        unsettled = [run for run in unused if run not in verdicts or not verdicts[run][1].equal]
        for run in file.fitting(judge.right_printout(deck), unsettled):
            verdicts[run] = at, replace(judge, side=file.only(run))(deck)
    for at, first in enumerate(comparisons):
        reruns = {run: verdict for run, (owner, verdict) in verdicts.items() if owner == at}
        if reruns and first.run is not None:
            comparisons[at] = _combined(file.name, {first.run: first} | reruns)
    if others := len(unused) - len(verdicts):
        note = Finding("spare-printouts", f"{file.name} holds {plural(others, 'more printout')}.")
        comparisons[-1] = comparisons[-1].with_note(note)
    return comparisons


def _combined(name: str, by_run: dict[int, Comparison]) -> Comparison:
    """Return the newest failure, or else the first agreement, with a note of which runs agree."""
    agreeing = sorted(run for run, comparison in by_run.items() if comparison.equal)
    differing = sorted(by_run.keys() - set(agreeing))
    verdicts = [
        _runs_that(runs, verb)
        for runs, verb in ((agreeing, "agree"), (differing, "differ"))
        if runs
    ]
    message = f"{len(by_run)} runs in {name} fit this deck: {', and '.join(verdicts)}."
    shown = differing[-1] if differing else agreeing[0]
    if differing:
        message += f" This is printout {shown + 1}. --printout N or --printout last picks one."
    first = next(iter(by_run.values()))
    notes = [note for note in by_run[shown].notes if note.code != "chosen-printout"]
    return replace(
        first,
        equal=not differing,
        differences=by_run[shown].differences,
        notes=(*notes, Finding("chosen-printout", message)),
    )


def _runs_that(runs: list[int], verb: str) -> str:
    numbers = listed(tuple(str(run + 1) for run in runs))
    if len(runs) == 1:
        return f"printout {numbers} {verb}s"
    return f"printouts {numbers} {verb}"
