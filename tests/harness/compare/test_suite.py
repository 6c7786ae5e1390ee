"""The suite for porters, tried with a port that owes nothing to legacy/."""

import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
import record
from support import PORTER, codes, scanned

import hering
from hering import legacy
from hering.decks import catalog
from hering.harness.compare.suite import cases as suite
from hering.harness.running.engines import Options, execute
from tools.mutation import campaign, rules

pytestmark = pytest.mark.usefixtures("shared_runs")

NAMES = [case.name for case in suite.cases()]


def test_each_deck_has_a_name_a_rule_and_a_routine():
    former = ["exponent-blanks-v1", "total-order-v1"]  # the cards that 1.2.0 had under those names
    ours = ["chopped-trips", "long-trips"]  # for our own engines, under other settings
    assert sorted(NAMES + former + ours) == sorted(
        path.stem for path in catalog.SUITE.glob("*.deck")
    )
    assert len({catalog.path(f"suite/{name}").read_text() for name in NAMES}) == len(NAMES)
    assert len({case.rule for case in suite.cases()}) == len(NAMES)
    assert {case.routine for case in suite.cases()} <= set(rules.program())
    assert hering.run("suite/one-link").total == 82


def test_the_suite_prints_what_the_listing_printed(engine):
    printed = {
        case.name: record.digest(execute(case.deck(), Options(engine)).records)
        for case in suite.cases()
    }
    recorded = scanned("printouts")
    assert printed == recorded["suite"] | recorded.get("suite_by_legacy", {})


def test_a_right_port_passes_without_the_fortran(command, porter, monkeypatch):
    monkeypatch.setattr(legacy, "available", lambda: False)
    status, out, _ = command(
        "compare", "--suite", "--command", porter, "--exact", "--format", "junit"
    )
    cases = ElementTree.fromstring(out).findall("*/testcase")
    assert (status, [case.get("name") for case in cases]) == (0, [f"suite/{n}" for n in NAMES])


@pytest.mark.builds
def test_every_mistake_fails_some_deck(fortran):
    mistakes = campaign.mistakes(PORTER)
    assert set(re.findall(r'M\("([^"]+)"\)', PORTER.read_text())) <= {
        each.name for each in mistakes
    }
    decks = sorted((case.deck() for case in suite.cases()), key=lambda deck: len(deck.cards))
    # Most fail a small deck, and need not be run on the large ones.
    for some in (decks[:40], decks[40:110], decks[110:]):
        fates = list(campaign.run(mistakes, some, port=PORTER))
        left = {fate.name for fate in fates if fate.verdict != campaign.KILLED}
        mistakes = [each for each in mistakes if each.name in left]
    assert left == {"minus-zero"}


@pytest.mark.parametrize(
    ("deck", "mistake"),
    [
        ("minus-zero", "minus-zero"),
        ("exponent-blanks", "drops-blanks-in-exponents"),
        ("total-order", "singles-first"),
        ("total-order", "singles-last"),
        ("total-order", "total-backwards"),
        ("largest-rises", "largest-only-falls"),
    ],
)
@pytest.mark.builds
def test_a_deck_fails_a_port_that_breaks_its_rule(porter, deck, mistake):
    assert hering.compare(f"suite/{deck}", command=[porter], exact=True)
    assert not hering.compare(f"suite/{deck}", command=[porter, mistake], exact=True)


@pytest.mark.builds
def test_the_report_goes_by_group_and_explains_a_failure(command, porter):
    status, out, _ = command("compare", "--suite", "--command", f"{porter} mends-zero-saving")
    groups = re.findall(r"(?m)^(\w.*): \d+ of \d+ agree", out)
    assert (status, groups[0], groups[-1]) == (1, "First steps", "Generated")
    told = " ".join(out.rpartition("FAIL suite/")[2].split())
    for part in ("written to test RENEW", "is right, but", "mends the kept fault zero-saving"):
        assert part in told
    assert not list(Path().iterdir())  # nothing was shrunk


@pytest.mark.builds
def test_a_port_in_double_precision_fails_only_for_arithmetic(porter):
    done = hering.compare(suite=True, command=[porter, "double"])
    failed = [each for each in done.decks if not each]
    assert {each.group for each in failed} == {"arithmetic", "generated"}
    assert all("seems to compute in double" in str(each) for each in failed)
    assert done.to_dict()["suite"]["agreed"] == len(NAMES) - len(failed)
    assert hering.compare(suite=True, command=[porter, "double"], arithmetic="double", exact=True)


def test_under_s360_a_one_point_deck_has_its_spare_card(porter):
    deck = suite.cases()[0].deck()
    done = hering.compare(deck, command=[porter, "reads-a-row-for-one-point"], arithmetic="s360")
    # It read the deck rightly, and lacks only the second row that the 360's loop printed.
    assert [(d.array, d.cell) for d in done.differences] == [("ROUTE", (2, 1)), ("TOTAL", (2, 1))]


@pytest.mark.builds
def test_under_s360_the_suite_catches_a_port_that_skips_the_spare_card(porter):
    done = hering.compare(suite=True, command=[porter], arithmetic="s360").decks[0]
    assert (done.deck, done.differences[0].place) == ("suite/one-point", "DIST(1,1)")
    assert [card.strip() for card in done.cards].count("0.") == 1


def test_the_examples_serve_a_porters_own_runner(command, porter):
    assert command("examples", "out").status == 0
    for name in NAMES:
        cards = Path(f"out/suite/{name}.deck").read_bytes()
        printed = subprocess.check_output([porter], input=cards)
        assert printed == Path(f"out/suite/{name}.asa").read_bytes()
    assert (
        hering.compare("out/suite/refresh.deck", against="out/suite/refresh.json").not_compared
        == ()
    )
    assert hering.compare(suite=True, against="out/suite", exact=True)
    assert [entry["name"] for entry in json.loads(Path("out/suite.json").read_text())] == NAMES
    Path("out/my_port.py").write_text("mine")
    assert "my_port.py: warning [kept]" in command("examples", "out").err
    assert Path("out/my_port.py").read_text() == "mine"
    assert command("examples", "out/my_port.py").status == 2


@pytest.mark.builds
def test_the_fortran_of_the_examples_builds(fortran, command):
    hering.examples(".")
    subprocess.run(["gfortran", "@gfortran.flags", *Path("fortran").iterdir()], check=True)
    assert not any("gfortran" in path.read_text() for path in Path("fortran").iterdir())
    done = hering.compare(suite=True, against="a.out", exact=True)
    assert done.equal
    assert codes(done.warnings[0][1]) == ["plain-cards"]
