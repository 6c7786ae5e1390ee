"""A table's cells, whatever file they came from."""

from collections.abc import Sequence
from typing import NamedTuple

from hering.harness.formats import numbers


class Exact(str):
    """A workbook's number. No decimal mark has to be guessed for it."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Grid(NamedTuple):
    name: str
    rows: list[Row]  # without empty ones
    unit: str = "line"
    commas_split: bool = False

    def place(self, row: Row) -> str:
        return f"{self.name}: {self.unit} {row.line}"


def tidy(line: int, cells: Sequence[str]) -> Row:
    own = [cell if isinstance(cell, Exact) else " ".join(cell.split()) for cell in cells]
    while own and not own[-1]:
        own.pop()
    return Row(line, own)


def is_number(cell: str) -> bool:
    """With any decimal mark or grouping."""
    return cell.isdigit() or bool(numbers.LOOSE.fullmatch(cell))


def key(name: str) -> str:
    """What two spellings of one name share."""
    name = name.casefold()
    return name.removesuffix(".0") if is_number(name) else name
