"""`hering source --check`: each statement of the port, held to its Fortran without a deck."""

import random
import re

import pytest
from record import headers
from support import DATA, ROOT, scanned

import hering
from hering.harness.compare.engines.check.program_check import check
from hering.harness.running import port_source
from hering.legacy import source
from tools.mutation import campaign, port_changes, rules, statements

THESIS_ROUTINES = (
    "SAVING RIGHT SET5ZO RESTR CHECK MAXIUM RESET ZERO REMOVE CHANGE SET5RT "
    "CAPCTY SAV2 FIND5K FD5RT CHOOSE LOOP FD5K LOAD"
)


def changed(read, stem, old, new):
    assert old in read(stem)
    return {stem: read(stem).replace(old, new, 1)}


def messages(checked):
    return " ".join(mismatch.message for mismatch in checked.mismatches)


def test_the_port_matches(command):
    status, out, err = command("source", "--check")
    assert (status, err) == (0, ""), out
    assert "39 routines" in out


@pytest.mark.parametrize(
    ("stem", "old", "new", "said"),
    [
        ("links", "i1 = i2  # 30", "i1 = 999  # 30", "`999` where the Fortran needs `i2`"),
        ("links", "i1 = i2  # 30", "j1 = i2  # 30", "what it sets"),
        ("links", "c.add(rt5no, 1.0)", "rt5no + 1.0", "must go through c.add"),
        ("links", "c.add(rt5no, 1.0)", "c.add(1.0, rt5no)", "needs `c.add(rt5no, 1.0)`"),
        ("links", "c.add(rt5no, 1.0)", "c.add(rt5no, 1)", "`1` where the Fortran needs `1.0`"),
        ("links", "    in_ = i2  # 10\n", "", "the Fortran has statement 10"),
        ("links", "i2  # 10\n", "i2  # 10\n    in_ += 0\n", "no statement number"),
        ("links", "j2 - 1\n", "j2 - 1\n        in_ += 0\n", "no statement number"),
        ("links", "i2  # 30\n    j1 = j2  # 40", "i2  # 30; j1 = j2", "no statement number"),
        (
            "links",
            "i1 = i2  # 30\n    j1 = j2  # 40",
            "j1 = j2  # 40\n    i1 = i2  # 30",
            "goes on to",
        ),
        ("links", "caty = capcty(", "capcty(", "another kind"),
        ("links", "k, 2, l, i2, j2, ix)", "k, 2, l)", "the value"),
        ("links", "return in_, i1, j1", "return in_, j1, i1", "in the Fortran's order"),
        ("links", "i2: int = UNSET", "i2: int = 0", "the heading must be"),
        ("links", "def note(", "@cache\ndef note(", "nothing above it"),
        ("links", "import find5k,", "import fd5k as find5k,", "nothing for this line"),
        ("links", "\n\ndef join(", "\nmax = min\n\n\ndef join(", "nothing for this line"),
        ("links", "    in_ = i2  # 10", "    in_ = (i2  # 10", "cannot be read"),
        (
            "search",
            "  # 40\n                continue",
            "  # 40\n                break",
            "goes on to",
        ),
        ("search", "if xmax != 0.0:", "if xmax == 0.0:", "if the condition holds"),
        (
            "work",
            "        c.TOTAL[i, j, 1] = 0.0  # 30\n    copy",
            "        c.TOTAL[i, j, 1] = 0.0  # 30\n        copy",
            "goes on to",
        ),
        ("pages", "15(2X,F6.0)", "14(2X,F6.0)", "FORMATs differ"),
    ],
    ids=lambda value: value[:20],
)
def test_a_change_to_the_python(stem, old, new, said):
    assert said in messages(check(python=changed(port_source.text, stem, old, new)))


@pytest.mark.parametrize(
    ("stem", "old", "new", "said"),
    [
        ("main", "GO TO 60", "GO TO 50", "goes on to statement 50"),
        ("links", "   30 I1 = I2\n", "   30 I1 = I2\n      I1 = I2\n", "needs a number"),
        ("links", "   10 JP = JN - 1", "      INTEGER Q\n   10 JP = JN - 1", "int("),
        ("work", "D(50,5),IB(50)", "IB(50),D(50,5)", "COMMON block"),
        ("cards", "END=40,ERR=40", "END=30,ERR=40", "END= and ERR="),
        ("cards", "12F6.2", "12F6.1", "another FORMAT"),
        ("steps", "10 NOTES(1) = 0", "10 NOTES(1) = = 0", "is refused"),
    ],
    ids=lambda value: value[:20],
)
def test_a_change_to_the_fortran(stem, old, new, said):
    assert said in messages(check(fortran=changed(source.text, stem, old, new)))


@pytest.mark.parametrize(
    ("stem", "fortran", "python", "said"),
    [
        ("links", ("   70 I1 = 0\n", ""), ("    i1 = 0  # 70\n", ""), "last between calls"),
        (
            "ahead",
            ("= HOLD(MBEST,2)", "= HOLD(M,2)"),
            ("= c.HOLD[mbest, 2]", "= c.HOLD[m, 2]"),
            "uses M after this loop",
        ),
        (
            "steps",
            ("90 MORE = 0", "90 MORE = J"),
            ("more = 0", "more = j"),
            "does not take it back",
        ),
        ("trucks", ("L) + 1.0", "L) + 0.1"), ("l], 1.0)", "l], 0.1)"), "c.convert(0.1)"),
        (
            "trucks",
            ("   10 CALL SNUG(N,Q,L)", "    5 ROUTE(1,1,L) = 0.0\n   10 CALL SNUG(N,Q,L)"),
            ("    n = snug(c, q, l)", "    c.ROUTE[1, 1, l] = 0.0  # 5\n    n = snug(c, q, l)"),
            "passes a copy",
        ),
    ],
    ids=["lasting local", "loop variable", "result", "inexact constant", "reference"],
)
def test_equal_statements_that_would_not_do_the_same(stem, fortran, python, said):
    texts = changed(source.text, stem, *fortran), changed(port_source.text, stem, *python)
    assert said in messages(check(*texts))


def test_a_change_made_rightly_to_both_passes():
    fortran = changed(source.text, "savings", "- DIST(I,J)", "- 0.5*DIST(I,J)")
    python = changed(port_source.text, "savings", "c.DIST[i, j]", "c.multiply(0.5, c.DIST[i, j])")
    assert check(fortran, python)
    assert not check(fortran)
    assert not check(python=python)


def test_the_report_shows_both_places_and_asks_for_line_for_line(command, monkeypatch):
    read = port_source.text
    monkeypatch.setattr(
        port_source,
        "text",
        lambda stem: re.sub(r"\bq\b", "load", read(stem)) if stem == "links" else read(stem),
    )
    status, out, _ = command("source", "--check")
    assert status == 1
    assert re.search(r"legacy/links.f:\d+ +20 Q = ROUTE", out)
    assert re.search(r"port/links.py:76 +load = c.add", out)
    assert "must stay line for line" in out
    assert not hering.source(check=True)


@pytest.mark.parametrize("name", ["float", "links", "pages"])
def test_the_slips_in_statements(name):
    patch = (DATA / "cases" / "port-slips" / f"{name}.diff").read_text()
    stem = re.search(r"port/(\w+)", patch)[1]
    old, new = (re.search(rf"(?m)^\{sign}( .*)", patch)[1] for sign in "-+")
    assert not check(python=changed(port_source.text, stem, old, new))


@pytest.mark.builds
def test_a_seeded_sample_of_changes_and_of_the_suites_survivors():
    """`make statements` tries them all."""
    assert not statements.catches_mutant(rules.Mutant("", "", {}))
    survivors = [mutant for mutant in rules.mutants() if mutant.name in campaign.reasons()]
    for mutant in random.Random(34).sample(survivors, 15):
        assert statements.catches_mutant(mutant), mutant.name
    for change in port_changes.sample(20, seed=34):
        assert change.stem == "twins" or statements.catches_change(change), change


def test_every_file_is_listed():
    assert sorted(source.STEMS) == sorted(path.stem for path in (ROOT / "legacy").glob("[a-z]*.f"))


@pytest.mark.parametrize("stem", source.STEMS)
def test_the_cards_keep_to_what_a_keypunch_had(stem):
    fortran = source.text(stem)
    assert max(map(len, fortran.splitlines())) <= 72
    assert not re.search(r"(?m)^[^C].*['\"!<>a-z]", fortran)
    assert not re.search(r"SUBROUTINE .*\n(?!C     (RESTORES|NOT IN)|     1)", fortran)


def test_the_thesis_routines_keep_their_argument_lists():
    theirs = scanned("figures")["routines"]
    ours = headers("".join(map(source.text, source.STEMS)))
    assert sorted(theirs) == sorted(THESIS_ROUTINES.split())
    assert {name: ours[name] for name in theirs} == theirs
