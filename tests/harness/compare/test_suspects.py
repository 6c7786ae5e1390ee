"""The routines that a verdict on the suite points to."""

import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import DATA

import hering
from hering.decks import catalog
from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import suspects
from hering.harness.keypunch import bundle
from hering.harness.render import paper
from tools.mutation import unseen

pytestmark = [pytest.mark.builds, pytest.mark.usefixtures("shared_runs")]


def test_the_verdict_opens_with_the_suspects_and_a_deck_for_the_first(command, porter):
    words = "compare", "--suite", "--command", f"{porter} gives-back-one-truck"
    opening = command(*words).out.partition("First steps:")[0]
    named = re.findall(r"(?m)^  (\w+) +hering source \1$", opening)
    assert opening.startswith("Suspects")
    assert named[0] == "REMOVE"
    assert len(named) == 3
    (deck,) = re.findall(r"FAIL suite/(.*)\n    About ", opening)
    assert {case.name: case.routine for case in suite.cases()}[deck] == "REMOVE"
    assert json.loads(command(*words, "--format", "json").out)["suite"]["suspects"] == named


def test_a_right_port_has_no_suspects(porter):
    done = hering.compare(suite=True, command=[porter])
    assert done.to_dict()["suite"]["suspects"] == []
    assert "Suspects" not in str(done)


def test_a_half_written_port_is_led_through_the_first_steps():
    port = [sys.executable, "-S", catalog.FOLDER / "examples" / "my_port.py"]
    done = hering.compare(suite=True, command=port)
    first = next(each for each in done.decks if not each)
    assert first.group == "first steps"
    assert f"take the first steps one by one. The next is:\n  FAIL {first.deck}\n" in str(done)
    assert done.to_dict()["suite"]["suspects"][0] == first.routine


@pytest.mark.parametrize(
    ("fingerprint", "routine"),
    [
        pytest.param("D.D.", "INPUT", id="a wrong distance is reading"),
        pytest.param("L.L.", "RANK", id="a wrong link is not"),
        pytest.param("...P", "RIGHT", id="a wrong spelling is printing"),
        pytest.param("??L.", "RANK", id="decks that were not compared"),
    ],
)
def test_the_symptom_tells_mistakes_apart(fingerprint, routine):
    table = suspects.Table(
        [*"abcd"], ["INPUT", "RANK", "RIGHT", "NOTE"], ["D.D.", "L.L.", "...s", "L.L."]
    )
    by_deck = dict(zip("abcd", fingerprint, strict=True)) | {"a deck without fingerprints": "x"}
    named = [suspect.routine for suspect in suspects.rank(by_deck, table, {})]
    assert named[0] == routine
    assert "NOTE" not in named


@pytest.mark.parametrize("gap", ["\n", " ", "\n\n\t"], ids=["as it is", "joined", "spread"])
def test_each_unseen_mistake_fits_the_port_in_javascript(gap):
    script = bundle.joined(bundle.PORT_SCRIPTS).replace("\n", gap)
    for change in unseen.changes(DATA / "unseen.toml"):
        assert unseen.spoiled(script, change) != script


def test_an_unseen_mistake_is_traced_to_its_routine(node):
    assert unseen.suspects_for(unseen.Change("", "const ROW", "const ROW")) == [None, None]
    change = next(each for each in unseen.changes(DATA / "unseen.toml") if each.routine == "REMOVE")
    assert ["REMOVE" in named for named in unseen.suspects_for(change)] == [True, True]


def test_any_one_failed_deck_has_a_suspect():
    decks = suspects.bundled().decks
    for deck in decks:
        by_deck = dict.fromkeys(decks, ".") | {deck: "x"}
        assert suspects.rank(by_deck, suspects.bundled(), suite.about()), deck


@pytest.fixture
def spoiled_pages(command):
    """Compares one group with its right pages, in which a text has been replaced."""

    def compare(old, new, *words):
        Path("out").mkdir(exist_ok=True)
        for case in (case for case in suite.cases() if case.group == "first steps"):
            pages = paper.asa(hering.run(case.deck()).records)
            Path(f"out/{case.name}.asa").write_text(pages.replace(old, new))
        return command("compare", "suite/first-steps", "--against", "out", *words).out

    return compare


@pytest.mark.parametrize(
    ("old", "new", "routine"),
    [
        ("DISTANCE MATRIX", "SAVINGS MATRIX", "RIGHT"),
        ("ROUTE MATRIX", "ROUTES MATRIX", "RIGHT"),
        ("TRUCK ALLOCATION", "TRUCK CAPACITY", "FINISH"),
        ("FOR SYSTEM", "FOR SYSTM", "FINISH"),
        ("PROBLEM OF  1", "PROBLEM OF  7", "START"),
    ],
)
def test_a_wrong_heading_makes_its_routine_the_first_suspect(spoiled_pages, old, new, routine):
    assert spoiled_pages(old, new).splitlines()[1].split()[0] == routine
    junit = ElementTree.fromstring(spoiled_pages(old, new, "--format", "junit"))
    assert junit.find(".//property").get("value").startswith(routine)


def test_one_mistake_that_fails_every_deck_is_told_once(command, porter):
    script = f"{porter} | sed 's/DISTANCE MATRIX/SAVINGS MATRIX/'; seq 30 >&2"
    out = command("compare", "--suite", "--command", f'sh -c "{script}"').out
    assert f"wording, in {len(suite.cases())} decks" in out
    assert "FAIL suite/one-point" in out


def test_a_hint_must_explain_every_failure_and_pass(porter):
    # Double precision gives the same on the one deck that this mistake fails, and fails others.
    done = hering.compare("suite/arithmetic", command=[porter, "singles-first"])
    assert not done.equal
    assert "agrees-otherwise" not in str(done.to_dict())


@pytest.mark.parametrize("beside", [False, True], ids=["in the JSON", "beside the pages"])
def test_the_first_wrong_figure_of_the_iterations_is_named(command, beside):
    def compared():
        Path("out").mkdir(exist_ok=True)
        Path("out/six-point.json").write_text(json.dumps(traced))
        if beside:
            Path("out/six-point.asa").write_text(paper.asa(hering.run("six-point").records))
        return hering.compare("six-point", against="out")

    traced = hering.trace("six-point").to_dict()
    assert compared()
    traced["iterations"][1]["trucks"][0]["allocated"] += 1
    assert [(d.cell, d.meaning) for d in compared().differences] == [((2, 1), "size 1, allocated")]
    traced["iterations"][0]["alternatives"][1]["branches"][0]["links"][1]["saving"] = 44
    (first,) = compared().differences
    assert (first.iteration, first.legacy, first.other) == (1, "45.0", "44")
    assert first.meaning == "alternative 2, branch 1, link 2, saving"
    traced["iterations"] = [{}, {}, {}]
    assert not compared()
