import importlib
import inspect
import json
import types
from pathlib import Path

import pytest
import record
from support import deck_path, recorded, scanned

import hering
from hering.harness.compare import generate, outside
from hering.harness.running import printer
from hering.harness.running.engines import Options, execute
from hering.port.extended import savings

pytestmark = pytest.mark.usefixtures("fortran")

# The module, a line's text, the fault put in its place, and the array that must be named.
FAULTS = [
    ("cards", "= 99999.0", "= 9999.0", "CAP"),
    ("cards", "c.convert(deck.distance_row(i))", "c.convert(deck.distance_row(i)[::-1])", "DIST"),
    ("cards", "c.convert(deck.problem.demands)", "c.convert(deck.problem.demands + 1)", "ROUTE"),
    ("savings", ".min(axis=1)", ".max(axis=1)", "DIST"),
    ("savings", "gain[gain == 0.0] = -1.0", "gain[gain == 0.0] = -2.0", "SAV"),
    ("savings", "if ip >= 3:", "if ip >= 2:", "SAV"),
    ("savings", "if ip <= irows - 2:", "if ip <= irows - 1:", "SAV"),
    ("savings", "c.SAV[in3, 1, k, l] = c.D[in3, k]", "c.SAV[in3, 1, k, l] = 0.0", "SAV"),
    (
        "savings",
        "c.SAV[in3, jn3, k, l] = xmax",
        "c.SAV[in3, jn3, k, l] = xmax; c.D[50, 5] = -0.0",
        "D",
    ),
    (
        "steps",
        "c.TOTAL[span(1, irows), 1, 1] = 2.0",
        "c.TOTAL[span(2, irows), 1, 1] = 2.0",
        "TOTAL",
    ),
    ("steps", "rt5no = 0.0", "rt5no = 1.0", "ROUTE"),
    ("steps", "c.NOTES[1] = 0", "c.NOTES[1] = 1", "NOTES"),
    # It first strikes in a trial, whose TOTAL is written over before the iteration ends.
    ("search", "<= caty", "< caty", "THOLD"),
    ("search", "table[m, 3] = xmax", "table[m, 3] = 0.0", "HOLD"),
    (
        "work",
        "c.TOTAL[1:, span(2, irows), 2] = 0.0",
        "c.TOTAL[1:, span(2, irows), 2:] = 0.0",
        "TOTAL",
    ),
    ("ahead", "max(c.THOLD[1:4, 3])", "max(c.THOLD[1:2, 3])", "HOLD"),
    ("ahead", "c.HOLD[m, 3] > c.HOLD[mbest, 3]", "c.HOLD[m, 3] >= c.HOLD[mbest, 3]", "ROUTE"),
    ("ahead", "c.add(c.THOLD[n, 3], third)", "c.add(c.THOLD[n, 3], 0.0)", "THOLD"),
    ("ahead", "table[1:, 2:] = 0.0", "table[1:, 1:] = 0.0", "THOLD"),
    ("trucks", "c.add(c.CAP[1, n, l], 1.0)", "c.add(c.CAP[1, n, l], 0.0)", "CAP"),
    ("trucks", "trcap = c.CAP[2, n, l]", "trcap = c.CAP[2, 1, l]", "PLAN"),
    ("links", "c.IR[3] = in_", "c.IR[3] = 0", "IR"),
    ("links", "c.add(rt5no, 1.0)", "c.add(rt5no, 2.0)", "ROUTE"),
    ("links", "level, jn - 1, in_, k, xmax", "level, jn, in_, k, xmax", "TREE"),
    ("links", "if k1 == 2:", "if k1 == 2 and k2 != 2:", "SAV"),
    ("pages", "c.IB[1] = in_", "c.IB[1] = 0", "IB"),
    (
        "pages",
        "distan = c.add(distan, c.D[in_, k])",
        "distan = c.add(distan, c.D[ifirst, k])",
        "PLAN",
    ),
    ("pages", "c.multiply(2.0, c.DIST[i, 1])", "c.multiply(1.0, c.DIST[i, 1])", "total"),
    ("pages", "range(1, irows + 1, 13)", "range(1, irows + 1, 12)", "printer records"),
]
DECKS = ["M10-1", "M10-5", *(name for name, decisions, _ in recorded() if decisions == "3")]


def seed_fault(monkeypatch, name, old, new):
    module = importlib.import_module(f"hering.port.{name}")
    source = inspect.getsource(module)
    assert source.count(old) == 1
    for code in compile(source.replace(old, new), name, "exec").co_consts:
        if isinstance(code, types.CodeType):
            monkeypatch.setattr(getattr(module, code.co_name), "__code__", code)


@pytest.mark.parametrize(
    ("name", "old", "new", "array"), FAULTS, ids=[fault[2] for fault in FAULTS]
)
def test_a_seeded_fault_is_caught_in_the_right_array(monkeypatch, name, old, new, array):
    seed_fault(monkeypatch, name, old, new)
    failures = (c for deck in DECKS if not (c := hering.compare(deck_path(deck))).equal)
    failure = next(failures)
    assert array in [found.array for found in failure.differences if found.engine == "port"]
    assert f"  {array}(" in str(failure)


def test_the_report_gives_iteration_cell_and_both_values(monkeypatch, command):
    seed_fault(monkeypatch, "links", "c.IR[3] = in_", "c.IR[3] = in_ * (rt5no != 2)")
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


def test_a_failing_random_deck_is_shrunk_and_saved(monkeypatch, command):
    seed_fault(monkeypatch, "links", "c.IR[3] = in_", "c.IR[3] = 0")
    status, out, _ = command("compare", "--random", 5, "--format", "json")
    saved = json.loads(out)["random"]["saved"]
    assert (status, hering.read_deck(saved).control) == (1, (2, 1, 2, 1))
    assert not hering.compare(saved)


@pytest.mark.parametrize(("decks", "decisions"), [(300, 3), (60, 2)])
def test_random_decks_agree(command, decks, decisions):
    status, out, err = command("compare", "--random", decks, "--seed", 1, "--decisions", decisions)
    assert (status, out.split(" random")[0]) == (0, f"{decks} of {decks}")
    assert f"{decks}/{decks}" in err


@pytest.mark.parametrize("decisions", record.PROGRAMS)
def test_random_decks_print_what_the_listing_printed(decisions):
    digests = scanned("printouts")[str(decisions)]
    assert len(digests) == record.PROGRAMS[decisions][1]
    for index, digest in enumerate(digests):
        result = execute(
            generate.random_deck(record.SEED, index), Options("legacy", None, decisions)
        )
        assert record.digest(result.records) == digest, index


@pytest.mark.parametrize(
    ("program", "decks", "decisions"), [("listing", 100, 3), ("twostep", 30, 2)]
)
def test_random_decks_agree_with_the_listing(command, reference, program, decks, decisions):
    against = "--against", reference / program, "--decisions", decisions
    status, out, _ = command("compare", "--random", decks, "--seed", 3, *against)
    assert (status, out.split(" random")[0]) == (0, f"{decks} of {decks}")


def test_random_decks_cover_the_limits():
    controls = [generate.random_deck(1, index).control for index in range(300)]
    spans = [(min(column), max(column)) for column in zip(*controls, strict=True)]
    assert spans == [(1, 50), (1, 5), (2, 20), (1, 10)]


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("      WRITE (3,10)\n   10 FORMAT (6H1WRONG)\n", "1WRONG"),
        ("      STOP 7\n", "status 7"),
        ("      CONTINUE\n", "no fort.3"),
        ("   10 CALL SLEEP(1)\n      GO TO 10\n", "stopped after"),
    ],
)
def test_another_build_that_goes_wrong(command, monkeypatch, body, said):
    monkeypatch.setattr(outside, "MOST_SECONDS", 2)
    Path("a b;c.f").write_text(body + "      END\n")
    status, out, _ = command("compare", "M10-1", "--against", "a b;c.f")
    assert status == 1
    assert said in out


@pytest.mark.parametrize(
    ("name", "said"),
    [("bad.f", "cannot compile"), ("bad.txt", "cannot be run"), ("none", "no such")],
)
def test_another_build_that_cannot_run(command, name, said):
    for path in ("bad.f", "bad.txt"):
        Path(path).write_text("no program\n")
    status, _, err = command("compare", "M10-1", "--against", name)
    assert status == 2
    assert said in err
