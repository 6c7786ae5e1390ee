"""Running every cell of the thesis's tables again. The published figures are only compared."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from hering import legacy
from hering.decks import arguments, catalog, thesis
from hering.decks.errors import InputError, printable
from hering.decks.problem import Deck
from hering.decks.result import Result
from hering.harness.cards.reader import bundled
from hering.harness.running import faults, parallel, progress
from hering.harness.running.engines import ENGINES, Options, execute
from hering.harness.thesis import spread
from hering.harness.thesis.disagreements import disagreements
from hering.harness.thesis.reproduction import BestRoutes, Cell, Reproduction
from hering.port.extended import solver
from hering.port.extended.rules import OF_1970

MOST_SAMPLES = 1_000
Trip = tuple[int, tuple[int, ...]]


def reproduce(
    problems: str | Iterable[str] | None,
    engine: str | None,
    arithmetic: str,
    samples: int,
    shown: bool = False,
) -> Reproduction:
    """By default on both engines, or on the port if the Fortran is not built."""
    names = _names(problems)
    arguments.choice("engine", engine, ENGINES, optional=True)
    arguments.whole("samples", samples, 0, optional=False)
    if samples > MOST_SAMPLES:
        raise InputError(f"samples is {samples}; the limit is {MOST_SAMPLES}.")
    Options(engine or "port", arithmetic=arithmetic)
    if engine == "legacy":
        legacy.common()  # fails here, not in each worker, if the Fortran is not built
    both = arithmetic == "ieee" and legacy.available()
    engines = (engine,) if engine else ("legacy", "port") if both else ("port",)
    cells, bests = [], []
    with progress.bar(len(names), "thesis problems", "problems", shown=shown) as bar:
        for own, best in parallel.in_parallel(
            partial(_problem, names, engines, arithmetic, samples), len(names), 1
        ):
            cells += own
            bests.append(best)
            bar.update()
    done = Reproduction(engines, samples, tuple(cells), tuple(bests), arithmetic)
    return replace(done, disagreements=tuple(disagreements(done)))


def _names(problems: str | Iterable[str] | None) -> list[str]:
    if problems is not None and not isinstance(problems, Iterable):
        arguments.refuse("problems", problems, "give names such as S10-2")
    wanted = set()
    for name in [problems] if isinstance(problems, str) else problems or ():
        if not isinstance(name, str):
            arguments.refuse("one of problems", name, "give names such as S10-2")
        if catalog.find(name) not in catalog.PROBLEMS:
            known = ", ".join(catalog.PROBLEMS)
            raise InputError(f"{printable(name)}: not one of the problems, {known}.")
        wanted.add(catalog.find(name))
    return [name for name in catalog.PROBLEMS if name in wanted or not wanted]


def _problem(
    names: Sequence[str], engines: tuple[str, ...], arithmetic: str, samples: int, index: int
) -> tuple[list[Cell], BestRoutes]:
    name = names[index]
    deck = bundled(name)
    kind = "recovered" if thesis.is_recovered(name) else "estimated"
    variants = list(spread.varied(name, deck.problem, samples)) if kind == "estimated" else []
    cells, results = [], {}
    for row in (row for row in thesis.data("published") if row["problem"] == name):
        alternatives, decisions = row["alternatives"], max(row["decisions"], 2)
        runs = {e: execute(deck, Options(e, alternatives, decisions, arithmetic)) for e in engines}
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
