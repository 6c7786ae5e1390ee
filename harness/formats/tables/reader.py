"""From a table, and perhaps a list of demands, to a problem."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hering.decks import arguments, limits
from hering.decks.errors import Finding, InputError, printable
from hering.decks.problem import Problem, Truck
from hering.harness.cards import files
from hering.harness.formats import matrices
from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import delimited, header, headings, joining, places, workbook
from hering.harness.formats.tables.columns import Choices
from hering.harness.formats.tables.grid import Grid, Row, is_number
from hering.harness.formats.tables.places import Places
from hering.harness.formats.tables.table import Table


class Options(NamedTuple):
    trucks: tuple[Truck, ...]
    rounding: str
    decimal: str | None
    columns: Choices
    sheet: str | int | None
    demands: files.File | None


def parse(file: files.File, options: Options) -> Problem:
    warnings: list[Finding] = []
    table = _table(_grid(file, options.sheet, options, places.has_distances, warnings), options)
    found, tables = places.read(table, with_demands=options.demands is None), [table]
    if not found.each:
        raise InputError(f"{table.grid.name}: there are no rows of places under the headings.")
    if options.demands:
        grid = _grid(
            options.demands, None, options, lambda t: bool(t.columns.fitting("demand")), warnings
        )
        tables.append(listing := _table(_with_headings(grid), options))
        demands = _demands(listing, found.matrix is not None)
        joining.join(found, demands, (file.name, options.demands.name), warnings)
    elif all(place.demand is None for place in found.each):
        raise InputError(
            f"{file.name}: it holds no demands. Join a list of them with --demands FILE."
        )
    own_trucks = next(filter(None, [each.trucks() for each in tables]), ())
    rest: dict[str, Any] = {"name": file.name, "alternatives": table.alternatives()}
    rest["trucks"] = options.trucks or own_trucks
    for meaning, heading in set(options.columns).difference(*(t.columns.found for t in tables)):
        raise InputError(
            f"{file.name}: no column is headed {quoted(heading)}, for --column {meaning}. The "
            f"columns are {', '.join(each.columns.listed() for each in tables)}."
        )
    for each in tables:
        where = "" if each is table else f"in {each.grid.name}, "
        own = (*each.columns.findings(), *each.warnings)
        warnings += [Finding(note.code, where + note.message) for note in own]
    if not rest["trucks"]:
        raise InputError(
            f"{file.name}: no trucks. Add an option such as --trucks 100x3,50, or rows of kind "
            "truck with a capacity and a count."
        )
    return _problem(found, options.rounding, warnings, rest)


def _grid(
    file: files.File,
    sheet: str | int | None,
    options: Options,
    suits: Callable[[Table], bool],
    warnings: list[Finding],
) -> Grid:
    if not workbook.matches(file.data):
        if sheet is not None:
            raise InputError(f"{file.name}: --sheet is for a workbook, and this is none.")
        if files.is_in_a_code_page(file.data):
            message = (
                f"{file.name} is not UTF-8, so names are read as Windows-1252, and may be wrong."
            )
            warnings.append(Finding("encoding", message))
        return delimited.read(file.name, files.text(file))
    sheets = workbook.sheets(file)
    titles = ", ".join(map(quoted, sheets))
    if sheet is not None:
        if not isinstance(sheet, str | int):
            arguments.refuse("sheet", sheet, "give its name or number")
        known = {str(at): title for at, title in enumerate(sheets, 1)}
        known |= {title.casefold(): title for title in sheets}
        if (title := known.get(str(sheet).casefold())) is None:
            raise InputError(f"{file.name}: no sheet is called {quoted(sheet)}. It has {titles}.")
        return sheets[title][0]
    filled = {title: grid for title, (grid, visible) in sheets.items() if visible and grid.rows}
    headed = {t: _table(grid, options) for t, grid in filled.items() if header.split(grid)[0]}
    suited = [title for title, table in headed.items() if suits(table)] or list(filled)
    if not suited:
        raise InputError(f"{file.name}: the workbook is empty.")
    if suited[1:]:
        cure = (
            "Keep the demands in a file of their own"
            if file is options.demands
            else "Say which with --sheet NAME"
        )
        raise InputError(
            f"{file.name}: the table could be on {' or '.join(map(quoted, suited))}. {cure}."
        )
    if len(filled) > 1:
        message = f"took the sheet {quoted(suited[0])} of {titles}. --sheet says otherwise."
        warnings.append(Finding("sheet", message))
    return filled[suited[0]]


def _table(grid: Grid, options: Options) -> Table:
    head, body = header.split(grid)
    if head is None:
        # Headings in words that we do not know are still headings, if they stand over numbers.
        first = next((at for at, row in enumerate(body) if any(map(is_number, row.cells))), 0)
        if not first:
            begins = f": it begins with {quoted(', '.join(body[0].cells))}" if body else ""
            raise InputError(
                f"{grid.name}: this table has no row of headings{printable(begins)}. Add one, such "
                "as name,x,y,demand."
            )
        head, body = body[first - 1], body[first:]
    return Table(grid, head, body, options.columns, options.decimal)


def _with_headings(grid: Grid) -> Grid:
    """A bare list: demands down a column or along a row, or a name and a demand to a row."""
    rows = grid.rows
    if len(rows) == 1:
        rows = [Row(rows[0].line, [cell]) for cell in rows[0].cells]
    width = max((len(row.cells) for row in rows), default=0)
    if width not in (1, 2) or not is_number(rows[0].cells[-1]):
        return grid
    return grid._replace(rows=[Row(0, ["name", "demand"][-width:]), *rows])


def _demands(table: Table, with_legs: bool) -> Places:
    if (demand := table.columns.take("demand")) is None:
        raise InputError(
            f"{table.grid.place(table.head)}: no demand column among {table.columns.listed()}. "
            "Name it with --column demand=HEADING."
        )
    if not (rows := table.sort_rows([], demand)):
        raise InputError(f"{table.grid.name}: there are no demands under the headings.")
    return places.listed(table, rows, demand, with_legs)


def _has_depot_outside(found: Places) -> bool:
    """Whether a column gives the distances to a depot that the matrix lacks."""
    if not found.terminals or any(map(joining.is_stated_terminal, found.each)):
        return False
    # A place without demand is the depot, unless the column plainly tells of another.
    idle = [place for place in found.each if not place.demand]
    return not idle or (
        all(map(headings.says_depot, found.terminals))
        and all(0 not in place.legs for place in idle)
    )


def _problem(
    found: Places, rounding: str, warnings: list[Finding], rest: dict[str, Any]
) -> Problem:
    each, name = found.each, rest["name"]
    outside = _has_depot_outside(found)
    if found.terminals and not outside:
        message = f"the column {quoted(found.terminals[0])} is not used: the matrix has the depot."
        warnings.append(Finding("ignored", message))
    homes = [] if outside else joining.terminals(each, warnings)
    points = sorted(set(range(len(each))) - set(homes))
    if not points:
        raise InputError(f"{name}: no row is a point: each is a depot, or has no demand.")
    if not homes and not outside:
        raise InputError(
            f"{name}: no row is a depot: each has a demand. Add a row named Depot, or a column "
            '"kind" that says which is one.'
        )
    limits.require_size(name, len(points), len(homes))
    joining.require_demands([each[at] for at in points], warnings)
    rest |= {"demands": [each[at].demand or 0 for at in points], "warnings": tuple(warnings)}
    if any(place.name for place in each):
        rest["names"] = [each[at].name or str(number) for number, at in enumerate(points, 1)]
        own = [each[at].name or f"T{number}" for number, at in enumerate(homes, 1)]
        rest["terminal_names"] = own or (found.terminals if found.terminals[1:] else ["Depot"])
    if found.spots is not None and homes:
        rest["geographic"] = found.geographic
        if found.matrix is None:
            return Problem.from_coordinates(
                found.spots[points], found.spots[homes], rounding, **rest
            )
        rest |= {"coordinates": found.spots[points], "terminal_coordinates": found.spots[homes]}
    assert found.matrix is not None
    found.matrix[np.ix_(homes, homes)] = 0
    for a, b in np.argwhere(np.isnan(found.matrix))[:1]:
        pair = f"{quoted(each[a].name)} to {quoted(each[b].name)}"
        raise InputError(f"{each[a].where}: the distance from {pair} is missing.")
    if not outside:
        return Problem(**matrices.parts(found.matrix, homes, points), **rest)
    for place in (place for place in each if np.isnan(place.legs).any()):
        raise InputError(
            f"{place.where}: the distance from {quoted(place.name)} to the depot is missing."
        )
    return Problem(
        distances=found.matrix, terminal_distances=np.transpose([p.legs for p in each]), **rest
    )
