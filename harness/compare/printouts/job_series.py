"""Matching a printer file to a series of jobs, some of which may have failed or be missing.

A printout shows its problem, but not its options. So jobs are told apart by their order: the
matching keeps that order, and pairs as many jobs as it can.
"""

import os
import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hering.decks.errors import InputError, printable
from hering.decks.parts import SET_ASIDE, Part
from hering.harness.compare.printouts import comparing, decoding, parsing, printer_file
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.printer_file import Output
from hering.harness.system import files

_MOST_OUTPUTS = 5_000
# A pair of one problem outweighs a failed job, which could be any. Agreement only settles ties.
_SAME_PROBLEM, _UNKNOWN_PROBLEM, _AGREEMENT = 1_000, 500, 1


class Expected(NamedTuple):
    """A job's problem, and what it should print."""

    problem: str
    printout: Printout


class Outcome(NamedTuple):
    """What the file holds for one job."""

    status: str  # agrees, differs or missing
    total: float | None = None
    reason: str = ""


class Graded(NamedTuple):
    """An outcome for each job, and the further printouts of the same problems."""

    outcomes: list[Outcome]
    repeats: int  # that agree with one of their problem's jobs
    strays: list[str]  # a sentence on each that agrees with none
    inventory: list[Part]


def grade(path: str, expected: Sequence[Expected], known: Mapping[str, Printout]) -> Graded:
    """Hold a printer file, or a folder of them, to these jobs.

    `known` has a printout of each problem that the file may hold, asked for or not.
    """
    outputs, other_files = _outputs(path)
    echoes = {problem: comparing.Echo(printout) for problem, printout in known.items()}
    problems = [_problems_of(output, echoes) for output in outputs]
    scores = [
        [_score(job, *each) for each in zip(outputs, problems, strict=True)] for job in expected
    ]
    pairs = _align(scores, len(outputs))
    outcomes = [
        _outcome(job, outputs[pairs[at]] if at in pairs else None)
        for at, job in enumerate(expected)
    ]
    paired = {at: job for job, at in pairs.items()}
    repeats, strays, fitting = 0, [], {}
    for at, output in enumerate(outputs):
        jobs = [n for n, job in enumerate(expected) if job.problem in problems[at]]
        if at in paired or output.given is None:
            continue
        if not (jobs and output.is_finished):
            # All the thesis's problems are known, so a printout that is like none is damaged.
            fitting[at] = jobs if problems[at] else [*range(len(expected))]
        elif agreeing := [n for n in jobs if _agrees(expected[n], output)]:
            repeats += 1
            # Jobs may print the same. It is the one that has waited longest for a run.
            last_run = {job: place for place, job in sorted(paired.items()) if place < at}
            paired[at] = min(agreeing, key=lambda job: last_run.get(job, -1))
        else:
            paired[at] = jobs[0]
            strays.append(
                f"printout {output.number} is a further run of {expected[jobs[0]].problem}, and "
                "agrees with none of its jobs."
            )
    inventory = [*printer_file.account(outputs, paired, fitting), *other_files]
    return Graded(outcomes, repeats, strays, inventory)


def _outputs(path: str) -> tuple[list[Output], list[Part]]:
    """Split a file, or a folder's files in the order of the numbers in their names.

    Also return a part for each thing in the folder that cannot be read as text.
    """
    if path != "-" and not os.path.exists(path):
        raise InputError(f"{printable(path)}: no such printer file.")
    paths, readable = [path], [path]
    if os.path.isdir(path):
        paths, readable = files.all_in(path), files.in_folder(path)
    paths.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))
    # A job's log and its printout may be two files, so the files are read as one.
    lines, starts, names, others = list[str](), list[int](), list[str](), list[Part]()
    for each in paths:
        if each not in readable:
            is_hidden = os.path.basename(each).startswith(".")
            reason = "only a folder's own, visible files are read."
            others.append(Part(printable(each), "file", SET_ASIDE, reason, foreign=is_hidden))
            continue
        try:
            file = files.read(each, parsing.MOST_BYTES)
            own = decoding.decoded(file)
        except InputError as error:
            if each == path:
                raise
            others.append(printer_file.unreadable(each, error))
            continue
        starts.append(len(lines))
        names.append(file.name)
        lines += own
    outputs = []
    for output in printer_file.split("", lines):
        at = bisect_right(starts, output.line - 1) - 1
        outputs.append(output._replace(file=names[at], line=output.line - starts[at]))
    if len(outputs) > _MOST_OUTPUTS:
        raise InputError(f"{printable(path)}: more than the size limit of {_MOST_OUTPUTS:,} jobs.")
    if all(output.is_foreign for output in outputs):
        raise InputError(
            f'{printable(path)}: the file holds no printout: no line reads "PROBLEM OF n '
            "TERMINALS\", and none is a job's message."
        )
    return outputs, others


def _problems_of(output: Output, echoes: Mapping[str, comparing.Echo]) -> frozenset[str]:
    """Return the problems that a printout fits or, failing that, the one that it is most like."""
    if not isinstance(output.given, Printout):
        return frozenset()
    theirs = comparing.Echo(output.given)
    if fitting := [problem for problem, echo in echoes.items() if echo.fits(theirs)]:
        return frozenset(fitting)
    likeness = {problem: echo.likeness(theirs)[:2] for problem, echo in echoes.items()}
    best = max(likeness, key=lambda problem: likeness[problem][::-1])
    _, share_of_distances = likeness[best]
    return frozenset([best] if share_of_distances > 0.5 else [])


def _agrees(job: Expected, output: Output) -> bool:
    theirs = output.given
    is_run = isinstance(theirs, Printout) and comparing.agree(job.printout, theirs)
    return is_run and not output.failure


def _score(job: Expected, output: Output, problems: frozenset[str]) -> int:
    if output.is_foreign or (problems and job.problem not in problems):
        return 0
    if not (problems and output.is_finished):
        return _UNKNOWN_PROBLEM + bool(problems)
    return _SAME_PROBLEM + (_AGREEMENT if _agrees(job, output) else 0)


def _align(scores: list[list[int]], outputs: int) -> dict[int, int]:
    """Pair jobs with outputs in order, for the highest score. Return each job's output."""
    # best[i][j] is the highest score of the jobs from i on, with the outputs from j on.
    best = [[0] * (outputs + 1) for _ in range(len(scores) + 1)]
    for i in reversed(range(len(scores))):
        for j in reversed(range(outputs)):
            best[i][j] = max(best[i + 1][j + 1] + scores[i][j], best[i + 1][j], best[i][j + 1])
    pairs = {}
    i = j = 0
    while i < len(scores) and j < outputs:
        if scores[i][j] and best[i][j] == best[i + 1][j + 1] + scores[i][j]:
            pairs[i] = j
            i, j = i + 1, j + 1
        elif best[i][j] == best[i][j + 1]:
            j += 1
        else:
            i += 1
    return pairs


def _outcome(job: Expected, output: Output | None) -> Outcome:
    """Say how a job's output compares with what it should print."""
    if output is None:
        return Outcome("missing", reason="no printout stands in its place.")
    if not isinstance(output.given, Printout):
        return Outcome("missing", reason=output.failure)
    total = comparing.total_in(output.given)
    if output.failure:
        return Outcome("differs", total, f"printout {output.number}: {output.failure}")
    differences = comparing.differences("", job.printout, output.given, exact=False)
    if not differences:
        return Outcome("agrees", total)
    if narrow := comparing.narrowing(job.printout, output.given):
        return Outcome("differs", total, narrow.message)
    first = differences[0]
    place = ", ".join(filter(None, [first.place, first.described]))
    reason = (
        f"{place}: the port has {first.legacy}, and printout {output.number} has {first.other}."
    )
    return Outcome("differs", total, reason)
