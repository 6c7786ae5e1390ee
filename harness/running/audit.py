"""Checking a plan against its problem, with no code of any engine."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

from hering.decks.errors import format_number, noun_for, plural
from hering.decks.problem import Problem, Truck
from hering.decks.result import Check, Result

FLEET = "fleet"
_NUMBER_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def audit(problem: Problem, result: Result) -> tuple[Check, ...]:
    """Work a plan's deliveries, lengths and fleet out again, and return a check for each."""
    places = {(trip.terminal, point) for trip in result.trips for point in trip.points}
    if any(not (0 < k <= problem.terminals and 0 < at <= problem.points) for k, at in places):
        return (Check("points", False, "a trip names a point or terminal that does not exist"),)
    legs = [legs_of(problem, trip.terminal, trip.points) for trip in result.trips]
    lengths = list(map(math.fsum, legs))
    total = math.fsum(lengths)
    wrong = [
        f"the trip from point {trip.points[0]} is {format_number(math.fsum(trip_legs))} long, "
        f"not {format_number(trip.distance)}"
        for trip, trip_legs in zip(result.trips, legs, strict=True)
        if not _adds_up(trip_legs, trip.distance, 0.0051)
    ]
    if not _adds_up([*chain(*legs)], result.total, 0.0051):
        wrong.append(
            f"the trips add up to {format_number(total)}, not {format_number(result.total)}"
        )
    checks = [
        *_deliveries(problem, result),
        _check(
            "lengths",
            wrong,
            f"recomputed, the lengths agree and add up to {format_number(round(total, 2))}",
        ),
        _fleet(problem, result),
    ]
    if problem.max_distance or problem.max_duration:
        checks.append(_limits(problem, result, lengths))
    return tuple(checks)


def is_sound(checks: Iterable[Check]) -> bool:
    """Say whether all checks pass, but for the fleet.

    A short fleet is the method's doing. Any other failure is an engine's.
    """
    return all(check.passed or check.name == FLEET for check in checks)


def shortfall(trucks: Iterable[Truck], loads: Iterable[float]) -> int:
    """Count the loads that find no truck of their own, however the trucks are handed out."""
    waiting = sorted(loads)
    for truck in sorted(trucks, key=lambda truck: truck.capacity):
        fitting = sum(fits(load, truck.capacity) for load in waiting)
        del waiting[: fitting if truck.count is None else min(fitting, max(int(truck.count), 0))]
    return len(waiting)


def fits(amount: float, limit: float) -> bool:
    """Say whether an amount is within a limit, allowing for a sum's last-bit error."""
    return amount <= limit * (1 + 1e-10)


def _adds_up(parts: list[float], given: float, printing: float) -> bool:
    """Say whether parts add up to a given figure, within its `printing` error.

    Whole numbers add up exactly. Fractions may carry the error of a hundred 32-bit sums.
    """
    total, size = math.fsum(parts), math.fsum(map(abs, parts))
    exact = size < 2**24 and not any(part % 1 for part in parts)
    return abs(total - given) <= printing + (0 if exact else 1e-4 * size)


def _check(name: str, wrong: list[str], right: str) -> Check:
    return Check(name, not wrong, "; ".join(wrong[:5]) or right)


def legs_of(problem: Problem, terminal: int, points: tuple[int, ...]) -> list[float]:
    """Return the length of each leg of a round trip, in order."""
    out, back = problem.terminal_distances[terminal - 1], problem.ways_back[terminal - 1]
    between = [float(problem.between(a - 1, b - 1)) for a, b in pairwise(points)]
    return [float(out[points[0] - 1]), *between, float(back[points[-1] - 1])]


def _deliveries(problem: Problem, result: Result) -> tuple[Check, Check]:
    """Check the points and the loads. A large demand may come in full loads and a rest."""
    left = dict(enumerate(problem.demands.tolist(), 1))
    largest = next((t for t in problem.trucks if t.count != 0), problem.trucks[-1]).capacity
    trips = []
    for trip in result.trips:
        point = trip.points[0]
        if (
            trip.points == (point,)
            and trip.load == largest
            and not fits(left[point] - largest, largest * 1e-11)
        ):
            left[point] -= largest
        else:
            trips.append(trip)
    visits = Counter(point for trip in trips for point in trip.points)
    missed = [
        f"point {at} is served {plural(visits[at], 'time')}" for at in left if visits[at] != 1
    ]
    wrong = [
        f"the trip from point {trip.points[0]} carries {format_number(math.fsum(parts))}, not "
        f"{format_number(trip.load)}"
        for trip in trips
        if not _adds_up(parts := [left[point] for point in trip.points], trip.load, 1e-6)
    ]
    split = ", after its full loads" if len(trips) < len(result.trips) else ""
    return (
        _check("points", missed, f"every point is served once{split}"),
        _check("loads", wrong, "recomputed from the demands, the loads agree"),
    )


def _fleet(problem: Problem, result: Result) -> Check:
    """Check that each trip can have a truck, and that each terminal has the vehicles."""
    trips = plural(len(result.trips), "trip")
    short = shortfall(problem.trucks, [trip.load for trip in result.trips])
    wrong = [f"of {trips}, {short} cannot be given a truck"] if short else []
    sent = Counter(trip.terminal for trip in result.trips)
    wrong += [
        f"terminal {terminal} has {plural(limit, 'vehicle')} for {plural(sent[terminal], 'trip')}"
        for terminal, limit in enumerate(problem.terminal_vehicles or (), 1)
        if sent[terminal] > limit
    ]
    # Only the solver's own rules count extra trips, and promise each trip a truck.
    is_1970 = result.extra_trips is None
    largest = max((truck.capacity for truck in problem.trucks if truck.count != 0), default=0)
    can_be_carried = all(fits(trip.load, largest * (1 + 1e-6)) for trip in result.trips)
    if short and len(wrong) == 1 and is_1970 and can_be_carried:
        message = second_trips(problem.trucks, len(result.trips), short)
        return Check(FLEET, False, message, documented=True)
    return _check(FLEET, wrong, f"the fleet is enough for {trips}")


def second_trips(trucks: Sequence[Truck], trips: int, short: int) -> str:
    """Say in words that `short` of the trips need a truck that has been out already."""
    fleet = sum(int(truck.count or 0) for truck in trucks)
    if any(truck.count is None for truck in trucks) or trips - short != fleet:
        cause = f"{_counted(trips, 'trip')} with too few large trucks"
    else:
        cause = f"{_counted(trips, 'trip')} for {_counted(fleet, 'truck')}"
    if short == 1:
        return f"{cause}, so one truck goes out twice"
    return f"{cause}, so {_counted(short, 'trip')} are made by a truck that goes out again"


def _counted(count: int, noun: str) -> str:
    number = _NUMBER_WORDS[count] if count < len(_NUMBER_WORDS) else count
    return f"{number} {noun_for(count, noun)}"


def _limits(problem: Problem, result: Result, lengths: list[float]) -> Check:
    """Check each trip against the limits on length and duration."""
    service = problem.service_times
    wrong = []
    for trip, length in zip(result.trips, lengths, strict=True):
        duration = length + (0 if service is None else sum(service[at - 1] for at in trip.points))
        for amount, limit in ((length, problem.max_distance), (duration, problem.max_duration)):
            if limit and not fits(amount, limit):
                wrong.append(f"the trip from point {trip.points[0]} takes {format_number(amount)}")
    return _check("limits", wrong, "every trip is within the route-length limit")
