"""A sweep, and the thesis's claims, as text and as the parts of a page."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from statistics import mean
from typing import NamedTuple

from hering.decks import thesis
from hering.decks.errors import format_number
from hering.harness.formats.text_table import table
from hering.harness.thesis.reproduce.results import FAILS, HOLDS, UNTOLD, Claim, Reproduction, Run

# The thesis's figure of run time against alternatives, for each group of problems.
_FIGURES = {"S10": 8, "S25": 10, "S50": 12, "M10": 16, "M25": 18, "M50": 20}


class Minutes(NamedTuple):
    """A time that the text gives, beside the work of the runs that it is for."""

    alternatives: tuple[int, ...]
    minutes: float
    compiler: str
    work: float


class Group(NamedTuple):
    """The sweep's runs for the problems of one table, such as S10."""

    name: str
    runs: list[Run]

    @property
    def figure(self) -> int:
        """The thesis's figure of run times for this group."""
        return _FIGURES[self.name]

    def work(self, decisions: int, alternatives: int) -> float:
        """Return a method's mean work over the group's problems."""
        runs = (r for r in self.runs if (r.decisions, r.alternatives) == (decisions, alternatives))
        return mean(run.work or 0 for run in runs)

    @property
    def minutes(self) -> list[Minutes]:
        """The times that the thesis gives for this group."""
        times = []
        for stated in thesis.data("text")["minutes_on_the_360_50"]:
            if stated["problems"] == self.name:
                counts = tuple(run["alternatives"] for run in stated["runs"])
                work = sum(self.work(3, count) for count in counts)
                times.append(Minutes(counts, stated["minutes"], stated["compiler"], work))
        return times


def by_problem(runs: Sequence[Run]) -> dict[str, list[Run]]:
    """Group a sweep's runs by problem."""
    return {name: list(members) for name, members in groupby(runs, lambda run: run.problem)}


def groups(runs: Sequence[Run]) -> list[Group]:
    """Group a sweep's runs by table."""
    return [
        Group(name, list(members)) for name, members in groupby(runs, lambda run: run.problem[:3])
    ]


def tally(claims: Sequence[Claim]) -> str:
    """Count the claims' grades, in words."""
    grades = Counter(claim.grade for claim in claims)
    against = sum(bool(claim.against) for claim in claims if claim.grade == UNTOLD)
    return (
        f"On recovered decks: {grades[HOLDS]} hold, {grades[FAILS]} fail. On estimated decks "
        f"{grades[UNTOLD]} cannot be told; in {against} of those, some deck gives something else."
    )


def remark(claim: Claim) -> str:
    """Return what was found, where that is not what the thesis says."""
    parts = [part for part in claim.found.split("; ") if part.partition(":")[0] in claim.against]
    lead = "The estimated decks give " if claim.grade == UNTOLD else "Found "
    return f"{lead}{'; '.join(parts)}." if parts else ""


def text(done: Reproduction) -> list[str]:
    """Return the lines of the sweep and the claims, if there was a sweep."""
    if not done.sweep:
        return []
    rows = [["", "deck", "decisions", *(f"{count} " for count in range(1, 11))]]
    for name, runs in by_problem(done.sweep).items():
        for decisions, row in groupby(runs, lambda run: run.decisions):
            totals = [f"{format_number(run.total)}{'p' if run.published else ' '}" for run in row]
            rows.append([name, runs[0].deck, str(decisions), *totals])
    lines = ["", "The sweep: totals by number of alternatives", *table(rows, left=[0, 1])]
    lines += ["p  the thesis prints a total for this run, which the tables above compare"]
    lines += ["", "The thesis's claims, each with its line in the scanned text"]
    for claim in done.claims or ():
        entry = f"{', '.join(claim.problems)} (line {claim.line}): {claim.claim} {remark(claim)}"
        first = f"{claim.grade:16}"
        lines.append(
            textwrap.fill(
                entry, 100, initial_indent=first, subsequent_indent=" " * 16, break_on_hyphens=False
            )
        )
    return [*lines, textwrap.fill(tally(done.claims or ()), 100)]
