"""The HTML reports, and a result in a notebook."""

import base64
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from hering.decks import thesis
from hering.decks.problem import Problem
from hering.decks.result import Result
from hering.harness.render import paper, plans
from hering.harness.render.drawing import render

if TYPE_CHECKING:
    from hering.harness.running.report import Report
    from hering.harness.running.solving import Solved
    from hering.harness.thesis.reproduction import Reproduction
    from hering.harness.thesis.timings import Timing


def _plan(problem: Problem, result: Result) -> dict[str, Any]:
    from hering.harness.render import charts

    return {
        "problem": problem,
        "result": result,
        "size": plans.size_of(problem),
        "map": charts.route_map(problem, result),
        "true_map": charts.has_true_map(problem),
        "colours": charts.COLOURS,
    }


def of_runs(reports: Sequence["Report"]) -> str:
    runs = [
        _plan(checked.problem, checked.result)
        | {
            "deck": checked.deck,
            "checks": checked.audit,
            "alternatives": options.alternatives_for(checked.deck),
            "arithmetic": checked.arithmetic,
            "sheets": paper.listing(checked.result.records).split("\f"),
            "iterations": trace.iterations,
        }
        for _, _, options, checked, trace in reports
    ]
    return render("run.html", runs=runs, options=reports[0].options)


def of_solutions(solved: Sequence["Solved"]) -> str:
    runs = [
        _plan(each.problem, each.result)
        | {"checks": each.checks, "verdict": plans.verdict(each.result)}
        for each in solved
    ]
    return render("solve.html", runs=runs, rules=solved[0].rules)


def in_notebook(problem: Problem, result: Result) -> str:
    run = _plan(problem, result)
    drawn = base64.b64decode(run["map"].partition(",")[2]).decode()
    return render("notebook.html", run=run, map=drawn[drawn.index("<svg") :])


def of_reproduction(done: "Reproduction", times: Sequence["Timing"]) -> str:
    from hering.harness.render import charts, tables

    numbers = dict.fromkeys(cell.problem[1:] for cell in done.cells)
    return render(
        "reproduce.html",
        done=done,
        text=tables,
        tables=[(table, charts.histogram(table)) for table in tables.tables(done)],
        disagreements=done.disagreements,
        matrices=[(n, thesis.counts(f"M{n}"), charts.provenance(n)) for n in numbers],
        provenance=thesis.PROVENANCE,
        colours=charts.PROVENANCE,
        validation=thesis.data("validation")["maps"],
        times=times,
        times_chart=charts.run_times(times),
    )
