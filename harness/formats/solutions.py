"""A plan for other programs to read: a CVRPLIB solution, or a spreadsheet of stops."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import accumulate, pairwise

from hering.decks.errors import format_number
from hering.decks.problem import Problem
from hering.decks.result import Result, Route, SingleTrip

_MONTH = (
    r"(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
    r"|oct(ober)?|nov(ember)?|dec(ember)?)\.?"
)
# What a spreadsheet would take for a formula, or turn into another number, a date or a truth value.
_FORMULA = re.compile(r"\s*+[-=+@]")
_NUMBER_OR_DATE = re.compile(
    r"[$(]?[.,]?\d[\d.,/:\s-]*+(e[-+]?\d++|%|\)|[ap]m?)?|true|false"
    rf"|(\d++[-/.\s]*+)?{_MONTH}[-/.,\s]*+\d[\d,/\s-]*+|\d++[-/.\s]*+{_MONTH}",
    re.IGNORECASE,
)
_SEPARATOR = re.compile(r'[",;\t\r\n|]')
_PLAIN_NUMBER = re.compile(r"0|[1-9]\d{0,10}")  # which it shows as it stands
# Where a list's separator is not the comma, a spreadsheet begins a new cell after one of these.
_BEFORE_A_FORMULA = re.compile(r"([;\t\r\n|][\s\"]*+)(?=[-=+@\uff0b\uff0d\uff1d\uff20])")


def sol(problem: Problem, result: Result) -> str:
    """Write a plan as a CVRPLIB solution.

    CVRPLIB counts nodes from 0, so with its usual first depot a point keeps its number.

    Nodes with numbers of their own keep those.
    """
    label = list(problem.nodes or range(2, problem.points + 2))
    if not problem.own_numbers:
        label = [node - 1 for node in label]
    driven = _by_vehicle(problem, result)
    lines = [
        " ".join(
            [f"Route #{at}:", *(str(label[point - 1]) for point in (trip.points if trip else ()))]
        )
        for at, (_, trip) in enumerate(driven, 1)
    ]
    if problem.terminals > 1:
        lines.append(f"Terminals {' '.join(str(terminal) for terminal, _ in driven)}")
    return "\n".join([*lines, f"Cost {result.total:.13g}"]) + "\n"


def _by_vehicle(problem: Problem, result: Result) -> list[tuple[int, Route | SingleTrip | None]]:
    """Order the trips so that route k is the file's vehicle k. Those without one come last."""
    vehicles = problem.vehicles or ()
    driven: list[tuple[int, Route | SingleTrip | None]] = [
        (home or 1, None) for _, home in vehicles
    ]
    for trip in result.trips:
        fitting = (
            at
            for at, (capacity, home) in enumerate(vehicles)
            if driven[at][1] is None
            and home in (None, trip.terminal)
            and capacity == (trip.truck or capacity)
        )
        at = next(fitting, len(driven))
        driven[at : at + 1] = [(trip.terminal, trip)]
    return driven


def deliveries(problem: Problem, result: Result) -> list[list[float]]:
    """Return what each trip delivers at each of its stops."""
    # Part of a large demand goes on trips of its own, and a route brings the rest.
    rest = problem.demands.tolist()
    for single in result.single_trips:
        rest[single.point - 1] -= single.load
    return [
        [round(rest[point - 1], 9) for point in trip.points] if trip.points[1:] else [trip.load]
        for trip in result.trips
    ]


def stops(problem: Problem, result: Result) -> str:
    """Write a plan as CSV, with a row for each stop.

    `load` is what the stop takes. `trip_distance` counts the way home too.
    """
    lines = [
        "trip,truck,terminal,order,point,name,load,load_so_far,distance_so_far,trip_distance\n"
    ]
    for number, (trip, loads) in enumerate(
        zip(result.trips, deliveries(problem, result), strict=True), 1
    ):
        at = [point - 1 for point in trip.points]
        legs = [
            problem.terminal_distances[trip.terminal - 1, at[0]],
            *(problem.between(*leg) for leg in pairwise(at)),
        ]
        visits = zip(
            trip.points,
            trip.names or trip.points,
            loads,
            accumulate(loads),
            accumulate(legs),
            strict=True,
        )
        for order, (point, name, *amounts) in enumerate(visits, 1):
            figures = [
                format_number(round(float(amount), 6)) for amount in (*amounts, trip.distance)
            ]
            truck, home = (
                format_number(trip.truck) if trip.truck else "",
                trip.terminal_name or trip.terminal,
            )
            lines.append(
                _line([number, truck, _as_text(home), order, point, _as_text(name), *figures])
            )
    return "".join(lines)


def _as_text(name: object) -> str:
    """Return a name with an apostrophe wherever a spreadsheet would not keep it as text."""
    text = _BEFORE_A_FORMULA.sub(r"\1'", str(name))
    # A spreadsheet takes a full-width equals sign for a plain one.
    plain = unicodedata.normalize("NFKC", text).strip()
    is_altered = _NUMBER_OR_DATE.fullmatch(plain) and not _PLAIN_NUMBER.fullmatch(text)
    return f"'{text}" if is_altered or _FORMULA.match(plain) else text


def _line(cells: Iterable[object]) -> str:
    """Return a row of CSV. A cell is quoted if a spreadsheet of any country may split it."""
    texts = (str(cell).replace('"', '""') for cell in cells)
    return ",".join(f'"{text}"' if _SEPARATOR.search(text) else text for text in texts) + "\n"
