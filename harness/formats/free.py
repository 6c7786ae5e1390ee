"""A deck's numbers in a deck's order, but in any columns."""

import re
from itertools import islice

import numpy as np

from hering.decks import limits
from hering.decks.errors import InputError, format_number
from hering.decks.problem import Problem, Truck, symmetric
from hering.harness.formats import numbers

_MOST_SPARE = 10_000  # numbers that are counted beyond those wanted; a long table is tried here too
_TAKEN_FOR = (
    "The file was taken for a deck's numbers in free format. If it is a table of places, it needs "
    "a first line of headings, such as: name,x,y,demand"
)


def _wanted(points: float, terminals: float, sizes: float) -> float:
    return 4 + 2 * sizes + points * (points - 1) / 2 + terminals * points + points


def is_in_card_columns(text: str) -> bool:
    """Say whether the lines after the first hold a number in every six columns, as cards do."""
    lines = [line[:72].rstrip() for line in text[:10_000].strip().split("\n")[1:-1]]
    columns = [line[at : at + 6] for line in lines for at in range(0, len(line), 6)]
    return len(columns) > 4 and all(re.fullmatch(r" *\d*\.\d* *|(?=.{6}) +\d+", c) for c in columns)


def _counts(name: str, values: list[float], lines: list[int]) -> list[int]:
    """Return the first four numbers, which stand for the control card."""
    try:
        return [
            numbers.whole(f"{name}: line {line}, the {meaning}", value, least)
            for value, line, (meaning, least, _) in zip(values, lines, limits.CONTROL, strict=False)
        ]
    except InputError as error:
        raise InputError(f"{error}\n{_TAKEN_FOR}") from None


def parse(name: str, text: str) -> Problem:
    """Read a problem from free-format numbers."""
    values, lines = [], []
    for line, words in numbers.rows(text):
        values += [numbers.number(f"{name}: line {line}", word) for word in words]
        lines += [line] * len(words)
        if len(values) >= 4 and len(values) > _wanted(*values[:3]) + _MOST_SPARE:
            break
        if len(values) > _MOST_SPARE and _wanted(*values[:3]) > len(text):
            break
    if len(values) < 4:
        raise InputError(
            f"{name}: not a deck, a table, JSON or a benchmark file. "
            "Free-format numbers start with the points, terminals, truck sizes and alternatives."
        )
    points, terminals, sizes, alternatives = _counts(name, values, lines)
    limits.require_size(name, points, terminals)
    pairs = points * (points - 1) // 2
    wanted = int(_wanted(points, terminals, sizes))
    if len(values) != wanted:
        how_many = "far more" if len(values) > wanted + _MOST_SPARE else f"{len(values):,}"
        how_many = "far fewer" if len(values) > _MOST_SPARE and wanted > len(text) else how_many
        raise InputError(
            f"{name}: read as free-format numbers, line {lines[0]} calls for {wanted:,} of them, "
            f"but there are {how_many}. After its four come {sizes} truck counts, {sizes} "
            f"sizes, {pairs:,} distances, {terminals * points:,} terminal distances and {points} "
            f"demands. A comma separates numbers; it is no decimal mark.\n{_TAKEN_FOR}"
        )
    if (at := next((at for at, value in enumerate(values) if value < 0), None)) is not None:
        raise InputError(f"{name}: line {lines[at]}: {format_number(values[at])} is negative.")
    stream = iter(values[4:])

    def take(count: int) -> list[float]:
        return list(islice(stream, count))

    counts = [numbers.whole(f"{name}: line {lines[4]}, a truck count", n) for n in take(sizes)]
    *capacities, closing = take(sizes)
    if closing:
        raise InputError(
            f"{name}: line {lines[3 + 2 * sizes]}: the last truck size is "
            f"{format_number(closing)}: the closing zero truck is missing."
        )
    return Problem(
        name=name,
        trucks=tuple(map(Truck, capacities, counts)),
        distances=symmetric([take(at) for at in range(points)]),
        terminal_distances=np.reshape(take(terminals * points), (terminals, points)),
        demands=np.array(take(points)),
        alternatives=alternatives,
    )
