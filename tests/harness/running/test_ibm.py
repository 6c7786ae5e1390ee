"""What IBM's FORTRAN IV G compiler and its library read and printed."""

import csv
import random
import subprocess
from pathlib import Path

import pytest
from support import DATA, codes, hexadecimal, parse, refusal

import hering
from hering.harness.cards import fields, program_input
from hering.harness.emulator import printer
from hering.port.arithmetic import S360

RUNS = sorted((DATA / "ibm" / "runs").glob("*.deck"))
# Their subscripts leave an array, and the 360 printed what it found there.
STOPPED = {
    "fault-no-largest-truck": "CAPCTY, called by CHANGE: CAP(1,0,1)",
    "fault-zero-demand": "LOAD, called by FINISH: CAP(2,21,1)",
}
ONE_POINT = (DATA / "ibm" / "runs" / "odd-one-point.deck").read_text().splitlines()


def rows(name):
    with (DATA / "ibm" / name).open() as stream:
        found = list(csv.DictReader(stream))
    assert len(found) == 3000
    return found


def signed(word):
    return int.from_bytes(bytes.fromhex(word), signed=True)


def test_the_records_are_all_there():
    assert len(RUNS) == 105


@pytest.mark.parametrize("deck", RUNS, ids=lambda path: path.stem)
def test_every_record_of_a_printout(deck):
    if deck.stem in STOPPED:
        assert STOPPED[deck.stem] in str(refusal(hering.run, deck, arithmetic="s360", force=True))
        return
    printed = hering.run(deck, arithmetic="s360", force=True).records
    wanted = deck.with_suffix(".asa").read_text().splitlines()
    assert [record.rstrip() for record in printed] == [record.rstrip() for record in wanted]


def test_every_field_read():
    for row in rows("read.csv"):
        whole = row["format"] == "I10"
        value = (fields.integer if whole else fields.real)(row["field"], force=True)
        assert (value is None) == (row["error"] == "215"), row
        if value is not None:
            read = value if whole else S360.convert(value)
            assert read == (signed if whole else hexadecimal)(row["word"]), row
            assert whole or (str(value)[0] == "-") == (signed(row["word"]) < 0), row


def test_every_field_read_from_a_forced_deck():
    for row in rows("read.csv"):
        if row["format"] == "F6.2":
            deck = ["         2         1         2         1", "  1.    0.    9.    0."]
            deck += [row["field"], "   4.    5.", "   1.    1."]
            if row["error"]:
                refusal(parse, deck, force=True)
            else:
                read = parse(deck, force=True)[0].problem.distances[1, 0]
                assert S360.convert(read) == hexadecimal(row["word"]), row


def test_plain_spellings_mean_what_they_meant_to_ibm():
    for row in rows("read.csv"):
        if row["format"] == "F6.2" and (number := fields.number(row["field"])):
            assert len(number.plain) <= 6
            if 1e-40 < abs(number.value) < 1e70:
                assert fields.real(number.plain) == number.value, row
                assert fields.real(row["field"]) in (None, number.value), row


def test_every_word_printed():
    for row in rows("write.csv"):
        width, _, decimals = row["format"][1:].partition(".")
        if decimals:
            text = printer.fixed(hexadecimal(row["word"]), int(width), int(decimals), ibm=True)
        else:
            text = printer.integer(signed(row["word"]), int(width))
        assert text == row["text"], row


def test_the_large_halves_that_round_down():
    eighths = range(8 * 2**19 + 1, 8 * 10**6, 2)
    down = [count / 8 for count in eighths if printer.is_rounded_down(count / 8)]
    assert (len(down), down[0], down[-1]) == (41_690, 920511.625, 999999.875)
    assert printer.fixed(-920511.625, 10, 2, ibm=True) == "-920511.62"
    assert printer.fixed(920511.375, 10, 2, ibm=True) == " 920511.38"
    printed = hering.run(DATA / "cases/half-down/in.deck", arithmetic="s360").records
    assert printed[-2].endswith(" 949367.87")


@pytest.mark.parametrize("deck", [run for run in RUNS if run.stem[0] in "of"], ids=lambda p: p.stem)
def test_a_refusal_says_when_force_would_run_the_deck(engine, deck):
    try:
        plain = hering.run(deck, engine)
    except hering.InputError as error:
        assert ("--force would run" in str(error)) == (deck.stem not in STOPPED)
        if deck.stem in STOPPED:
            assert STOPPED[deck.stem] in str(refusal(hering.run, deck, engine, force=True))
        else:
            forced = hering.run(deck, engine, force=True)
            assert forced == hering.run(deck, force=True)
            assert forced.warnings
    else:
        assert hering.run(deck, engine, force=True) == plain


@pytest.mark.parametrize("spare", [["   99."], [""], []])
def test_a_one_point_deck_runs_with_or_without_its_spare_card(engine, spare):
    (deck,) = parse([*ONE_POINT[:2], *spare, *ONE_POINT[3:]])
    result = hering.run(deck, engine)
    assert (result.total, result.warnings) == (6.5, ())
    assert not any(record.startswith("0( 2)") for record in result.records)
    assert len(hering.read_deck(DATA / "ibm/runs/odd-one-point.deck").cards) == 6
    assert len(program_input.add_spare_distance_card(deck)) == 6


@pytest.mark.parametrize(
    ("control", "expected"),
    [
        ((2, 1, 2, 11), "AHEAD, called by STEP: HOLD(11,3)"),
        ((2, 6, 2, 1), "INPUT: SAV(1,1,6,1)"),
        ((51, 1, 2, 1), "INPUT: DIST(51,2)"),
        ((2, 1, 21, 1), "INPUT: CAP(1,21,1)"),
        ((2, 1, 1, 1), "INPUT: CAP(1,0,1)"),
    ],
    ids=["11 alternatives", "6 terminals", "51 points", "21 sizes", "1 size"],
)
def test_counts_that_leave_an_array(engine, control, expected):
    cards = [
        "".join(f"{count:10}" for count in control),
        "    9.    0.   40.    0.",
        *["    9." * 12] * 200,
    ]
    assert expected in str(refusal(hering.run, parse(cards, force=True)[0], engine))


def test_a_count_below_one_acts_as_one(engine):
    (deck,) = parse(
        ["         0        -1         2         0", *ONE_POINT[1:4], "    7."], force=True
    )
    result = hering.run(deck, engine)
    assert (result.total, result.records[0].split()[3], result.records[0].split()[6]) == (
        9,
        "-1",
        "0",
    )


def test_values_beyond_ieee_run_under_s360(engine):
    cards = ["         2         1         2         1", "  1.    0.    9.    0.", "    1."]
    (deck,) = parse([*cards, " 1.E50 1.E50", "    1.    1."], force=True)
    assert "--arithmetic s360" in str(refusal(hering.run, deck, engine))
    assert hering.run(deck, arithmetic="s360").total == pytest.approx(2e50, rel=1e-5)
    assert "Under ieee" in hering.check(deck, arithmetic="s360").arithmetic
    (deck,) = parse([*cards, " 1.E99 1.E99", "    1.    1."], force=True)
    assert "overflows" in str(refusal(hering.run, deck, arithmetic="s360"))


def test_a_small_exponent_letter_is_read_only_without_force():
    cards = [*ONE_POINT[:2], " 1.5e1", "    3.", "    7."]
    assert codes(parse(cards)[0].warnings) == ["small-letter"]
    assert "215" in str(refusal(parse, cards, force=True))


def wild_deck(seed):
    """Values and counts that our guards dislike."""
    draw = random.Random(seed)
    points, terminals, sizes = draw.randint(2, 6), draw.randint(1, 3), draw.randint(2, 5)

    def card(count, *values):
        return "".join(f"{draw.choice(values):6.1f}" for _ in range(count))

    cards = ["".join(f"{n:10}" for n in (points, terminals, sizes, draw.choice([1, 1, 2, 4, 11])))]
    capacities = card(sizes - 1, 10, 20, 20, 30, 40) + card(1, 0, 0, 0, 5, -1)
    cards.append(card(sizes, 0, 1, 1, 2, 3, 0.5, -1) + capacities)
    cards += [card(at, -3, 0, 1, 2, 4, 7) for at in range(1, points)]
    cards += [card(points, -2, 0, 3, 5, 8, 9) for _ in range(terminals)]
    return parse([*cards, card(points, -5, 0, 5, 10, 10, 10, 20)], force=True)[0]


def forced_records(deck, engine):
    try:
        return hering.run(deck, engine).records
    except hering.InputError as error:
        assert codes(error.findings) == ["stopped"]
        return None


def test_wild_decks_run_alike_or_stop_on_both_engines(fortran):
    outcomes = [forced_records(wild_deck(seed), "port") for seed in range(200)]
    assert outcomes == [forced_records(wild_deck(seed), "legacy") for seed in range(200)]
    assert 20 < outcomes.count(None) < 180


def test_wild_decks_go_through_every_command(command):
    for seed in range(30):
        Path("deck").write_text("\n".join(wild_deck(seed).cards))
        statuses = {
            command(*words.split(), "deck", "--force").status
            for words in ("run --format html", "check", "trace --format json", "compare")
        }
        assert statuses == ({0} if forced_records(wild_deck(seed), "port") else {2})


def test_wild_decks_stop_just_where_the_listing_leaves_an_array(reference, tmp_path):
    for seed in range(400):
        (tmp_path / "fort.1").write_text("\n".join((deck := wild_deck(seed)).cards) + "\n")
        left = subprocess.run([reference / "checked"], cwd=tmp_path, capture_output=True).returncode
        printed = None if left else tuple((tmp_path / "fort.3").read_text().splitlines())
        assert forced_records(deck, "port") == printed, seed


def test_the_totals_hold_under_s360(shared_runs):
    done = hering.reproduce(arithmetic="s360", samples=0)
    assert done.summary["recovered"] == {"cells": 44, "exact": {"port": 44}}
