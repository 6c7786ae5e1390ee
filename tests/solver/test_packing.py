"""Fleets that suffice are enough, and the look to the end does not lose."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, codes

import hering
from hering import Problem, Truck
from hering.harness.bench import random_fleets
from hering.harness.compare.random import generate
from hering.harness.running import audit
from hering.solver import packing, repair

CASES = DATA / "cases"
SPOTS = st.tuples(st.integers(0, 60), st.integers(0, 60))


def passes(problem, result):
    return all(check.passed for check in audit.audit(problem, result))


def never():
    return False


@st.composite
def sufficient(draw):
    """Each truck's load is cut into demands."""
    sizes = draw(st.lists(st.sampled_from([20, 20, 30, 45]), min_size=2, max_size=5))
    unit, demands = draw(st.sampled_from([1, 0.1, 1 / 3])), []
    for size in sizes:
        load = size - draw(st.integers(0, 2))
        cuts = draw(st.sets(st.integers(1, load - 1), max_size=3))
        demands += np.diff([0, *sorted(cuts), load]).tolist()
    homes = draw(st.lists(SPOTS, min_size=1, max_size=2))
    first = draw(st.integers(0, len(sizes)))
    return Problem.from_coordinates(
        [draw(SPOTS) for _ in demands],
        homes,
        demands=np.array(demands) * unit,
        trucks=[Truck(size * unit, 1) for size in sizes],
        terminal_vehicles=(first, len(sizes) - first) if homes[1:] else None,
    )


def test_the_cases():
    assert len(hering.solve(CASES / "tight-fleet/in.csv", trucks="20x3").trips) == 3
    result = hering.solve(CASES / "all-loses/in.csv", trucks="20x4", decisions="all")
    assert round(result.total, 2) <= 373.33
    assert result.method.alternatives == 1
    assert result.method.repaired


@given(sufficient())
def test_up_to_20_customers_a_fleet_that_suffices_is_never_called_short(problem):
    result = hering.solve(problem)
    assert passes(problem, result)
    assert {warning.code for warning in result.warnings} <= {"one-trip-each"}


@given(sufficient(), st.booleans())
def test_packing_alone_is_enough(problem, by_subsets):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(repair, "repaired", lambda *_: None)
        patch.setattr(packing, "MOST_STEPS", 0 if by_subsets and problem.points < 16 else 10**6)
        assert passes(problem, hering.solve(problem, alternatives=1))


@given(sufficient(), st.booleans())
def test_looking_to_the_end_never_loses_to_no_look_ahead(problem, one_way):
    if one_way:
        detours = 1 + np.random.default_rng(0).random((problem.points,) * 2)
        problem = replace(problem, distances=problem.matrix() * detours)
    assert (
        hering.solve(problem, decisions="all").total <= hering.solve(problem, alternatives=1).total
    )


def test_on_seeded_tight_fleets():
    for problem in map(random_fleets.tight_fleet, range(50)):
        plain, deep = (hering.solve(problem, decisions=each) for each in (1, "all"))
        assert passes(problem, plain) and passes(problem, deep)
        assert deep.total <= plain.total


@settings(max_examples=4 * settings.default.max_examples)
@given(
    st.lists(st.integers(0, 12), min_size=1, max_size=7),
    st.lists(st.integers(5, 16), min_size=1, max_size=3),
)
def test_both_ways_of_packing_agree_with_trying_everything(loads, rooms):
    rooms.sort(reverse=True)
    is_possible = any(
        (np.bincount(trucks, loads, len(rooms)) <= rooms).all()
        for trucks in product(range(len(rooms)), repeat=len(loads))
    )
    spots = [(at * 7 % 5, at) for at in range(len(loads))]
    problem = Problem.from_coordinates(spots, [(0, 0)], demands=loads, trucks=[Truck(99)])
    for found in (
        packing.pack(problem, problem.demands, np.array(rooms, float), never),
        packing.by_subsets(problem.demands, rooms, never),
    ):
        assert (found.shares is not None) == is_possible
        assert found.is_impossible == (not is_possible)
        if is_possible:
            assert sorted(np.concatenate(found.shares)) == list(range(len(loads)))
            weights = sorted((problem.demands[share].sum() for share in found.shares), reverse=True)
            assert len(weights) <= len(rooms)
            assert all(weight <= room for weight, room in zip(weights, rooms, strict=False))


def test_cannot_suffice_is_said_only_where_it_is_certain(monkeypatch):
    def message(trucks, **options):
        result = hering.solve(CASES / "tight-fleet/in.csv", trucks=trucks, **options)
        return result.warnings[codes(result.warnings).index("fleet-short")].message

    assert "cannot suffice" in message("18x3")  # by the sum
    assert "cannot suffice" in message("19x3")  # the sum fits, but no packing does
    assert "suffice" not in message("20x3", repair=False)
    assert "no plan was found" in message("15x3,4x3")  # the demand of 16 could be split otherwise
    monkeypatch.setattr(packing, "MOST_STEPS", 0)
    monkeypatch.setattr(packing, "MOST_SETTLED", 5)
    for trucks in ("19x3", "20x3"):
        assert "no plan was found" in message(trucks)
        assert "cannot suffice" not in message(trucks)


def test_without_repair_the_look_to_the_end_gives_its_own_plan():
    """Even where the longer plan without look-ahead happens to fit the fleet."""
    differs = 0
    for seed in range(40):
        problem = generate.random_problem(np.random.default_rng(seed), 15, 2, "map")
        homes = [trip.terminal for trip in hering.solve(problem, decisions=1).trips]
        problem = replace(problem, terminal_vehicles=(homes.count(1), homes.count(2)))
        plain, deep = (hering.solve(problem, decisions=each, repair=False) for each in (1, "all"))
        assert deep.method.decisions == "all"
        assert deep.total <= plain.total
        differs += passes(problem, plain) and not passes(problem, deep)
    assert differs
