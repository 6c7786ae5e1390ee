"""A sweep, and the thesis's claims, as text and as the parts of a page."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from statistics import mean
from typing import NamedTuple

from hering.decks import thesis
from hering.decks.errors import format_number, plural
from hering.harness.formats.text_table import table
from hering.harness.thesis.reproduce.results import (
    FAILS,
    HOLDS,
    PARTLY,
    PROPOSAL,
    UNTOLD,
    Claim,
    Reproduction,
    Run,
)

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


class Row(NamedTuple):
    """One row of the table of claims."""

    grade: str
    problems: str
    source: str
    text: str
    remark: str


def tally(claims: Sequence[Claim]) -> str:
    """Count the claims by their grade."""
    grades = Counter(claim.grade for claim in claims)
    counts = [f"{grade}: {grades[grade]}" for grade in (HOLDS, PARTLY, FAILS, UNTOLD, PROPOSAL)]
    return f"Claims by grade. {'; '.join(counts).capitalize()}."


def claim_rows(claims: Sequence[Claim]) -> list[Row]:
    """Return a row for each claim. A group's claims that cannot be told share one."""
    rows = []
    for _, group in groupby(claims, lambda claim: claim.problems[0][:3]):
        untold = []
        for claim in group:
            if claim.grade == UNTOLD:
                untold.append(claim)
                continue
            source = f"{claim.place}; line {claim.line} of the scan"
            rows.append(
                Row(claim.grade, ", ".join(claim.problems), source, claim.claim, _remark(claim))
            )
        if untold:
            rows.append(_folded(untold))
    return rows


def _remark(claim: Claim) -> str:
    """Say on how much a grade rests, and give the figures that bear on it."""
    others = "; ".join(f"{name}: {text}" for name, text in claim.figures if name in claim.against)
    if claim.grade == PROPOSAL:
        finding = f"We find that six lose on {others}." if others else "We find no loss here."
        if claim.checked < len(claim.problems):
            finding += (
                " Estimated decks are among these."
                if claim.checked
                else " These decks hold estimates."
            )
        return f"He did not test it, and it is not graded. {finding}"
    if claim.grade == FAILS or claim.about == 1:
        return f"Found {others or claim.found}."
    remark = (
        f"The recovered decks agree, but are only {claim.checked} of its {claim.about} problems."
    )
    if claim.checked == 1:
        remark = f"The recovered deck agrees, but is only 1 of its {claim.about} problems."
    return f"{remark} With estimates we get {others}." if others else remark


def _folded(claims: Sequence[Claim]) -> Row:
    """Return one row for a group's claims that rest on estimated decks alone."""
    problems = sorted({name for claim in claims for name in claim.problems})
    sources = " and ".join(dict.fromkeys(claim.place for claim in claims))
    remark = "With the estimates, we get what he says."
    if against := sum(bool(claim.against) for claim in claims):
        remark = (
            f"For {against}, such a deck gives something else, which may be our estimates' doing."
        )
    text = f"{plural(len(claims), 'claim')} that only estimated decks could test."
    return Row(UNTOLD, ", ".join(problems), sources, text, remark)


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
    lines += ["", "The thesis's claims, in our words"]
    wrapper = textwrap.TextWrapper(100, subsequent_indent=" " * 16, break_on_hyphens=False)
    for each in claim_rows(done.claims or ()):
        entry = f"{each.problems} ({each.source}): {each.text} {each.remark}"
        lines.append(wrapper.fill(f"{each.grade:16}{entry}"))
    lines.append(tally(done.claims or ()))
    if done.findings:
        lines += ["", "Our own findings, from runs that the thesis does not report"]
        lines += [
            textwrap.fill(f"- {each.message}", 100, subsequent_indent="  ")
            for each in done.findings
        ]
    return lines
