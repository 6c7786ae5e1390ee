"""A sweep, and the thesis's claims, as text and as the parts of a page."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from statistics import mean
from typing import NamedTuple

from hering.decks import catalog, thesis
from hering.decks.errors import format_number, plural
from hering.harness.formats.text_table import table
from hering.harness.render import summaries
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

# The thesis's figure of run times, for each group of problems.
_FIGURES = {"S10": 8, "S25": 10, "S50": 12, "M10": 16, "M25": 18, "M50": 20}
GRADES = {
    HOLDS: "Recovered decks give what he says.",
    PARTLY: "The recovered decks give what he says, but the claim is about other problems too.",
    FAILS: "A recovered deck gives something else.",
    UNTOLD: "Only estimated decks can test it. A contradiction may be our estimates' doing.",
    PROPOSAL: "He did not test it, and it is not graded. Most of these decks hold estimates.",
}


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
    counts = [f"{grade}: {grades[grade]}" for grade in GRADES]
    return f"Claims by grade. {'; '.join(counts).capitalize()}."


def claim_rows(claims: Sequence[Claim]) -> list[Row]:
    """Return a row for each claim, by grade.

    A proposal has one for all its problems. So have a table's claims that cannot be told, if the
    estimated decks agree with them.
    """
    alike: dict[object, list[Claim]] = {}
    for claim in sorted(claims, key=lambda claim: list(GRADES).index(claim.grade)):
        key: object = claim
        if claim.grade == PROPOSAL:
            key = claim.line
        elif claim.grade == UNTOLD and not claim.against:
            key = claim.problems[0][:3]
        alike.setdefault(key, []).append(claim)
    return [_row(members) for members in alike.values()]


def _row(claims: Sequence[Claim]) -> Row:
    first = claims[0]
    problems = summaries.listed(
        sorted({n for c in claims for n in c.problems}, key=catalog.PROBLEMS.index)
    )
    if first.grade == UNTOLD and not first.against:
        sources = " and ".join(dict.fromkeys(claim.place for claim in claims))
        text = f"{plural(len(claims), 'claim')}, with which the estimated decks agree."
        return Row(UNTOLD, problems, sources, text, "")
    source = f"{first.place}; line {first.line} of the scan"
    return Row(first.grade, problems, source, first.claim, _remark(claims))


def _remark(claims: Sequence[Claim]) -> str:
    """Give the figures that bear on a grade."""
    first = claims[0]
    others = "; ".join(
        f"{name}: {text}" for c in claims for name, text in c.figures if name in c.against
    )
    if first.grade == PROPOSAL and first.about > 1:
        return f"We find that six lose on {others}." if others else "We find no loss here."
    if first.grade == UNTOLD:
        return f"The estimated decks contradict it, with {others}."
    if first.grade == FAILS or first.about == 1:
        return f"Found {'' if first.checked else 'with estimates, on '}{others or first.found}."
    return f"With estimates we get {others}." if others else ""


def text(done: Reproduction) -> list[str]:
    """Return the lines of the sweep and the claims, if there was a sweep."""
    if not done.sweep:
        return []
    rows = [["", "dec.", *(f"{count} " for count in range(1, 11))]]
    for name, runs in by_problem(done.sweep).items():
        for decisions, row in groupby(runs, lambda run: run.decisions):
            totals = [f"{format_number(run.total)}{'p' if run.published else ' '}" for run in row]
            rows.append([{2: name, 3: runs[0].deck}.get(decisions, ""), str(decisions), *totals])
    lines = ["", "The sweep: totals by number of alternatives", *table(rows, left=[0])]
    lines += ["p  the thesis prints a total for this run, which the tables above compare"]
    lines += ["Six decisions (dec.) are run by the solver under the 1970 rules, faults included."]
    lines += ["", "The thesis's claims, in our words"]
    for grade, graded in groupby(claim_rows(done.claims or ()), lambda row: row.grade):
        lines += ["", f"{grade.capitalize()}: {GRADES[grade]}"]
        for each in graded:
            lines.append(f"- {each.problems} ({each.source}): {each.text} {each.remark}".rstrip())
    lines += ["", tally(done.claims or ())]
    if done.findings:
        lines += ["", "Further cases, from runs that the thesis does not report"]
        lines += [f"- {each.message}" for each in done.findings]
    return lines
