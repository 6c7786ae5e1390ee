"""The thesis's open question: does a deeper look-ahead stop losing to none?"""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import numpy as np

import hering
from hering import read_problem
from hering.decks import catalog
from hering.decks.problem import Problem
from hering.harness.bench import exact, instances, markdown, other_solvers
from hering.harness.compare.random import generate
from hering.harness.system import parallel, progress

# Decisions and alternatives. Three alternatives is the thesis's own proposal.
DEPTHS: tuple[tuple[int | str, int], ...] = (
    (1, 1),
    (2, 3),
    (3, 3),
    (6, 3),
    ("all", 3),
    ("all", 10),
)
TIME_LIMIT = 60
ITERATIONS = 2_000

# A problem, and its optimal or best known total if there is one.
Case = tuple[Problem, float | None]


class Run(NamedTuple):
    """One search's total and time."""

    total: float | None
    seconds: float
    finished: bool = True


def _thesis(names: list[str], index: int) -> Case:
    problem = read_problem(catalog.path(names[index]))
    return problem, exact.optimum(problem) if problem.points == 10 else None


def _public(paths: list[Path], index: int) -> Case:
    return read_problem(paths[index]), instances.best_known(paths[index])


def _random(index: int) -> Case:
    random = np.random.default_rng([1970, index])
    points, terminals = int(random.integers(10, 51)), int(random.integers(1, 6))
    problem = generate.random_problem(random, points, terminals, "map")
    return problem, exact.optimum(problem) if points == 10 else None


def _runs(case: Callable[[int], Case], index: int) -> tuple[float, list[Run]]:
    """Return a problem's best total, and its runs: one at each depth, then PyVRP's."""
    problem, best = case(index)
    runs = []
    for decisions, alternatives in DEPTHS:
        start = time.perf_counter()
        result = hering.solve(
            problem,
            decisions=decisions,
            alternatives=alternatives,
            time_limit=TIME_LIMIT,
            repair=False,
        )
        # The search's own total. The result may be the plain plan, on which `solve` falls back.
        search = (result.tried or ())[0]
        runs.append(Run(search.total, time.perf_counter() - start, search.finished))
    start = time.perf_counter()
    runs.append(Run(other_solvers.pyvrp_total(problem, ITERATIONS), time.perf_counter() - start))
    return best or min(run.total for run in runs if run.total), runs


def _table(title: str, case: Callable[[int], Case], count: int) -> None:
    """Run a set of problems, and print how each depth does on them."""
    outcomes = []
    with progress.bar(count, title, "problems") as bar:
        for outcome in parallel.in_parallel(partial(_runs, case), range(count), 1):
            outcomes.append(outcome)
            bar.update()
    rows = []
    for at, name in enumerate([*(f"{d}, {a}" for d, a in DEPTHS), "PyVRP"]):
        totals = [
            (total, best, runs[0].total or 0)
            for best, runs in outcomes
            if (total := runs[at].total)
        ]
        cut = sum(not runs[at].finished for _, runs in outcomes)
        notes = [f"{cut} stopped at {TIME_LIMIT} s"] if cut else []
        if len(totals) < count:
            notes.append(f"{count - len(totals)} without a usable plan")
        rows.append(
            [
                name,
                f"{mean(total / best - 1 for total, best, _ in totals):.2%}" if totals else "",
                sum(total > plain + 1e-6 for total, _, plain in totals),
                sum(total < plain - 1e-6 for total, _, plain in totals),
                f"{1000 * mean(runs[at].seconds for _, runs in outcomes):,.1f} ms",
                "; ".join(notes),
            ]
        )
    head = [
        "Decisions, alternatives",
        "Mean gap",
        "Loses to none",
        "Beats none",
        "Mean time",
        "Note",
    ]
    markdown.show(f"{title} ({count:,})", head, rows)


def report(folder: Path, random: int) -> None:
    """Print a table for each of the four sets of problems."""
    paths = instances.paths(folder)
    small = [name for name in catalog.PROBLEMS if name[1:3] == "10"]
    large = [name for name in catalog.PROBLEMS if name not in small]
    _table("The thesis's ten-point problems", partial(_thesis, small), len(small))
    _table("The thesis's larger problems", partial(_thesis, large), len(large))
    _table("Public instances", partial(_public, paths), len(paths))
    _table("Random problems", _random, random)
