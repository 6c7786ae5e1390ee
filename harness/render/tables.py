"""A reproduction in the layout of the thesis's six tables."""

import csv
import io
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from hering.decks import thesis
from hering.decks.errors import format_number, noun_for, plural
from hering.harness.formats.text_table import table
from hering.harness.render import summaries, sweeps
from hering.harness.thesis.reproduce.results import BestRoutes, Cell, Reproduction, Run

MARKS = {
    "=": "reproduced: a recovered deck gives the published total",
    "!": "missed: a recovered deck gives another total",
    "~": "free, and equal: an estimated deck gives a published total that it was not fitted to",
    "*": "tied, and equal: the total is a printed solution's, and the deck was fitted to that",
    "x": "tied, and missed: the deck was fitted to this total, yet gives another",
    "#": "free, and missed: an estimated deck gives another total",
}
COLUMNS = (
    "Clarke-Wright and Tillman do not look ahead. 2-dec. looks two links (decisions) ahead, as "
    "Tillman and Cochran do, and 3-dec. three, as Hering does. alt. is how many of the best links "
    "(alternatives) are tried at each step; Tillman and Cochran themselves try all that are "
    "feasible. We get the 2-dec. totals by leaving out the program's third decision."
)
LOST = (
    "The scan has none of the thesis's 20 figures, nor Tables 1-3, 14, 15 and 21. "
    "Where we speak of "
    "them, we go by his prose and his other tables."
)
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
    return "~" if cell.exact else "#"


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
        f"To cite: {thesis.to_cite(done.version)}",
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


def printed(cell: Cell) -> str:
    """Return the total in the user's printer file, with the sign that it earns."""
    if cell.printer is None or cell.printer.total is None:
        return "missing" if cell.printer and cell.printer.status == "missing" else "no total"
    total = cell.printer.total
    sign = mark(replace(cell, engines={"printer": total}))
    return f"{format_number(total)}{'?' if cell.printer.status == 'differs' else sign}"


def marks(done: Reproduction) -> dict[str, str]:
    """Return the signs that the tables use, with their meanings."""
    if done.printer:
        return MARKS | {"?": "the printout differs from the Fortran's"}
    return MARKS


def sections(done: Reproduction) -> dict[str, list[str]]:
    """Return the remarks on the thesis, under their headings."""
    remarks = {
        "Where the thesis disagrees with its own program": [
            each for each in done.disagreements if not each.documented
        ],
        "Where Hering says himself that the program departs from his steps": [
            each for each in done.disagreements if each.documented
        ],
    }
    return {title: [each.message for each in items] for title, items in remarks.items() if items}


def _table_lines(each: Table) -> list[str]:
    methods, depths = zip(*each.columns, strict=True)
    rows = [["", "", *(f"{part} " for part in line)] for line in (methods, depths)]
    for cells in each.rows:
        rows.append([cells[0].problem, "published", *(f"{cell.published} " for cell in cells)])
        rows.append([cells[0].deck, "computed", *(f"{computed(c)}{mark(c):1}" for c in cells)])
        rows.append(["", "recorded", *(f"{format_number(c.recorded or 0)} " for c in cells)])
        if cells[0].printer:
            totals = map(printed, cells)
            rows.append(["", "printer", *(f"{t} " if t[-1].isalnum() else t for t in totals)])
        if standing(cells[0]):
            rows.append(["", "total is", *(f"{standing(cell)} " for cell in cells)])
        if movement(cells[0]):
            rows.append(["", "range", *(f"{format_number(c.low or 0)} " for c in cells)])
            rows.append(["", "   to", *(f"{format_number(c.high or 0)} " for c in cells)])
    return [each.title, *table(rows, left=[0, 1]), ""]


def text(done: Reproduction) -> str:
    """Return the report of `hering reproduce`."""
    lines = [done.program, ""] if done.program else []
    lines += [*summaries.in_plain_words(done), "", *heading(done), ""]
    for each in tables(done):
        lines += _table_lines(each)
    lines += [f"{sign}  {meaning}" for sign, meaning in marks(done).items()]
    lines.append(f"recorded: printed earlier by {summaries.recorded_system()}; not computed now")
    lines.append(COLUMNS)
    if done.samples and done.of("estimated"):
        lines.append(
            f"range: the least and greatest total of {plural(done.samples, 'deck')} whose "
            "estimates vary within their measured error"
        )
    lines += ["", *summaries.counts(done)]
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
    for title, remarks in sections(done).items():
        lines += ["", title, *map(_bullet, remarks)]
    lines += ["", LOST, *sweeps.text(done)]
    lines += [
        "",
        "SHA-256 of each deck",
        *(f"{n:6} {checksum}" for n, checksum in done.checksums.items()),
    ]
    if failures := summaries.failed_jobs(done):
        lines += [
            "",
            "What differs in the printer file, is missing from it, or was set aside",
            *map(_bullet, failures),
        ]
    lines += ["", summaries.verdict(done)]
    return "".join(f"{_wrapped(line)}\n" for line in lines)


def _wrapped(line: str) -> str:
    if len(line) <= 100 or "\n" in line:
        return line
    return textwrap.fill(line, 100, subsequent_indent="  ", break_on_hyphens=False)


def spreadsheet(done: Reproduction) -> str:
    """Return CSV with a row for each published total or, after a sweep, for each of its runs."""
    if done.sweep:
        return _sweep_spreadsheet(done, done.sweep)
    rows = [
        {
            "table": cell.table,
            "problem": cell.problem,
            "decisions": cell.decisions,
            "alternatives": cell.alternatives,
            "deck": cell.deck,
            "standing": standing(cell) or "recovered",
            "published": cell.published,
            "computed": format_number(cell.computed),
            "equal": "yes" if cell.exact else "no",
            **{engine: format_number(total) for engine, total in cell.engines.items()},
            **{
                key: "" if getattr(cell, key) is None else format_number(getattr(cell, key))
                for key in ("recorded", "low", "high", "baseline")
            },
            **({"printer": cell.printer.status} if cell.printer else {}),
            "arithmetic": done.arithmetic,
            "version": done.version,
            "deck_sha256": done.checksums[cell.problem],
        }
        for cell in done.cells
    ]
    return _as_csv(rows)


def _sweep_spreadsheet(done: Reproduction, sweep: Sequence[Run]) -> str:
    """Return CSV with a row for each run of a sweep. Six decisions are the solver's to make."""
    rows = [
        {
            "problem": run.problem,
            "decisions": run.decisions,
            "alternatives": run.alternatives,
            "deck": run.deck,
            "computed": format_number(run.total),
            "published": run.published,
            "work": run.work,
            "engine": "solver" if run.work is None else done.engines[0],
            "arithmetic": "ieee" if run.work is None else done.arithmetic,
            "version": done.version,
            "deck_sha256": done.checksums[run.problem],
        }
        for run in sweep
    ]
    return _as_csv(rows)


def _as_csv(rows: Sequence[Mapping[str, object]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _bullet(text: str) -> str:
    return textwrap.fill(
        text, 100, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False
    )
