"""The page's engine, checked as any porter's port is."""

import subprocess

import pytest

import hering
from hering.harness.compare.suite import cases
from hering.harness.keypunch import bundle

pytestmark = pytest.mark.usefixtures("shared_runs")


def test_it_passes_the_suite_and_random_decks(node, command):
    assert command("examples", ".").status == 0
    words = "compare", "--suite", "--exact", "--random", 60, "--seed", 24, "--timeout", 30
    status, out, _ = command(*words, "--command", f"{node} javascript/run.mjs --iterations")
    assert status == 0, out
    assert f"{len(cases.cases())} had their iterations compared" in out
    assert "60 of 60 random decks" in out


def test_it_names_a_bad_card(node):
    cards = hering.punch("six-point").decode().replace("35.", "3S.")
    ran = subprocess.run(
        [node, bundle.FOLDER / "run.mjs"], input=cards, capture_output=True, text=True
    )
    assert (ran.returncode, ran.stdout) == (2, "")
    assert ran.stderr.startswith('card 3, columns 1-6: "3S." has the letter S')
