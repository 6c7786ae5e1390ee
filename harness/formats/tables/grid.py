"""A table's cells, whatever file they came from, and the limits of its size."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hering.decks.errors import InputError
from hering.harness.formats import numbers

MOST_COLUMNS = 16_384  # as many as a spreadsheet has
MOST_ROWS = 50_000
MOST_PAIRS = 1_000_000  # rows of a list of distances, which has one for each pair of places
MOST_CELLS = 25_000_000

_ERROR = re.compile(
    r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR|FIELD|BLOCKED)!|NAME\?|GETTING_DATA)"
)


class TooLargeError(Exception):
    """A table has passed a size limit, and its reading stops."""

    def __init__(self, limit: int, unit: str) -> None:
        super().__init__(f"more than the size limit of {limit:,} {unit}.")


class Exact(str):
    """A number from a workbook or from JSON. No decimal mark has to be guessed for it."""


class Pending(Exact):
    """What a workbook holds for a formula that was never calculated: its text, or a false 0."""

    address = ""


class Row(NamedTuple):
    """One row's cells, and its number in the file."""

    line: int
    cells: list[str]
    hidden: bool = False

    def cell(self, column: int | None) -> str:
        """Return a cell, or nothing if the row or the table has no such column."""
        if column is not None and column < len(self.cells):
            return self.cells[column]
        return ""


class Grid(NamedTuple):
    """A table's rows, before any heading is understood."""

    name: str
    rows: list[Row]  # without empty ones
    unit: str = "line"
    commas_split: bool = False
    # The limit that stopped the reading. It matters only if the grid is used.
    too_large: TooLargeError | None = None

    def place(self, row: Row) -> str:
        """Name a row, for a message."""
        if row.line:
            return f"{self.name}: {self.unit} {row.line}"
        return self.name

    def require_whole(self) -> None:
        """Refuse a grid whose reading was stopped by a size limit."""
        if self.too_large:
            raise InputError(f"{self.name}: {self.too_large}")


def require_size(columns: int, cells: int) -> None:
    """Raise TooLargeError if a table of this size is beyond the limits."""
    if columns > MOST_COLUMNS:
        raise TooLargeError(MOST_COLUMNS, "columns")
    if cells > MOST_CELLS:
        raise TooLargeError(MOST_CELLS, "cells")


def is_too_sparse(places: int, pairs: int) -> bool:
    """Say whether a list of distances lacks so many that its matrix is not worth building."""
    return places**2 > 100 * pairs + 10_000


def tidy(line: int, cells: Sequence[str], hidden: bool = False) -> Row:
    """Make a row, with single blanks within cells and no empty cells at the end."""
    trimmed = [cell if isinstance(cell, Exact) else " ".join(cell.split()) for cell in cells]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return Row(line, trimmed, hidden)


def is_number(cell: str) -> bool:
    """Say whether a cell is a number, with any decimal mark or grouping."""
    return cell.isdigit() or bool(numbers.LOOSE.fullmatch(cell))


def is_error(cell: str) -> bool:
    """Say whether it is a spreadsheet's error, such as #N/A.

    An export to CSV keeps those as text.
    """
    return bool(_ERROR.fullmatch(cell))


def is_figure(cell: str) -> bool:
    """Say whether it holds a number, or stands where one failed to come."""
    return any(map(str.isdigit, cell)) or is_error(cell) or isinstance(cell, Pending)


def key(name: str) -> str:
    """Return the form in which two spellings of one name are equal."""
    name = name.casefold()
    if is_number(name):
        return name.removesuffix(".0")
    return name
