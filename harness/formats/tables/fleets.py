"""A list of vehicles: a row for each vehicle, or for each size with its count."""

import re

from hering.decks.errors import InputError
from hering.decks.problem import Truck
from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import headings
from hering.harness.formats.tables.columns import option
from hering.harness.formats.tables.grid import Row
from hering.harness.formats.tables.table import Table

_COUNTS = re.compile(r"count|number|num|n|quantity|qty|available|units|amount")
_NAMES = re.compile(r"((vehicle|truck|van|lorry) ?)?(id|name|no|number|type)?")


def suits(table: Table) -> bool:
    """Say whether a table could be a list of vehicles."""
    return bool(table.columns.fitting("capacity")) and not (table.axes() or table.columns.places)


def read(table: Table) -> tuple[Truck, ...]:
    """Read a fleet from a list of vehicles."""
    columns = table.columns
    sizes = columns.fitting("capacity")
    capacity = columns.pick("capacity", list(filter(columns.is_numeric, sizes)) or sizes)
    if capacity is None:
        raise InputError(
            f"{table.grid.place(table.head)}: no capacity column among {columns.listed()}. Name "
            "it with --column capacity=HEADING."
        )
    if (count := columns.chosen("count")) is None:
        fitting = [at for at in columns.free() if _counts(columns.titles[at])]
        plain = [at for at in fitting if headings.words(columns.titles[at]) == "count"]
        count = columns.pick(
            "count", plain or list(filter(columns.is_numeric, fitting)), is_guess=False
        )
    if not (rows := table.vehicle_rows(capacity, count)):
        raise InputError(f"{table.grid.name}: there are no vehicles under the headings.")
    for at in columns.free():
        if _NAMES.fullmatch(headings.words(columns.titles[at])):
            columns.use(at)
    trucks = [_truck(table, row, capacity, count) for row in rows]
    if count is not None and "count" not in columns.forced:
        _require_counts(table, trucks, columns.titles[count])
    return tuple(trucks)


def _counts(heading: str) -> bool:
    return headings.counts_vehicles(heading) or bool(_COUNTS.fullmatch(headings.words(heading)))


def _truck(table: Table, row: Row, capacity: int, count: int | None) -> Truck:
    if not (size := table.number(row, capacity)):
        raise InputError(f"{table.place(row, capacity)}: a capacity must be above zero.")
    return Truck(size, 1 if count is None else table.count(row, count))


def _require_counts(table: Table, trucks: list[Truck], heading: str) -> None:
    """Refuse a column headed Number, if it could number the vehicles and not count them."""
    counts = [truck.count or 0 for truck in trucks]
    runs_on = counts[1:] and counts == list(range(counts[0], counts[0] + len(counts)))
    repeats = len({truck.capacity for truck in trucks}) < len(trucks) == len({*counts})
    if (runs_on or repeats) and re.fullmatch("number|num|n", headings.words(heading)):
        yes, no = (option(word, heading) for word in ("count", "ignore"))
        raise InputError(
            f"{table.grid.name}: {quoted(heading)} could count the vehicles of each size, or "
            f"number them. Say which, with {yes} or {no}."
        )
