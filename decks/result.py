"""A plan, as every engine gives it. Points and terminals count from 1."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any

from hering.decks.common import Arrays
from hering.decks.errors import Finding, format_number, plural

# The metadata of a field that the JSON leaves out.
UNLISTED = {"json": False}

# The warnings of a plan that needs more trucks than there are.
OUTSIDE_LIMITS = ("fleet-short", "terminal-vehicles")


@dataclass(frozen=True)
class Route:
    """A trip from a terminal through two or more points, and back."""

    terminal: int
    points: tuple[int, ...]
    distance: float
    load: float
    truck: float | None
    # If the problem has names.
    names: tuple[str, ...] | None = None
    terminal_name: str | None = None


@dataclass(frozen=True)
class SingleTrip:
    """Out to one point and back. The 1970 rules give it no truck."""

    terminal: int
    point: int
    distance: float
    load: float
    truck: float | None = None
    name: str | None = None
    terminal_name: str | None = None

    @property
    def points(self) -> tuple[int, ...]:
        """Its one point, in the form that a route has."""
        return (self.point,)

    @property
    def names(self) -> tuple[str, ...] | None:
        """Its point's name, in the form that a route has."""
        return None if self.name is None else (self.name,)


@dataclass(frozen=True)
class TruckUse:
    """A column of the truck table."""

    capacity: float
    assumed: float
    allocated: float


@dataclass(frozen=True)
class Method:
    """One search of the solver, and the total that it reached."""

    alternatives: int
    decisions: int | str
    branches: int
    total: float
    finished: bool = True
    # Each of these is unset unless it holds.
    outside_limits: bool | None = None  # of the fleet, or of a terminal's vehicles
    repaired: bool | None = None
    improved: float | None = None  # the seconds that PyVRP was given


@dataclass(frozen=True)
class Check:
    """One finding of an audit."""

    name: str
    passed: bool
    message: str
    # True if it did not pass only because a truck goes out again, as Hering meant it to.
    documented: bool | None = None


@dataclass(frozen=True)
class Result:
    """A plan: its trips, the links that made them, and the trucks that they take."""

    total: float
    routes: tuple[Route, ...]
    single_trips: tuple[SingleTrip, ...]
    links: tuple[tuple[int, int], ...]
    trucks: tuple[TruckUse, ...]
    warnings: tuple[Finding, ...] = ()
    # From the solver only.
    extra_trips: int | None = None
    method: Method | None = None
    tried: tuple[Method, ...] | None = None
    # From the 1970 engines only: what went to the printer, with carriage control.
    records: tuple[str, ...] = field(default=(), repr=False, metadata=UNLISTED)
    # From the public functions: draws a result as HTML. It knows the problem.
    view: Callable[["Result"], str] | None = field(default=None, compare=False, metadata=UNLISTED)
    unit: str | None = None  # of distances, where hering knows it
    audit: tuple[Check, ...] = field(default=(), metadata=UNLISTED)  # if `solve` was asked for it
    # From the 1970 engines only, as printed. A point's row has its route's load, its legs to a
    # terminal, and for each point before it the number of their link, or 0.
    route_matrix: tuple[tuple[float, ...], ...] | None = field(default=None, compare=False)
    # From the 1970 engines only: COMMON as the run left it, in arrays of the Fortran's shapes.
    common: Arrays | None = field(default=None, compare=False, metadata=UNLISTED)

    def __repr__(self) -> str:
        warnings = f", {plural(len(self.warnings), 'warning')}" if self.warnings else ""
        total = format_number(round(self.total, 2))
        return f"<Result: total {total} in {plural(len(self.trips), 'trip')}{warnings}>"

    def _repr_html_(self) -> str | None:
        return self.view(self) if self.view else None

    @property
    def trips(self) -> tuple[Route | SingleTrip, ...]:
        """The routes, and then the trips to one point."""
        return (*self.routes, *self.single_trips)

    def to_dict(self) -> dict[str, Any]:
        """Return the result as `--format json` gives it."""
        return dict(plain(self))


def plain(value: Any) -> Any:
    """Turn dataclasses and tuples into JSON's dicts and lists, without the unset fields."""
    if isinstance(value, int | float | str):  # most values, and is_dataclass is slow
        return value
    if is_dataclass(value):
        return {
            item.name: plain(held)
            for item in fields(value)
            if item.metadata.get("json", True) and (held := getattr(value, item.name)) is not None
            if held != ""
        }
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return value


def chains(links: Iterable[tuple[int, int]]) -> list[tuple[int, ...]]:
    """Return the routes that links form, each from its lower end, in the order printed."""
    neighbours: dict[int, list[int]] = {}
    for a, b in links:
        neighbours.setdefault(a, []).append(b)
        neighbours.setdefault(b, []).append(a)
    routes = []
    for end in sorted(point for point, near in neighbours.items() if len(near) == 1):
        stops = [end, neighbours[end][0]]
        while len(near := neighbours[stops[-1]]) == 2:
            came_from = stops[-2]
            stops.append(near[1] if near[0] == came_from else near[0])
        if end < stops[-1]:
            routes.append(tuple(stops))
    return routes


def named(result: Result, points: Sequence[str] | None, terminals: Sequence[str] | None) -> Result:
    """Return the result with the names of its points and terminals filled in."""

    def home(trip: Route | SingleTrip) -> str | None:
        if terminals:
            return terminals[trip.terminal - 1]
        return None

    routes = tuple(
        replace(
            route,
            names=tuple(points[at - 1] for at in route.points) if points else None,
            terminal_name=home(route),
        )
        for route in result.routes
    )
    singles = tuple(
        replace(trip, name=points[trip.point - 1] if points else None, terminal_name=home(trip))
        for trip in result.single_trips
    )
    return replace(result, routes=routes, single_trips=singles)


def itinerary(result: Result) -> set[tuple[int, tuple[int, ...]]]:
    """Return who serves whom in what order, leaving out trucks and the order of links."""
    return {(trip.terminal, trip.points) for trip in result.trips}
