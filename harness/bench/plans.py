"""Whether plans keep to their fleets, and how short PyVRP makes them."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean

import hering
from hering.decks import catalog, thesis
from hering.decks.problem import Problem
from hering.decks.result import Result
from hering.harness.bench import exact, instances, markdown, other_solvers, random_fleets
from hering.harness.running import audit
from hering.harness.system import parallel

SECONDS = 10
MOST_POINTS = 250
_FLEETS: dict[str, Callable[[int], Problem]] = {
    "Random mixed fleets, filled to 88%": partial(random_fleets.filled_fleet, share=0.88),
    "Random mixed fleets, filled to 98%": partial(random_fleets.filled_fleet, share=0.98),
    "Up to 20 customers, in trucks filled to 90 to 100%": random_fleets.tight_fleet,
}


def _passes(problem: Problem, result: Result) -> bool:
    return all(check.passed for check in audit.audit(problem, result))


def _fits(make: Callable[[int], Problem], index: int) -> tuple[bool, bool]:
    problem = make(index)
    before, after = (_passes(problem, hering.solve(problem, repair=r)) for r in (False, True))
    return before, after


def _within_limits(paths: list[Path], random: int) -> None:
    """Print how many plans keep to their fleets, with and without repair."""
    rows, slowest = [], 0.0
    for path in paths:
        problem, start = hering.read_problem(path), time.perf_counter()
        after = hering.solve(problem)
        slowest = max(slowest, time.perf_counter() - start)
        rows.append(
            (_passes(problem, hering.solve(problem, repair=False)), _passes(problem, after))
        )
    sets = {"Cordeau's instances": rows}
    for name, make in _FLEETS.items():
        sets[name] = list(parallel.in_parallel(partial(_fits, make), range(random)))
    markdown.show(
        "Plans within all limits, with no options",
        ["Problems", "Tried", "Savings alone", "With repair"],
        [
            [name, len(outcomes), *map(sum, zip(*outcomes, strict=True))]
            for name, outcomes in sets.items()
        ],
    )
    print(f"The slowest of Cordeau's instances takes {slowest:.1f} s.\n")


def _improved(paths: list[Path], index: int) -> list[float | None]:
    """Return the gaps to the published total: ours, ours improved, and PyVRP's alone."""
    problem, best = hering.read_problem(paths[index]), instances.best_known(paths[index])
    start = time.perf_counter()
    result = hering.solve(problem, improve=SECONDS, seed=1)
    alone = other_solvers.pyvrp_alone(problem, time.perf_counter() - start)
    totals = hering.solve(problem).total, result.total if _passes(problem, result) else None, alone
    return [total and total / best - 1 for total in totals]


def _optimum(names: list[str], index: int) -> bool:
    problem = hering.read_problem(catalog.path(names[index]))
    result = hering.solve(problem, improve=2)
    return _passes(problem, result) and result.total == exact.optimum(
        problem, endless_smallest=False
    )


def report(folder: Path, random: int) -> None:
    """Print the tables on fleets and on PyVRP."""
    paths = [path for path in instances.paths(folder) if path.parent.name == "cordeau"]
    _within_limits(paths, random)
    paths = [path for path in paths if hering.read_problem(path).points <= MOST_POINTS]
    gaps = zip(*parallel.in_parallel(partial(_improved, paths), range(len(paths)), 1), strict=True)
    rows = []
    for name, method_gaps in zip(
        ("`solve`", f"`solve --improve {SECONDS}`", "PyVRP alone, in the same time"),
        gaps,
        strict=False,
    ):
        usable = [gap for gap in method_gaps if gap is not None] or [float("nan")]
        rows.append(
            [
                name,
                len(method_gaps) - method_gaps.count(None),
                f"{mean(usable):.2%}",
                f"{max(usable):.2%}",
            ]
        )
    title = f"Cordeau's {len(paths)} instances of up to {MOST_POINTS} points"
    markdown.show(title, ["Method", "Within all limits", "Mean gap", "Largest gap"], rows)
    names = list(filter(thesis.is_recovered, catalog.PROBLEMS))
    optimal = sum(parallel.in_parallel(partial(_optimum, names), range(len(names)), 1))
    print(f"`--improve 2` finds the optimum for {optimal} of {len(names)} recovered problems.")
