"""A table's places, and where they are: coordinates, a matrix, or a long list of pairs."""

from dataclasses import dataclass, field

import numpy as np

from hering.decks import limits
from hering.decks.errors import InputError, format_number
from hering.decks.problem import Floats
from hering.harness.formats import matrices
from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import headings
from hering.harness.formats.tables.grid import Row, is_number, is_too_sparse, key
from hering.harness.formats.tables.table import Table

_NO_DISTANCE = ("", "-", "\u2013", "\u2014", "x")
_MOST_NAMES = 20  # columns that may name a place


@dataclass
class Place:
    """A depot or a customer, as the tables tell of it."""

    where: str  # its file and line
    names: list[str]  # from each column that may name it, likeliest first
    kind: str = ""
    demand: float | None = None
    legs: list[float] = field(default_factory=list)  # to terminals that have no row
    rows: list[tuple[Table, Row]] = field(default_factory=list)  # that tell of it

    @property
    def name(self) -> str:
        """Its likeliest name, or nothing."""
        return next(filter(None, self.names), "")

    @property
    def described(self) -> str:
        """Its line and name, to begin a warning with."""
        line = self.where.rpartition(": ")[2]
        if self.name:
            return f"{line}, {quoted(self.name)},"
        return line


@dataclass
class Places:
    """A table's places, with their coordinates or their distances."""

    each: list[Place]
    spots: Floats | None = None
    geographic: bool = False
    matrix: Floats | None = None  # NaN where no direction is given
    terminals: list[str] = field(default_factory=list)  # those that have no row
    naming: list[str] = field(default_factory=list)  # the headings over each place's `names`
    named_by_choice: bool = False  # the user chose the first of those


def has_distances(table: Table) -> bool:
    """Say whether a table tells where its places are."""
    return bool(table.columns.places or table.axes()) or _is_long(table)


def _is_long(table: Table) -> bool:
    fitting = table.columns.fitting
    return bool(fitting("from", False) and fitting("to", False) and fitting("distance"))


def read(table: Table, with_demands: bool) -> Places:
    """Read a table's places and where they are, and if asked their demands."""
    columns = table.columns
    axes = take_axes(table)
    if not axes and not columns.places:
        if _is_long(table):
            return _pairs(table)
        raise InputError(
            f"{table.grid.place(table.head)}: no distances among the columns {columns.listed()}. "
            "Give x and y, latitude and longitude, or a column for each place, headed by its name. "
            "--column x=HEADING names a column; a list of demands goes after --demands."
        )
    demand = columns.take("demand") if with_demands else None
    if with_demands and demand is None:
        raise InputError(
            f"{table.grid.place(table.head)}: no demand column among {columns.listed()}. Name it "
            "with --column demand=HEADING, or join a list of demands with --demands FILE."
        )
    located = [*axes, *columns.places.values()]
    rows = table.sort_rows(located, demand)
    if len(rows) > limits.MOST_POINTS + limits.MOST_TERMINALS:
        limits.require_size(table.grid.name, len(rows) - 1, 1)
    places = listed(table, rows, demand, with_legs=bool(columns.places) and with_demands)
    locate(places, table, rows, axes)
    if columns.places:
        places.matrix = _matrix(table, rows)
    return places


def take_axes(table: Table) -> list[int | None]:
    """Settle and return the two columns of coordinates, or none."""
    return [table.columns.take(axis) for axis in table.axes() or ()]


def locate(places: Places, table: Table, rows: list[Row], axes: list[int | None]) -> None:
    """Give the places their coordinates."""
    if axes and rows:
        places.spots = np.array([[table.number(row, at, True) for at in axes] for row in rows])
        places.geographic = table.axes() == ("lon", "lat")
        if places.geographic:
            _require_degrees(places)


def listed(table: Table, rows: list[Row], demand: int | None, with_legs: bool) -> Places:
    """Make a place of each row. `with_legs` reads its distances to terminals without a row."""
    legs = table.columns.to_terminals() if with_legs else []
    naming, each = table.columns.naming()[:_MOST_NAMES], []
    for row in rows:
        kind = table.kind(row)
        names = [table.text(row, at) if at == naming[0] else row.cell(at) for at in naming]
        place = Place(table.grid.place(row), names, kind, rows=[(table, row)])
        if not is_number(row.cell(demand)) and headings.says_only_depot(row.cell(demand)):
            place.kind = "terminal"
        elif demand is not None and (row.cell(demand) not in _NO_DISTANCE[:4] or kind == "point"):
            # A depot's may be minus the sum of the others.
            place.demand = table.number(row, demand, signed=kind != "point")
        place.legs = [
            table.number(row, at) if row.cell(at) not in _NO_DISTANCE else np.nan for at in legs
        ]
        each.append(place)
    terminals, titles = ([table.columns.titles[at] for at in columns] for columns in (legs, naming))
    chosen = "name" in table.columns.forced
    return Places(each, terminals=terminals, naming=titles, named_by_choice=chosen)


def _require_degrees(places: Places) -> None:
    """Refuse latitudes and longitudes that are out of range."""
    assert places.spots is not None
    if len(bad := np.argwhere(abs(places.spots) > (180, 90))):
        at, axis = bad[0]
        what, most = (("longitude", 180), ("latitude", 90))[axis]
        hint = "If these are not degrees, name the columns with --column x=HEADING and y=HEADING."
        if (abs(places.spots) <= (90, 180)).all():
            hint = "Latitude and longitude look swapped: exchange the two headings."
        raise InputError(
            f"{places.each[at].where}: the {what} {format_number(places.spots[at, axis])} is "
            f"outside -{most} to {most}. {hint}"
        )


def _matrix(table: Table, rows: list[Row]) -> Floats:
    """Read the distances from a table that has a column for each place."""
    index: dict[str, int] = {}
    for at, row in enumerate(rows):
        name = key(table.text(row, table.columns.labels))
        if index.setdefault(name, at) != at or not name:
            raise InputError(f"{table.grid.place(row)}: each place needs its own name.")
    if len(rows) > 2 * len(table.columns.places) + limits.MOST_TERMINALS:
        raise InputError(f"{table.grid.name}: most places have no column of distances.")
    matrix = np.full((len(rows), len(rows)), np.nan)
    for at, row in enumerate(rows):
        for name, column in table.columns.places.items():
            if index.get(name, at) != at and row.cell(column) not in _NO_DISTANCE:
                matrix[at, index[name]] = table.number(row, column)
    return matrices.mirrored(matrix)


def _pairs(table: Table) -> Places:
    """Read a table that has a row for each pair of places."""
    ends = [table.columns.take(end, numeric=False) for end in ("from", "to")]
    distance = table.columns.take("distance")
    places: dict[str, tuple[int, Place]] = {}
    given: dict[tuple[int, ...], tuple[float, Row]] = {}
    spelled: dict[str, int] = {}
    for row in table.sort_rows([distance], None):
        if not all(names := [table.text(row, at) for at in ends]):
            raise InputError(f"{table.grid.place(row)}: a distance needs both of its places.")
        for name in (name for name in names if name not in spelled):
            new = len(places), Place(table.grid.place(row), [name])
            spelled[name] = places.setdefault(key(name), new)[0]
        stated = table.number(row, distance)
        miles, first = given.setdefault((spelled[names[0]], spelled[names[1]]), (stated, row))
        if miles != stated:
            raise InputError(
                f"{table.grid.place(row)}: the distance from {quoted(names[0])} to "
                f"{quoted(names[1])} differs from the one on {table.grid.unit} {first.line}."
            )
    if is_too_sparse(len(places), len(given)):
        raise InputError(f"{table.grid.name}: the distances of most pairs of places are missing.")
    matrix = np.full((len(places),) * 2, np.nan)
    for pair, (miles, _) in given.items():
        matrix[pair] = miles
    each = [place for _, place in places.values()]
    return Places(each, matrix=matrices.mirrored(matrix), naming=[table.head.cell(ends[0])])
