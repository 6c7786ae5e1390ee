"""Choosing a way to estimate, by hiding what is known and measuring the error."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hering.decks.problem import Floats
from hering.harness.thesis import mileage_chart
from hering.harness.thesis.rebuild.estimate import METHODS, Evidence

FOLDS = 5

# The test, the evidence that is left, and the hidden sums as (legs, miles).
Trial = tuple[str, Evidence, list[tuple[list[tuple[int, int]], float]]]


def evidence(name: str) -> tuple[list[str], Evidence]:
    """Return one map's places, and all that the thesis prints about them."""
    whole = mileage_chart.chart()
    legs = [leg for leg in (*whole.readings, *whole.solved) if mileage_chart.map_of(leg[0]) == name]
    places = sorted({place for leg in legs for place in leg})
    index = {place: at for at, place in enumerate(places)}
    known = np.where(np.eye(len(places)), 0, np.nan)
    for a, b in legs:
        cell = whole.known((a, b))
        assert cell is not None
        known[index[a], index[b]] = known[index[b], index[a]] = cell[0]
    sums = [
        ([(index[a], index[b]) for a, b in total.legs], total.miles)
        for total in whole.sums
        if total.legs[0][0] in index
    ]
    return places, Evidence(known, sums)


def trials(whole: Evidence) -> Iterator[Trial]:
    """Yield ways to hide known values: scattered cells, a group's cells, and route lengths.

    A state map knows hardly a cell between two points, so it has no groups to hide.
    """
    random = np.random.default_rng(1970)
    i, j = np.nonzero(np.tril(~np.isnan(whole.known), -1))
    # A place's cells go to the folds in turn, so that each place keeps most of them.
    degree = (~np.isnan(whole.known)).sum(axis=0)
    poorer = np.where(degree[i] < degree[j], i, j)
    fold = np.lexsort((random.random(len(i)), poorer)).argsort() % FOLDS
    hidings = [("scattered", fold == at) for at in range(FOLDS)]
    if len(i) > 10 * len(whole.known):
        group = random.permutation(len(whole.known)) % 3
        hidings += [("block", (group[i] == at) & (group[j] == at)) for at in range(3)]
    for test, hidden in hidings:
        known = whole.known.copy()
        known[i[hidden], j[hidden]] = known[j[hidden], i[hidden]] = np.nan
        cells = [([(a, b)], whole.known[a, b]) for a, b in zip(i[hidden], j[hidden], strict=True)]
        yield test, Evidence(known, whole.sums), cells
    yield "routes", Evidence(whole.known, []), whole.sums


def measure(trial: Trial) -> dict[str, Floats]:
    """Return, by method, each hidden value's truth, estimate and claimed spread."""
    _, left, hidden = trial
    by_method = {}
    for method, estimator in METHODS.items():
        miles, spread = estimator(left)
        by_method[method] = np.array(
            [
                (
                    truth,
                    sum(round(miles[leg]) for leg in legs),
                    np.linalg.norm([spread[leg] for leg in legs]),
                )
                for legs, truth in hidden
            ]
        )
    return by_method


def errors(table: Floats) -> dict[str, float]:
    """Sum up the errors in a table from `measure`."""
    percent = 100 * abs(table[:, 1] / table[:, 0] - 1)
    return {
        "hidden": len(table),
        "exact": int((percent == 0).sum()),
        "median_percent": round(float(np.median(percent)), 2),
        "mean_percent": round(float(percent.mean()), 2),
    }


def summary(measured: list[tuple[str, dict[str, Floats]]]) -> dict[str, Any]:
    """Return each method's errors, the method with the least, and that one's scatter."""
    tests = list(dict.fromkeys(test for test, _ in measured))

    def rows(method: str, test: str) -> Floats:
        return np.vstack([by_method[method] for name, by_method in measured if name == test])

    methods = {method: {test: errors(rows(method, test)) for test in tests} for method in METHODS}
    chosen = min(methods, key=lambda m: sum(test["mean_percent"] for test in methods[m].values()))
    # Scattered cells are the easy case, so they count only where there is no other.
    truth, miles, spread = np.vstack([rows(chosen, test) for test in tests[-2:]]).T
    scatter = np.quantile((truth - miles) / spread, np.linspace(0.005, 0.995, 100))
    return {
        "chosen": chosen,
        "methods": methods,
        "errors_in_spreads": (scatter.round(1) + 0.0).tolist(),
    }
