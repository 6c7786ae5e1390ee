from pathlib import Path

import pytest
from seeded import FAULTS, seed_fault
from support import deck_path, recorded

import hering
from hering.harness.emulator import printer
from hering.solver import savings

pytestmark = pytest.mark.usefixtures("fortran")

DECKS = ["M10-1", "M10-5", *(name for name, decisions, _ in recorded() if decisions == "3")]


@pytest.mark.parametrize(
    ("name", "old", "new", "array"), FAULTS, ids=[fault[2] for fault in FAULTS]
)
def test_a_seeded_fault_is_caught_in_the_right_array(monkeypatch, name, old, new, array):
    seed_fault(monkeypatch.setattr, name, old, new)
    failures = (c for deck in DECKS if not (c := hering.compare(deck_path(deck))).equal)
    failure = next(failures)
    assert array in [found.array for found in failure.differences if found.engine == "port"]
    assert f"  {array}(" in str(failure)


def test_the_report_gives_iteration_cell_and_both_values(monkeypatch, command):
    seed_fault(monkeypatch.setattr, "links", "c.IR[3] = in_", "c.IR[3] = in_ * (rt5no != 2)")
    status, out, _ = command("compare", "M10-1", "--alternatives", 1)
    assert status == 1
    assert "port differs from legacy, first after iteration 2" in out
    assert " ".join(out.splitlines()[2].split()) == "IR(3) route's ends 6 [00000006] 0 [00000000] 1"


def test_faults_in_the_printer_and_the_extended_engine_are_caught(monkeypatch):
    monkeypatch.setattr(printer, "records", lambda *_: ["1"])
    monkeypatch.setattr(savings.Savings, "row", lambda *_: savings.Row([], set(), []))
    found = {(d.engine, d.array) for d in hering.compare(deck_path("stale-saving")).differences}
    found |= {(d.engine, d.array) for d in hering.compare("M10-1").differences}
    assert {("port", "printer records"), ("extended", "links")} <= found


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("      WRITE (3,10)\n   10 FORMAT (6H1WRONG)\n", "WRONG"),
        ("      STOP 7\n", "status 7"),
        ("      CONTINUE\n", "no fort.3"),
        ("   10 CALL SLEEP(1)\n      GO TO 10\n", "stopped after"),
    ],
    ids=["wrong heading", "bad status", "no output", "endless"],
)
def test_another_build_that_goes_wrong(command, body, expected):
    Path("a b;c.f").write_text(body + "      END\n")
    status, out, _ = command("compare", "M10-1", "--against", "a b;c.f", "--timeout", 2)
    assert status == 1
    assert expected in out


@pytest.mark.parametrize(
    ("name", "expected"),
    [("bad.f", "cannot compile"), ("bad.txt", "cannot be run"), ("none", "no such")],
    ids=["cannot compile", "cannot be run", "no such"],
)
def test_another_build_that_cannot_run(command, name, expected):
    for path in ("bad.f", "bad.txt"):
        Path(path).write_text("no program\n")
    status, _, err = command("compare", "M10-1", "--against", name)
    assert status == 2
    assert expected in err
