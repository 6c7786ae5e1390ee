import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, cards, codes, refusal

import hering
from hering.harness.bench import instances
from hering.harness.cards import hollerith
from hering.harness.formats import reader
from hering.harness.running import audit
from hering.harness.system import files

SAMPLES = {path.name: path.read_text() for path in sorted(DATA.glob("samples/*"))}
CSV, PLACES, JSON, FREE, VRP, CORDEAU = (
    SAMPLES[name]
    for name in (
        "matrix.csv",
        "places.csv",
        "matrix.json",
        "matrix.txt",
        "tiny.vrp",
        "tiny.cordeau",
    )
)
MATRIX = hering.Problem(
    [12.5, 20, 15],
    (hering.Truck(40, 2),),
    [[50, 30, 25.5]],
    [[0, 40, 72], [40, 0, 39], [72, 39, 0]],
)


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    (item,) = reader.parse(files.File("test", data), **options)
    return reader.problem_of(item)


def explicit(layout, numbers):
    text = re.sub(r"(?s)NODE_COORD.*(?=DEMAND)", f"EDGE_WEIGHT_SECTION\n{numbers}\n", VRP)
    return text.replace("EUC_2D", f"EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}")


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        CSV.upper(),
        CSV.replace(",", ";").replace(".", ","),
        CSV.replace(",", "\t"),
        CSV.replace(",", " , "),
        "sep=;\n" + CSV.replace(",", ";"),
        "Demand for May, by town\n\n" + CSV + ",,,\n",
        CSV.replace("0,40,72", "0,,").replace("40,0,39", "40,0,"),
        "\n".join(",".join(f'"{cell}"' for cell in line.split(",")) for line in CSV.splitlines()),
        JSON,
        JSON.upper(),
        JSON.replace("[[], [40], [72, 39]]", "[[0, 40, 72], [40, 0, 39], [72, 39, 0]]"),
        JSON.replace("[[], ", "[").replace('{"capacity": 40, "count": 2}', "[40, 2]"),
        FREE,
        FREE.replace(" ", ", "),
        "Three towns\n" + " ".join(FREE.split()),
        FREE.replace("3 1 2 3", "         3         1         2         3"),
    ],
    ids=[
        "CSV",
        "capitals",
        "decimal commas",
        "tabs",
        "padded",
        "sep line",
        "title",
        "half matrix",
        "quoted",
        "JSON",
        "JSON capitals",
        "whole matrix",
        "short forms",
        "free",
        "free with commas",
        "one line",
        "control card",
    ],
)
@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")],
    ids=["UTF-8", "with a mark and CRLF", "UTF-16 and CR"],
)
def test_variants_give_the_same_problem(text, encoding, end):
    problem = read(text.replace("\n", end).encode(encoding))
    assert replace(problem, alternatives=None) == MATRIX
    looks_like_a_deck = text.startswith(" " * 9)
    assert codes(problem.warnings) == (["free-format"] if looks_like_a_deck else [])


def test_a_bare_matrix_takes_its_trucks_from_the_option():
    text = ",Depot,A,B,C,demand\nDepot,0,50,30,25.5,0\n"
    text += "A,50,0,40,72,12.5\nB,30,40,0,39,20\nC,25.5,72,39,0,15\n"
    assert read(text, trucks="40x2") == MATRIX
    assert "--trucks" in str(refusal(read, text))


def test_coordinates():
    problem = read(PLACES)
    assert problem.terminal_distances.tolist() == [[50, 30, 25.5, 10]]
    assert problem.trucks == (hering.Truck(1500, 1), hering.Truck(40))
    assert read(PLACES.replace("1200", '"1,200"')) == problem
    assert read(PLACES, rounding="down").between(1, 2) == 39


def test_an_ambiguous_separator_needs_the_option():
    text = PLACES.replace(".5", "").replace(",", ";").replace("1200", "1.200")
    assert "--decimal" in str(refusal(read, text))
    assert [read(text, decimal=mark).demands[3] for mark in ("point", "comma")] == [1.2, 1200]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CSV.replace("40,0,39", "40,0,").replace("72,39", "72,"), '"Beloit" to "Colby" is missing'),
        (CSV.replace("12.5", "12,5"), "line 3 has more cells"),
        (CSV.replace(",20,", ",2O,"), 'line 4, column "demand": "2O" is not a number'),
        (CSV.replace(",20,", ",-20,"), "negative"),
        (CSV.replace(",20,", ",,"), "missing"),
        (PLACES.replace("count", "count,due date"), "time windows"),
        ("Towns\n" + JSON, "title"),
        (JSON.replace("20", "true"), "demands, entry 2"),
        (JSON.replace("20", '"20"'), "is text"),
        (JSON.replace("20", "NaN"), "entry 2 of demands is nan"),
        (JSON.replace("72", "null"), "row 3, entry 1"),
        (JSON.replace("72, ", ""), "point 3"),
        (JSON.replace('"trucks"', '"Demands"'), "twice"),
        (JSON.replace('"trucks"', '"lorries"'), '"trucks" is missing'),
        (JSON.replace('{"demands"', '{"time_windows": [], "demands"'), "time windows"),
        (JSON[:-5], "not JSON"),
        ('{"a":' + "[" * 100_000, "nested"),
        (FREE.replace("25.5", "25,5"), "calls for 17"),
        (FREE.replace("40 0", "40 30"), "closing zero"),
        (VRP.replace("CVRP", "VRPTW"), "time windows"),
        (VRP.replace("DEPOT_SECTION", "TIME_WINDOW_SECTION"), "time windows"),
        (VRP.replace("DEPOT_SECTION", "BACKHAUL_SECTION"), "BACKHAUL"),
        (VRP.replace("EUC_2D", "GEO"), "GEO"),
        (VRP.replace("3 5\n4 6", "4 6"), "DEMAND_SECTION"),
        (VRP.replace("1\n-1", "9\n-1"), "DEPOT_SECTION"),
        (VRP.replace("CAPACITY : 10\n", ""), "CAPACITY"),
        (explicit("LOWER_ROW", "1 2 3"), "takes 6"),
        (CORDEAU.replace("2 1 4 2", "6 1 4 2"), "time windows"),
        (CORDEAU.replace("0 10\n1", "0 12\n1"), "differ by depot"),
        (CORDEAU.replace("6 50 50 0 0 0 0\n", ""), "take 9 lines"),
        (
            "C101\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE\n0 40 50 0 0 1236\n",
            "time windows",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_refusals_name_the_cause(text, expected):
    assert expected in str(refusal(read, text))


def test_what_is_not_used_is_reported():
    texts = (
        PLACES.replace("count", "count,priority"),
        JSON.replace('{"demands"', '{"priority": 1, "demands"'),
        VRP.replace("TYPE : CVRP", "PRIORITY : 1"),
    )
    assert [codes(read(text).warnings) for text in texts] == [["ignored"]] * 3


@settings(max_examples=6 * settings.default.max_examples)
@given(st.data())
def test_a_damaged_file_gives_a_plan_or_our_error(data):
    parts = re.split(
        r"([\s,:\[\]{}])",
        data.draw(st.sampled_from([*SAMPLES.values(), explicit("UPPER_ROW", "1 2 3 4 5 6")])),
    )
    words = st.sampled_from(
        [*parts, "", "0", "-1", "1e999", "1e12", "null", "[]", '"', "0.5"]
    ) | st.text(max_size=3)
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(parts) - 1))
        parts[at : at + data.draw(st.sampled_from([0, 1, 1, 1, 6]))] = [data.draw(words)]
    try:
        problem = read("".join(parts))
        result = hering.solve(problem)
    except hering.InputError as error:
        assert str(error).startswith("test")
    else:
        assert audit.is_sound(audit.audit(problem, result))


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("LOWER_ROW", "1 2 4\n3 5 6"),
        ("UPPER_ROW", "1 2 3 4\n5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("FULL_MATRIX", "0 1 2 3 1 0 4\n5 2 4 0 6 3 5 6 0"),
    ],
    ids=["lower", "upper", "lower with diagonal", "upper with diagonal", "full"],
)
def test_explicit_matrices(layout, numbers):
    problem = read(explicit(layout, numbers))
    assert problem.terminal_distances.tolist() == [[1, 2, 3]]
    assert problem.matrix().tolist() == [[0, 4, 5], [4, 0, 6], [5, 6, 0]]


@pytest.mark.parametrize("layout", ["EDGE_WEIGHT_SECTION", "EOF"])
def test_a_keyword_as_the_layout_is_refused(layout):
    assert "EDGE_WEIGHT_FORMAT" in str(refusal(read, explicit(layout, "1 2 3 4 5 6")))


def test_vrplib_rounding_limits_and_node_order():
    assert read(VRP).terminal_distances.tolist() == [[5, 6, 7]]
    assert read(VRP, rounding="none").terminal_distances[0, 1] == np.sqrt(34)
    assert read(VRP.replace("2 4\n3 5", "3 5\n2 4").replace("tiny", "GEOFF").lower()) == read(VRP)
    limited = read(VRP.replace("CAPACITY", "DISTANCE : 20\nSERVICE_TIME : 5\nCAPACITY"))
    assert (len(hering.solve(read(VRP)).trips), len(hering.solve(limited).trips)) == (2, 3)


def test_a_sol_keeps_the_files_node_numbers(command):
    Path("two.vrp").write_text(VRP.replace("1\n-1", "1\n3\n-1").replace("3 5\n4 6", "3 0\n4 6"))
    assert command("solve", "two.vrp", "--format", "sol", "-o", "two.sol").status == 0
    assert vrplib.read_solution("two.sol") == {"routes": [[1], [3]], "terminals": "2 1", "cost": 16}


def test_a_depots_vehicle_limit_is_reported():
    problem = read(CORDEAU)
    assert (problem.terminals, problem.terminal_vehicles) == (2, (1, 1))
    assert (
        "terminal 1 sends out 2 trips" in hering.solve(problem, repair=False).warnings[-1].message
    )


def test_the_cost_of_each_published_solution(shared):
    checked = 0
    for path in instances.paths(shared / "instances"):
        problem = hering.read_problem(path)
        if path.with_suffix(".sol").exists():
            trips = [
                (1, route) for route in vrplib.read_solution(path.with_suffix(".sol"))["routes"]
            ]
        elif path.with_suffix(".res").exists():
            rows = [line.split() for line in path.with_suffix(".res").read_text().splitlines()[1:]]
            trips = [(int(row[0]), [int(stop) for stop in row[5:-1]]) for row in rows if row]
        else:
            continue
        assert sorted(stop for _, stops in trips for stop in stops) == list(
            range(1, problem.points + 1)
        )
        total = sum(problem.route_length(terminal, stops) for terminal, stops in trips)
        assert total == pytest.approx(instances.best_known(path), abs=0.02), path.name
        assert audit.is_sound(audit.audit(problem, hering.solve(problem)))
        checked += 1
    assert (
        checked == len([*shared.glob("instances/*/*.sol"), *shared.glob("instances/*/*.res")]) > 0
    )


def test_the_literatures_clarke_and_wright_total(shared):
    problem = hering.read_problem(shared / "instances/cvrplib/E-n51-k5.vrp", rounding="none")
    assert round(hering.solve(problem, alternatives=1).total, 2) == 584.64


@pytest.mark.parametrize("form", ["text", "ebcdic", "h80", "os360", "json", "csv"])
def test_punch_goes_round(command, form):
    assert command("punch", "M10-5", "--format", form, "-o", "out").status == 0
    assert [line.rstrip() for line in command("punch", "out").out.splitlines()] == cards("M10-5")


def test_a_value_that_does_not_fit_is_never_cut_silently(command):
    places = DATA / "samples" / "places.csv"
    status, out, err = command("punch", places)
    assert (status, out) == (2, "")
    assert "point 3 to point 1 is 72.04" in err
    rounded = command("punch", places, "--round")
    assert "72.043" in rounded.out
    assert "rounded" in rounded.err
    Path("far.json").write_text(JSON.replace("72", "7200000"))
    assert "too large" in command("punch", "far.json", "--round").err
    assert "72000." in command("punch", "far.json", "--scale", 0.01).out


def test_punch_takes_benchmark_files_that_fit(command):
    for name in ("tiny.vrp", "tiny.cordeau"):
        assert command("punch", DATA / "samples" / name, "--round", "-o", "deck").status == 0
        total = json.loads(command("run", "deck", "--format", "json").out)["total"]
        assert total == pytest.approx(
            hering.solve(DATA / "samples" / name, repair=False).total, abs=0.01
        )
    Path("limited").write_text(CORDEAU.replace("0 10", "90 10"))
    assert "route-length limit" in command("punch", "limited", "--round").err


def test_svg_cards_have_the_right_holes(command):
    drawn = ElementTree.fromstring(
        command("punch", "S10-2", "--format", "svg", "--sequence", "<&").out
    )
    texts = command("punch", "S10-2", "--sequence", "<&").out.splitlines()
    for group, text in zip(drawn.findall("{*}g"), texts, strict=True):
        columns = [0] * 80
        for hole in group.findall(".//{*}rect"):
            columns[(int(hole.get("x")) - 223) // 87] |= 0x800 >> (int(hole.get("y")) - 188) // 250
        assert hollerith.characters(columns) == text
