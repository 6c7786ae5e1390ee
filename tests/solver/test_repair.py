"""Plans that can be driven."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, codes, problems

import hering
from hering import Truck
from hering.decks.result import chains
from hering.harness.bench import instances, random_fleets
from hering.harness.running import audit
from hering.solver import moves

CASES = DATA / "cases"


def passes(problem, result):
    return all(check.passed for check in audit.audit(problem, result))


@pytest.mark.parametrize(
    ("path", "trucks", "best"),
    [
        ("fleet-short/in.csv", "35x2", 261.58),
        ("depot-limit/in.txt", None, 138.17),
        ("undrivable-winner/in.txt", None, 193.39),
    ],
)
def test_the_cases(path, trucks, best):
    problem = hering.read_problem(CASES / path, trucks=trucks)
    result = hering.solve(problem)
    assert round(result.total, 2) == best
    assert passes(problem, result)
    assert set(codes(result.warnings)) <= {"one-trip-each"}


def test_the_method_says_when_it_repaired(command):
    words = "solve", CASES / "fleet-short/in.csv", "--trucks", "35x2"
    assert "no look-ahead, repaired: 261.58 (won)" in command(*words).out
    assert "fleet-short" in command(*words, "--no-repair").err
    assert "repaired" not in command(*words, "--rules", 1970).out
    assert hering.solve(words[1], trucks="35x2").to_dict()["method"]["repaired"] is True


def test_a_plan_within_the_limits_beats_a_shorter_one():
    result = hering.solve(CASES / "undrivable-winner/in.txt", repair=False)
    assert set(codes(result.warnings)) <= {"one-trip-each"}
    assert result.total > min(method.total for method in result.tried)


@pytest.mark.parametrize("name", ["S10-1", "M10-1"])
def test_the_thesis_problems_fit_their_fleets(name):
    assert passes(hering.read_problem(name), hering.solve(name, decisions="all"))


def test_a_demand_beyond_the_fleet_is_said_to_be():
    (found,) = hering.solve(CASES / "fleet-short/in.csv", trucks="30x2").warnings
    assert "The demand, 70 in all, exceeds the 60" in found.message


def test_random_fleets_that_suffice_are_enough():
    fleets = [random_fleets.filled_fleet(seed, 0.88) for seed in range(100)]
    assert sum(passes(problem, hering.solve(problem)) for problem in fleets) >= 97
    assert sum(passes(problem, hering.solve(problem, repair=False)) for problem in fleets) < 90


def test_cordeaus_instances_keep_their_limits(shared):
    paths = [path for path in instances.paths(shared / "instances") if not path.suffix]
    assert [passes(problem := hering.read_problem(p), hering.solve(problem)) for p in paths] == [
        True
    ] * 23


@st.composite
def constrained(draw):
    problem = draw(problems())
    count = problem.terminals
    vehicles = draw(st.none() | st.tuples(*[st.integers(0, 3)] * count))
    slack = draw(st.none() | st.integers(2, 30))
    longest = slack and 2 * problem.terminal_distances.min(axis=0).max() + slack
    return replace(
        problem,
        terminal_vehicles=vehicles,
        max_duration=longest,
        service_times=[1] * problem.points,
    )


@settings(max_examples=2 * settings.default.max_examples)
@given(constrained())
def test_a_plan_is_sound_and_warns_just_when_it_does_not_fit(problem):
    result = hering.solve(problem)
    assert audit.is_sound(audit.audit(problem, result))
    assert passes(problem, result) == (
        not {"fleet-short", "terminal-vehicles"} & {*codes(result.warnings)}
    )
    assert chains(result.links) == [route.points for route in result.routes]


def test_repair_without_a_matrix_and_with_full_loads(monkeypatch):
    problem = hering.read_problem(CASES / "fleet-short/in.csv", trucks=[Truck(35, 3)])
    problem = replace(problem, demands=[45, 10, 25, 25])
    monkeypatch.setattr(moves, "_MOST_IN_A_MATRIX", 0)
    result = hering.solve(problem)
    assert round(result.total, 2) == 261.58 + 80
    assert passes(problem, result)


@given(problems(), st.randoms())
def test_a_move_costs_what_it_is_priced_at(problem, random):
    ground = moves.Ground(
        replace(problem, max_duration=30, service_times=problem.demands), problem.demands
    )
    order = random.sample(range(problem.points), problem.points)
    parts = np.split(order, sorted(random.randint(1, problem.points) for _ in range(2)))
    homes = [problem.points + random.randrange(problem.terminals) for _ in parts]
    tours = [
        moves.Tour(ground, home, part.tolist(), 15, random.choice([1, 7]))
        for home, part in zip(homes, parts, strict=True)
    ]

    def cost():
        return sum(tour.length + tour.weight * tour.excess for tour in tours)

    before, move = cost(), moves.Gaps(ground, tours[1:]).best(tours[0])
    tours[0].set(homes[0], move.stops)
    move.other.set(move.other.home, move.other_stops)
    assert cost() - before == pytest.approx(move.cost, abs=1e-6)
