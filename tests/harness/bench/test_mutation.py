"""The mutation run that measures the suite."""

import pytest

from hering.harness.bench.mutation import campaign, rules

pytestmark = pytest.mark.usefixtures("fortran")


def test_a_sample_of_the_mutants(fortran):
    fates = list(campaign.run(sample=40, seed=1))
    assert campaign.surprises(fates) == []
    assert {"killed", "left"} <= {fate.verdict for fate in fates}


def test_a_weaker_suite_leaves_mutants_and_the_search_finds_their_decks(fortran, monkeypatch):
    only = campaign._suite()[:1]
    monkeypatch.setattr(campaign, "_suite", lambda: only)
    (fate,) = campaign.run(search=100, only="MAXIUM 50: IF (XMAX .GT.")
    assert "lacks a deck" in campaign.surprises([fate])[0]


def test_each_listed_survivor_is_a_mutant():
    assert set(campaign.reasons()) <= {mutant.name for mutant in rules.mutants()}
