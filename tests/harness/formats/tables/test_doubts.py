"""A doubtful table gets a warning that names the place, and a clean one gets none."""

import numpy as np
import pytest
from support import codes
from tables import PLACES, case, read, total, warnings_of

pytestmark = pytest.mark.usefixtures("command")  # for its empty folder


def listed(spots, head="name,x,y,demand"):
    rows = (f"P{at},{x},{y},{min(at, 1)}" for at, (x, y) in enumerate(spots))
    return "\n".join([head, *rows])


def matrix(miles):
    rows = (f"P{at},{min(at, 1)}," + ",".join(map(str, row)) for at, row in enumerate(miles))
    return "\n".join(["name,demand," + ",".join(f"P{at}" for at in range(len(miles))), *rows])


def between(spots):
    return np.hypot(*(spots[:, None] - spots).T).round(1)


@pytest.mark.parametrize(
    ("name", "expected", "code", "words"),
    [
        ("degrees-as-xy", 1.18, "degrees", "--column lat=y --column lon=x"),
        ("zero-leg", 135, "zero-distance", '"North Mill" (line 3) to "South Dock" (line 5)'),
        ("far-off", 13495.75, "far-off", '"East Farm" (line 4)'),
        ("hidden-row", 390.96, "hidden-row", "row 4"),
    ],
)
def test_the_cases(name, expected, code, words):
    problem = case(name, trucks="40")
    assert total(problem) == expected
    assert code in codes(problem.warnings)
    assert words in warnings_of(problem)


def test_the_advice_on_degrees_works_both_ways():
    assert case("degrees-as-xy", trucks="40", columns=["lat=y", "lon=x"]).geographic
    assert not case("degrees-as-xy", trucks="40", columns=["x=x"]).warnings


@pytest.mark.parametrize("seed", range(30), ids="seed {}".format)
def test_a_clean_table_gets_no_warning(seed):
    chance = np.random.default_rng(seed)
    spots = chance.uniform(0, 100, (chance.integers(8, 40), 2)).round(seed % 4)
    spots[2] = spots[1]  # two customers at one address
    for table in (PLACES, listed(spots), matrix(between(spots))):
        assert not warnings_of(read(table, depot=None if table is PLACES else "P0"))


@pytest.mark.parametrize("seed", range(10), ids="seed {}".format)
def test_doubts_in_other_tables(seed):
    spots = np.random.default_rng(seed).uniform(0, 100, (20, 2))
    town = (spots / 500 + [-96.6, 39.1]).round(4)
    assert codes(read(listed(town), depot="P0").warnings) == ["degrees"]
    town[[5, 9]] = 0
    lost = warnings_of(read(listed(town, "name,lon,lat,demand"), depot="P0"))
    assert '"P5" (line 7), "P9" (line 11) lie far' in lost
    miles = between(spots)
    far = miles[3].argmax()
    miles[3, far] = miles[far, 3] = 0
    assert f'"P{far}"' in warnings_of(read(matrix(miles), depot="P0"))
