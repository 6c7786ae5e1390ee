"""From links to a result: routes, lone trips, and the trucks that they take."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from hering.decks.errors import Finding, InputError, format_number, plural
from hering.decks.limits import ENDLESS, MOST_FULL_LOADS
from hering.decks.problem import Problem
from hering.decks.result import OUTSIDE_LIMITS, Result, Route, SingleTrip, TruckUse, chains
from hering.solver import packing, repair
from hering.solver.fleet import FreeTrucks, WholeFleet, tolerant
from hering.solver.resources import Resources, Trip
from hering.solver.rules import Rules
from hering.solver.savings import Candidate
from hering.solver.state import State


class Plan:
    """What stays the same for every search of one problem under one set of rules."""

    def __init__(self, problem: Problem, rules: Rules) -> None:
        self._problem, self._rules = problem, rules
        self._even = problem.averaged()  # the method knows one distance for both directions
        self._directed = problem.asymmetric
        self._trucks = problem.trucks
        if not rules.truckless_singles:
            self._trucks = tuple(t for t in problem.trucks if t.count != 0) or problem.trucks[-1:]
        kind = FreeTrucks if rules.free_trucks_only else WholeFleet
        self._fleet = kind(self._trucks, rules)
        # Step 4: full loads of the largest truck go alone, and only the remainder is routed.
        largest = self._trucks[0].capacity
        full = np.maximum(np.ceil(problem.demands / tolerant(largest)) - 1, 0)
        if rules.unsplit_demands:
            full[:] = 0
        if full.sum() > MOST_FULL_LOADS:
            raise InputError(
                f"{problem.name}: the demands fill the largest truck, of "
                f"{format_number(largest)}, more than {MOST_FULL_LOADS:,} times, which is the "
                "size limit. Check their units."
            )
        self._full = full.astype(int)
        rest = problem.demands - full * largest
        self._loads = np.where(full > 0, np.minimum(rest, largest), rest)
        self._packing: packing.Packing | None = None  # until one is needed

    def state(self) -> State:
        """Return a fresh search's state, with no link made."""
        return State(self._even, self._rules, self._fleet, self._loads, int(self._full.sum()))

    @cached_property
    def resources(self) -> Resources:
        """What repair and PyVRP may use."""
        return Resources(self._even, self._trucks, self._loads, self._full)

    def result(self, links: Sequence[Candidate]) -> Result:
        """Return the plan that these links make, with its trucks and warnings."""
        home = {point: link[3] for link in links for point in link[1:3]}
        nearest = self._even.terminal_distances.argmin(axis=0).tolist()
        trips = [Trip(home[stops[0]], stops) for stops in chains((j, i) for _, i, j, _, _ in links)]
        trips += [Trip(terminal, (at,)) for at, terminal in enumerate(nearest) if at not in home]
        full = [
            Trip(nearest[at], (at,)) for at in np.repeat(range(len(nearest)), self._full).tolist()
        ]
        result = self._assembled(trips, full, [(low + 1, high + 1) for _, high, low, _, _ in links])
        return self._judged(
            self._labelled(result, links) if self._rules.truckless_singles else self._manned(result)
        )

    def trips(self, result: Result) -> list[Trip]:
        """Return a result's trips, without the full loads."""
        singles = {trip.point: trip for trip in result.single_trips}
        routed = {point for route in result.routes for point in route.points}
        kept: list[Route | SingleTrip] = [*result.routes]
        kept += [trip for point, trip in singles.items() if point not in routed]
        return [Trip(trip.terminal - 1, tuple(at - 1 for at in trip.points)) for trip in kept]

    def rearranged(self, result: Result, trips: Sequence[Trip]) -> Result:
        """Return the plan of other trips.

        The links that remain keep their order, and new ones follow.
        """
        trips = [Trip(terminal, min(stops, stops[::-1])) for terminal, stops in trips]
        trips.sort(key=lambda trip: trip.stops)
        links = [(min(leg) + 1, max(leg) + 1) for trip in trips for leg in pairwise(trip.stops)]
        order = {link: at for at, link in enumerate(result.links)}
        links.sort(key=lambda link: order.get(link, len(order)))
        return self._judged(self._manned(self._assembled(trips, self.resources.full_loads, links)))

    def repaired(self, result: Result, is_late: Callable[[], bool]) -> Result | None:
        """Return the plan brought within the fleet's limits, if a way is found."""
        trips = repair.repaired(self._even, self.resources, self.trips(result), is_late)
        return self._if_within_limits(result, trips)

    def packed(self, result: Result, is_late: Callable[[], bool]) -> Result | None:
        """Return a plan made afresh from a packing of the demands, if one is found."""
        resources = self.resources
        if resources.hopeless():
            return None
        self._packing = self._packing or packing.pack(
            self._even, self._loads, resources.rooms, is_late
        )
        shares = self._packing.shares
        trips = repair.routed(self._even, resources, shares, is_late) if shares else None
        return self._if_within_limits(result, trips)

    def explained(self, result: Result, was_searched: bool) -> Result:
        """Add to a plan outside the limits what is known of whether any plan is within them."""
        is_ruled_out = self.resources.hopeless() or (self._packing and self._packing.is_impossible)
        if excess := self.resources.excess():
            verdict = f"{excess} So the fleet cannot suffice."
        elif is_ruled_out and not self._full.any():  # a large demand could be split otherwise
            verdict = " The fleet cannot suffice: its trucks cannot hold these demands, each whole."
        elif was_searched:
            verdict = " The fleet may still suffice, but no plan was found within its limits."
        else:
            return result
        warnings = [
            replace(warning, message=warning.message + verdict)
            if warning.code in OUTSIDE_LIMITS
            else warning
            for warning in result.warnings
        ]
        return replace(result, warnings=tuple(warnings))

    def _if_within_limits(self, result: Result, trips: Sequence[Trip] | None) -> Result | None:
        mended = self.rearranged(result, trips) if trips else None
        if mended and is_within_limits(mended):
            return mended
        return None

    def _assembled(
        self, trips: Sequence[Trip], full: Sequence[Trip], links: Sequence[tuple[int, int]]
    ) -> Result:
        """Make a result of trips, without trucks yet. `full` are the full loads."""
        routes = [self._route(trip) for trip in trips if len(trip.stops) > 1]
        lone = [(trip, float(self._trucks[0].capacity)) for trip in full]
        lone += [
            (trip, _tidy(self._loads[trip.stops[0]])) for trip in trips if len(trip.stops) <= 1
        ]
        legs = self._even.terminal_distances
        singles = [
            SingleTrip(terminal + 1, at + 1, _tidy(2 * legs[terminal, at]), load)
            for (terminal, (at,)), load in sorted(lone, key=lambda each: each[0].stops)
        ]
        total = _tidy(math.fsum([r.distance for r in routes] + [s.distance for s in singles]))
        return Result(total, tuple(routes), tuple(singles), tuple(links), ())

    def _route(self, trip: Trip) -> Route:
        """Make a route of a trip, in its shorter direction."""
        load = math.fsum(self._loads[list(trip.stops)].tolist())
        stops = tuple(at + 1 for at in trip.stops)
        ways = (stops, stops[::-1]) if self._directed else (stops,)
        length, stops = min(
            (_tidy(self._problem.route_length(trip.terminal + 1, way)), way) for way in ways
        )
        return Route(trip.terminal + 1, stops, length, _tidy(load), None)

    def _judged(self, result: Result) -> Result:
        """Add a warning for each terminal that sends out too many trips."""
        return replace(result, warnings=(*result.warnings, *self._crowded_terminals(result)))

    def _labelled(self, result: Result, links: Sequence[Candidate]) -> Result:
        """Add the 1970 truck table, and label each route with the smallest size that fits."""
        fleet, rounded = self._fleet, self._rules.rounder()
        # The links are made again, for 32-bit loads depend on the order of their sums.
        loads = [rounded(load) for load in self._loads.tolist()]
        other, sizes = list(range(len(loads))), [fleet.none] * len(loads)
        stock = fleet.start(sizes)
        for _, i, j, _, _ in links:
            a, b, load = other[i], other[j], rounded(loads[i] + loads[j])
            stock, _ = fleet.join(stock, sizes[i], sizes[j], fleet.size(load))
            other[a], other[b] = b, a
            loads[a] = loads[b] = load
            sizes[a] = sizes[b] = fleet.size(load)
        needed = [sizes[route.points[0] - 1] for route in result.routes]
        routes = [
            replace(route, truck=float(self._trucks[size].capacity))
            for route, size in zip(result.routes, needed, strict=True)
        ]
        allocated = [needed.count(size) for size in range(fleet.none)]
        table = fleet.allocated(stock) if isinstance(fleet, FreeTrucks) else allocated
        return replace(result, routes=tuple(routes), trucks=self._table(table))

    def _manned(self, result: Result) -> Result:
        """Give each trip the smallest free truck that fits, the heaviest trip first."""
        trips: list[Any] = list(result.trips)
        free = [math.inf if truck.count is None else truck.count for truck in self._trucks]
        allocated, extra = [0] * len(free), Counter[float]()
        for at in sorted(range(len(trips)), key=lambda at: -trips[at].load):
            snug = max(self._fleet.size(trips[at].load), 0)
            size = next((size for size in range(snug, -1, -1) if free[size]), snug)
            capacity = float(self._trucks[size].capacity)
            if free[size]:
                free[size] -= 1
            else:
                extra[capacity] += 1
            allocated[size] += 1
            trips[at] = replace(trips[at], truck=capacity)
        warnings = []
        if split := np.flatnonzero(self._full).tolist():
            first = f"point {split[0] + 1}" + (
                f" and {len(split) - 1} more" if len(split) > 1 else ""
            )
            message = f"the demand of {first} is above the largest truck, so full loads go first."
            warnings.append(Finding("split-demand", message))
        if extra:
            sizes = ", ".join(
                f"{count} of size {format_number(size)}" for size, count in extra.items()
            )
            message = (
                f"the fleet cannot carry this plan: it needs {plural(extra.total(), 'more trip')} "
                f"({sizes}), by further trucks or by trucks that go out twice."
            )
            warnings.append(Finding("fleet-short", message, trucks=extra.total()))
        return replace(
            result,
            routes=tuple(trips[: len(result.routes)]),
            single_trips=tuple(trips[len(result.routes) :]),
            trucks=self._table(allocated),
            warnings=tuple(warnings),
            extra_trips=extra.total(),
        )

    def _table(self, allocated: Sequence[float]) -> tuple[TruckUse, ...]:
        """Return the truck table, from the number allocated of each size."""
        used = dict(zip(self._trucks, allocated, strict=True))
        return tuple(
            TruckUse(
                float(truck.capacity),
                float(ENDLESS if truck is self._trucks[-1] or truck.count is None else truck.count),
                float(used.get(truck, 0)),
            )
            for truck in self._problem.trucks
        )

    def _crowded_terminals(self, result: Result) -> list[Finding]:
        """Return a warning for each terminal that has more trips than vehicles."""
        trips = Counter(trip.terminal for trip in result.trips)
        return [
            Finding(
                "terminal-vehicles",
                f"terminal {terminal} sends out {plural(trips[terminal], 'trip')}, "
                f"above its limit of {plural(limit, 'vehicle')}.",
                trucks=trips[terminal] - limit,
            )
            for terminal, limit in enumerate(self._problem.terminal_vehicles or (), 1)
            if trips[terminal] > limit
        ]


def is_within_limits(result: Result) -> bool:
    """Say whether the fleet and each terminal's vehicles suffice for the plan."""
    return not any(warning.code in OUTSIDE_LIMITS for warning in result.warnings)


def _tidy(value: float) -> float:
    """Drop a sum's last-bit error."""
    return float(f"{value:.13g}")
