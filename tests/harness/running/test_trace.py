"""The thesis's two worked examples."""

import json

import pytest

import hering


@pytest.fixture
def steps(command, engine):
    def run(name, *options):
        return json.loads(
            command("trace", name, "--engine", engine, "--format", "json", *options).out
        )["iterations"]

    return run


def links(iterations):
    return [(*step["chosen"]["points"], step["chosen"]["terminal"]) for step in iterations]


def trucks(step, key):
    return [use[key] for use in step["trucks"]]


def trips(result):
    return sorted((trip.terminal, trip.points, trip.distance, trip.load) for trip in result.trips)


def test_figure_6(steps):
    first, second = steps("six-point")[0]["alternatives"]
    # The text has 272 for the third branch.
    assert [branch["sum"] for branch in first["branches"]] == [266, 292, 291]
    assert (first["sum"], second["sum"]) == (292, 266)


def test_tables_5_to_9(steps, engine):
    first, _, last = iterations = steps("six-point")
    assert links(iterations) == [(4, 6, 1), (5, 6, 1), (1, 3, 1)]
    assert (first["loads"], first["terminal_legs"]) == ([7, 9, 8, 12, 6, 12], [2, 2, 2, 1, 2, 1])
    assert (trucks(first, "capacity"), trucks(first, "with_single_trips")) == (
        [18, 15, 12],
        [0, 0, 5],
    )
    assert (last["loads"], last["terminal_legs"]) == ([15, 9, 15, 18, 18, 0], [1, 2, 1, 1, 1, 0])
    assert trucks(last, "with_single_trips") == [1, 1, 1]
    assert trips(hering.run("six-point", engine)) == [
        (1, (1, 3), 116, 15),
        (1, (2,), 84, 9),
        (1, (4, 6, 5), 194, 18),
    ]
    assert hering.run("six-point", engine, alternatives=1).total == 420


def test_tillmans_method_in_tables_17_to_20(steps, engine):
    first, *_, last = iterations = steps("M10-1", "--alternatives", 1)
    assert links(iterations) == [(2, 3, 2), (5, 6, 1), (7, 9, 3), (1, 5, 1), (7, 8, 3)]
    assert first["loads"] == [10, 12, 12, 7, 12, 6, 5, 10, 8, 15]
    assert first["terminal_legs"] == [2, 1, 1, 2, 2, 2, 2, 2, 2, 2]
    assert (trucks(first, "with_single_trips"), trucks(last, "allocated")) == ([9], [3])
    # Table 18 is illegible. This is what Table 20's routes imply for it.
    assert last["loads"] == [28, 12, 12, 7, 0, 28, 0, 23, 23, 15]
    assert trips(hering.run("M10-1", engine, alternatives=1)) == [
        (1, (1, 5, 6), 18, 28),
        (2, (2, 3), 11, 12),
        (2, (4,), 4, 7),
        (3, (8, 7, 9), 24, 23),
        (3, (10,), 4, 15),
    ]


def test_the_look_ahead_in_figure_14_and_tables_21_to_23(steps, engine):
    first, *_, last = iterations = steps("M10-1")
    assert [branch["sum"] for branch in first["alternatives"][0]["branches"]] == [11, 11, 10]
    assert [alternative["sum"] for alternative in first["alternatives"]] == [11, 11, 11]
    assert links(iterations) == [(2, 3, 2), (3, 7, 2), (6, 9, 1), (5, 9, 1), (4, 7, 2), (8, 10, 3)]
    # Table 21 is lost. This is what Table 23's routes imply for it.
    assert last["loads"] == [10, 24, 0, 24, 26, 26, 0, 25, 0, 25]
    assert trucks(last, "allocated") == [3]
    assert trips(hering.run("M10-1", engine)) == [
        (1, (1,), 6, 10),
        (1, (5, 9, 6), 20, 26),
        (2, (2, 3, 7, 4), 18, 24),
        (3, (8, 10), 15, 25),
    ]


def test_the_text_tree(command):
    lines = command("trace", "six-point").out.splitlines()
    assert lines[2:4] == ["Iteration 1", "|-- 4-6 at T1 saves 121; best sum 292  <- chosen"]
    assert lines[4] == "|   |-- 3-5 at T1 saves 100, then 1-2 at T1 saves 45; sum 266"
