"""Moving a map's estimates until its printed solutions come out. No published total is read.

A run is followed until it first leaves its printed solution. Of the remedies for that slip, the
cheapest joins the conditions on the estimates, and all runs are tried again.
"""

from dataclasses import replace
from heapq import heappop, heappush
from itertools import count

import numpy as np

from hering.decks import catalog
from hering.decks.problem import Floats, Indices, Problem
from hering.harness.thesis import mileage_chart, printed_solutions
from hering.harness.thesis.mileage_chart import Pair
from hering.harness.thesis.printed_solutions import Solution
from hering.harness.thesis.rebuild import assembly, conditions
from hering.harness.thesis.rebuild.conditions import Remedy
from hering.harness.thesis.rebuild.linear_program import Row, Shifter, Shifts, Triangles

# A lost distance's estimate, and its spread.
Estimates = dict[Pair, tuple[int, float]]

_MOST_TRIALS = 200  # sets of estimates, for one solution
_STEPS_BACK = 8


class Fit:
    """Moves one map's estimates until its printed solutions come out."""

    def __init__(self, name: str, estimates: Estimates) -> None:
        self._legs = sorted(leg for leg in estimates if mileage_chart.map_of(leg[0]) == name)
        index = {leg: at for at, leg in enumerate(self._legs)}
        self._miles, spreads = np.array([estimates[leg] for leg in self._legs]).T
        lost = {leg: miles for leg, (miles, _) in estimates.items()}
        self._problems: dict[str, Problem] = {}
        self._cells: dict[str, Indices] = {}  # each pair of points' estimate, or -1
        for problem_name in catalog.PROBLEMS:
            rows = assembly.legs(problem_name[1:])[0]
            cells = np.full((len(rows),) * 2, -1)
            for at, row in enumerate(rows):
                cells[at, :at] = cells[:at, at] = [index.get(leg, -1) for leg in row]
            if cells.max() >= 0:
                self._problems[problem_name], self._cells[problem_name] = (
                    assembly.problem(problem_name, lost),
                    cells,
                )
        routes = [
            [index[leg] for leg in s.legs] for s in mileage_chart.chart().sums if s.legs[0] in index
        ]
        self._shifter = Shifter(self._miles, spreads, routes, self._triangles())
        self._solutions = [
            each for problem_name in self._problems for each in printed_solutions.of(problem_name)
        ]

    def _triangles(self) -> Triangles:
        """Return the triangles that no move may break further. Some are broken in print already."""
        by_problem = []
        for name, problem in self._problems.items():
            points, legs = problem.points, problem.terminal_distances
            miles = np.block(
                [[problem.matrix(), legs.T], [legs, np.full((len(legs),) * 2, np.nan)]]
            )
            cells = np.full(miles.shape, -1)
            cells[:points, :points] = self._cells[name]
            a, b, c = np.indices((len(miles),) * 3).reshape(3, -1)
            slack = miles[a, c] + miles[c, b] - miles[a, b]
            sides = np.stack([cells[a, b], cells[a, c], cells[c, b]], axis=1)
            real = (a < b) & (c != a) & (c != b) & ~np.isnan(slack)
            movable = sides.max(axis=1) >= 0
            by_problem.append(np.c_[sides, slack][real & movable])
        rows = np.unique(np.vstack(by_problem), axis=0)
        return Triangles(rows[:, :3].astype(np.intp), np.maximum(rows[:, 3], 0))

    def _slip(self, solution: Solution, shifts: Floats, back: int = 0) -> list[list[Row]] | None:
        problem, cells = self._problems[solution.problem], self._cells[solution.problem]
        shifted = replace(problem, distances=problem.matrix() + np.append(shifts, 0)[cells])
        if (remedies := conditions.at_first_slip(solution, shifted, back)) is None:
            return None
        return [rows for remedy in remedies if (rows := self._rows(remedy, cells, shifts))]

    def _rows(self, remedy: Remedy, cells: Indices, shifts: Floats) -> list[Row]:
        """Convert conditions to constraints. Return [] if one would change a printed distance."""
        rows = []
        for condition in remedy:
            by_cell = ((int(cells[a - 1, b - 1]), n) for (a, b), n in condition.factors.items())
            if factors := tuple((cell, n) for cell, n in by_cell if n and cell >= 0):
                rows.append(
                    Row(factors, condition.miles + round(sum(n * shifts[at] for at, n in factors)))
                )
            elif condition.miles > 0:
                return []
        return rows

    def _meet(self, wanted: list[Solution], rows: list[Row]) -> tuple[list[Row], Shifts] | None:
        """Search for constraints that give all these solutions, the cheapest first.

        At a dead end, the links before the slip change order.
        """
        waiting, seen, order = [(0.0, 0, rows)], set[bytes](), count(1)

        def offer(options: list[list[Row]]) -> bool:
            before = len(waiting)
            for option in options:
                if relaxed := self._shifter.least([*rows, *option], whole=False):
                    heappush(waiting, (relaxed.cost, next(order), [*rows, *option]))
            return len(waiting) > before

        while waiting and len(seen) < _MOST_TRIALS:
            rows = heappop(waiting)[2]
            if (shifts := self._shifter.least(rows)) is None or shifts.miles.tobytes() in seen:
                continue
            seen.add(shifts.miles.tobytes())
            for solution in reversed(wanted):
                if (options := self._slip(solution, shifts.miles)) is not None:
                    if not offer(options):
                        offer(self._slip(solution, shifts.miles, _STEPS_BACK) or [])
                    break
            else:
                return rows, shifts
        return None

    def run(self) -> dict[Pair, int]:
        """Return the fitted miles. A solution that conflicts with earlier ones is left out."""
        met: list[Solution] = []
        rows, shifts = list[Row](), Shifts(0.0, np.zeros(len(self._legs)))
        for solution in self._solutions:
            if fit := self._meet([*met, solution], rows):
                met.append(solution)
                rows, shifts = fit
        return dict(zip(self._legs, (self._miles + shifts.miles).astype(int).tolist(), strict=True))
