import json

import pytest
from support import RECOVERED

import hering
from hering.decks import thesis
from hering.harness.render import tables


def test_44_of_44_on_recovered_decks(command, engine):
    status, out, err = command("reproduce", "--engine", engine, "--format", "json", "--samples", 2)
    report = json.loads(out)
    assert status == 0
    assert "24/24" in err
    for cell, row in zip(report["cells"], thesis.data("published"), strict=True):
        assert row.items() <= cell.items()
        assert cell["deck"] == ("recovered" if cell["problem"] in RECOVERED else "estimated")
        if cell["deck"] == "recovered":
            assert cell["computed"] == cell["published"]
        else:
            assert cell["low"] <= cell["computed"] <= cell["high"]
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


def test_marks_keep_estimates_apart():
    done = hering.reproduce(["S10-2", "S25-5", "S10-4"], engine="port", samples=0)
    marks = {(cell.problem, tables.mark(cell)) for cell in done.cells if cell.decisions == 1}
    assert marks == {("S10-2", "="), ("S25-5", "*"), ("S10-4", "~")}
    assert all(tables.routes_verdict(best) != "reproduced" for best in done.best_routes[1:])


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
