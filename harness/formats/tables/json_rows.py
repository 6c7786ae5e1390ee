"""Cells from a JSON list of rows: objects with headings for keys, or lists."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from hering.decks.errors import InputError
from hering.harness.formats import json_file
from hering.harness.formats.tables import header
from hering.harness.formats.tables.grid import Exact, Grid, Row, TooLargeError, require_size, tidy

_OF_A_PROBLEM = ("demands", "distances", "terminal_distances", "terminal_coordinates", "trucks")


def matches(text: str) -> bool:
    """Say whether it is a list whose first item is a row, and not a whole problem."""
    if start := re.match(r"\s*\[\s*(?=[\[{])", text):
        with suppress(ValueError, RecursionError):
            first = json.JSONDecoder(parse_int=float).raw_decode(text, start.end())[0]
            return isinstance(first, list) or not any(
                json_file.folded(key) in _OF_A_PROBLEM and isinstance(value, list)
                for key, value in first.items()
            )
    return False


def read(name: str, text: str, may_be_pairs: bool) -> Grid:
    """Turn a JSON list of rows into a grid. Objects' keys become the headings."""
    items = json_file.load(name, text, fold=False)
    rows = [Row(0, [])] if isinstance(items[0], dict) else []  # a place for the headings
    too_large = None
    try:
        _add_rows(name, items, rows, may_be_pairs)
    except TooLargeError as error:
        too_large = error
    return Grid(name, [row for row in rows if row.cells], "row", too_large=too_large)


def _add_rows(name: str, items: list[Any], rows: list[Row], may_be_pairs: bool) -> None:
    """Append a row for each item, and keep the first row's headings up to date."""
    columns: dict[str, int] = {}
    cells = 0
    for line, item in enumerate(items, 1):
        if type(item) is not type(items[0]):
            raise InputError(f"{name}: row {line}: the rows must all be objects, or all lists.")
        if isinstance(item, dict):
            by_column = {columns.setdefault(key, len(columns)): cell for key, cell in _flat(item)}
            if len(columns) > len(rows[0].cells):
                # The added cell keeps `tidy` from dropping an empty last heading.
                rows[0] = Row(0, tidy(0, [*columns, "-"]).cells[:-1])
            item = [by_column.get(at) for at in range(len(columns))]
        cells += len(item)
        require_size(len(item), cells)
        if (row := tidy(line, list(map(_cell, item)))).cells:
            rows.append(row)
            header.require_few_rows(rows, may_be_pairs)


def _flat(item: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield a row's keys and values. An object within it gives a column for each of its keys."""
    for key, value in item.items():
        if isinstance(value, dict):
            yield from ((f"{key} {inner}", each) for inner, each in value.items())
        else:
            yield key, value


def _cell(value: Any) -> str:
    if value is None or value != value:  # pandas writes NaN for an empty cell
        return ""
    if isinstance(value, float):
        return Exact(repr(value).removesuffix(".0"))
    if isinstance(value, list) and all(isinstance(each, float) for each in value):
        return ", ".join(map(_cell, value))
    if isinstance(value, list | dict):
        return "[...]"
    return str(value)
