"""A routing problem."""

from collections.abc import Iterable, Sized
from dataclasses import dataclass, field, fields, replace
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hering.decks import arguments, limits
from hering.decks.distances import ROUNDINGS, great_circles, straight_lines
from hering.decks.errors import ArgumentError, Finding, InputError, format_number, printable

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Truck:
    """One size of truck. A count of None means as many as needed."""

    capacity: float
    count: int | None = None

    def __post_init__(self) -> None:
        if not arguments.is_number(self.capacity):
            arguments.refuse("a truck's capacity", self.capacity, "it must be a number")
        if self.count is not None and not arguments.is_number(self.count):
            arguments.refuse("a truck's count", self.count, "it must be a number, or None")


def fleet_of(trucks: Any) -> tuple[Truck, ...]:
    """Return a caller's trucks as a tuple, or refuse what is not a list of trucks."""
    fleet = tuple(trucks) if isinstance(trucks, Iterable) else (None,)
    if not all(isinstance(truck, Truck) for truck in fleet):
        arguments.refuse("trucks", trucks, "give a list of hering.Truck")
    return fleet


@dataclass(frozen=True, eq=False)
class Problem:
    """Points, terminals and trucks. Arrays are indexed from 0 and are read-only.

    Without `distances`, they are worked out from `coordinates` as they are needed.
    Row i of `distances` is from point i, and the two directions may differ.
    """

    demands: Floats
    trucks: tuple[Truck, ...]
    terminal_distances: Floats
    distances: Floats | None = None
    coordinates: Floats | None = None
    terminal_coordinates: Floats | None = None
    rounding: str = "none"
    alternatives: int | None = None
    max_distance: float | None = None
    max_duration: float | None = None  # distance plus service times
    service_times: Floats | None = None
    terminal_vehicles: tuple[int, ...] | None = None
    name: str = field(default="problem", compare=False)
    nodes: tuple[int, ...] | None = field(default=None, compare=False)  # in a VRPLIB file
    warnings: tuple[Finding, ...] = field(default=(), compare=False)
    title: str = field(default="", compare=False)  # what it is called; `name` is where it is from
    names: tuple[str, ...] | None = field(default=None, compare=False)
    terminal_names: tuple[str, ...] | None = field(default=None, compare=False)
    geographic: bool = False  # the coordinates are longitude and latitude, in degrees
    return_distances: Floats | None = None  # to each terminal, if the way back differs
    # A VRPLIB file's own list: each vehicle's capacity, and its terminal if it has one.
    vehicles: tuple[tuple[float, int | None], ...] | None = field(default=None, compare=False)
    own_numbers: bool = field(default=False, compare=False)  # `nodes` do not run from 1 or 0
    unit: str | None = field(default=None, compare=False)  # of `distances`, if they were worked out

    @classmethod
    def from_coordinates(
        cls, points: ArrayLike, terminals: ArrayLike, rounding: str = "none", **rest: Any
    ) -> "Problem":
        """Make a problem from the (x, y) of its points and terminals. `rest` are other fields."""
        name = rest.get("name", "problem")
        here = _array(name, "coordinates", points, (None, 2), signed=True)
        there = _array(name, "terminal_coordinates", terminals, (None, 2), signed=True)
        limits.require_size(name, len(here), len(there))
        _require_rounding(name, rounding)
        measure = great_circles if rest.get("geographic") else straight_lines
        return cls(
            terminal_distances=measure(there[:, None], here[None], rounding),
            coordinates=here,
            terminal_coordinates=there,
            rounding=rounding,
            **rest,
        )

    def __post_init__(self) -> None:
        for key in ("demands", "terminal_distances"):
            if getattr(self, key) is None:
                arguments.refuse(key, None, "give numbers")
        self._freeze("demands", (None,))
        self._freeze("terminal_distances", (None, self.points))
        limits.require_size(self.name, self.points, self.terminals)
        self._freeze("distances", (self.points, self.points))
        self._freeze("return_distances", (self.terminals, self.points))
        self._freeze("coordinates", (self.points, 2), signed=True)
        self._freeze("terminal_coordinates", (self.terminals, 2), signed=True)
        self._freeze("service_times", (self.points,))
        _require_rounding(self.name, self.rounding)
        self._check_distances()
        self._sort_trucks()
        self._check_limits()
        self._tidy_names()

    def _check_limits(self) -> None:
        for key in ("max_distance", "max_duration"):
            arguments.require_positive(f"{self.name}: {key}", limit := getattr(self, key))
            if limit == np.inf:
                self._refuse(f"{key} is {limit}; leave it out for no limit")
        if self.alternatives is not None and not arguments.is_number(self.alternatives):
            arguments.refuse("alternatives", self.alternatives, "use a whole number")
        if (vehicles := self.terminal_vehicles) is not None and not (
            isinstance(vehicles, Iterable) and all(map(arguments.is_number, vehicles))
        ):
            arguments.refuse("terminal_vehicles", vehicles, "give a number for each terminal")
        if self.terminal_vehicles and len(self.terminal_vehicles) != self.terminals:
            self._refuse(f"terminal_vehicles needs {self.terminals} numbers, one for each terminal")

    def _tidy_names(self) -> None:
        for key, count in (("names", self.points), ("terminal_names", self.terminals)):
            if (names := getattr(self, key)) is not None:
                if not isinstance(names, Sized) or len(names) != count:
                    arguments.refuse(f"{self.name}: {key}", names, f"give {count} of them")
                object.__setattr__(self, key, tuple(printable(str(n)) for n in getattr(self, key)))

    def _freeze(self, key: str, shape: tuple[int | None, ...], signed: bool = False) -> None:
        if (values := getattr(self, key)) is not None:
            object.__setattr__(self, key, _array(self.name, key, values, shape, signed))

    def _check_distances(self) -> None:
        """Require distances or coordinates, and drop an asymmetry that is only noise."""
        if self.distances is None:
            if self.coordinates is None:
                self._refuse("a problem needs distances or coordinates")
        elif (self.distances != self.distances.T).any() and _alike(
            self.distances, self.distances.T
        ):
            object.__setattr__(self, "distances", np.minimum(self.distances, self.distances.T))
            self._freeze("distances", (self.points, self.points))
        back = self.return_distances
        if back is not None and _alike(back, self.terminal_distances):
            object.__setattr__(self, "return_distances", None)

    def _sort_trucks(self) -> None:
        """Check the trucks, merge those of one size, and put the largest size first."""
        trucks = sorted(fleet_of(self.trucks), key=lambda truck: -truck.capacity)
        if not trucks:
            self._refuse("there are no trucks")
        for truck in trucks:
            if not 0 < truck.capacity <= limits.MOST_VALUE:
                self._refuse(
                    f"a truck's capacity is {format_number(truck.capacity)}; it must be positive"
                )
            if truck.count is not None and (truck.count < 0 or truck.count % 1):
                self._refuse(f"a truck count is {truck.count}; it must be whole and not negative")
        counts: dict[float, int | None] = {}
        for truck in trucks:
            known = counts.get(truck.capacity, 0)
            counts[truck.capacity] = (
                None if known is None or truck.count is None else known + truck.count
            )
        object.__setattr__(self, "trucks", tuple(Truck(*size) for size in counts.items()))

    def _refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self.name}: {cause}.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and all(
            np.array_equal(getattr(self, item.name), getattr(other, item.name))
            for item in fields(self)
            if item.compare
        )

    @property
    def points(self) -> int:
        """The number of points."""
        return len(self.demands)

    @property
    def terminals(self) -> int:
        """The number of terminals."""
        return len(self.terminal_distances)

    # Not cached: before Python 3.12 that takes a lock, which a fork could copy while it is held.
    @property
    def asymmetric(self) -> bool:
        """Whether some distance differs from its way back."""
        between = self.distances
        return self.return_distances is not None or (
            between is not None and (between != between.T).any().item()
        )

    @property
    def ways_back(self) -> Floats:
        """From each point to each terminal, a row for a terminal."""
        if self.return_distances is None:
            return self.terminal_distances
        return self.return_distances

    def averaged(self) -> "Problem":
        """Return the problem with the mean of the two directions for every distance."""
        if not self.asymmetric:
            return self
        between = None if self.distances is None else (self.distances + self.distances.T) / 2
        legs = (self.terminal_distances + self.ways_back) / 2
        return replace(self, distances=between, terminal_distances=legs, return_distances=None)

    def vetted(self) -> "Problem":
        """Return the problem, held to every rule that `--force` lifts."""
        return self

    def with_trucks(self, trucks: tuple[Truck, ...]) -> "Problem":
        """Return the problem with another fleet."""
        if trucks == self.trucks:
            return self
        return replace(self, trucks=trucks, vehicles=None)

    def between(self, start: Indices | int, end: Indices | int) -> Floats:
        """Return the distances between points, whose indices broadcast against each other."""
        if self.distances is not None:
            return np.asarray(self.distances[start, end])
        assert self.coordinates is not None
        measure = great_circles if self.geographic else straight_lines
        return measure(self.coordinates[start], self.coordinates[end], self.rounding)

    @property
    def distance_unit(self) -> str:
        """What its distances count. The thesis's cards hold miles, and most tables do not say."""
        if self.geographic and self.distances is None:
            return "metre" if self.rounding == "thousandths" else "kilometre"
        return self.unit or ("unit" if self.names or self.coordinates is not None else "mile")

    def matrix(self) -> Floats:
        """Return all distances between points, as a square matrix."""
        every = np.arange(self.points)
        return self.between(every[:, None], every[None])

    def route_length(self, terminal: int, points: tuple[int, ...]) -> float:
        """Return the length of a round trip. Terminals and points count from 1, as in results."""
        stops = np.array(points) - 1
        ends = (
            self.terminal_distances[terminal - 1, stops[0]]
            + self.ways_back[terminal - 1, stops[-1]]
        )
        return float(ends + self.between(stops[:-1], stops[1:]).sum())


def symmetric(rows: list[list[float]]) -> Floats:
    """Return the square matrix whose row i begins with the i values in rows[i]."""
    lower = np.zeros((len(rows), len(rows)))
    for at, row in enumerate(rows):
        lower[at, :at] = row
    # Not a sum, which would lose the sign of a forced deck's negative zero.
    return np.where(np.tri(len(rows), dtype=bool), lower, lower.T)


def _alike(there: Floats, back: Floats) -> bool:
    """Say whether two directions' distances differ only in their last digits."""
    return np.allclose(there, back, rtol=1e-6, atol=0)


def _require_rounding(name: str, rounding: str) -> None:
    arguments.require_choice(f"{name}: rounding", rounding, ROUNDINGS)


def _array(
    name: str, key: str, values: ArrayLike, shape: tuple[int | None, ...], signed: bool
) -> Floats:
    """Return values as a read-only array of this shape. None in `shape` allows any length."""
    wanted = " rows of ".join(str(size or "one or more") for size in shape)
    try:
        array = np.array(values, dtype=np.float64) + 0.0  # a copy, and no negative zero
    except (TypeError, ValueError, OverflowError):
        raise ArgumentError(f"{name}: {key} must be {wanted} numbers.") from None
    if (
        array.ndim != len(shape)
        or not array.size
        or any(size not in (None, actual) for size, actual in zip(shape, array.shape, strict=True))
    ):
        actual = " rows of ".join(map(str, array.shape)) or "a single one"
        raise InputError(f"{name}: {key} must be {wanted} numbers, not {actual}.")
    least = -limits.MOST_VALUE if signed else 0
    if len(bad := np.argwhere(~((array >= least) & (array <= limits.MOST_VALUE)))):
        value = array[tuple(bad[0])]
        if value < 0 and not signed:
            cause = "cannot be negative"
        else:
            cause = "must be within 1e12 of zero"
        place = ", ".join(str(index + 1) for index in bad[0])
        raise InputError(f"{name}: entry {place} of {key} is {format_number(value)}; it {cause}.")
    array.flags.writeable = False
    return array
