"""From a table, and perhaps lists of demands, depots and vehicles, to a problem."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hering.decks import limits
from hering.decks.errors import Finding, InputError, format_number
from hering.decks.problem import Problem, Truck
from hering.harness.formats import matrices
from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import depots, doubts, fleets, headings, joining, places
from hering.harness.formats.tables.places import Place, Places
from hering.harness.formats.tables.sources import Sources
from hering.harness.formats.tables.table import Table
from hering.harness.system import files


class Options(NamedTuple):
    """The reading options that concern tables."""

    trucks: tuple[Truck, ...]
    rounding: str
    sheet: str | int | None
    demands: files.File | None
    depots: files.File | None
    depot: tuple[str, ...]


def parse(file: files.File, options: Options, sources: Sources) -> Problem:
    """Read a problem from a table of places and the lists that go with it."""
    table = sources.places(file, options.sheet)
    located, tables = places.read(table, with_demands=options.demands is None), [table]
    if not located.each:
        raise InputError(f"{table.grid.name}: there are no rows of places under the headings.")
    listed = _listed_depots(file, located, options, sources)
    # Before the join, which lets the list of demands lack a depot. It may bring more names.
    depots.mark(located, options.depot, file.name, strict=False)
    apart = depots.match(located, listed, file.name) if listed else []
    if options.demands:
        tables.append(sources.listing(options.demands, "demands"))
        demands = _demands(tables[-1], located.matrix is not None)
        names = file.name, options.demands.name
        joining.join(located, demands, names, sources.warnings, depots_apart=bool(apart))
    elif all(place.demand is None for place in located.each):
        raise InputError(
            f"{file.name}: it holds no demands. Join a list of them with --demands FILE."
        )
    depots.mark(located, options.depot, file.name, strict=True)
    if listed:
        depots.append(located, listed, apart)
    if listed or options.depot:
        depots.close(located)
    rest: dict[str, Any] = {"name": file.name, "alternatives": table.alternatives()}
    rest["trucks"] = _trucks(file, tables, options, sources)
    problem, homes, points = _problem(located, options.rounding, sources.warnings, rest)
    if not located.geographic and problem.distances is None:
        sources.warnings += _doubts_on_degrees(problem, table)
    sources.warnings += doubts.of(
        problem, *([located.each[at] for at in indices] for indices in (homes, points))
    )
    vehicles = depots.vehicles(located.each, homes)
    if vehicles:
        return replace(problem, terminal_vehicles=vehicles)
    return problem


def _listed_depots(
    file: files.File, located: Places, options: Options, sources: Sources
) -> Places | None:
    """Read the depots from the file that the user names, or from a sheet beside the places."""
    table = None
    if options.depots:
        table = sources.listing(options.depots, "depots")
    elif not options.depot:
        # A sheet that the user names, and that has its own depot, is the whole problem.
        lists_depots = bool(located.terminals or depots.terminals(located.each, []))
        if not lists_depots or options.sheet is None:
            table = sources.beside(file, "depots", only_located=lists_depots)
    return depots.read(table) if table else None


def _trucks(
    file: files.File, tables: list[Table], options: Options, sources: Sources
) -> tuple[Truck, ...]:
    """Return the fleet: from the options, the tables' own rows, or a sheet of vehicles."""
    in_tables = next(filter(None, [each.trucks() for each in tables]), ())
    if options.trucks or in_tables:
        return options.trucks or in_tables
    if listing := sources.beside(file, "vehicles"):
        return fleets.read(listing)
    raise InputError(
        f"{file.name}: no trucks. Add an option such as --trucks 100x3,50, a list of vehicles "
        "with --trucks FILE, or rows of kind truck with a capacity and a count."
    )


def _doubts_on_degrees(problem: Problem, table: Table) -> list[Finding]:
    if table.columns.forced & {"x", "y"}:
        return []
    return list(doubts.of_degrees(problem, *map(table.head.cell, places.take_axes(table))))


def _demands(table: Table, with_legs: bool) -> Places:
    """Read a list of demands."""
    if (demand := table.columns.take("demand")) is None:
        raise InputError(
            f"{table.grid.place(table.head)}: no demand column among {table.columns.listed()}. "
            "Name it with --column demand=HEADING."
        )
    if not (rows := table.sort_rows([], demand)):
        raise InputError(f"{table.grid.name}: there are no demands under the headings.")
    return places.listed(table, rows, demand, with_legs)


def _has_depot_outside(located: Places) -> bool:
    """Say whether a column gives the distances to a depot that the matrix lacks."""
    if not located.terminals or any(map(depots.is_stated_terminal, located.each)):
        return False
    # A place without demand is the depot, unless the column plainly tells of another.
    idle = [place for place in located.each if not place.demand]
    return not idle or (
        all(map(headings.says_depot, located.terminals))
        and all(0 not in place.legs for place in idle)
    )


def _problem(
    located: Places, rounding: str, warnings: list[Finding], rest: dict[str, Any]
) -> tuple[Problem, list[int], list[int]]:
    """Return the problem, and which of the places are its terminals and its points."""
    each, name = located.each, rest["name"]
    outside = _has_depot_outside(located)
    if located.terminals and not outside:
        message = (
            f"the column {quoted(located.terminals[0])} is not used: the matrix has the depot."
        )
        warnings.append(Finding("ignored", message))
    homes = [] if outside else depots.terminals(each, warnings)
    points = sorted(set(range(len(each))) - set(homes))
    if not points:
        raise InputError(f"{name}: no row is a point: each is a depot, or has no demand.")
    if not homes and not outside:
        raise InputError(
            f"{name}: no row is a depot: each has a demand. Name one with --depot NAME, list the "
            "depots with --depots FILE, or add a row named Depot."
        )
    limits.require_size(name, len(points), len(homes))
    _require_demands([each[at] for at in points], warnings)
    rest["demands"] = [each[at].demand or 0 for at in points]
    if any(place.name for place in each):
        rest["names"] = [each[at].name or str(number) for number, at in enumerate(points, 1)]
        home_names = [each[at].name or f"T{number}" for number, at in enumerate(homes, 1)]
        rest["terminal_names"] = home_names or (
            located.terminals if len(located.terminals) > 1 else ["Depot"]
        )
    return _with_distances(located, homes, points, rounding, rest), homes, points


def _require_demands(points: list[Place], warnings: list[Finding]) -> None:
    """Refuse a negative demand, and warn of a customer that has none."""
    for place in points:
        if (place.demand or 0) < 0:
            raise InputError(
                f"{place.where}: the demand {format_number(place.demand or 0)} is negative."
            )
        if not place.demand and place.kind != "point":
            message = f"{place.described} has no demand, and is visited all the same."
            warnings.append(Finding("no-demand", message))


def _with_distances(
    located: Places, homes: list[int], points: list[int], rounding: str, rest: dict[str, Any]
) -> Problem:
    """Build the problem. Without `homes`, each place has its own distances to the terminals."""
    each = located.each
    if located.spots is not None and homes:
        rest["geographic"] = located.geographic
        if located.matrix is None:
            return Problem.from_coordinates(
                located.spots[points], located.spots[homes], rounding, **rest
            )
        rest |= {"coordinates": located.spots[points], "terminal_coordinates": located.spots[homes]}
    assert located.matrix is not None
    located.matrix[np.ix_(homes, homes)] = 0
    for a, b in np.argwhere(np.isnan(located.matrix))[:1]:
        pair = f"{quoted(each[a].name)} to {quoted(each[b].name)}"
        raise InputError(f"{each[a].where}: the distance from {pair} is missing.")
    if homes:
        return Problem(**matrices.parts(located.matrix, homes, points), **rest)
    for place in (place for place in each if np.isnan(place.legs).any()):
        raise InputError(
            f"{place.where}: the distance from {quoted(place.name)} to the depot is missing."
        )
    return Problem(
        distances=located.matrix, terminal_distances=np.transpose([p.legs for p in each]), **rest
    )
