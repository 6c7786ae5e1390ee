"""A reproduction in the layout of the thesis's six tables."""

import textwrap
from itertools import groupby
from typing import NamedTuple

from hering.decks import thesis
from hering.decks.errors import format_number, noun_for, plural
from hering.harness.formats.text_table import table
from hering.harness.render import sweeps
from hering.harness.thesis.reproduce.results import BestRoutes, Cell, Reproduction

MARKS = {
    "=": "reproduced: a recovered deck gives the published total",
    "!": "missed: a recovered deck gives another total",
    "~": "free, and equal: an estimated deck gives a published total that it was not fitted to",
    "*": "tied, and equal: the total is a printed solution's, and the deck was fitted to that",
    "x": "tied, and missed: the deck was fitted to this total, yet gives another",
}
_HISTOGRAMS = {10: 7, 11: 9, 12: 11, 24: 15, 25: 17, 26: 19}


class Table(NamedTuple):
    """One of the thesis's tables, with a row of cells for each problem."""

    number: int
    rows: list[list[Cell]]

    @property
    def title(self) -> str:
        """Its number and what its problems have in common."""
        name = self.rows[0][0].problem
        terminals = "one terminal"
        if name.startswith("M"):
            terminals = "three terminals" if name.startswith("M10") else "five terminals"
        return f"Table {self.number}: {terminals}, {name[1:3]} demand points"

    @property
    def figure(self) -> int:
        """The thesis's histogram for this table."""
        return _HISTOGRAMS[self.number]

    @property
    def columns(self) -> list[tuple[str, str]]:
        """Each column's method, and its number of alternatives."""
        plain = "Clarke-Wright" if self.rows[0][0].problem[0] == "S" else "Tillman"
        return [
            (f"{cell.decisions}-dec.", f"{cell.alternatives} alt.")
            if cell.decisions > 1
            else (plain, "")
            for cell in self.rows[0]
        ]

    def best_counts(self, source: str) -> list[int]:
        """Count, by column, the problems whose `published` or `computed` total is least there."""
        totals = [[getattr(cell, source) for cell in row] for row in self.rows]
        return [sum(row[at] == min(row) for row in totals) for at in range(len(totals[0]))]


def tables(done: Reproduction) -> list[Table]:
    """Sort a reproduction's cells into the thesis's tables."""
    return [
        Table(number, [list(row) for _, row in groupby(cells, lambda cell: cell.problem)])
        for number, cells in groupby(done.cells, lambda cell: cell.table)
    ]


def mark(cell: Cell) -> str:
    """Return the sign, of MARKS, that a cell gets."""
    if cell.deck == "recovered":
        return "=" if cell.exact else "!"
    if cell.tied:
        return "*" if cell.exact else "x"
    return "~" if cell.exact else ""


def standing(cell: Cell) -> str:
    """Return "tied" or "free" for a cell of an estimated deck."""
    if cell.tied is None:
        return ""
    return "tied" if cell.tied else "free"


def computed(cell: Cell) -> str:
    """Return a cell's total, or all of them if the engines disagree."""
    return "/".join(map(format_number, dict.fromkeys(cell.engines.values())))


def movement(cell: Cell) -> str:
    """Return the range of a cell's total over the varied decks, if they were run."""
    if cell.low is None or cell.high is None:
        return ""
    return f"{format_number(cell.low)}-{format_number(cell.high)}"


def routes_verdict(best: BestRoutes) -> str:
    """Say in a word whether the printed best routes came out."""
    if best.matched == best.printed:
        if best.deck == "recovered":
            return "reproduced"
        return "fitted"
    if best.plain_matches:
        return "those of the run without look-ahead"
    return "differ"


def heading(done: Reproduction) -> list[str]:
    """Return the lines that a citation of the report needs."""
    lines = [
        f"Published totals: {done.thesis}.",
        f"Computed by hering {done.version}, on the {' and '.join(done.engines)} "
        f"{noun_for(len(done.engines), 'engine')}, in {done.arithmetic} arithmetic.",
    ]
    if done.partial:
        lines.append(
            f"This report is partial: it shows and counts only {len(done.cells)} of the thesis's "
            f"{len(thesis.data('published'))} totals, from {noun_for(len(done.tables), 'Table')} "
            f"{', '.join(map(str, done.tables))}."
        )
    return lines


def summary(done: Reproduction) -> list[str]:
    """Return the sentences that count the totals."""
    counts, lines = done.summary, []
    recovered = counts["recovered"]
    for engine, exact in recovered["exact"].items() if recovered["cells"] else ():
        lines.append(
            f"Recovered decks, {engine} engine: {exact} of {recovered['cells']} totals "
            "reproduced exactly."
        )
    tied, free = counts["tied"], counts["free"]
    if tied["cells"]:
        lines.append(
            f"Estimated decks, tied totals: {tied['missed']} of {tied['cells']} missed, which is "
            f"evidence against those decks. The {tied['equal']} that are met were fitted to, and "
            "are no evidence."
        )
    if free["cells"]:
        plain = free["baseline"]
        lines.append(
            f"Estimated decks, free totals: {free['equal']} of {free['cells']} equal, and "
            f"{free['within_1_percent']} within 1%. A run with no look-ahead at all would equal "
            f"{plain['equal']}, and have {plain['within_1_percent']} within 1%. The equal totals "
            f"are {plural(free['distinct_results'], 'distinct result')}, "
            f"{free['distinct_with_estimated_legs']} of them with an estimated leg. So the "
            "estimated decks show little."
        )
    return lines


def text(done: Reproduction) -> str:
    """Return the report of `hering reproduce`."""
    lines = [*heading(done), ""]
    for each in tables(done):
        rows = [
            ["", "", *column]
            for column in zip(*([f"{part} " for part in c] for c in each.columns), strict=True)
        ]
        for cells in each.rows:
            rows.append([cells[0].problem, "published", *(f"{cell.published} " for cell in cells)])
            rows.append([cells[0].deck, "computed", *(f"{computed(c)}{mark(c):1}" for c in cells)])
            if standing(cells[0]):
                rows.append(["", "total is", *(f"{standing(cell)} " for cell in cells)])
            if movement(cells[0]):
                rows.append(["", "range", *(f"{movement(cell)} " for cell in cells)])
        lines += [each.title, *table(rows, left=[0, 1]), ""]
    lines += [f"{sign}  {meaning}" for sign, meaning in MARKS.items()]
    lines.append(
        "2-dec. is Tillman and Cochran's look-ahead, 3-dec. Hering's; alt. is alternatives"
    )
    if done.samples and done.of("estimated"):
        lines.append(
            f"range: the least and greatest total of {done.samples} decks whose estimates vary "
            "within their measured error"
        )
    routes = [
        [
            b.problem,
            b.deck,
            f"{b.matched} of {b.printed}",
            b.printed_total,
            b.computed_total,
            routes_verdict(b),
        ]
        for b in done.best_routes
    ]
    lines += ["", "The printed best routes, beside the run that the thesis names for them"]
    lines += table(
        [["", "deck", "same routes", "printed", "computed", ""], *routes], left=[0, 1, 5]
    )
    if done.disagreements:
        lines += ["", "Where the thesis disagrees with its own program"]
    lines += [
        textwrap.fill(f.message, 96, initial_indent="- ", subsequent_indent="  ")
        for f in done.disagreements
    ]
    lines += sweeps.text(done)
    lines += [
        "",
        "SHA-256 of each deck",
        *(f"{n:6} {checksum}" for n, checksum in done.checksums.items()),
    ]
    lines.append("")
    lines += [textwrap.fill(line, 100, subsequent_indent="  ") for line in summary(done)]
    return "\n".join(lines) + "\n"
