"""The three reports: a 1970 run, a solved problem, and the reproduction."""

from collections.abc import Sequence
from typing import Any

from hering.decks import thesis
from hering.decks.problem import Deck, Problem
from hering.decks.result import Result
from hering.harness.running import audit
from hering.harness.running import check
from hering.harness.running import printer
from hering.harness.running import trace
from hering.harness.running.engines import Options
from hering.harness.render import plans
from hering.harness.render import charts
from hering.harness.render.drawing import render
from hering.harness.render import tables
from hering.harness.thesis import timings
from hering.harness.thesis.disagreements import disagreements
from hering.harness.thesis.reproduce import Reproduction


def _plan(problem: Problem, result: Result) -> dict[str, Any]:
    return {
        "problem": problem,
        "result": result,
        "size": plans.size_of(problem),
        "map": charts.route_map(problem, result),
        "true_map": charts.has_true_map(problem),
        "colours": charts.COLOURS,
    }


def of_runs(ran: Sequence[tuple[Deck, Result]], options: Options) -> str:
    runs = []
    for deck, result in ran:
        checked = check.check(deck, result, options)
        runs.append(
            _plan(deck.problem, checked.result)
            | {
                "deck": deck,
                "checks": checked.checks,
                "alternatives": options.alternatives_for(deck),
                "arithmetic": checked.arithmetic,
                "sheets": printer.listing(checked.result.records).split("\f"),
                "iterations": trace.trace(deck, options).iterations,
            }
        )
    return render("run.html", runs=runs, options=options)


def of_solutions(solved: Sequence[tuple[Problem, Result]], rules: str) -> str:
    runs = [
        _plan(problem, result)
        | {"checks": audit.audit(problem, result), "verdict": plans.verdict(result)}
        for problem, result in solved
    ]
    return render("solve.html", runs=runs, rules=rules)


def of_reproduction(done: Reproduction) -> str:
    times = timings.measure(done.engines)
    numbers = dict.fromkeys(cell.problem[1:] for cell in done.cells)
    return render(
        "reproduce.html",
        done=done,
        text=tables,
        tables=[(table, charts.histogram(table)) for table in tables.tables(done)],
        disagreements=disagreements(done),
        matrices=[(n, thesis.counts(f"M{n}"), charts.provenance(n)) for n in numbers],
        provenance=thesis.PROVENANCE,
        colours=charts.PROVENANCE,
        validation=thesis.data("validation")["maps"],
        times=times,
        times_chart=charts.run_times(times),
    )
