"""What the thesis's pages fix of its mileage charts. No published total is read here."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np

from hering.decks import thesis
from hering.decks.errors import HeringError
from hering.decks.problem import Floats

Pair = tuple[str, str]  # two places, in order of their names


class Reading(NamedTuple):
    """One printing of a distance, with its line in the scan."""

    miles: int
    line: int
    problem: str


class Sum(NamedTuple):
    """Legs whose distances are lost, and what a printed route's length leaves for them."""

    legs: tuple[Pair, ...]
    miles: float


def pair(a: str, b: str) -> Pair:
    """Return two places in the order that keys use."""
    return (a, b) if a < b else (b, a)


def _printed(problem: dict[str, Any]) -> Iterator[tuple[Pair, int, int]]:
    """Yield each distance that a problem's pages print: its pair, its miles and its line."""
    places, terminals = problem["places"], problem["terminal_places"]
    for place, row in zip(places, problem["table"], strict=True):
        for terminal, miles in zip(terminals, row["terminals"], strict=True):
            yield pair(place, terminal), miles, row["line"]
    for row in problem["matrix"]:
        place = places[row["point"] - 1]
        if "nearest" in row:
            yield pair(place, terminals[row["terminal"] - 1]), row["nearest"], row["line"]
        for other, miles in zip(places[row["first"] - 1 :], row["miles"], strict=False):
            yield pair(place, other), miles, row["line"]


def incidence(sums: list[Sum], legs: list[Pair]) -> Floats:
    """Return a matrix with a row for each sum, and a 1 for each of its legs."""
    column = {leg: at for at, leg in enumerate(legs)}
    matrix = np.zeros((len(sums), len(legs)))
    for row, total in zip(matrix, sums, strict=True):
        row[[column[leg] for leg in total.legs]] = 1
    return matrix


def fitted(miles: Floats, spread: Floats, matrix: Floats, totals: Floats) -> Floats:
    """Return the nearest values that add up to the totals.

    The less sure a value, the more it moves.
    """
    step = np.linalg.lstsq(matrix * spread, totals - matrix @ miles, rcond=1e-10)[0]
    return np.asarray(miles + spread * step)


class Chart:
    """All the printed distances, and those that follow from printed route lengths."""

    def __init__(self) -> None:
        self.readings: dict[Pair, list[Reading]] = defaultdict(list)
        for number, problem in thesis.problems().items():
            for leg, miles, line in _printed(problem):
                self.readings[leg].append(Reading(miles, line, number))
        self.readings = dict(self.readings)
        self._decided = {pair(*d["places"]): d for d in thesis.data("disputes")["disputes"]}
        self._mended = {pair(*d["places"]): d["miles"] for d in thesis.data("disputes")["mended"]}
        for leg, readings in self.readings.items():
            if len({reading.miles for reading in readings}) > 1 and leg not in self._decided:
                raise HeringError(f"The readings of {leg} disagree, and no decision is recorded.")
        self.confirmed = 0  # printed routes whose legs are all printed, and add up
        self.solved: dict[Pair, int] = {}
        self.sums = self._solve(sorted(set(self._route_sums())))
        needed = (
            pair(*two) for p in thesis.problems().values() for two in combinations(p["places"], 2)
        )
        self.lost = sorted(set(needed) - set(self.readings) - set(self.solved))

    def known(self, leg: Pair, number: str = "") -> tuple[int, str] | None:
        """Return a distance and its provenance letter, for one problem or for the whole chart."""
        if leg in self._mended:
            return int(self._mended[leg]), "m"
        if readings := self.readings.get(leg):
            miles = readings[0].miles
            if decision := self._decided.get(leg):
                miles = decision["by_problem"].get(number, decision["miles"])
            is_printed_here = any(
                reading.problem == number and reading.miles == miles for reading in readings
            )
            return miles, "p" if is_printed_here else "c"
        if leg in self.solved:
            return (self.solved[leg], "r")
        return None

    def _route_sums(self) -> Iterator[Sum]:
        """Yield what each printed route leaves for its lost legs.

        A route without any is checked.
        """
        for number, problem in thesis.problems().items():
            for name, best in problem["best"].items():
                for route in best["routes"] + best.get("further_routes", []):
                    at = problem["single_terminal"] if name[0] == "S" else route["terminal"]
                    terminal = problem["terminal_places"][at - 1]
                    stops = [problem["places"][point - 1] for point in route["points"]]
                    legs = [pair(*leg) for leg in pairwise([terminal, *stops, terminal])]
                    known_legs = {leg: cell[0] for leg in legs if (cell := self.known(leg, number))}
                    left = route["distance"] - sum(known_legs.get(leg, 0) for leg in legs)
                    if lost := sorted(set(legs) - set(known_legs)):
                        yield Sum(tuple(lost), left)
                    elif left:
                        raise HeringError(f"The route at line {route['line']} is {left} miles out.")
                    else:
                        self.confirmed += 1

    def _solve(self, sums: list[Sum]) -> list[Sum]:
        """Note each leg that the sums fix, singly or together. Gives the sums that remain."""
        legs = sorted({leg for total in sums for leg in total.legs})
        matrix, totals = incidence(sums, legs), np.array([total.miles for total in sums])
        inverse = np.linalg.pinv(matrix, 1e-10)
        miles = inverse @ totals
        if not np.allclose(matrix @ miles, totals):
            raise HeringError("The printed route lengths contradict each other.")
        fixed = np.isclose(np.diag(inverse @ matrix), 1)
        self.solved = {legs[at]: round(miles[at]) for at in np.flatnonzero(fixed).tolist()}
        rest = {
            Sum(
                tuple(leg for leg in total.legs if leg not in self.solved),
                total.miles - sum(self.solved.get(leg, 0) for leg in total.legs),
            )
            for total in sums
        }
        return sorted(total for total in rest if total.legs)


@cache
def chart() -> Chart:
    """Return the chart, which is built once."""
    return Chart()


def map_of(place: str) -> str:
    """Return the map that a place is on.

    The thesis drew two problems from state maps, and one from Tillman's paper.
    """
    return {"25-3": "Kansas", "25-4": "Oklahoma", "10-1": "Tillman"}.get(place[:4], "national")
