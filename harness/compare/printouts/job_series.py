"""Grading a printer file, or a folder of them, against the jobs of `hering reproduce`."""

import os
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from hering.decks.errors import Finding, InputError, printable
from hering.decks.parts import Part, Reason, part
from hering.harness.compare.printouts import (
    arrays,
    comparing,
    decoding,
    pairing,
    recorded,
    sections,
)
from hering.harness.compare.printouts.expected import Echo, Expected
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.sections import Section
from hering.harness.system import files


class Outcome(NamedTuple):
    """What the file holds for one job."""

    status: str  # agrees, differs or missing
    total: float | None = None
    reason: str = ""


class Graded(NamedTuple):
    """An outcome for each job, and the further printouts of the same problems."""

    outcomes: list[Outcome]
    repeats: int  # that agree with their job
    strays: list[str]  # a sentence on each that does not
    inventory: list[Part]
    warnings: list[Finding]


def grade(path: str, jobs: Sequence[Expected], choice: pairing.Choice = None) -> Graded:
    """Hold a printer file, or a folder of them, to these jobs."""
    all_sections, other_files = _sections(path)
    paired = pairing.pair(all_sections, jobs, choice)
    outcomes, repeats, strays = list[Outcome](), 0, list[str]()
    for job, runs, stand_in in zip(jobs, paired.runs, paired.stand_ins, strict=True):
        graded = [_outcome(job, run) for run in runs] or [_in_place_of_a_run(job, stand_in)]
        right = [each for each in graded if each.status == "agrees"]
        wrong = [each for each in graded if each.status != "agrees"]
        outcomes.append(right.pop() if right else wrong.pop())
        repeats += len(right)
        strays += (f"a further run is wrong: {each.reason} {pairing.CURE}" for each in wrong)
    return Graded(outcomes, repeats, strays, [*paired.parts, *other_files], paired.warnings)


def _sections(path: str) -> tuple[list[Section], list[Part]]:
    """Split a file, or a folder's files in the order of the numbers in their names.

    Also return a part for each thing in the folder that cannot be read as text.
    """
    if path != "-" and not os.path.exists(path):
        raise InputError(f"{printable(path)}: no such printer file.")
    paths = files.all_in(path) if os.path.isdir(path) else [path]
    paths.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))
    # A job's log and its printout may be two files, so the files are read as one.
    lines, starts, names, others = list[str](), list[int](), list[str](), list[Part]()
    for each in paths:
        if each != path and (skipped := _skipped(each)):
            others.append(skipped)
            continue
        try:
            file = files.read(each, recorded.MOST_BYTES)
            file_lines = decoding.decoded(file)
        except InputError as error:
            if each == path:
                raise
            others.append(recorded.unreadable(each, error))
            continue
        starts.append(len(lines))
        names.append(file.name)
        lines += file_lines
    placed = []
    for section in sections.split(printable(path), lines):
        at = bisect_right(starts, section.line - 1) - 1
        placed.append(replace(section, file=names[at], line=section.line - starts[at]))
    if not any(section.is_attempt for section in placed):
        raise InputError(
            f'{printable(path)}: the file holds no printout: no line reads "PROBLEM OF n '
            "TERMINALS\", and none is a job's message."
        )
    return placed, others


def _skipped(path: str) -> Part | None:
    """Return the part for a hidden file or a subfolder."""
    message = "only a folder's own, visible files are read."
    if os.path.basename(path).startswith("."):
        return part(printable(path), "file", Reason.NOT_LOOKED_AT, message)
    if not os.path.isfile(path):
        return part(printable(path), "file", Reason.NOT_TEXT, message)
    return None


def _in_place_of_a_run(job: Expected, section: Section | None) -> Outcome:
    """Return the outcome of a job that has no finished run."""
    if section is not None and not section.is_run:
        return Outcome("missing", reason=section.failure)
    if section is None or not isinstance(section.given, Printout):
        return Outcome("missing", reason="no printout stands in its place.")
    heading, distances, *_ = job.echo.likeness(Echo(section.given))
    if section.is_finished and (heading < 1 or distances <= 0.5):
        return Outcome("missing", reason="no printout stands in its place.")
    return _outcome(job, section)


def _outcome(job: Expected, section: Section) -> Outcome:
    """Say how a job's run compares with what it should print."""
    printout = section.given
    if not isinstance(printout, Printout):
        return Outcome("differs", reason=f"line {section.line} has JSON, and a job prints pages.")
    if section.is_finished and comparing.agree(job.printout, printout):
        return Outcome("agrees", job.result.total)
    total = arrays.total_in(printout)
    if section.failure:
        return Outcome("differs", total, f"printout {section.number}: {section.failure}")
    if narrow := comparing.narrowing(job.printout, printout):
        return Outcome("differs", total, narrow.message)
    first = comparing.differences("", job.printout, printout, exact=False)[0]
    place = ", ".join(filter(None, [first.place, first.described]))
    reason = (
        f"{place}: the Fortran has {first.legacy}, and printout {section.number} has {first.other}."
    )
    return Outcome("differs", total, reason)
