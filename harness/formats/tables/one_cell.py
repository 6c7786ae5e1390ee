"""Latitude and longitude in one cell, made into two columns."""

import re

from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import headings
from hering.harness.formats.tables.columns import Columns, Obstacle, option
from hering.harness.formats.tables.grid import Exact, Pending, Row

_NUMBER = r"([-+\u2212]?[0-9]+(?:{}[0-9]+)?(?:[eE]-?[0-9]+)?)\u00b0?"
# A decimal comma needs something other than a bare comma between the two.
_PAIRS = [
    re.compile(rf"[(\[]? ?{_NUMBER.format(mark)}{between}{_NUMBER.format(mark)} ?[)\]]?")
    for mark, between in ((r"\.", "(?: ?[,;/] ?| )"), (",", "(?: ?[;/] ?|,? )"))
]
_LAT, _LON = "lat(itude)?", "(lon|lng|long|longitude)"
_ORDERS = {
    "latlon": re.compile(f"{_LAT} ?(and )?{_LON}"),
    "lonlat": re.compile(f"{_LON} ?(and )?{_LAT}"),
}
_UNORDERED = re.compile(r"\b(coord(inate)?s?|gps|geo\w*|location|position)\b")
_AXES = {"latlon": ("lat", "lon"), "lonlat": ("lon", "lat")}


def _halves(cell: str) -> list[str]:
    """Split a cell into its two numbers. One that is no pair is refused later, when read."""
    if match := next(filter(None, (pair.fullmatch(cell) for pair in _PAIRS)), None):
        return [Exact(half.replace(",", ".")) for half in match.groups()]
    return [cell, cell if isinstance(cell, Pending) else ""]


def find(place: str, columns: Columns, is_needed: bool) -> tuple[int, tuple[str, str]] | None:
    """Find the column of pairs, and their order. Unless `is_needed`, only a choice counts.

    Where the heading does not give the order, the user must: the values cannot.
    """
    for order, axes in _AXES.items():
        if (at := columns.chosen(order)) is not None:
            return at, axes
    titles = {at: headings.words(columns.titles[at]) for at in columns.free() if is_needed}
    for at, title in titles.items():
        for order, pattern in _ORDERS.items():
            if pattern.search(title):
                return at, _AXES[order]
    for at, title in titles.items():
        if _UNORDERED.search(title) and any(_halves(cell)[1] for cell in columns.cells(at)):
            cause = (
                f"{quoted(columns.titles[at])} holds pairs of numbers, but does not say which is "
                "the latitude. If it is the second, write lonlat for latlon."
            )
            columns.undecided.append(
                Obstacle(place, cause, (option("latlon", columns.titles[at]),))
            )
            return at, _AXES["latlon"]
    return None


def split(head: Row, body: list[Row], at: int, axes: tuple[str, str]) -> tuple[Row, list[Row]]:
    """Return the headings and rows with the column of pairs made into two."""

    def widened(row: Row, two: list[str]) -> Row:
        return row._replace(cells=[*row.cells[:at], *two, *row.cells[at + 1 :]])

    titles = [f"{head.cells[at]} ({axis})" for axis in axes]
    rows = [widened(row, _halves(row.cells[at])) if len(row.cells) > at else row for row in body]
    return widened(head, titles), rows
