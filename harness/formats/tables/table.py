"""One table's rows, sorted into places and trucks, and its cells read as numbers."""

import math
import re
from collections.abc import Sequence

from hering.decks.errors import Finding, InputError
from hering.decks.problem import Truck
from hering.harness.formats import numbers
from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import headings
from hering.harness.formats.tables.columns import Choices, Columns
from hering.harness.formats.tables.grid import Exact, Grid, Row, is_number

_KINDS = {
    "point": "points?|customers?|clients?|stops?",
    "truck": "(trucks?|vehicles?|vans?|lorry|lorries)",
    "alternatives": "alternatives",
}
_TOTAL = re.compile(r"(grand |sub ?)?(totals?|sum)( demand)?")
_YES = ("1", "true", "yes", "y", "x")


class Table:
    def __init__(
        self, grid: Grid, head: Row, body: list[Row], chosen: Choices, decimal: str | None
    ) -> None:
        self.grid, self.head, self.body = grid, head, body
        self.columns = Columns(grid.place(head), head, body, chosen)
        self.warnings: list[Finding] = []
        self._mark = decimal
        self._trucks: list[Row] = []
        self._alternatives: list[Row] = []
        self._kind = self._kind_column()
        for row in grid.rows:
            if row.line < head.line and sum(map(is_number, row.cells)) > 2:
                self.skip(row, "stands above the headings")

    def _kind_column(self) -> int | None:
        """Of several that fit, the one that tells depots or trucks from the rest."""
        for at in self.columns.fitting("kind", numeric=False):
            title, cells = self.columns.titles[at], set(self.columns.cells(at))
            is_flag = {cell.casefold() for cell in cells} <= {*_YES, "0", "false", "no", "n"}
            if (
                headings.says_depot(title)
                and "kind" not in self.columns.forced
                and "type" not in headings.words(title)
            ):
                if is_flag:
                    return self.columns.settle("kind", at)
            elif headings.fits(title).get("kind") == headings.PLAIN or any(
                map(headings.says_depot, cells)
            ):
                return self.columns.settle("kind", at)
        return self.columns.settle("kind", None)

    def kind(self, row: Row) -> str:
        """terminal, point, truck or alternatives; other for another word; or nothing."""
        if self._kind is None or not (cell := row.cell(self._kind).casefold()):
            return ""
        if headings.says_depot(cell) or (
            cell in _YES and headings.says_depot(self.columns.titles[self._kind])
        ):
            return "terminal"
        return next((kind for kind, words in _KINDS.items() if re.fullmatch(words, cell)), "other")

    def skip(self, row: Row, why: str) -> None:
        shown = quoted(", ".join(filter(None, row.cells)))
        self.warnings.append(
            Finding("skipped-row", f"{self.grid.unit} {row.line}, {shown}, {why}, and is skipped.")
        )

    def sort_rows(self, located: Sequence[int | None], demand: int | None) -> list[Row]:
        """The places. `located` are the columns that say where one is, if this table says."""
        places = []
        sizes = self.columns.fitting("capacity")
        self._settle_mark([*located, demand, *sizes, *self.columns.fitting("distance")])
        for row in self.body:
            kind, first = self.kind(row), row.cells[0]
            is_located = any(any(map(str.isdigit, row.cell(at))) for at in located)
            has_figures = is_located or any(map(str.isdigit, row.cell(demand)))
            is_sized = any(is_number(row.cell(at)) for at in sizes)
            if first.startswith("#") and (self._kind == 0 or not has_figures):
                self.skip(row, "is a comment")
            elif len(row.cells) > len(self.head.cells):
                raise InputError(
                    f"{self.grid.place(row)} has more cells than the header. "
                    "Quote any cell that holds the separator."
                )
            elif kind == "alternatives":
                self._alternatives.append(row)
            elif not is_located and (
                kind == "truck" or (is_sized and not has_figures and not kind and located)
            ):
                self._trucks.append(row)
            elif self._is_sum(row, is_located, demand):
                self.skip(row, "is a sum")
            elif located and not has_figures and not kind and not self._is_in_matrix(row):
                self.skip(row, "has no figures")
            else:
                places.append(row)
        return places

    def _is_sum(self, row: Row, is_located: bool, demand: int | None) -> bool:
        """A customer may be called Total. A sum has no place, or its demand is all the others'."""
        if self._is_in_matrix(row) or not any(
            _TOTAL.fullmatch(headings.words(cell)) for cell in row.cells[:3]
        ):
            return False
        if not is_located or self.columns.places:
            return True
        if demand is None:
            return row is self.body[-1]
        own, *others = (
            self.number(each, demand, signed=True) if is_number(each.cell(demand)) else 0.0
            for each in (row, *(other for other in self.body if other is not row))
        )
        return math.isclose(own, sum(others), rel_tol=1e-3) and sum(map(bool, others)) > 1

    def _is_in_matrix(self, row: Row) -> bool:
        return row.cell(self.columns.labels).casefold() in self.columns.places

    def _settle_mark(self, columns: Sequence[int | None]) -> None:
        """The decimal mark, from the cells that are to be read."""
        cells = (
            (row.line, cell)
            for row in self.body
            for at in columns
            if not isinstance(cell := row.cell(at), Exact) and not cell.isdigit()
        )
        self._mark = self._mark or numbers.decimal_mark(
            self.grid.name, cells, self.grid.commas_split
        )

    def number(self, row: Row, column: int | None, signed: bool = False) -> float:
        text = row.cell(column)
        if text.isascii() and text.isdigit() and len(text) < 12:
            return float(text)
        place = f"{self.grid.place(row)}, column {quoted(self.head.cell(column))}"
        value = numbers.number(place, text, "." if isinstance(text, Exact) else self._mark or ".")
        if value < 0 and not signed:
            raise InputError(f"{place}: {text} is negative.")
        return value

    def _count(self, row: Row, least: int = 0) -> int | None:
        if not row.cell(column := self.columns.take("count")) and not least:
            return None
        return numbers.whole(
            f'{self.grid.place(row)}, column "count"', self.number(row, column), least
        )

    def trucks(self) -> tuple[Truck, ...]:
        if not self._trucks:
            return ()
        capacity = self.columns.take("capacity")
        return tuple(Truck(self.number(row, capacity), self._count(row)) for row in self._trucks)

    def alternatives(self) -> int | None:
        return next((self._count(row, 1) for row in reversed(self._alternatives)), None)
