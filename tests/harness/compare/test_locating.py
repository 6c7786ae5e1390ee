"""Tracing a difference of our own port to its routine and statement."""

import json
import shutil
from pathlib import Path

import pytest
from support import ROOT, refusal

import hering
from hering.harness.compare.engines import calls, locating
from hering.harness.running import port_source
from hering.harness.running.engines import Options
from hering.legacy import build_digest
from hering.legacy import engine as fortran_engine
from tools.mutation import port_changes

pytestmark = pytest.mark.usefixtures("fortran")


def spoiled(stem, old, new):
    """Changes the last line of a module that holds this text."""
    lines = (ROOT / "port" / f"{stem}.py").read_text().splitlines()
    *_, number = (at for at, line in enumerate(lines, 1) if old in line)
    heading = next(line for line in reversed(lines[:number]) if line.startswith("def "))
    routine = port_source.fortran_name(heading[4:].partition("(")[0])
    text = lines[number - 1].replace(old, new)
    return port_changes.made(port_changes.Change(stem, number, text, routine, 0))


@pytest.mark.parametrize(
    ("stem", "old", "new", "routine", "statement", "said"),
    [
        ("trucks", "c.CAP[2, n, l]  # 100", "c.CAP[2, n + 1, l]  # 100", "CAPCTY", 100, "CATY: "),
        ("links", "remove(c, in_, jn, l)", "remove(c, 10**7, jn, l)", "JOIN", 20, "IN = 10000000"),
        ("pages", "c.TOTAL[in_, 1, 1] != 0.0", "in_ < 0", "TOUR", 140, "TOUR(IFIRST"),
        ("main", "if more == 0", "if more == 2", "MAIN", 70, "calls STEP"),
        ("ahead", "trial = rt5no", "trial = rt5no.none", "AHEAD", 70, "raises AttributeError"),
        ("links", "c.TOTAL[in_, 1, l] != 0.0", "False", "CHANGE", 190, "CHANGE(RT5NO"),
        ("trucks", "n = n + 1  # 30", "n = n + 0  # 30", "SNUG", 30, "never ends"),
        ("pages", "c.write(F5070)", "c.write(F5065)", "FINISH", 220, "TRUCK ALLOCATION"),
        ("search", "table[m, 3] = xmax", "table[m, 3] = 0.0", "ENTER", 30, "HOLD(1,3)"),
        ("savings", "return k  # 50", "pass  # 50", "FD5K", 50, "hands nothing back"),
        ("twins", "<= caty", "> caty", "CHECK", 60, "the twin of CHECK"),
    ],
)
@pytest.mark.builds
def test_the_routine_and_the_statement_are_named(command, stem, old, new, routine, statement, said):
    with spoiled(stem, old, new):
        comparison = hering.compare("M10-1")
    first = json.loads(json.dumps(comparison.to_dict()))["differences"][0]
    assert first["routine"] == routine
    assert statement in first["statement"]
    assert said in str(comparison)
    assert f"port/{stem}.py:" in str(comparison)


@pytest.mark.builds
def test_decks_that_fail_in_one_place_are_reported_once(command):
    with spoiled("savings", "ip >= 3", "ip >= 2"):
        out = command("compare", "suite/control", "--jobs", 1).out
    assert out.count("The first call") == 1
    assert "2 decks fail in this place" in out
    assert "legacy/savings.f:50     10 IF (IP .LT. 3) GO TO 40" in out


@pytest.mark.parametrize(
    ("deck", "arithmetic"),
    [("six-point", "ieee"), ("suite/two-terminals", "s360"), ("suite/held-truck", "ieee")],
)
def test_a_right_port_keeps_step_in_every_statement(monkeypatch, deck, arithmetic):
    stepped = []

    def take_apart(search, routine, *_):
        stepped.append(routine)
        return None, calls.Effect({}, {}, [], "never ends")

    monkeypatch.setattr(locating._Search, "_in_python", take_apart)
    assert (
        locating.locate(hering.read_deck(deck), Options("literal", arithmetic=arithmetic), 1)
        is None
    )
    assert {"INPUT", "FD5RT", "FINISH"} <= set(stepped)


@pytest.mark.builds
def test_a_seeded_sample_of_changes():
    shown = list(filter(None, map(port_changes.outcome, port_changes.sample(16, seed=3))))
    assert len(shown) >= 12
    assert all(map(port_changes.has_routine, shown))
    numbered = [each for each in shown if each.change.statement]
    assert sum(map(port_changes.has_statement, numbered)) >= 0.8 * len(numbered)


def test_a_stale_build_of_the_fortran_is_refused(command, monkeypatch):
    monkeypatch.setattr(build_digest, "digest", lambda: "edited")
    monkeypatch.setattr(fortran_engine, "_program", fortran_engine._program.__wrapped__)
    status, _, err = command("compare", "M10-1")
    assert status == 2
    assert "make install" in err


def test_an_installed_copy_is_not_compared_in_place_of_the_checkout(command):
    shutil.copytree(ROOT / "port", "port")
    assert hering.compare("six-point")
    Path("port/work.py").write_text("edited")
    assert "pip install -e" in str(refusal(hering.compare, "six-point"))
