"""A spreadsheet's table: a row for each terminal, point and truck size."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hering.decks import limits
from hering.decks.errors import Finding, InputError, figure
from hering.decks.problem import Floats, Problem, Truck
from hering.harness.formats import numbers


def _meanings(**spellings: str) -> dict[str, str]:
    return {word: key for key, words in spellings.items() for word in (key, *words.split())}


_COLUMNS = _meanings(
    kind="type role",
    name="id label place city node",
    demand="demands quantity qty load",
    x="xcoord",
    y="ycoord",
    capacity="size",
    count="number",
)
_KINDS = _meanings(terminal="depot", point="customer stop", truck="vehicle", alternatives="")
_DEMAND = re.compile(r'(?i)(^|[,;\t|])[ "]*(demands?|quantity|qty|load)[ "]*([,;\t|]|$)')
_REFUSED = {
    r"window|ready|due|earliest|latest|^tw": "time windows are not supported",
    r"^(lat|lon|lng|latitude|longitude)$": "degrees are no distances: give x and y, or a matrix",
}


class _Row(NamedTuple):
    line: int
    cells: list[str]


def _header(text: str) -> tuple[int, str] | None:
    """The line number and separator of the row that names the columns."""
    best = (1, 0, "")
    for at, line in enumerate(text.split("\n", 30)[:30], 1):
        if _DEMAND.search(line):
            for separator in ",;\t|":
                cells = [cell.strip(' "').lower() for cell in line.split(separator)]
                known = sum(cell in _COLUMNS for cell in cells) + (
                    len(list(filter(None, cells))) > 2
                )
                best = max(best, (known, -at, separator))
    return (-best[1], best[2]) if best[2] and best[1] else None


def matches(text: str) -> bool:
    return _header(text) is not None


def parse(
    name: str, text: str, trucks: tuple[Truck, ...], rounding: str, decimal: str | None
) -> Problem:
    table = _Table(name, text, decimal)
    terminals, points = table.rows["terminal"], table.rows["point"]
    if not terminals or not points:
        raise InputError(
            f"{name}: no row is a {'point' if terminals else 'terminal'}. "
            'Add a column "kind" that says terminal, point or truck.'
        )
    limits.require_size(name, len(points), len(terminals))
    for row in terminals:
        if table.text(row, "demand") and table.value(row, "demand"):
            raise InputError(f"{name}: line {row.line}: a terminal cannot have a demand.")
    rest: dict[str, Any] = {
        "name": name,
        "demands": [table.value(row, "demand") for row in points],
        "trucks": trucks or table.trucks(),
        "warnings": tuple(table.warnings),
    }
    for row in table.rows["alternatives"]:
        rest["alternatives"] = table.count(row, 1)
    if {"x", "y"} <= set(table.columns):
        here, there = (
            [[table.value(r, "x"), table.value(r, "y")] for r in rows]
            for rows in (points, terminals)
        )
        if not table.places:
            return Problem.from_coordinates(here, there, rounding, **rest)
        rest |= {"coordinates": here, "terminal_coordinates": there}
    matrix = table.matrix(terminals, points)[:, len(terminals) :]
    return Problem(
        terminal_distances=matrix[: len(terminals)], distances=matrix[len(terminals) :], **rest
    )


class _Table:
    def __init__(self, name: str, text: str, decimal: str | None) -> None:
        self._name = name
        self.warnings: list[Finding] = []
        if (found := _header(text)) is None:
            raise InputError(f'{name}: no header row with a "demand" column in the first 30 lines.')
        header, *body = self._split(text, *found)
        self._titles = header.cells
        self.columns: dict[str, int] = {}
        self.places: dict[str, int] = {}  # the distance matrix's columns, by name
        self._read_header(header, body)
        read = [at for key, at in self.columns.items() if key not in ("kind", "name")]
        read += self.places.values()
        cells = ((row.line, row.cells[at]) for row in body for at in read if at < len(row.cells))
        self._mark = decimal or numbers.decimal_mark(name, cells, found[1] == ",")
        self.rows: dict[str, list[_Row]] = {kind: [] for kind in _KINDS.values()}
        for row in body:
            if len(row.cells) > len(header.cells):
                raise InputError(
                    f"{name}: line {row.line} has more cells than the header. "
                    "Quote any cell that holds the separator."
                )
            self.rows[self._kind(row)].append(row)

    def _split(self, text: str, first: int, separator: str) -> Iterator[_Row]:
        lines = io.StringIO(text.split("\n", first - 1)[-1])
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            for count, cells in enumerate(reader):
                cells = [cell.strip() for cell in cells]
                while cells and not cells[-1]:
                    cells.pop()
                if not count or (cells and not cells[0].startswith("#")):
                    yield _Row(reader.line_num + first - 1, cells)
        except csv.Error as error:
            raise InputError(
                f"{self._name}: line {reader.line_num + first - 1}: {error}."
            ) from None

    def _read_header(self, header: _Row, body: list[_Row]) -> None:
        place = f"{self._name}: line {header.line}"
        titles = [title.casefold() for title in header.cells]
        meanings = [_COLUMNS.get(title) for title in titles]
        # A matrix's corner is often left empty. Of an id and a name, the matrix may use either.
        naming = [at for at, meaning in enumerate(meanings) if meaning == "name" or not titles[at]]
        names = {
            at: {r.cells[at].casefold() for r in body if at < len(r.cells)} - {""} for at in naming
        }
        if naming:
            self.columns["name"] = max(
                naming, key=lambda at: (len(names[at] & {*titles}), bool(names[at]))
            )
        for at, (title, meaning) in enumerate(zip(titles, meanings, strict=True)):
            if at in naming:
                continue
            is_place = bool(naming) and title in names[self.columns["name"]]
            is_place &= (
                meaning is None
                or meaning in self.columns
                or (meaning in ("x", "y") and bool(self.places))
            )
            if is_place or meaning:
                known, key = (self.places, title) if is_place else (self.columns, meaning or "")
                if known.setdefault(key, at) != at:
                    raise InputError(f"{place}: the column {numbers.quoted(title)} stands twice.")
                continue
            for pattern, cause in _REFUSED.items():
                if re.search(pattern, title):
                    raise InputError(f"{place}, column {numbers.quoted(title)}: {cause}.")
            message = f"the column {numbers.quoted(header.cells[at])} is not used."
            self.warnings.append(Finding("ignored", message))
        if not self.places and not {"x", "y"} <= set(self.columns):
            raise InputError(
                f"{place}: no distances. Give columns x and y, or a column for each place, "
                'headed as in the "name" column.'
            )

    def _kind(self, row: _Row) -> str:
        if "kind" in self.columns:
            if (kind := _KINDS.get(self.text(row, "kind").lower())) is None:
                raise InputError(
                    f"{self._name}: line {row.line}: the kind is "
                    f"{numbers.quoted(self.text(row, 'kind'))}; use terminal, point or truck."
                )
            return kind
        if self.text(row, "demand") and self.value(row, "demand"):
            return "point"
        if self.text(row, "capacity") and not self.text(row, "x") and not self._distances(row):
            return "truck"
        if not self.text(row, "name").lower().startswith(("terminal", "depot")):
            message = f"line {row.line} has no demand, and is taken for a terminal."
            self.warnings.append(Finding("assumed-terminal", message))
        return "terminal"

    def _distances(self, row: _Row) -> bool:
        return any(row.cells[at] for at in self.places.values() if at < len(row.cells))

    def text(self, row: _Row, column: str) -> str:
        at = self.columns.get(column, len(row.cells))
        return row.cells[at] if at < len(row.cells) else ""

    def value(self, row: _Row, column: str) -> float:
        return self._number(row, column, self.text(row, column), column in ("x", "y"))

    def _number(self, row: _Row, column: str, text: str, signed: bool = False) -> float:
        if text.isascii() and text.isdigit() and len(text) < 12:
            return float(text)
        place = f"{self._name}: line {row.line}, column {numbers.quoted(column)}"
        if (value := numbers.number(place, text, self._mark)) < 0 and not signed:
            raise InputError(f"{place}: {text} is negative.")
        return value

    def count(self, row: _Row, least: int = 0) -> int:
        place = f'{self._name}: line {row.line}, column "count"'
        return numbers.whole(place, self.value(row, "count"), least)

    def trucks(self) -> tuple[Truck, ...]:
        for row in (*self.rows["terminal"], *self.rows["point"]):
            if self.text(row, "capacity") or self.text(row, "count"):
                raise InputError(
                    f"{self._name}: line {row.line}: a place has a truck's capacity or count. "
                    "Give each truck size a row of its own, or use --trucks."
                )
        if not self.rows["truck"]:
            raise InputError(
                f"{self._name}: no trucks. Add rows of kind truck with a capacity and a count, "
                "or an option such as --trucks 100x3,50."
            )
        return tuple(
            Truck(self.value(row, "capacity"), self.count(row) if self.text(row, "count") else None)
            for row in self.rows["truck"]
        )

    def matrix(self, terminals: list[_Row], points: list[_Row]) -> Floats:
        """Between all places. Either of a pair's two cells may be empty."""
        rows = terminals + points
        names = [self.text(row, "name") for row in rows]
        index: dict[str, int] = {}
        for at, (row, name) in enumerate(zip(rows, names, strict=True)):
            if index.setdefault(name.casefold(), at) != at or not name:
                raise InputError(f"{self._name}: line {row.line}: each place needs its own name.")
        if len(self.places) < len(points) - 1:
            lacking = next(n for n in names[len(terminals) :] if n.casefold() not in self.places)
            raise InputError(f"{self._name}: no column of distances for {numbers.quoted(lacking)}.")
        matrix = np.full((len(rows), len(rows)), np.nan)
        for at, row in enumerate(rows):
            for title, column in self.places.items():
                if (
                    title in index
                    and column < len(row.cells)
                    and row.cells[column] not in ("", "-")
                ):
                    matrix[at, index[title]] = self._number(
                        row, self._titles[column], row.cells[column]
                    )
        matrix = np.where(np.isnan(matrix), matrix.T, matrix)
        matrix[: len(terminals), : len(terminals)] = 0
        np.fill_diagonal(matrix, 0)
        if len(bad := np.argwhere(matrix != matrix.T)):
            a, b = bad[0]
            pair = f"{numbers.quoted(names[a])} to {numbers.quoted(names[b])}"
            cause = f"the distance from {pair} is missing"
            if not np.isnan(matrix[a, b]):
                cause = (
                    f"asymmetric distances are not supported: {pair} is {figure(matrix[a, b])}, "
                    f"but the way back is {figure(matrix[b, a])}"
                )
            raise InputError(f"{self._name}: line {rows[a].line}: {cause}.")
        return matrix


def dumps(problem: Problem) -> str:
    """What a deck holds. No cell is the user's text, so none can become a formula."""
    points = [f"P{at + 1}" for at in range(problem.points)]
    rows = [["kind", "name", "demand", "capacity", "count", *points]]
    for at, legs in enumerate(problem.terminal_distances, 1):
        rows.append(["terminal", f"T{at}", "", "", "", *map(figure, legs)])
    for name, demand, legs in zip(points, problem.demands, problem.matrix(), strict=True):
        rows.append(["point", name, figure(demand), "", "", *map(figure, legs)])
    for truck in problem.trucks:
        rows.append(["truck", "", "", figure(truck.capacity), str(truck.count)])
    rows.append(["alternatives", "", "", "", str(problem.alternatives)])
    return "".join(",".join(row + [""] * (len(rows[0]) - len(row))) + "\n" for row in rows)
