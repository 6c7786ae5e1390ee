"""The thesis's whole experiment, and its claims."""

import json
from collections import Counter
from dataclasses import replace

import pytest
from support import ROOT

import hering
from hering.decks import thesis
from hering.harness.render import sweeps
from hering.harness.thesis.reproduce import claims


@pytest.fixture(scope="module")
def swept(fortran):
    return hering.reproduce(sweep=True, engine="legacy", samples=0)


def totals(runs, problem, decisions):
    return [run.total for run in runs if (run.problem, run.decisions) == (problem, decisions)]


def test_each_problem_runs_with_each_number_of_alternatives(swept):
    assert len({(run.problem, run.decisions, run.alternatives) for run in swept.sweep}) == 24 * 30
    assert totals(swept.sweep, "M10-5", 3) == [3629, *[3490] * 4, *[3632] * 5]
    assert totals(swept.sweep, "M10-3", 6)[2] == 1857


def test_the_printed_cells_are_among_the_runs(swept):
    runs = {(run.problem, run.decisions, run.alternatives): run for run in swept.sweep}
    for cell in swept.cells:
        run = runs[cell.problem, max(cell.decisions, 2), cell.alternatives]
        assert (run.total, run.published, run.deck) == (cell.computed, cell.published, cell.deck)


def test_work_counts_the_links_of_a_trace(swept):
    plain, two = (
        r for r in swept.sweep if r.problem == "S10-2" and r.decisions == 3 and r.alternatives < 3
    )
    assert plain.work == len(hering.run("S10-2", alternatives=1).links)
    assert two.work > 2 * plain.work
    for group in sweeps.groups(swept.sweep):
        assert group.work(3, 1) < group.work(2, 2) < group.work(3, 2) < group.work(3, 10)
        assert group.minutes


def test_the_grades(swept):
    grades = Counter(claim.grade for claim in swept.claims)
    assert grades == {"holds": 5, "partly checked": 11, "cannot be told": 31, "proposal": 7}
    page = (ROOT / "docs/reference/experiment.md").read_text()
    assert all(f"| {grade.capitalize()} | {count} |" in page for grade, count in grades.items())
    rows = [row for row in sweeps.claim_rows(swept.claims) if row.grade == "cannot be told"]
    agreed = [row.problems[:3] for row in rows if not row.remark]
    assert (len(agreed), len(rows) - len(agreed)) == (len(set(agreed)), 5)
    assert [finding.message[:5] for finding in swept.findings] == ["M10-5"]


def test_a_claim_about_five_problems_does_not_hold_on_one(swept):
    graded = list(claims.graded([run for run in swept.sweep if run.problem == "M10-5"]))
    assert [claim.about for claim in graded if claim.grade == "holds"] == [1]
    assert "fails" not in [claim.grade for claim in graded]


def test_each_claim_that_holds_would_fail_on_other_totals(swept):
    held = {
        (claim.claim, claim.problems)
        for claim in swept.claims
        if claim.grade in ("holds", "partly checked")
    }
    for change in (
        lambda run: run.total + 9 * run.alternatives * run.decisions,
        lambda run: run.total - 9 * run.alternatives,
        lambda run: run.total - 999 * (run.alternatives == 3),
    ):
        runs = [replace(run, total=change(run)) for run in swept.sweep]
        held -= {(c.claim, c.problems) for c in claims.graded(runs) if c.grade == "fails"}
    assert held == set()


def test_each_claim_cites_a_line_of_the_chapters(shared):
    lines = ["", *(shared / "thesis" / "thesis.txt").read_text("utf-8").split("\n")]
    for claim in thesis.data("claims")["claims"]:
        assert len(lines[claim["line"]].split()) > 10, claim
        assert claim["place"].startswith("chapter II," if claim["line"] < 776 else "chapter III,")
        assert claim["says"] not in lines[claim["line"]]


def test_the_json_has_a_sweep_only_if_asked(command):
    assert "sweep" not in json.loads(command("reproduce", "M10-5", "--format", "json").out)
    report = json.loads(command("reproduce", "M10-5", "--sweep", "--format", "json").out)
    row = {"problem": "M10-5", "decisions": 3, "alternatives": 6, "total": 3632}
    assert any(row.items() <= found.items() for found in report["sweep"])
    assert {tuple(claim["problems"]) for claim in report["claims"]} == {("M10-5",)}
