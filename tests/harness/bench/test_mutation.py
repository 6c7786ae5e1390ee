"""The mutation run that measures the suite, and the table of fingerprints that it makes."""

import pytest
from support import PORTER

from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import suspects, symptoms
from tools.mutation import campaign, choosing, rules, table
from tools.mutation.campaign import Fate


def named(start):
    return [mutant for mutant in rules.mutants() if mutant.name.startswith(start)]


pytestmark = pytest.mark.builds


def test_a_sample_has_its_reasons_and_its_fingerprints(fortran):
    programs = campaign.sample([*rules.mutants(), *campaign.mistakes(PORTER)], 40, seed=1)
    fates = list(campaign.run(programs, port=PORTER))
    assert campaign.surprises(fates) == []
    assert {campaign.KILLED, campaign.ALIVE} <= {fate.verdict for fate in fates}
    bundled, tried = suspects.bundled(), table.of(fates)
    columns = [tried.decks.index(deck) for deck in bundled.decks]
    known = set(zip(bundled.routines, bundled.fingerprints, strict=True))
    rows = {
        (routine, "".join(signs[at] for at in columns))
        for routine, signs in zip(tried.routines, tried.fingerprints, strict=True)
    }
    # A mutant that strays from its arrays may do otherwise under another compiler.
    assert len(rows & known) >= 0.8 * len(rows)


def test_each_deck_kills_something_in_the_routine_that_it_names():
    decks, routines, fingerprints = suspects.bundled()
    for case in (case for case in suite.cases() if case.name in decks):
        at = decks.index(case.name)
        known = [
            each[at]
            for routine, each in zip(routines, fingerprints, strict=True)
            if routine == case.routine
        ]
        assert symptoms.any_failed("".join(known)), case.name


def test_a_weaker_suite_leaves_mutants_and_the_search_finds_their_decks(fortran):
    one_deck = [suite.cases()[0].deck()]
    (fate,) = campaign.run(named("MAXIUM 50: IF (XMAX .GT."), one_deck, search=20)
    assert "lacks a deck" in campaign.surprises([fate])[0]


def test_each_listed_survivor_is_a_mutant():
    assert set(campaign.reasons()) <= {mutant.name for mutant in rules.mutants()}


@pytest.mark.parametrize(
    ("rule", "start"),
    [
        ("tolerance", "RESTR 20: FITS = DBLE(ROUTE(I,1,L) + ROUTE(J-1,1,L)) .LE. CATY + 1D"),
        ("one bit", "RESTR 20: FITS = DBLE(ROUTE(I,1,L) + ROUTE(J-1,1,L)) .LE. CATY + 1.5*"),
        ("one bit", "FIND5K 20: IF (ABS(DBLE(SAV(IN3,JN3,K,L))-(XMAX)) .LT. 1.5*"),
        ("zero as unset", "SAVING 70: DIST(I,1) = MERGE(D(I,K),AMIN1("),
        ("level", "REMOVE 10: IF (TOTAL(IN,1,1)"),
        ("short", "COPY 70: DO 90 N = 1,MIN0(ITK5NO,10)"),
        ("one way", "CAPCTY 100: CATY = MERGE(CAP(2,N,L),MIN("),
        ("order", "FINISH 30: added last"),
        ("clamp", "BRANCH 180: THOLD(N,3) = MAX("),
    ],
    ids=lambda value: value.split(":")[0],
)
def test_each_kind_of_porters_mistake_is_made_and_killed(fortran, rule, start):
    fates = list(campaign.run(named(start)))
    assert {(fate.rule, fate.verdict) for fate in fates} == {(rule, campaign.KILLED)}


def test_the_decks_that_are_chosen_kill_the_uncaught_first():
    fates = [
        Fate("uncaught", "", "LOOP", "..L"),
        *(Fate(name, "", "RIGHT", "SS.") for name in "abc"),
        Fate("d", "", "TOUR", ".R."),
    ]
    kills = {"uncaught": 0, "a": 1, "b": 1, "c": 1, "d": 3}
    assert list(choosing.choose(fates, kills, 2).items()) == [(2, "LOOP"), (1, "RIGHT")]


def test_a_program_is_hard_to_catch_if_few_decks_with_a_rule_kill_it():
    generated = "".join("L" if case.group == suite.GENERATED else "." for case in suite.cases())
    fates = [Fate(str(kills), "", "", "L" * kills + generated[kills:]) for kills in (0, 3, 4)]
    survivor = Fate(next(iter(campaign.reasons())), "", "", "." * len(generated))
    assert choosing.hard_to_catch([*fates, survivor]) == {"0": 0, "3": 3}
