"""One table's rows, sorted into places and trucks, and its cells read as numbers."""

import math
import re
from collections.abc import Sequence
from typing import NoReturn

from hering.decks.errors import Finding, InputError
from hering.decks.problem import Truck
from hering.harness.formats import numbers
from hering.harness.formats.numbers import first_few, quoted
from hering.harness.formats.tables import headings, one_cell
from hering.harness.formats.tables.columns import Choices, Columns
from hering.harness.formats.tables.grid import (
    Exact,
    Grid,
    Pending,
    Row,
    is_error,
    is_figure,
    is_number,
)

_KINDS = {
    "point": "points?|customers?|clients?|stops?",
    "truck": "(trucks?|vehicles?|vans?|lorry|lorries)",
    "alternatives": "alternatives",
}
_TOTAL = re.compile(r"(grand |sub ?)?(totals?|sum)( demand)?")
_DECIMAL = re.compile(r"[0-9]{1,11}\.[0-9]+")
_YES = ("1", "true", "yes", "y", "x")
_NO = ("0", "false", "no", "n")


class Table:
    """A grid with its headings understood."""

    def __init__(
        self, grid: Grid, head: Row, body: list[Row], chosen: Choices, decimal: str | None
    ) -> None:
        self.grid, self.head, self.body = grid, head, body
        self.columns = Columns(grid.place(head), head, body, chosen)
        self._split_pairs(chosen)
        self.warnings: list[Finding] = []
        self._mark = decimal
        self._trucks: list[Row] = []
        self._alternatives: list[Row] = []
        self._kind = self._kind_column()
        for row in grid.rows:
            if row.line < head.line and sum(map(is_number, row.cells)) > 2:
                self.skip(row, "stands above the headings")

    def _split_pairs(self, chosen: Choices) -> None:
        """Give latitude and longitude a column each, if they share one."""
        unsplit = self.columns
        lacks_places = not unsplit.places and not self.axes()
        pair = one_cell.find(self.grid.place(self.head), unsplit, lacks_places)
        if not pair:
            return
        at, axes = pair
        self.head, self.body = one_cell.split(self.head, self.body, at, axes)
        choices = [choice for choice in chosen if choice[0] not in ("latlon", "lonlat")]
        choices += zip(axes, self.head.cells[at:], strict=False)
        self.columns = Columns(self.grid.place(self.head), self.head, self.body, choices)
        self.columns.found = unsplit.found
        self.columns.undecided = unsplit.undecided

    def axes(self) -> tuple[str, str] | None:
        """Return the meanings of the two columns that hold coordinates, if there are such."""
        pairs = [("x", "y"), ("lon", "lat")]
        # A pair that the user named comes first.
        pairs.sort(key=lambda pair: self.columns.forced.isdisjoint(pair))
        for across_meaning, up_meaning in pairs:
            across = set(self.columns.fitting(across_meaning))
            up = set(self.columns.fitting(up_meaning))
            if across and up and across != up:
                return across_meaning, up_meaning
        return None

    def _kind_column(self) -> int | None:
        """Settle the column that tells depots or trucks from the rest, if there is one."""
        for at in self.columns.fitting("kind", numeric=False):
            if self._tells_kinds(at):
                return self.columns.settle("kind", at)
        return self.columns.settle("kind", None)

    def _tells_kinds(self, column: int) -> bool:
        """Say whether a column with a likely heading really holds the rows' kinds."""
        title = self.columns.titles[column]
        cells = set(self.columns.cells(column))
        is_named_by_user = "kind" in self.columns.forced
        says_type = "type" in headings.words(title)
        if headings.says_depot(title) and not is_named_by_user and not says_type:
            # Under "Depot" may stand yes and no, or else the name of each customer's depot.
            return all(cell.casefold() in _YES + _NO for cell in cells)
        has_plain_heading = headings.fits(title).get("kind") == headings.PLAIN
        return has_plain_heading or any(headings.says_depot(cell) for cell in cells)

    def kind(self, row: Row) -> str:
        """Return a row's kind: terminal, point, truck, alternatives, other or nothing."""
        if self._kind is None:
            return ""
        cell = self.text(row, self._kind).casefold()
        if not cell:
            return ""
        is_ticked_as_depot = cell in _YES and headings.says_depot(self.columns.titles[self._kind])
        if headings.says_depot(cell) or is_ticked_as_depot:
            return "terminal"
        for kind, words in _KINDS.items():
            if re.fullmatch(words, cell):
                return kind
        return "other"

    def skip(self, row: Row, why: str) -> None:
        """Warn that a row is not used."""
        shown = quoted(", ".join(filter(None, row.cells)))
        self.warnings.append(
            Finding("skipped-row", f"{self.grid.unit} {row.line}, {shown}, {why}, and is skipped.")
        )

    def sort_rows(self, located: Sequence[int | None], demand: int | None) -> list[Row]:
        """Return the rows of places, and set aside those of trucks, sums and comments.

        `located` are the columns that say where a place is, if this table says.
        """
        places = []
        sizes = self.columns.fitting("capacity")
        self._settle_mark([*located, demand, *sizes, *self.columns.fitting("distance")])
        for row in self.body:
            kind = self.kind(row)
            is_located = any(is_figure(row.cell(at)) for at in located)
            has_figures = is_located or is_figure(row.cell(demand))
            self._require_no_errors(row)
            # A customer may be called "#1", so the sign alone makes no comment.
            may_be_a_name = has_figures and self._kind != 0
            if row.cells[0].startswith("#") and not may_be_a_name:
                self.skip(row, "is a comment")
                continue
            self._require_width(row)
            is_bare = bool(located) and not has_figures and not kind
            has_capacity = any(is_number(row.cell(at)) for at in sizes)
            is_truck = (kind == "truck" and not is_located) or (is_bare and has_capacity)
            if kind == "alternatives":
                self._alternatives.append(row)
            elif is_truck:
                self._trucks.append(row)
            elif self._is_sum(row, is_located, demand):
                self.skip(row, "is a sum")
            elif is_bare and not self._is_place(row, demand):
                self.skip(row, "has no figures")
            else:
                places.append(row)
        self._warn_of_hidden([*places, *self._trucks])
        return places

    def vehicle_rows(self, capacity: int, count: int | None) -> list[Row]:
        """Return the rows of a table that lists only vehicles, but for its comments and sums."""
        self._settle_mark([capacity, count])
        rows = []
        for row in self.body:
            self._require_no_errors(row)
            if row.cells[0].startswith("#") and not is_figure(row.cell(capacity)):
                self.skip(row, "is a comment")
            elif self._is_sum(row, False, None):
                self.skip(row, "is a sum")
            else:
                self._require_width(row)
                rows.append(row)
        self._warn_of_hidden(rows)
        return rows

    def _require_width(self, row: Row) -> None:
        if len(row.cells) > len(self.head.cells):
            cure = "Give its column a heading, or clear it."
            if self.grid.unit == "line":
                cure = "Quote any cell that holds the separator."
            raise InputError(f"{self.grid.place(row)} has more cells than the header. {cure}")

    def _warn_of_hidden(self, used: list[Row]) -> None:
        hidden = [str(row.line) for row in used if row.hidden]
        if not hidden:
            return
        rows = f"rows {first_few(hidden)} are" if len(hidden) > 1 else f"row {hidden[0]} is"
        message = f"{rows} hidden, but used all the same. To leave a row out, delete it."
        self.warnings.append(Finding("hidden-row", message))

    def _require_no_errors(self, row: Row) -> None:
        """Refuse a row whose kind, or whose every cell, is a spreadsheet's error."""
        if is_error(row.cell(self._kind)):
            self._refuse_unknown(row, self._kind)
        filled = [at for at, cell in enumerate(row.cells) if cell]
        if all(is_error(row.cells[at]) for at in filled):
            self._refuse_unknown(row, filled[0])

    def _is_place(self, row: Row, demand: int | None) -> bool:
        return self._is_in_matrix(row) or headings.says_only_depot(row.cell(demand))

    def _is_sum(self, row: Row, is_located: bool, demand: int | None) -> bool:
        """Say whether a row is a total.

        A customer may be called Total. A sum has no place, or its demand is all the others'.
        """
        says_total = any(_TOTAL.fullmatch(headings.words(cell)) for cell in row.cells[:3])
        if self._is_in_matrix(row) or not says_total:
            return False
        if not is_located or self.columns.places:
            return True
        if demand is None:
            return row is self.body[-1]
        amount = self._amount(row, demand)
        others = [self._amount(other, demand) for other in self.body if other is not row]
        adds_several = sum(other != 0 for other in others) > 1
        return adds_several and math.isclose(amount, sum(others), rel_tol=1e-3)

    def _amount(self, row: Row, column: int) -> float:
        """Read a cell as a spreadsheet's SUM does, for which text counts as zero."""
        if not is_number(row.cell(column)):
            return 0.0
        return self.number(row, column, signed=True)

    def _is_in_matrix(self, row: Row) -> bool:
        return row.cell(self.columns.labels).casefold() in self.columns.places

    def _settle_mark(self, columns: Sequence[int | None]) -> None:
        """Decide the decimal mark, from the cells that are to be read."""
        if self._mark:
            return
        cells = ((row.line, row.cell(at)) for row in self.body for at in columns)
        # A workbook's own numbers, and whole numbers, say nothing about the mark.
        telling = (
            (line, cell)
            for line, cell in cells
            if not isinstance(cell, Exact) and not cell.isdigit()
        )
        self._mark = numbers.decimal_mark(self.grid.name, telling, self.grid.commas_split)

    def place(self, row: Row, column: int | None) -> str:
        """Name a cell, for a message."""
        return f"{self.grid.place(row)}, column {quoted(self.head.cell(column))}"

    def _refuse_unknown(self, row: Row, column: int | None) -> NoReturn:
        """Refuse a cell that holds an error, or a formula without a value."""
        cell, place = row.cell(column), self.place(row, column)
        if not isinstance(cell, Pending):
            raise InputError(f"{place}: the cell holds the error {cell}. Correct or clear it.")
        raise InputError(
            f"{place}: {quoted(cell)} in cell {cell.address} stands for a formula that was never "
            "calculated. Open the workbook, force a full recalculation (Ctrl+Alt+F9 in Excel, "
            "Ctrl+Shift+F9 in LibreOffice), and save it. Saving alone may keep the false value."
        )

    def text(self, row: Row, column: int | None) -> str:
        """Read a cell as words. A name may begin with =, so only a false 0 is refused."""
        cell = row.cell(column)
        if isinstance(cell, Pending) and cell == "0":
            self._refuse_unknown(row, column)
        return cell

    def number(self, row: Row, column: int | None, signed: bool = False) -> float:
        """Read a cell as a number, which must not be negative unless `signed`."""
        text = row.cell(column)
        if isinstance(text, Pending) or (text[:1] == "#" and is_error(text)):
            self._refuse_unknown(row, column)
        mark = "." if isinstance(text, Exact) else self._mark
        # Most cells are plain, and a large matrix has millions of them.
        is_plain_whole = len(text) < 12 and text.isascii() and text.isdigit()
        if is_plain_whole or (mark == "." and _DECIMAL.fullmatch(text)):
            return float(text)
        place = self.place(row, column)
        value = numbers.number(place, text, mark or ".")
        if value < 0 and not signed:
            raise InputError(f"{place}: {text} is negative.")
        return value

    def count(self, row: Row, column: int | None, least: int = 0) -> int | None:
        """Read a cell as a whole number. An empty cell gives None, for no limit."""
        if not row.cell(column) and not least:
            return None
        return numbers.whole(self.place(row, column), self.number(row, column), least)

    def trucks(self) -> tuple[Truck, ...]:
        """Return the fleet in the rows that `sort_rows` set aside."""
        if not self._trucks:
            return ()
        capacity = self.columns.take("capacity")
        count = self.columns.take("count")
        return tuple(
            Truck(self.number(row, capacity), self.count(row, count)) for row in self._trucks
        )

    def alternatives(self) -> int | None:
        """Return the number of alternatives, if a row gives it."""
        if not self._alternatives:
            return None
        return self.count(self._alternatives[-1], self.columns.take("count"), 1)
