"""The thesis's figures as we hold them, and the decks made from them."""

import json
from itertools import chain, pairwise

import numpy as np
import pytest
import record
from support import RECOVERED, scanned

import hering
from hering.decks import catalog, thesis
from hering.harness.thesis import mileage_chart
from hering.harness.thesis.rebuild import assembly, derived_files, estimate, validation
from hering.harness.thesis.reproduce import varied_decks

FIGURES, EXTRACTION = scanned("figures"), scanned("extraction")
LINES = {int(line): figures for line, figures in FIGURES["lines"].items()}


def test_the_recorded_figures_are_the_scans(shared):
    assert (record.figures(), record.extraction()) == (FIGURES, EXTRACTION)
    assert thesis.data("published") == json.loads((shared / "thesis/published.json").read_text())


@pytest.mark.parametrize("number", thesis.problems())
def test_every_figure_stands_at_its_line(number):
    problem = thesis.problems()[number]
    for point, row in enumerate(problem["table"], 1):
        assert LINES[row["line"]] == [point, row["demand"], *row["terminals"]]
    for row in problem["matrix"]:
        if row["line"] < 2000:  # Table 13, where each distance follows its saving
            assert LINES[row["line"]][::-2][: len(row["miles"])] == row["miles"][::-1]
        else:
            nearest = [row["nearest"]] if "nearest" in row else []
            label, *miles = LINES[row["line"]]
            assert (label % 100, miles) == (row["point"], nearest + row["miles"])
    for best in problem["best"].values():
        for route in best["routes"] + best.get("further_routes", []):
            printed = LINES[route["line"]]
            assert printed == [
                route["terminal"],
                *route["points"],
                route["distance"],
                route["load"],
                route["truck"],
            ]
            assert route["load"] == sum(
                problem["table"][point - 1]["demand"] for point in route["points"]
            )


@pytest.mark.parametrize("number", [number for number in thesis.problems() if number[:2] != "10"])
def test_the_truck_tables_stand_in_the_text(number):
    assert FIGURES["trucks"][number] == thesis.problems()[number]["trucks"]


def test_the_published_totals_stand_in_the_text():
    for name in catalog.PROBLEMS:
        totals = [row["published"] for row in thesis.data("published") if row["problem"] == name]
        assert [int(name[-1]), *totals] in FIGURES["table_rows"]


@pytest.mark.parametrize("name", catalog.PROBLEMS)
def test_a_deck_agrees_with_an_independent_extraction(name):
    theirs = EXTRACTION[name]
    ours = hering.read_deck(name).problem
    assert ours.demands.tolist() == theirs["demands"]
    assert [[truck.capacity, truck.count] for truck in ours.trucks] == theirs["trucks"]
    differing = np.argwhere(ours.terminal_distances != theirs["terminal_distances"]).tolist()
    assert differing == {"M25-1": [[3, 24]], "M25-3": [[2, 1]]}.get(name, [])
    for i, row in enumerate(theirs["distances"]):
        assert all(miles in (None, ours.distances[i, j]) for j, miles in enumerate(row))


@pytest.mark.parametrize("name", catalog.PROBLEMS)
def test_the_printed_routes_have_their_printed_lengths(name):
    problem = hering.read_deck(name).problem
    for route in thesis.best(name)["routes"]:
        assert problem.route_length(route["terminal"], route["points"]) == route["distance"]
    for varied in varied_decks.varied(name, problem, 1):
        assert (varied == problem) == (name in RECOVERED)
        for route in thesis.best(name)["routes"]:
            assert varied.route_length(route["terminal"], route["points"]) == pytest.approx(
                route["distance"], abs=0.01
            )
            assert all(varied.distances[a - 1, b - 1] > 0 for a, b in pairwise(route["points"]))


def test_eight_decks_are_recovered():
    assert [name for name in catalog.PROBLEMS if thesis.is_recovered(name)] == RECOVERED


def test_each_disputed_reading_has_a_decision_among_its_readings():
    disputed = {
        leg: {r.miles for r in found} for leg, found in mileage_chart.chart().readings.items()
    }
    decided = {
        mileage_chart.pair(*d["places"]): {d["miles"], *d["by_problem"].values()}
        for d in thesis.data("disputes")["disputes"]
    }
    assert set(decided) == {leg for leg, miles in disputed.items() if len(miles) > 1}
    assert all(miles <= disputed[leg] for leg, miles in decided.items())


def test_a_hidden_value_is_not_in_the_evidence():
    _, whole = validation.evidence("national")
    for _, left, hidden in validation.trials(whole):
        assert hidden
        for legs, _ in hidden:
            assert all(np.isnan(left.known[leg]) for leg in legs)
            assert not any({*legs} & {*others} for others, _ in left.sums)


@pytest.mark.builds
def test_rebuilding_without_the_published_totals_gives_the_bundled_decks(monkeypatch):
    data = thesis.data
    monkeypatch.setattr(
        thesis,
        "data",
        lambda name: data(name) if name in ("problems", "disputes", "six-point") else None,
    )
    mileage_chart.chart.cache_clear()
    made = derived_files.rebuild()
    assert len(made) == len(catalog.NAMES) + 2
    for name in catalog.NAMES:
        assert made[f"cards/{name}.deck"] == catalog.path(name).read_bytes(), name
    for number, cells in json.loads(made["data/cells.json"]).items():
        assert cells == data("cells")[number] | {
            "spreads": pytest.approx(data("cells")[number]["spreads"], abs=0.11)
        }
    report = json.loads(made["data/validation.json"])
    assert report["all_maps"] == pytest.approx(data("validation")["all_maps"], rel=0.05)
    assert report["all_maps"]["median_percent"] <= 2
    assert report["fitting"]["moved"] == [
        move | {"spread": pytest.approx(move["spread"], abs=0.11)}
        for move in data("validation")["fitting"]["moved"]
    ]


def unfitted(name):
    """The problem with its estimates as they were before the fitting."""
    lost = {}
    for number, cells in thesis.data("cells").items():
        legs = zip(chain(*assembly.legs(number)[0]), "".join(cells["points"]), strict=True)
        lost |= zip((leg for leg, letter in legs if letter in "ef"), cells["miles"], strict=True)
    moved = thesis.data("validation")["fitting"]["moved"]
    return assembly.problem(name, lost | {tuple(m["places"]): m["estimate"] for m in moved})


def excess(problem):
    """By how much each triangle's one side is longer than its other two."""
    legs = problem.terminal_distances
    miles = np.block([[problem.matrix(), legs.T], [legs, np.full((len(legs),) * 2, np.nan)]])
    return np.nan_to_num(miles[:, :, None] - miles[:, None] - miles[None]).clip(0)


@pytest.mark.parametrize("name", catalog.PROBLEMS)
def test_fitting_moves_only_fitted_cells_and_breaks_no_triangle(name):
    before, after = unfitted(name), hering.read_problem(name)
    moved = (before.distances != after.distances)[np.tril_indices(after.points, -1)]
    assert moved.tolist() == [letter == "f" for letter in "".join(thesis.provenance(name))]
    assert (excess(after) <= excess(before)).all()


@pytest.mark.parametrize("name", ["S50-2", "M50-1"])
def test_the_surviving_link_numbers(name):
    links, printed = hering.run(name).links, thesis.best(name)["link_numbers"]
    assert all(row["number"] in LINES[row["line"]] for row in printed)
    assert [list(links[row["number"] - 1]) for row in printed] == [row["points"] for row in printed]


def test_the_leads_have_the_evidence_that_is_recorded():
    places, known = thesis.problems()["25-5"]["places"], mileage_chart.chart().known
    stops = [places[point - 1] for point in (2, 18, 1, 6)]
    assert [known(mileage_chart.pair(*leg))[0] for leg in pairwise(stops)] == [94, 173, 215]
    places, whole = validation.evidence("Kansas")
    a, b = map(places.index, thesis.data("disputes")["mended"][0]["places"])
    whole.known[a, b] = whole.known[b, a] = np.nan
    assert estimate.network(estimate.Evidence(whole.known, whole.sums), 1.3).miles[
        a, b
    ] == pytest.approx(148, abs=3)
