"""The OR-Library's files of Christofides, Mingozzi and Toth: one depot, and no words."""

from itertools import islice

import numpy as np

from hering.decks import limits
from hering.decks.errors import InputError
from hering.decks.problem import Problem, Truck
from hering.harness.formats import numbers

_NO_LIMIT = 999_999


def matches(text: str) -> bool:
    """Say whether text starts with lines of four, two and three numbers."""
    return [len(words) for _, words in islice(numbers.rows(text), 3)] == [4, 2, 3]


def parse(name: str, text: str, rounding: str) -> Problem:
    """Read an OR-Library file."""
    rows = numbers.lines(name, text)
    wanted = ("customers, capacity, longest route and drop time", "the depot's x and y")
    for at, (line, values) in enumerate(rows):
        if len(values) != (4, 2, 3)[min(at, 2)]:
            what = wanted[at] if at < 2 else "a customer's x, y and demand"
            raise InputError(f"{name}: line {line}: expected {what}.")
    if len(rows) < 3:
        raise InputError(f"{name}: an OR-Library file starts with {wanted[0]}, then the places.")
    first, (count, capacity, longest, drop) = rows[0]
    limits.require_size(name, points := numbers.whole(f"{name}: line {first}", count), 1)
    if len(rows) - 2 != points:
        raise InputError(
            f"{name}: line {first} calls for {points} customers, but there are {len(rows) - 2}."
        )
    customers = np.array([values for _, values in rows[2:]])
    return Problem.from_coordinates(
        customers[:, :2],
        [rows[1][1]],
        rounding,
        name=name,
        demands=customers[:, 2],
        trucks=(Truck(capacity),),
        max_duration=longest if 0 < longest < _NO_LIMIT else None,
        service_times=[drop] * points if drop else None,
    )
