"""Each 1970 fault is kept, named and priced, and sound rules mend it."""

import json
from dataclasses import replace

import pytest
from support import DATA, codes, deck_path, refusal

import hering
from hering.harness.compare.random import generate
from hering.harness.running import audit

# The 1970 total, the fault's cost in miles and trucks, and the total under sound rules.
KEPT = {
    "stale-saving": (44, 1, None, 43),
    "zero-saving": (17, 2, None, 15),
    "held-truck": (41, 19, 1, 22),
    "single-trips": (18, None, 1, 18),
    "truck-label": (None, 0, 1, None),
    "over-capacity": (18, -16, 2, 28),
    "long-route": (None, 0, None, None),
}
REFUSED = {
    "alternatives-0": "limit",
    "ascending-trucks": "truck-order",
    "no-largest-truck": "no-largest-truck",
    "zero-demand": "zero-demand",
}


def test_every_fault_deck_is_tested():
    assert {path.stem for path in DATA.glob("faults/*")} == {*KEPT, *REFUSED}


def test_the_fault_decks_are_the_shared_ones(shared):
    for path in (shared / "decks").glob("*.deck"):
        assert deck_path(path.stem).read_bytes() == path.read_bytes()


@pytest.mark.parametrize("name", KEPT)
def test_a_kept_fault(engine, name):
    total, miles, trucks, mended = KEPT[name]
    result = hering.run(deck_path(name), engine)
    (found,) = (warning for warning in result.warnings if warning.code == name)
    assert total in (None, result.total)
    assert found.miles == miles
    assert trucks in (None, found.trucks)
    sound = hering.solve(deck_path(name), alternatives=1)
    assert mended in (None, sound.total)
    assert name not in codes(sound.warnings)


@pytest.mark.parametrize("name", REFUSED)
def test_a_refused_deck(engine, name):
    assert REFUSED[name] in codes(refusal(hering.run, deck_path(name), engine).findings)
    problem = hering.read_problem(deck_path(name))
    assert audit.is_sound(audit.audit(problem, hering.solve(problem)))


@pytest.mark.parametrize("arithmetic", ["ieee", "s360"])
def test_the_audit_passes_true_plans_of_random_decks(arithmetic):
    for index in range(40):
        deck = generate.random_deck(3, index)
        result = hering.run(deck, alternatives=1, arithmetic=arithmetic)
        assert audit.is_sound(audit.audit(deck.problem, result)), index


def test_a_clean_run_has_no_warnings():
    assert hering.run("S10-2").warnings == ()


def test_run_and_check_give_the_same_findings_and_the_printout_stays(command):
    path = deck_path("stale-saving")
    listing = command("run", path, "--format", "asa")
    assert listing.out == (DATA / "recorded" / "stale-saving.3.asa").read_text()
    assert "warning [stale-saving]" in listing.err
    ran, checked = (
        json.loads(command(word, path, "--format", "json").out) for word in ("run", "check")
    )
    assert ran["warnings"] == checked["warnings"]
    assert checked["problem"]["distances"] == [[], [8], [11, 18]]
    status, text, _ = command("check", path)
    assert status == 0
    assert "it cost 1 mile (44 with the fault, 43 without)" in text


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({"points": (3, 7)}, "points"),
        ({"points": (3, 7, 5, 4)}, "points"),
        ({"points": (3, 7, 55)}, "points"),
        ({"distance": 722.0}, "lengths"),
        ({"points": (7, 3, 5)}, "lengths"),
        ({"load": 27.0}, "loads"),
    ],
    ids=[
        "point missing",
        "point twice",
        "no such point",
        "wrong length",
        "other order",
        "wrong load",
    ],
)
def test_the_audit_catches_a_wrong_plan(change, failed):
    deck = hering.read_deck("S10-2")
    result = hering.run(deck)
    assert all(check.passed for check in audit.audit(deck.problem, result))
    wrong = replace(result, routes=(replace(result.routes[0], **change), *result.routes[1:]))
    checks = audit.audit(deck.problem, wrong)
    assert failed in [check.name for check in checks if not check.passed]
    assert not audit.is_sound(checks)


def test_the_audit_catches_a_wrong_total_a_short_fleet_and_a_long_route():
    deck = hering.read_deck("M10-1")
    checks = audit.audit(
        replace(deck.problem, max_distance=19), replace(hering.run(deck), total=60.0)
    )
    assert [check.name for check in checks if not check.passed] == ["lengths", "fleet", "limits"]
