"""Running every cell of the thesis's tables again. The published figures are only compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

from hering import legacy
from hering.decks import catalog, thesis
from hering.decks.problem import Deck
from hering.decks.result import Result, plain
from hering.harness.compare import campaign
from hering.harness.running import faults
from hering.harness.running import progress
from hering.harness.cards.reader import read_deck
from hering.harness.running.engines import Options, execute
from hering.harness.thesis import spread
from hering.port.extended import solver
from hering.port.extended.rules import OF_1970

SAMPLES = 20
Trip = tuple[int, tuple[int, ...]]


@dataclass(frozen=True)
class Cell:
    table: int
    problem: str
    decisions: int
    alternatives: int
    published: int
    computed: float
    deck: str
    engines: dict[str, float]  # each one's total
    mislabelled: bool  # its routes print other truck sizes than its truck table holds
    # On estimated decks only.
    follows_from_printed_routes: bool | None = None
    low: float | None = None
    high: float | None = None

    @property
    def exact(self) -> bool:
        return all(total == self.published for total in self.engines.values())

    @property
    def percent(self) -> float:
        return 100 * (self.computed / self.published - 1)


@dataclass(frozen=True)
class BestRoutes:
    """A printed best solution, beside the run that the thesis names for it."""

    problem: str
    deck: str
    decisions: int
    alternatives: int
    printed: int
    matched: int  # the same terminal, stops, length and load
    printed_total: float
    computed_total: float
    plain_matches: bool  # the run without look-ahead gives the printed routes
    mislabelled: bool  # the printed truck sizes are not those allocated


@dataclass(frozen=True)
class Reproduction:
    engines: tuple[str, ...]
    samples: int
    cells: tuple[Cell, ...]
    best_routes: tuple[BestRoutes, ...]

    def of(self, deck: str) -> list[Cell]:
        return [cell for cell in self.cells if cell.deck == deck]

    @property
    def missed(self) -> bool:
        """A recovered deck's total is wrong, or neither of its runs gives its printed routes."""
        routes = [best for best in self.best_routes if best.deck == "recovered"]
        return not all(cell.exact for cell in self.of("recovered")) or not all(
            best.matched == best.printed or best.plain_matches for best in routes
        )

    def summary(self) -> dict[str, Any]:
        recovered, estimated = self.of("recovered"), self.of("estimated")
        return {
            "recovered": {
                "cells": len(recovered),
                "exact": {
                    e: sum(c.engines[e] == c.published for c in recovered) for e in self.engines
                },
            },
            "estimated": {
                "cells": len(estimated),
                "equal": sum(cell.exact for cell in estimated),
                "equal_by_printed_routes": sum(
                    c.exact and bool(c.follows_from_printed_routes) for c in estimated
                ),
                "within_1_percent": sum(abs(cell.percent) <= 1 for cell in estimated),
                "published_within_range": sum(
                    (c.low or 0) <= c.published <= (c.high or 0) for c in estimated
                ),
            },
        }

    def to_dict(self) -> dict[str, Any]:
        return {**plain(self), "summary": self.summary()}


def reproduce(
    engine: str | None = None, names: Sequence[str] = catalog.PROBLEMS, samples: int = SAMPLES
) -> Reproduction:
    """By default on both engines, or on the port if the Fortran is not built."""
    engines = (engine,) if engine else ("legacy", "port") if legacy.available() else ("port",)
    cells, bests = [], []
    with progress.bar(len(names), "thesis problems", "problems") as bar:
        for own, best in campaign.in_parallel(
            partial(_problem, names, engines, samples), len(names), 1
        ):
            cells += own
            bests.append(best)
            bar.update()
    return Reproduction(engines, samples, tuple(cells), tuple(bests))


def _problem(
    names: Sequence[str], engines: tuple[str, ...], samples: int, index: int
) -> tuple[list[Cell], BestRoutes]:
    name = names[index]
    deck = read_deck(catalog.path(name))
    kind = "recovered" if thesis.is_recovered(name) else "estimated"
    variants = list(spread.varied(name, deck.problem, samples)) if kind == "estimated" else []
    cells, results = [], {}
    for row in (row for row in thesis.data("published") if row["problem"] == name):
        alternatives, decisions = row["alternatives"], max(row["decisions"], 2)
        runs = {e: execute(deck, Options(e, alternatives, decisions)) for e in engines}
        result = results[row["decisions"], alternatives] = runs[engines[0]]
        extra: dict[str, Any] = {"mislabelled": _is_mislabelled(deck, result)}
        if kind == "estimated":
            extra["follows_from_printed_routes"] = _follows(name, result)
        if variants:
            # The extended engine makes the Fortran's links, takes any fraction, and is faster.
            totals = [
                round(solver.solve(p, OF_1970, alternatives, decisions).total) for p in variants
            ]
            extra |= {
                "low": float(min(result.total, *totals)),
                "high": float(max(result.total, *totals)),
            }
        totals_by_engine = {engine: run.total for engine, run in runs.items()}
        cells.append(
            Cell(**row, computed=result.total, deck=kind, engines=totals_by_engine, **extra)
        )
    return cells, _best(name, kind, deck, results)


def _trip(terminal: int, points: Sequence[int]) -> Trip:
    return terminal, min(tuple(points), tuple(reversed(points)))


def _follows(name: str, result: Result) -> bool:
    """Every leg that is not printed lies on a printed route, whose length it was made to fit."""
    letters, problem = thesis.provenance(name), thesis.problems()[name[1:]]
    printed = {
        _trip(0, route["points"])
        for best in problem["best"].values()
        for route in best["routes"] + best.get("further_routes", [])
    }
    derived = {
        _trip(0, route.points)
        for route in result.routes
        if any(letters[max(leg) - 1][min(leg) - 1] in "re" for leg in pairwise(route.points))
    }
    return bool(derived) and derived <= printed


def _best(name: str, kind: str, deck: Deck, results: dict[tuple[int, int], Result]) -> BestRoutes:
    best = thesis.best(name)
    printed = {
        (_trip(r["terminal"], r["points"]), r["distance"], r["load"]) for r in best["routes"]
    }

    def shared(result: Result) -> int:
        return len(
            printed & {(_trip(r.terminal, r.points), r.distance, r.load) for r in result.routes}
        )

    result = results[best["decisions"], best["alternatives"]]
    routed = {point for route in best["routes"] for point in route["points"]}
    nearest = deck.problem.terminal_distances.min(axis=0)
    alone = sum(2 * miles for at, miles in enumerate(nearest.tolist(), 1) if at not in routed)
    labels = [route["truck"] for route in best["routes"]]
    too_many = any(labels.count(t.capacity) > (t.count or 0) for t in deck.problem.trucks[:-1])
    return BestRoutes(
        name,
        kind,
        best["decisions"],
        best["alternatives"],
        len(printed),
        shared(result),
        float(sum(route["distance"] for route in best["routes"]) + alone),
        result.total,
        shared(results[1, 1]) == len(printed),
        too_many or (shared(result) == len(printed) and _is_mislabelled(deck, result)),
    )


def _is_mislabelled(deck: Deck, result: Result) -> bool:
    return any(found.code == "truck-label" for found in faults.of_trucks(deck.problem, result))
