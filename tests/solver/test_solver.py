import math
from dataclasses import replace
from itertools import count, pairwise, permutations
from unittest import mock

import naive
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import codes, deck_path, problems, refusal

import hering
from hering import Problem, Truck
from hering.decks import thesis
from hering.harness.bench import exact
from hering.harness.cards.punch import punch
from hering.harness.compare.random import generate
from hering.harness.running import audit
from hering.harness.running.engines import Options, execute
from hering.solver import search, solver
from hering.solver.plan import Plan
from hering.solver.rules import SOUND
from hering.solver.search import Clock, Search

BANDS = st.sampled_from([1, 5, 1000])


def banded(size):
    return mock.patch.object(solver, "_band", lambda *_: size)


def scattered(points, terminals=1, **rest):
    random = np.random.default_rng(points)
    spots = random.random((points + terminals, 2)) * 100
    rest = {"demands": random.integers(1, 10, points), "trucks": (Truck(40),), **rest}
    return Problem.from_coordinates(spots[:points], spots[points:], **rest)


@st.composite
def limited(draw):
    problem = draw(problems(most_points=8))
    farthest = 2 * problem.terminal_distances.min(axis=0).max()
    slack = draw(st.none() | st.integers(1, 20))
    return replace(problem, max_distance=slack and farthest + slack)


@given(limited(), st.integers(1, 4), st.integers(1, 5), st.integers(1, 3), BANDS)
def test_sound_rules_equal_the_naive_method(problem, alternatives, decisions, branches, band):
    with banded(band):
        result = hering.solve(
            problem, alternatives=alternatives, decisions=decisions, branches=branches, repair=False
        )
    assert result.links == naive.links(problem, alternatives, decisions, branches)
    assert audit.is_sound(audit.audit(problem, result))
    assert result.extra_trips == audit.shortfall(
        problem.trucks, [trip.load for trip in result.trips]
    )
    assert all(trip.load <= trip.truck for trip in result.trips)


@given(problems(most_points=12), st.sampled_from([2, 3]), BANDS)
def test_1970_rules_make_the_programs_links(problem, decisions, band):
    old = execute(punch(problem), Options(decisions=decisions))
    with banded(band):
        new = hering.solve(problem, rules="1970", decisions=decisions)
    assert replace(old, records=()) == replace(new, warnings=(), method=None, tried=None)


def searched(problem, alternatives, decisions, branches=3):
    """The plan of the search itself. `solve` would fall back on the plain plan."""
    plan = Plan(problem, SOUND)
    search = Search(plan.state(), alternatives, decisions, branches, Clock())
    return plan.result(search.run(2_000))


@given(limited(), st.integers(2, 5), st.integers(1, 5))
def test_looking_to_the_end_never_loses(problem, alternatives, branches):
    ahead = searched(problem, alternatives, math.inf, branches)
    assert ahead.total <= searched(problem, 1, 1).total
    assert audit.is_sound(audit.audit(problem, ahead))


@given(st.integers(0, 10**6), st.sampled_from(generate.KINDS))
def test_looking_to_the_end_never_loses_on_larger_problems(seed, kind):
    problem = generate.random_problem(
        np.random.default_rng(seed), 25, seed % 4 + 1, kind, seed % 3 == 0
    )
    assert searched(problem, 2, math.inf).total <= searched(problem, 1, 1).total + 1e-6


def test_a_search_that_takes_the_worst_alternative_is_seen_to_lose(monkeypatch):
    problem = hering.read_problem("M25-1")
    monkeypatch.setattr(Search, "_choose", lambda self: [None, *self._state.best(3)][-1])
    assert searched(problem, 3, math.inf).total > hering.run("M25-1", alternatives=1).total


@pytest.mark.parametrize("rules", ["sound", "1970"])
def test_bands_do_not_change_a_large_plan(rules):
    problem = scattered(500, 3, trucks=(Truck(90, 5), Truck(60, 8), Truck(30)), max_distance=170)
    with banded(10**7):
        whole = hering.solve(
            replace(problem, distances=problem.matrix()), alternatives=3, rules=rules
        )
    assert hering.solve(problem, alternatives=3, rules=rules) == whole
    assert audit.is_sound(audit.audit(problem, whole))


def test_equal_savings_everywhere():
    problem = Problem.from_coordinates(
        [[3, 4]] * 600, [[0, 0]], demands=[1] * 600, trucks=(Truck(100),)
    )
    assert hering.solve(problem, alternatives=1).total == 60


def test_the_six_point_example_gives_table_4():
    problem = hering.read_problem("six-point")
    state = Plan(problem, SOUND).state()
    state.widen(100)
    rows = []
    for first in state.best(15):
        state.link(first)
        rows.append(
            {
                "link": [first[2] + 1, first[1] + 1],
                "saving": -first[0],
                "total": -first[0] - state.best(1)[0][0],
            }
        )
        state.undo()
    assert rows == thesis.data("six-point")["printed"]["table_4"]
    assert [hering.solve(problem, alternatives=15, decisions=d).total for d in (1, 2, 3)] == [
        420,
        394,
        394,
    ]


def test_without_options_the_better_run_wins(command):
    for name, winner in (("M10-5", 3), ("M10-3", 1)):
        result = hering.solve(name)
        assert [method.decisions for method in result.tried] == [1, 3]
        assert result.total == min(method.total for method in result.tried)
        assert result.method.decisions == winner
    assert "no look-ahead: 2045 (won)" in command("solve", "M10-3").out


def test_split_demands_and_a_short_fleet():
    result = hering.solve(deck_path("over-capacity"))
    assert [(trip.points, trip.load, trip.truck) for trip in result.trips] == [
        ((1, 2), 60, 100),
        ((1,), 100, 100),
        ((1,), 100, 100),
    ]
    short = hering.solve(deck_path("single-trips"))
    assert (short.extra_trips, codes(short.warnings)) == (1, ["fleet-short"])


def test_decimal_loads_that_just_fit():
    problem = Problem.from_coordinates(
        [[9, 0], [9, 1]], [[0, 0]], demands=[0.1, 0.2], trucks=(Truck(0.3, 1),)
    )
    assert hering.solve(problem).routes[0].load == 0.3


def test_route_limits_count_service_times():
    problem = scattered(40, 2, service_times=[10] * 40, max_duration=230)
    result = hering.solve(problem, max_distance=200)
    assert max(trip.distance + 10 * len(trip.points) for trip in result.trips) <= 230
    assert max(trip.distance for trip in result.trips) <= 200
    assert (
        result.total > hering.solve(replace(problem, service_times=None, max_duration=None)).total
    )
    assert "alone takes" in str(refusal(hering.solve, problem, max_distance=20))


@pytest.mark.parametrize("calls", [0, 30, 400])
def test_a_stopped_search_gives_a_complete_plan(calls):
    problem, asked = scattered(80, 2), count()
    result = hering.solve(problem, decisions="all", stop=lambda: next(asked) >= calls)
    assert codes(result.warnings) == ["stopped"]
    assert not result.tried[0].finished
    assert audit.is_sound(audit.audit(problem, result))
    assert result.total <= hering.solve(problem, alternatives=1).total


def test_once_a_stops_grace_is_over_the_plan_stands_as_it_is(monkeypatch):
    monkeypatch.setattr(search, "GRACE", 0)
    result = hering.solve(scattered(30), stop=lambda: True)
    assert (len(result.single_trips), codes(result.warnings)) == (30, ["stopped"])


@pytest.mark.parametrize("seconds", [0, 0.3])
def test_a_time_limit_never_gives_less_than_the_plain_plan(seconds):
    problem = scattered(400)
    result = hering.solve(problem, alternatives=100_000, branches=1_000, time_limit=seconds)
    assert codes(result.warnings) == ["stopped"]
    assert result.total <= hering.solve(problem, alternatives=1).total


def test_size_limits_and_bad_options():
    assert "size limit" in str(refusal(scattered, 20_001))
    assert "size limit" in str(refusal(hering.solve, scattered(4_000), decisions="all"))
    assert "size limit" in str(refusal(hering.solve, scattered(2, demands=[1e9, 1])))
    for options in (
        {"alternatives": 0},
        {"decisions": "many"},
        {"branches": 1.5},
        {"rules": "new"},
        {"time_limit": -1},
        {"max_distance": -1},
    ):
        assert next(iter(options)) in str(refusal(hering.solve, "M10-1", **options))


def test_the_exact_optimum_equals_exhaustive_search():
    problem = scattered(6, 2, trucks=(Truck(20, 1), Truck(9)))
    totals = []
    for order in permutations(range(1, 7)):
        for cuts in range(32):
            ends = [0, *(at for at in range(1, 6) if cuts >> (at - 1) & 1), 6]
            trips = [order[a:b] for a, b in pairwise(ends)]
            if not audit.shortfall(
                problem.trucks, [sum(problem.demands[p - 1] for p in t) for t in trips]
            ):
                totals.append(sum(min(problem.route_length(k, t) for k in (1, 2)) for t in trips))
    assert exact.optimum(problem) == pytest.approx(min(totals))
