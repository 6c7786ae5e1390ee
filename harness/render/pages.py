"""The HTML reports, and a result in a notebook."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from hering.decks import thesis
from hering.decks.problem import Problem
from hering.decks.result import OUTSIDE_LIMITS, Result
from hering.harness.formats import solutions
from hering.harness.render import paper, plans
from hering.harness.render.templating import render

if TYPE_CHECKING:
    from hering.harness.running.check import Checked
    from hering.harness.running.trace import Iteration, Trace
    from hering.harness.thesis.reproduce.results import Reproduction


_REASONS = {
    "inner point": "a point is no longer at an end of its route",
    "same route": "it would close a route into a ring",
    "other terminal": "a point is routed from another terminal",
    "no truck": "no free truck carries both loads",
    "look-ahead": "allowed, but it leads to a smaller sum",
    "stale saving": "a 1970 fault: its saving was not refreshed",
    "zero saving": "a 1970 fault: its saving passed through zero, and was lost",
}


def _plan(
    problem: Problem, result: Result, steps: Sequence["Iteration"] | None = None
) -> dict[str, Any]:
    """Return what the templates need to show one plan."""
    from hering.harness.render.maps import Map

    return {
        "problem": problem,
        "result": result,
        "title": problem.title or problem.name,
        "size": plans.size_of(problem),
        "map": Map(problem, result, steps),
        "iterations": steps,
    }


def _stepped(template: str, **values: Any) -> str:
    from hering.harness.render.traces import by_reason

    return render(template, by_reason=by_reason, REASONS=_REASONS, **values)


def of_runs(checked: Sequence["Checked"]) -> str:
    """Return the page of `hering run`. Each check must hold its trace."""
    traced = [(each, each.trace) for each in checked if each.trace]
    runs = [
        _plan(each.problem, each.result, trace.iterations)
        | {
            "deck": each.deck,
            "withheld": trace.withheld,
            "checks": each.audit,
            "alternatives": trace.options.alternatives_for(each.deck),
            "arithmetic": each.arithmetic,
            "sheets": paper.listing(each.result.records).split("\f"),
            "columns": max(map(len, each.result.records)),
        }
        for each, trace in traced
    ]
    return _stepped("run.html", runs=runs, options=traced[0][1].options)


def of_contrasts(traces: Sequence["Trace"]) -> str:
    """Return the page of `hering trace`. Each trace must hold its contrast."""
    pairs = [
        {
            "deck": plain.given,
            "runs": [
                _plan(run.given.problem, run.result, run.iterations) | {"withheld": run.withheld}
                for run in (plain, ahead)
            ],
            "options": ahead.options,
            "alternatives": ahead.options.alternatives_for(ahead.given),
            "parting": parting,
            "won": won,
        }
        for plain, ahead, parting, won in filter(None, (each.contrast for each in traces))
    ]
    return _stepped("trace.html", pairs=pairs)


def of_solutions(solved: Sequence[tuple[Problem, Result]], rules: str) -> str:
    """Return the page of `hering solve`. Each result must hold its audit."""
    runs = [
        {
            **_plan(problem, result),
            "checks": result.audit,
            "verdict": plans.verdict(result),
            "amounts": solutions.deliveries(problem, result),
            "beyond_limits": [each for each in result.warnings if each.code in OUTSIDE_LIMITS],
        }
        for problem, result in solved
    ]
    return render("solve.html", runs=runs, rules=rules)


def in_notebook(problem: Problem, result: Result) -> str:
    """Return a plan's map and table as a fragment of HTML."""
    return render("notebook.html", run=_plan(problem, result))


def of_reproduction(done: "Reproduction") -> str:
    """Return the page of `hering reproduce`."""
    from hering.harness.render import charts, summaries, sweeps, tables

    numbers = dict.fromkeys(cell.problem[1:] for cell in done.cells)
    return render(
        "reproduce.html",
        done=done,
        text=tables,
        tables=[(table, charts.histogram(table)) for table in tables.tables(done)],
        summaries=summaries,
        matrices=[(n, thesis.counts(f"M{n}"), charts.provenance(n)) for n in numbers],
        provenance=thesis.PROVENANCE,
        colours=charts.PROVENANCE,
        validation=thesis.data("validation")["maps"],
        sweeps=sweeps,
        swept=[
            (runs, charts.totals(runs)) for runs in sweeps.by_problem(done.sweep or ()).values()
        ],
        groups=[(group, charts.work(group)) for group in sweeps.groups(done.sweep or ())],
        times=done.timings,
        times_chart=charts.run_times(done.timings),
    )
