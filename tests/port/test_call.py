"""One routine on a copy of COMMON, on each engine."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import refusal

import hering
from hering.harness.running import routines

STATE = hering.run("M10-5").common
SIZES = {"IROWS": 10, "ITERMS": 3, "ITK5NO": 4}


def assert_same(a, b):
    assert [name for name in a if a[name].tobytes("F") != b[name].tobytes("F")] == []


def test_a_result_has_common_as_the_run_left_it(engine):
    result = hering.run("M10-5", engine)
    assert result.common["SAV"].shape == (50, 50, 5, 3)
    assert "common" not in result.to_dict()
    hering.run("M10-1", engine)
    assert_same(result.common, STATE)


def test_a_call_works_on_a_copy(engine):
    state = {"TOTAL": np.ones((50, 50, 4))}
    done = hering.call("ZERO", engine=engine, common=state, IROWS=10)
    assert done.arguments == {"IROWS": 10}
    assert (done.common["TOTAL"] == 0).sum() == 45
    assert state["TOTAL"].all()


@pytest.mark.parametrize(
    ("routine", "arguments"),
    [
        (
            "TOUR",
            {"IFIRST": int(np.argmax(STATE["TOTAL"][:, 0, 0] == 1)) + 1, "IROWS": 10, "ITERMS": 3},
        ),
        ("CHECK", {"IROWS": 10, "CATY": 99, "ITERMS": 3, "L": 2}),
        ("MAXIUM", {"IROWS": 10, "KONT": 0, "ITRIAL": 1, "L": 4}),
        ("WIPE", {"TABLE": "THOLD"}),
        ("RIGHT", {"IW": 2, "IROWS": 10, "ITERMS": 3}),
        ("CONTRL", {"deck": "M10-5"}),
        ("INPUT", {"deck": "M10-1", **SIZES, "ITK5NO": 2}),
    ],
)
def test_each_engine_leaves_the_same(engine, routine, arguments):
    ours = hering.call(routine, engine, common=STATE, **arguments)
    right = hering.call(routine, "emulator", common=STATE, **arguments)
    assert (ours.arguments, ours.records) == (right.arguments, right.records)
    assert_same(ours.common, right.common)


@pytest.mark.parametrize(
    ("routine", "options", "said"),
    [
        ("ZERO", {"IROWS": 10**6}, "outside the array"),
        ("FIND5K", {"IN3": 2, "JN3": 2, "XMAX": 0.5, "L": 1}, "outside the array"),
        ("ZERO", {"IROWS": 2**40}, "32 bits"),
        ("ZERO", {}, "a value for IROWS"),
        ("ZERO", {"IROWS": 1, "L": 1}, "no argument L"),
        ("ZERO", {"IROWS": 1, "common": {"SAV": np.zeros(3)}}, "shape"),
        ("ZERO", {"IROWS": 1, "common": {"D": np.full((50, 5), np.nan)}}, "no number"),
        ("WIPE", {"TABLE": "IR"}, "HOLD or THOLD"),
        ("INPUT", SIZES, "deck"),
        ("NONE", {}, "routine"),
    ],
)
def test_what_would_crash_is_refused(engine, routine, options, said):
    assert said in str(refusal(hering.call, routine, engine, **options))


@settings(max_examples=150)
@given(st.sampled_from(sorted(set(routines.stems()) - {"MAIN", *routines.READERS})), st.data())
def test_no_arguments_crash_the_compiled_engine(fortran, routine, data):
    values = st.sampled_from([1, 1, 2, 2, 3, 5, 10, 0, -1, 51, 2**31 - 1])
    arguments = {
        dummy.name: "HOLD" if dummy.dimensions else data.draw(values)
        for dummy in routines.parameters(routine)
    }
    try:
        compiled = hering.call(routine, "legacy", common=STATE, **arguments)
    except hering.InputError as error:
        assert "the run stops" in str(error)
    else:
        assert_same(
            compiled.common, hering.call(routine, "emulator", common=STATE, **arguments).common
        )


def test_run_takes_a_problem_that_fits():
    problem = hering.Problem.from_coordinates(
        points=[(30, 40), (30, 0), (0, -25)],
        terminals=[(0, 0)],
        demands=[12, 20, 15],
        trucks=(hering.Truck(40, 2),),
    )
    assert hering.run(problem).total == 170
    large = hering.Problem.from_coordinates(
        points=[(at, 1) for at in range(51)],
        terminals=[(0, 0)],
        demands=[1] * 51,
        trucks=problem.trucks,
    )
    assert "1 to 50" in str(refusal(hering.run, large))
