"""The lesson's figures, worked on the page as a student would."""

import re

import pytest
from support import LESSON

import hering
from hering.harness.bench.exact import optimum

TEXT = LESSON.read_text("utf-8")


@pytest.fixture
def exercise(keypunch, tmp_path):
    """Opens an exercise's link. Gives the page, the answer and a way to the deck's optimum."""

    def start(number):
        link, answer = re.search(
            rf"(?s)\*\*{number}\. .*?html#(\S+?)\).*?</summary>(.*?)</details>", TEXT
        ).groups()
        opened = keypunch(link)

        def best():
            (tmp_path / "deck").write_text(opened.cards.input_value())
            return round(optimum(hering.read_problem(tmp_path / "deck")))

        return opened, " ".join(answer.split()), best

    return start


def total_with(opened, meaning, value):
    opened.enter(meaning, value)
    return round(opened.total)


def test_the_table_is_the_deck():
    problem = hering.read_problem("six-point")
    for at in range(problem.points):
        between = (problem.between(at, before) for before in range(at))
        row = at + 1, problem.demands[at], problem.terminal_distances[0, at], *between
        assert f"| {' | '.join(f'{value:g}' for value in row)} |" in TEXT


def test_the_sums_by_hand_are_right_and_are_the_programs():
    sums = re.findall(r"`([^`=]+) = (\d+)`", TEXT)
    for terms, result in sums:
        assert eval(terms.replace("\xd7", "*").replace("\u2212", "-")) == int(result)
    plain, ahead = (hering.trace("six-point", alternatives=count) for count in (1, 2))
    figures = {each.chosen.saving for run in (plain, ahead) for each in run.iterations}
    figures |= {each.sum for each in ahead.iterations[1].alternatives}
    start = 2 * hering.read_problem("six-point").terminal_distances.sum()
    assert {int(result) for _, result in sums} == figures | {start, plain.total, ahead.total}
    assert optimum(hering.read_problem("six-point")) == ahead.total


def test_a_route_splits(exercise):
    opened, answer, best = exercise(1)
    before, after = (total_with(opened, "demand of point 5", demand) for demand in (6, 7))
    assert "T1: 2, 5" in opened.routes
    assert f"from {before} to {after}. The optimum is then {best()} too" in answer


def test_a_larger_truck(exercise):
    opened, answer, best = exercise(2)
    *same, shorter = (
        total_with(opened, "capacity of truck size 1", size) for size in range(18, 22)
    )
    assert (same, opened.routes[0]) == ([394] * 3, "T1: 2, 6, 4")
    assert f"falls to {shorter}, and the optimum is then {best()} too" in answer


def test_looking_ahead_loses(exercise):
    opened, answer, best = exercise(3)
    totals = [total_with(opened, "number of alternatives", count) for count in (1, 2, 3)]
    assert "The totals are {}, {} and {},".format(*totals) in answer
    opened.press("Start")
    opened.press("Next")
    sums = dict(
        re.findall(r"(\d\u2013\d) saves \d+ at T\d; best sum (\d+)", opened.text("step-text"))
    )
    winner, loser = "3\u20138", "3\u20137"
    assert opened.text("step-title").endswith(f"{winner} wins")
    assert f"{winner} for a sum of {sums[winner]}, over {loser} with {sums[loser]}" in answer
    assert f"The optimum is {best()}," in answer


def test_more_is_not_better(exercise):
    opened, answer, best = exercise(4)
    totals = [total_with(opened, "number of alternatives", count) for count in range(1, 11)]
    (plain,), (few,), (many,) = set(totals[:1]), set(totals[1:5]), set(totals[5:])
    assert (
        f"give {few}. With 6 to 10 the total is {many}, which is longer than the {plain}" in answer
    )
    assert f"The optimum is {best()}." in answer


def test_closing_a_terminal(exercise):
    opened, answer, best = exercise(5)
    with_all, totals, optima = best(), [], []
    for terminal in (1, 2, 3):
        opened.press("Undo all changes")
        for point in range(1, 11):
            total = total_with(opened, f"distance from terminal {terminal} to point {point}", 99)
        totals.append(total)
        optima.append(best())
    assert "stays {1}. Without T1 it is {0}, and without T3 it is {2}.".format(*totals) in answer
    assert f"The optimum is {optima[1]} without T2, and {with_all} with all three" in answer
