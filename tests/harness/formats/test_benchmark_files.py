"""Benchmark files as they are found."""

import json
from pathlib import Path

import pytest
from support import DATA, codes, need_module

import hering


def case(name):
    return next((DATA / "cases" / name).glob("in.*"))


@pytest.mark.parametrize(
    ("name", "total", "warnings"),
    [
        ("rounding", 6, ["rounding"]),
        ("scaled-limit", 194051, []),
        ("orlib", 194.05, []),
        ("cordeau-no-type", 140, []),
        ("from-zero", 170, []),
        ("node-names", 170, []),
        ("fleet-costs", 170, ["ignored"]),
    ],
)
def test_the_cases(name, total, warnings):
    result = hering.solve(case(name))
    assert (round(result.total, 2), codes(result.warnings)) == (total, warnings)


def test_the_signs_that_rounding_matters(tmp_path):
    def warned(old, new, **options):
        (path := tmp_path / "in.vrp").write_text(case("rounding").read_text().replace(old, new))
        return codes(hering.read_problem(path, **options).warnings) == ["rounding"]

    assert warned("7.66", "Best value: 7.66)")
    assert warned("COMMENT: 7.66\n", "") is warned("7.66", "(Optimal value: 6.0)") is False
    assert warned("7.66\nTYPE", "none\nTYPE") is warned("", "", rounding="nearest") is False
    assert round(hering.solve(case("rounding"), rounding="none").total, 2) == 7.66
    (path := tmp_path / "in.vrp").write_text(
        case("from-zero").read_text().replace("30 40", "30.5 40")
    )
    assert "fractions" in hering.read_problem(path).warnings[0].message


def test_limits_are_scaled_with_the_distances(tmp_path):
    data = {"coordinates": [[30, 40], [30, 0], [0, -25]], "terminal_coordinates": [[0, 0]]}
    data |= {
        "demands": [12, 20, 15],
        "trucks": [[40, None]],
        "max_duration": 130,
        "service_times": [10] * 3,
    }
    (path := tmp_path / "in.json").write_text(json.dumps(data))
    for source in (case("orlib"), path):
        assert hering.solve(source, rounding="thousandths").total == 194051


def test_nodes_keep_their_names_and_numbers(command):
    assert hering.read_problem(case("node-names")).names == (
        "NORTH_MILL",
        "EAST_FARM",
        "SOUTH_DOCK",
    )
    assert command("solve", case("from-zero"), "--format", "sol").out.startswith("Route #1: 1 2\n")


@pytest.mark.parametrize(
    ("name", "first"), [("sol-vehicles", "Route #1:"), ("fleet-costs", "Route #1: 1 2")]
)
def test_pyvrp_reads_route_k_as_vehicle_k(command, name, first):
    pyvrp = need_module("pyvrp")
    command("solve", case(name), "--format", "sol", "-o", "plan.sol")
    assert Path("plan.sol").read_text().splitlines()[0] == first
    read = pyvrp.read_solution("plan.sol", pyvrp.read(case(name), "round"))
    assert read.is_feasible()
    assert read.distance() == hering.solve(case(name)).total


def test_an_asymmetric_matrix(tmp_path):
    (path := tmp_path / "in.vrp").write_text(
        "TYPE: ACVRP\nDIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        "EDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        "EDGE_WEIGHT_SECTION\n99 9 5\n5 99 4\n9 1 99\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"
    )
    (route,) = hering.solve(path).routes
    assert (route.points, route.distance) == ((2, 1), 11)
