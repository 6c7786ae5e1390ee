import hashlib
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from support import RECOVERED, codes, deck_path, refusal

import hering
from hering.decks import catalog, thesis
from hering.harness.render import tables

pytestmark = pytest.mark.usefixtures("shared_runs")


def test_44_of_44_on_recovered_decks(command, engine):
    # The slow engines take a minute over the estimated decks.
    names = RECOVERED if engine in ("literal", "emulator") else catalog.PROBLEMS
    published = [row for row in thesis.data("published") if row["problem"] in names]
    status, out, err = command(
        "reproduce", *names, "--engine", engine, "--format", "json", "--samples", 2
    )
    report = json.loads(out)
    assert status == 0
    assert "\r" not in err
    for cell, row in zip(report["cells"], published, strict=True):
        assert row.items() <= cell.items()
        assert cell["deck"] == ("recovered" if cell["problem"] in RECOVERED else "estimated")
        if cell["deck"] == "recovered":
            assert cell["computed"] == cell["published"]
        else:
            assert cell["low"] <= cell["high"]
    assert report["summary"]["recovered"] == {"cells": 44, "exact": {engine: 44}}
    assert {"figure-6", "best-routes", "truck-sizes"} <= {
        found["code"] for found in report["disagreements"]
    }


@pytest.mark.parametrize("name", RECOVERED)
def test_the_printed_routes(engine, name):
    best = thesis.best(name)
    # M10-3's printed routes are Tillman's, whatever the text says.
    alternatives = 1 if name == "M10-3" else best["alternatives"]
    result = hering.run(
        name, engine, alternatives=alternatives, decisions=max(2, best["decisions"])
    )
    assert result.to_dict()["routes"] == [
        {k: v for k, v in route.items() if k != "line"} for route in best["routes"]
    ]


def test_the_printed_route_matrix_and_truck_table_of_s10_2(engine):
    text = "\n".join(record[1:] for record in hering.run("S10-2", engine, decisions=2).records)
    rows = [
        " ".join(line.replace("( ", "(").split())
        for line in text.split("ROUTE MATRIX")[1].splitlines()
    ]
    assert list(filter(None, rows))[:-1] == [
        "DEMAND",
        "(1) 35. 0.",
        "(2) 29. 0. 0.",
        "(3) 28. 1. 0. 0.",
        "(4) 35. 1. 6. 0. 0.",
        "(5) 28. 1. 0. 0. 0. 0.",
        "(6) 29. 0. 0. 1. 0. 0. 0.",
        "(7) 28. 0. 0. 0. 2. 0. 5. 0.",
        "(8) 29. 1. 0. 7. 0. 0. 0. 0. 0.",
        "(9) 29. 1. 0. 0. 0. 0. 0. 4. 0. 0.",
        "(10) 35. 1. 3. 0. 0. 0. 0. 0. 0. 0. 0.",
        "TRUCK ALLOCATION",
        "TRUCK CAPACITY 40. 30. 20.",
        "ASSUMED ALLOCATION 1. 3. 99999.",
        "NUMBER ALLOCATED 1. 2. 0.",
        "TOTAL DISTANCE FOR SYSTEM = 2470.00",
    ]


@pytest.mark.parametrize(("name", "status"), [("S10-2", 1), ("S10-4", 0)])
def test_only_a_recovered_deck_can_fail_the_run(command, monkeypatch, name, status):
    row = next(row for row in thesis.data("published") if row["problem"] == name)
    monkeypatch.setitem(row, "published", row["published"] + 1)
    assert command("reproduce", name).status == status


def test_tied_totals_are_kept_apart_from_evidence():
    done = hering.reproduce(engine="port", samples=0)
    assert [done.summary[key]["cells"] for key in ("recovered", "tied", "free")] == [44, 62, 36]
    first = {c.problem: (c.tied, tables.mark(c)) for c in done.cells if c.decisions == 1}
    assert [first[name] for name in ("S10-2", "S25-5", "S10-4", "M10-4")] == [
        (None, "="),
        (True, "*"),
        (False, "~"),
        (True, "*"),
    ]
    estimated = [best for best in done.best_routes if best.deck == "estimated"]
    assert all(tables.routes_verdict(best) != "reproduced" for best in estimated)
    assert [b.problem for b in estimated if b.matched < b.printed] == ["M50-1", "M50-2"]


def test_the_estimated_decks_stand_beside_their_baseline():
    done = hering.reproduce(engine="port")
    assert done.summary["tied"] == {"cells": 62, "equal": 55, "within_1_percent": 62, "missed": 7}
    assert done.summary["free"] == {
        "cells": 36,
        "equal": 10,
        "within_1_percent": 33,
        "baseline": {"cells": 36, "equal": 7, "within_1_percent": 28},
        "distinct_results": 8,
        "distinct_with_estimated_legs": 3,
    }
    assert done.summary["estimated"]["published_within_range"] == 78
    assert [tables.mark(cell) for cell in done.cells].count("x") == 7


def test_a_range_leaves_out_the_decks_own_total():
    cells = hering.reproduce("M50-1", samples=1).cells
    assert all(cell.low == cell.high for cell in cells)
    assert any(cell.low != cell.computed for cell in cells)


@pytest.mark.parametrize("form", ["text", "json", "html"])
def test_one_table_can_be_cited(command, form):
    out = command("reproduce", "--table", 24, "--samples", 1, "--format", form).out
    checksum = hashlib.sha256(deck_path("M10-4").read_bytes()).hexdigest()
    for part in (
        "Look Ahead Rules for Multiple Terminal",
        hering.__version__,
        "port",
        "ieee",
        checksum,
    ):
        assert part in out
    assert all(word in out for word in ("partial", "tied"))
    assert not re.search(r"S10-|[SM][25][05]-|S25|Figure 6", out)


def test_a_part_counts_only_what_it_shows():
    done = hering.reproduce(tables=[24], samples=0)
    assert [done.summary[key]["cells"] for key in ("recovered", "tied", "free")] == [16, 4, 0]
    assert done.tables == (24,)
    assert done.partial
    assert hering.reproduce(tables=24, samples=0) == done
    assert "24, 25 or 26" in str(refusal(hering.reproduce, tables=[13]))
    assert "Table 10" in str(refusal(hering.reproduce, "S10-1", tables=24))


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--format cbn",
        "--format os360 --source",
        "--format csv",
        "--format json",
        "--scale 1.609 --round",
        "--trucks 100x30",
    ],
)
def test_an_estimated_deck_stays_marked_after_punching(command, options):
    assert command("punch", "M25-3", *options.split(), "-o", "copy").status == 0
    assert hering.check("copy").warnings[0] == hering.read_deck("M25-3").warnings[0]
    assert codes(hering.read_problem("copy").warnings) == ["estimated-deck"]


def test_other_distances_are_not_taken_for_estimates():
    problem = hering.read_problem("M25-3")
    assert thesis.caveat(replace(problem, distances=np.sqrt(problem.distances))) is None


def test_the_histograms_give_the_counts_of_the_text():
    counts = {
        t.figure: t.best_counts("published")
        for t in tables.tables(hering.reproduce(engine="port", samples=0))
    }
    assert counts == {
        7: [2, 4, 4, 4, 4, 5, 5],
        9: [3, 3, 3, 3, 3, 4, 4],
        11: [1, 0, 0, 0, 1, 1],
        15: [1, 4, 4, 4],
        17: [1, 4, 3, 3, 4, 4],
        19: [0, 1, 2, 2, 2],
    }
