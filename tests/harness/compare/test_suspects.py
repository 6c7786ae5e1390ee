"""The routines that a verdict on the suite points to."""

import json
import re
import sys

import pytest
from support import DATA

import hering
from hering.decks import catalog
from hering.harness.bench.mutation import unseen
from hering.harness.bench.mutation.building import Trial
from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import suspects
from hering.harness.keypunch import bundle


def test_the_verdict_opens_with_the_suspects_and_a_deck_for_the_first(command, porter):
    words = "compare", "--suite", "--command", f"{porter} gives-back-one-truck"
    opening = command(*words).out.partition("First steps:")[0]
    named = re.findall(r"(?m)^  (\w+) +hering source \1$", opening)
    assert (opening.startswith("Suspects"), named[0], len(named)) == (True, "REMOVE", 3)
    (deck,) = re.findall(r"FAIL suite/(.*)\n    About ", opening)
    assert {case.name: case.routine for case in suite.cases()}[deck] == "REMOVE"
    assert json.loads(command(*words, "--format", "json").out)["suite"]["suspects"] == named


def test_a_right_port_has_no_suspects(porter):
    done = hering.compare(suite=True, command=[porter])
    assert (done.to_dict()["suite"]["suspects"], "Suspects" in str(done)) == ([], False)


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
    table = suspects.Table("", ["INPUT", "RANK", "RIGHT"], ["D.D.", "L.L.", "...s"], [""] * 4)
    assert suspects.rank(fingerprint, table)[0].routine == routine


def test_each_unseen_mistake_fits_the_port_in_javascript():
    script = bundle.joined(bundle.PORT_SCRIPTS)
    assert {script.count(each.right) for each in unseen.changes(DATA / "unseen.toml")} == {1}


def test_an_unseen_mistake_is_traced_to_its_routine(node, fortran):
    trials = [Trial.of(case.deck()) for case in suite.cases()]
    assert set(unseen.fingerprint(trials, unseen.Change("", "const ROW", "const ROW"))) == {"."}
    change = next(each for each in unseen.changes(DATA / "unseen.toml") if each.routine == "REMOVE")
    ranked = suspects.rank(unseen.fingerprint(trials, change), suspects.bundled())
    assert "REMOVE" in [suspect.routine for suspect in ranked]


def test_any_one_failed_deck_has_a_suspect():
    for at, case in enumerate(suite.cases()):
        fingerprint = "." * at + "x" + "." * (len(suite.cases()) - at - 1)
        assert suspects.rank(fingerprint, suspects.bundled()), case.name
