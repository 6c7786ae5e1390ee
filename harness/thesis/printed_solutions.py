"""The solutions that the thesis prints. No published total is read here."""

from itertools import pairwise
from typing import Any, NamedTuple

from hering.decks import thesis
from hering.decks.problem import Problem
from hering.decks.result import Result

Link = tuple[int, int]  # the lower point, then the higher


class Solution(NamedTuple):
    """The routes that the thesis prints for one problem."""

    problem: str
    # The run that the thesis credits with it. 1 and 1 is no look-ahead.
    decisions: int
    alternatives: int
    routes: list[dict[str, Any]]
    order: dict[int, Link]  # the links whose numbers survive, by number

    def terminals(self) -> dict[Link, int]:
        """Return the terminal of each link."""
        return {
            (min(leg), max(leg)): route["terminal"]
            for route in self.routes
            for leg in pairwise(route["points"])
        }

    def total(self, problem: Problem) -> float:
        """Return its total, with the one-point trips, which are not printed."""
        routed = {point for route in self.routes for point in route["points"]}
        nearest = problem.terminal_distances.min(axis=0).tolist()
        alone = sum(2 * miles for at, miles in enumerate(nearest, 1) if at not in routed)
        return float(sum(route["distance"] for route in self.routes) + alone)

    def shared(self, result: Result) -> int:
        """Count its routes that a run has too, with the same terminal, stops, length and load."""
        ran = {(r.terminal, r.points, r.distance, r.load) for r in result.routes}
        return sum(
            (r["terminal"], tuple(r["points"]), r["distance"], r["load"]) in ran
            for r in self.routes
        )


def of(name: str) -> list[Solution]:
    """Return the best solution, then any other, which is that of the run without look-ahead."""
    best = thesis.best(name)
    order = {row["number"]: tuple(row["points"]) for row in best.get("link_numbers", ())}
    solutions = [Solution(name, best["decisions"], best["alternatives"], best["routes"], order)]
    if further := best.get("further_routes"):
        solutions.append(Solution(name, 1, 1, further, {}))
    return solutions


def totals(name: str, problem: Problem) -> set[float]:
    """Return the totals of a problem's printed solutions, to which an estimated deck is fitted."""
    return {each.total(problem) for each in of(name)}
