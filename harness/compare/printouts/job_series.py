"""Matching a printer file to a series of jobs, some of which may have failed or be missing.

A printout shows its problem, but not its options. So jobs are told apart by their order: the
matching keeps that order, and pairs as many jobs as it can.
"""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from hering.decks.errors import InputError, printable
from hering.harness.compare.printouts import comparing, decoding, parsing
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.system import files

_JOB_CARD = re.compile(r"[\s\d+-]*//\S+ +JOB\b")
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


class _Output(NamedTuple):
    """One printout, or one job that printed none."""

    printout: Printout | None
    problems: frozenset[str] = frozenset()  # those that it may be a run of
    cause: str = ""
    number: int = 0  # among the file's printouts


def grade(path: str, expected: Sequence[Expected], known: Mapping[str, Printout]) -> Graded:
    """Hold a printer file, or a folder of them, to these jobs.

    `known` has a printout of each problem that the file may hold, asked for or not.
    """
    outputs = _outputs(path, known)
    pairs = _align(expected, outputs)
    outcomes = [
        _outcome(job, outputs[pairs[at]] if at in pairs else None)
        for at, job in enumerate(expected)
    ]
    repeats, strays = 0, []
    paired = set(pairs.values())
    for output in (output for at, output in enumerate(outputs) if at not in paired):
        jobs = [job for job in expected if job.problem in output.problems]
        if any(_agrees(job, output) for job in jobs):
            repeats += 1
        elif jobs:
            strays.append(
                f"printout {output.number} is a further run of {jobs[0].problem}, and agrees with "
                "none of its jobs."
            )
    return Graded(outcomes, repeats, strays)


def _lines(path: str) -> list[str]:
    """Read a file, or a folder's files in the order of the numbers in their names."""
    paths = files.in_folder(path) if os.path.isdir(path) else [path]
    paths.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))
    if path != "-" and not os.path.exists(path):
        raise InputError(f"{printable(path)}: no such printer file.")
    return [
        line for each in paths for line in decoding.decoded(files.read(each, parsing.MOST_BYTES))
    ]


def _outputs(path: str, known: Mapping[str, Printout]) -> list[_Output]:
    """Split a file into its printouts, and the jobs that have none."""
    lines = _lines(path)
    echoes = {problem: comparing.Echo(printout) for problem, printout in known.items()}
    starts = [at for at, line in enumerate(lines) if at and _JOB_CARD.match(line)]
    outputs: list[_Output] = []
    count = 0
    for start, end in pairwise([0, *starts, len(lines)]):
        job = lines[start:end]
        printouts = parsing.split(job, realign=True)
        cause = " ".join(parsing.system_messages(job)[:3])
        if not printouts and (any(map(_JOB_CARD.match, job[:1])) or (cause and not starts)):
            outputs.append(_Output(None, cause=printable(cause[:400])))
        if len(outputs) + len(printouts) > _MOST_OUTPUTS:
            raise InputError(
                f"{printable(path)}: more than the size limit of {_MOST_OUTPUTS:,} jobs."
            )
        for printout in printouts:
            count += 1
            outputs.append(_Output(printout, _problems_of(printout, echoes), number=count))
    if not outputs:
        raise InputError(
            f'{printable(path)}: the file holds no printout: no line reads "PROBLEM OF n '
            "TERMINALS\", and none is a job's message."
        )
    return outputs


def _problems_of(printout: Printout, echoes: Mapping[str, comparing.Echo]) -> frozenset[str]:
    """Return the problems that a printout fits or, failing that, the one that it is most like."""
    theirs = comparing.Echo(printout)
    if fitting := [problem for problem, echo in echoes.items() if echo.fits(theirs)]:
        return frozenset(fitting)
    likeness = {problem: echo.likeness(theirs)[:2] for problem, echo in echoes.items()}
    best = max(likeness, key=lambda problem: likeness[problem][::-1])
    _, share_of_distances = likeness[best]
    return frozenset([best] if share_of_distances > 0.5 else [])


def _agrees(job: Expected, output: _Output) -> bool:
    theirs = output.printout
    if theirs is None or not theirs.whole:
        return False
    return [line.tokens for line in theirs.lines] == [line.tokens for line in job.printout.lines]


def _score(job: Expected, output: _Output) -> int:
    if not output.problems:
        return _UNKNOWN_PROBLEM
    if job.problem not in output.problems:
        return 0
    return _SAME_PROBLEM + (_AGREEMENT if _agrees(job, output) else 0)


def _align(expected: Sequence[Expected], outputs: Sequence[_Output]) -> dict[int, int]:
    """Pair jobs with outputs in order, for the highest score. Return each job's output."""
    scores = [[_score(job, output) for output in outputs] for job in expected]
    # best[i][j] is the highest score of the jobs from i on, with the outputs from j on.
    best = [[0] * (len(outputs) + 1) for _ in range(len(expected) + 1)]
    for i in reversed(range(len(expected))):
        for j in reversed(range(len(outputs))):
            best[i][j] = max(best[i + 1][j + 1] + scores[i][j], best[i + 1][j], best[i][j + 1])
    pairs = {}
    i = j = 0
    while i < len(expected) and j < len(outputs):
        if scores[i][j] and best[i][j] == best[i + 1][j + 1] + scores[i][j]:
            pairs[i] = j
            i, j = i + 1, j + 1
        elif best[i][j] == best[i][j + 1]:
            j += 1
        else:
            i += 1
    return pairs


def _outcome(job: Expected, output: _Output | None) -> Outcome:
    """Say how a job's output compares with what it should print."""
    if output is None:
        return Outcome("missing", reason="no printout stands in its place.")
    if output.printout is None:
        return Outcome("missing", reason=f"the job printed nothing. {output.cause}".strip())
    total = comparing.total_in(output.printout)
    differences = comparing.differences("", job.printout, output.printout, exact=False)
    if not differences:
        return Outcome("agrees", total)
    if narrow := comparing.narrowing(job.printout, output.printout):
        return Outcome("differs", total, narrow.message)
    first = differences[0]
    place = ", ".join(filter(None, [first.place, first.described]))
    reason = (
        f"{place}: the port has {first.legacy}, and printout {output.number} has {first.other}."
    )
    return Outcome("differs", total, reason)
