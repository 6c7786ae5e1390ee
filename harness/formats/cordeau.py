"""Cordeau's multi-depot files."""

from itertools import islice

import numpy as np

from hering.decks import limits
from hering.decks.errors import InputError
from hering.decks.problem import Problem, Truck
from hering.harness.formats import numbers

_REFUSED = {
    1: "visits over several days",
    3: "site-dependent vehicles",
    **dict.fromkeys(range(4, 8), "time windows"),
}


def matches(text: str) -> bool:
    """Say whether text starts as a Cordeau file does, and no deck can.

    That is three or four numbers, then two for each depot, then a row for a place.
    """
    head = [words for _, words in islice(numbers.rows(text), limits.MOST_TERMINALS + 2)]
    if len(head) < 3 or len(head[0]) not in (3, 4) or len(head[1]) != 2:
        return False
    place = next((words for words in head[1:] if len(words) != 2), [])
    return len(place) >= 5 and place[0] in ("0", "1")


def parse(name: str, text: str, rounding: str) -> Problem:
    """Read a multi-depot file of type 2."""
    rows = numbers.lines(name, text)
    if not rows or len(rows[0][1]) not in (3, 4):
        raise InputError(f"{name}: a Cordeau file starts with type, vehicles, customers, depots.")
    first, head = rows[0]
    head = [2, *head][-4:]  # early copies leave the type out
    kind, vehicles, points, terminals = (numbers.whole(f"{name}: line {first}", n) for n in head)
    if kind != 2:
        what = _REFUSED.get(kind, "no multi-depot problem")
        raise InputError(
            f"{name}: line {first}: type {kind} means {what}; only type 2 is supported."
        )
    limits.require_size(name, points, terminals)
    if len(rows) != (wanted := 1 + 2 * terminals + points) or not points or not terminals:
        raise InputError(
            f"{name}: line {first} calls for {points} customers and {terminals} depots, which "
            f"take {wanted} lines of numbers, but there are {len(rows)}."
        )
    depots, places = rows[1 : 1 + terminals], rows[1 + terminals :]
    for line, values in depots:
        if len(values) != 2 or values != depots[0][1]:
            raise InputError(
                f"{name}: line {line}: every depot needs the same two numbers, route duration and "
                "capacity. Limits that differ by depot are not supported."
            )
    for at, (line, values) in enumerate(places, 1):
        is_customer = at <= points
        if len(values) < (5 if is_customer else 3) or values[0] != at:
            needs = "x, y, service time and demand" if is_customer else "x and y"
            raise InputError(f"{name}: line {line}: expected the number {at}, then {needs}.")
        if len(values) > 6 and len(values) != 7 + values[6]:
            raise InputError(
                f"{name}: line {line}: {len(values)} numbers, where its seventh calls for "
                f"{7 + values[6]:g}. Time windows and decimal commas are not supported."
            )
    duration, capacity = depots[0][1]
    customers = np.array([values[1:5] for _, values in places[:points]])
    return Problem.from_coordinates(
        customers[:, :2],
        [values[1:3] for _, values in places[points:]],
        rounding,
        name=name,
        demands=customers[:, 3],
        service_times=customers[:, 2] if customers[:, 2].any() else None,
        trucks=(Truck(capacity, vehicles * terminals),),
        max_duration=duration or None,
        terminal_vehicles=(vehicles,) * terminals,
    )
