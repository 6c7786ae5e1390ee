"""Whatever `run` accepts, every command reads with the same values."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, codes, encoded, is_long_run, parse, refusal

import hering
from hering.harness.cards import punch
from hering.harness.compare.random import generate
from hering.harness.compare.suite import cases as suite
from hering.harness.running.engines import Options, execute


# Each format gives the same cards again, so each set of cards is run once.
@cache
def solved(cards):
    return hering.solve(parse(list(cards))[0].problem, alternatives=1).total


@cache
def printout(cards):
    return execute(parse(list(cards))[0], Options(alternatives=1)).records


def assert_read_as_a_deck(deck, form):
    Path("deck").write_bytes(encoded([*deck.cards, *deck.left_over], form))
    assert hering.read_deck("deck").problem == deck.problem


def assert_read_alike(deck, form):
    assert_read_as_a_deck(deck, form)
    expected = deck.problem
    assert hering.read_problem("deck") == expected
    assert hering.read_decks("deck", any_format=True)[0].problem == expected
    refitted = hering.read_decks("deck", any_format=True, trucks=expected.trucks)
    assert refitted[0].problem == expected
    assert hering.solve("deck", alternatives=1).total == solved(deck.cards)
    again = parse(hering.punch("deck", form))[0]
    assert (again.problem, printout(again.cards)) == (expected, printout(deck.cards))


@pytest.mark.parametrize("form", punch.FORMS)
def test_the_suite_in_every_card_format(command, form):
    # Every deck is read in every format. It goes through every command in one, or in `long` in all.
    for at, case in enumerate(suite.cases()):
        if is_long_run() or at % len(punch.FORMS) == list(punch.FORMS).index(form):
            assert_read_alike(case.deck(), form)
        else:
            assert_read_as_a_deck(case.deck(), form)


@given(st.integers(0, 10**6), st.sampled_from(punch.FORMS))
def test_random_decks_in_every_card_format(command, index, form):
    assert_read_alike(generate.random_deck(5, index), form)


def test_a_stack_keeps_every_deck():
    decks = [case.deck() for case in suite.cases()]
    decks += [generate.random_deck(5, index) for index in range(100)]
    stack = parse([card for deck in decks for card in deck.cards], marked=False)
    assert [deck.problem for deck in stack] == [deck.problem for deck in decks]


def test_random_decks_keep_sizes_without_trucks():
    decks = (generate.random_deck(1, index) for index in range(50))
    assert any(truck.count == 0 for deck in decks for truck in deck.problem.trucks[:-1])


@pytest.mark.parametrize("scale", ["1e-12", "1e-9", "1e-7", "1e9"])
@pytest.mark.parametrize("flag", ["--scale", "--scale-loads"])
def test_a_scale_beyond_the_cards_gets_one_refusal(command, flag, scale):
    status, out, err = command("punch", "M10-2", flag, scale)
    assert (status, out, len(err.splitlines())) == (2, "", 2)


@pytest.mark.parametrize("form", ["csv", "json"])
def test_run_on_another_format_says_to_punch_it(command, form):
    command("punch", "M10-1", "--format", form, "-o", "problem")
    status, _, err = command("run", "problem")
    assert status == 2
    assert "Punch it first:\n  hering punch problem" in err


@pytest.mark.parametrize(
    "reading",
    [{}, {"encoding": "utf-8"}, {"form": "deck"}, {"trucks": "40"}],
    ids=lambda reading: next(iter(reading), "alone"),
)
def test_force_works_beside_the_reading_options(command, reading):
    lines = ["         2         1         2         1", "   2.    0.   40.    0.", "  -5."]
    Path("deck").write_text("\n".join([*lines, "  50.   30.", "  12.   20."]))
    refusal(hering.check, "deck", **reading)
    assert hering.trace("deck", force=True, **reading).total == 75


def test_a_negative_zero_keeps_its_sign_in_every_engine(fortran):
    path = DATA / "ibm" / "runs" / "odd-zero-distance.deck"
    assert hering.compare(path, force=True, engine="literal")


def test_options_without_effect_get_a_warning(command):
    problem = replace(hering.read_problem("M10-1", trucks="30"), warnings=())
    for options in ({"sheet": 2}, {"rounding": "up"}, {"sort": True}, {"seed": 1}):
        assert codes(hering.solve(problem, **options).warnings) == ["no-effect"]
    assert "no-effect" in codes(hering.check(problem, depot="A").warnings)
    assert not hering.solve(problem).warnings
    for words in (
        "solve M10-1 --seed 0",
        "compare M10-1 --seed 1",
        "compare M10-1 --printout 1",
        "reproduce S10-1 M10-1 --table 10",
    ):
        assert "warning [no-effect]" in command(*words.split()).err
