"""Which places are the depots: as the user names them, or as the table tells."""

from collections.abc import Sequence

import numpy as np

from hering.decks import limits
from hering.decks.errors import Finding, InputError, format_number
from hering.harness.formats.numbers import first_few, quoted
from hering.harness.formats.tables import headings, places
from hering.harness.formats.tables.grid import Row, is_number, key
from hering.harness.formats.tables.places import Place, Places
from hering.harness.formats.tables.table import Table


def is_stated_terminal(place: Place) -> bool:
    """Say whether the table calls a place a depot.

    A customer may be called Home Depot, so a name counts only for a place without demand.
    """
    if place.kind in ("terminal", "point"):
        return place.kind == "terminal"
    return not (place.demand or 0) > 0 and any(map(headings.says_depot, place.names))


def terminals(places: list[Place], warnings: list[Finding]) -> list[int]:
    """Return the depots' indices: by kind, else by name, else the places without demand."""
    by_kind = any(place.kind == "terminal" for place in places)
    homes = [
        at
        for at, place in enumerate(places)
        if is_stated_terminal(place) and not (by_kind and place.kind == "other")
    ]
    open_ones = [(at, place) for at, place in enumerate(places) if place.kind != "point"]
    homes = homes or [
        at for at, place in open_ones if any(map(headings.says_only_depot, place.names))
    ]
    if not homes:
        homes = [at for at, place in open_ones if not (place.demand or 0) > 0]
        for at in homes:
            message = f"{places[at].described} has no demand, and is taken for a terminal."
            warnings.append(Finding("assumed-terminal", message))
    for at in homes:
        if demand := places[at].demand:
            message = (
                f"{places[at].described} is a terminal, so its demand of {format_number(demand)} "
                "is not used."
            )
            warnings.append(Finding("ignored", message))
    return homes


def read(table: Table) -> Places:
    """Read a list of depots. It gives their coordinates, or names places of the table."""
    axes = places.take_axes(table)
    if not (rows := table.sort_rows(axes, None)):
        raise InputError(f"{table.grid.name}: there are no depots under the headings.")
    limits.require_size(table.grid.name, 1, len(rows))
    depots = places.listed(table, rows, None, with_legs=False)
    places.locate(depots, table, rows, axes)
    return depots


def _called(located: Places, name: str) -> list[int]:
    """Return the places of this name, in the likeliest column that has it."""
    wanted = key(" ".join(name.split()))
    hits = [
        (column, at)
        for at, place in enumerate(located.each)
        for column, spelling in enumerate(place.names)
        if spelling and key(spelling) == wanted
    ]
    first = min(hits, default=(0, 0))[0]
    return [at for column, at in hits if column == first]


def mark(located: Places, names: Sequence[str], file: str, strict: bool) -> None:
    """Make depots of the places of these names. Only if `strict` must each be there."""
    for name in names:
        called = _called(located, name)
        if len(called) > 1:
            lines = first_few([located.each[at].where.rpartition(": ")[2] for at in called])
            raise InputError(f"{file}: {quoted(name)} could be the depot on each of {lines}.")
        if strict and not called:
            known = first_few([quoted(place.name) for place in located.each if place.name], 8)
            raise InputError(
                f"{file}: no place is called {quoted(name)}, for --depot. "
                + (f"The places are {known}." if known else "The table has no column of names.")
            )
        for at in called:
            located.each[at].kind = "terminal"


def has_own_coordinates(located: Places, depots: Places) -> bool:
    """Say whether the listed depots can stand without rows of the table."""
    return located.matrix is None and depots.spots is not None


def match(located: Places, depots: Places, file: str) -> list[int]:
    """Mark the places that are listed depots, and give the depots that the table lacks."""
    apart, others = has_own_coordinates(located, depots), []
    if apart and depots.geographic != located.geographic:
        kinds = {False: "x and y", True: "latitude and longitude"}
        raise InputError(
            f"{depots.each[0].where}: the depots have {kinds[depots.geographic]}, but {file} has "
            f"{kinds[located.geographic]}. Give both in the same way."
        )
    for number, depot in enumerate(depots.each):
        if apart and located.spots is not None and depots.spots is not None:
            # A customer may share a depot's number or its yard, but then has a demand.
            same = np.flatnonzero((located.spots == depots.spots[number]).all(axis=1)).tolist()
            same = [at for at in same if _is_idle(located.each[at], depot)]
        else:
            same = next(filter(None, (_called(located, name) for name in depot.names)), [])
        if not same and not apart:
            raise InputError(
                f"{depot.where}: the depot {quoted(depot.name)} is no place of {file}, so its "
                "distances are not known. Give it a row there, or give both lists coordinates."
            )
        for at in same[:1]:
            located.each[at].kind = "terminal"
            located.each[at].rows += depot.rows
        if not same:
            others.append(number)
    return others


def _is_idle(place: Place, depot: Place) -> bool:
    """Say whether a place that stands where a depot does is that depot."""
    is_namesake = bool(place.name) and key(place.name) == key(depot.name)
    return place.demand == 0 or is_stated_terminal(place) or (is_namesake and not place.demand)


def append(located: Places, depots: Places, which: list[int]) -> None:
    """Add these listed depots to the places."""
    if which and located.spots is not None and depots.spots is not None:
        located.spots = np.vstack([located.spots, depots.spots[which]])
        for at in which:
            depots.each[at].kind = "terminal"
            located.each.append(depots.each[at])


def close(located: Places) -> None:
    """Keep any further place from being taken for a depot by its name."""
    for place in located.each:
        place.kind = place.kind or "other"


def vehicles(each: list[Place], homes: list[int]) -> tuple[int, ...] | None:
    """Return each depot's limit, if any has one."""
    at_home = {(id(table), row.line) for at in homes for table, row in each[at].rows}
    tables = dict.fromkeys(table for at in homes for table, _ in each[at].rows)
    others = [
        source
        for place in each
        for source in place.rows
        if (id(source[0]), source[1].line) not in at_home
    ]
    columns = {
        table: _vehicles_column(table, [row for source, row in others if source is table])
        for table in tables
    }
    by_depot = []
    for at in homes:
        cells = [(table, row, columns[table]) for table, row in each[at].rows]
        counts = [t.count(row, column) for t, row, column in cells if row.cell(column).strip("-")]
        by_depot.append(counts[-1] if counts else None)
    if by_depot.count(None) == len(by_depot):
        return None
    return tuple(limits.ENDLESS if count is None else count for count in by_depot)


def _vehicles_column(table: Table, customers: list[Row]) -> int | None:
    """Find the column of depots' vehicles. One in which customers have numbers is not it."""
    columns = table.columns
    if (chosen := columns.chosen("vehicles")) is not None:
        return chosen
    fitting = [
        at
        for at in sorted({*columns.free(), *columns.fitting("count")})
        if headings.counts_vehicles(columns.titles[at])
        and any(map(is_number, columns.cells(at)))
        and not any(row.cell(at).strip("-0.") for row in customers)
    ]
    return columns.pick("vehicles", fitting, is_guess=False)
