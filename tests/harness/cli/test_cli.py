import json
import os
import re
import resource
import signal
import subprocess
import sys
import termios
from pathlib import Path

import numpy as np
import pytest
from support import cards, deck_path

import hering

HERING = [sys.executable, "-m", "hering"]


def test_the_json_keys(command):
    result = json.loads(command("run", "M10-1", "--format", "json").out)
    assert len(result.pop("route_matrix")) == 10
    assert list(result) == ["total", "routes", "single_trips", "links", "trucks", "warnings"]
    assert {
        "terminal": 2,
        "points": [2, 3, 7, 4],
        "distance": 18,
        "load": 24,
        "truck": 30,
    } in result["routes"]
    assert result["single_trips"] == [{"terminal": 1, "point": 1, "distance": 6, "load": 10}]
    assert result["links"][:2] == [[2, 3], [3, 7]]
    assert result["trucks"] == [{"capacity": 30, "assumed": 99999, "allocated": 3}]
    solved = json.loads(command("solve", "M10-1", "--format", "json").out)
    assert list(solved) == [*result, "extra_trips", "method", "tried"]


def test_each_deck_of_a_stack_is_run(command):
    Path("stack").write_text("\n".join(cards("S10-1") + cards("M10-1")))
    assert [
        each["total"] for each in json.loads(command("run", "stack", "--format", "json").out)
    ] == [76, 59]
    assert command("run", "stack").out.count("TOTAL DISTANCE FOR SYSTEM") == 2
    assert command("solve", "stack", "--format", "sol").status == 2


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("run nothing", "bundled decks are"),
        ("run .", "cannot be read"),
        ("run M10-1 --alternatives 11", "1 to 10"),
        ("run M10-1 -o no/folder", "does not exist"),
        ("run M10-1 -o /dev/full", "cannot be written"),
        ("compare", "needs a DECK"),
        ("reproduce S99-1", "not one of"),
        ("solve M10-1 --time-limit nan", "above zero"),
        ("solve M10-1 --trucks big", "--trucks"),
        ("", "COMMAND"),
    ],
    ids=[
        "bundled decks are",
        "cannot be read",
        "1 to 10",
        "does not exist",
        "cannot be written",
        "needs a DECK",
        "not one of",
        "above zero",
        "--trucks",
        "COMMAND",
    ],
)
def test_bad_usage_gives_status_2(command, words, expected):
    status, out, err = command(*words.split())
    assert (status, out) == (2, "")
    assert expected in err


def test_the_input_is_never_replaced(command):
    Path("mine").write_text(text := "\n".join(cards()))
    assert command("run", "mine", "-o", "./mine").status == 2
    assert Path("mine").read_text() == text


def test_a_failed_write_leaves_the_old_file(command, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    Path("out").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert command("run", "S10-2", "-o", "out").status == 2
    assert (os.listdir(), Path("out").read_text()) == (["out"], "old")


def test_standard_input():
    ran = subprocess.run(
        [*HERING, "run", "-"], input=deck_path("S10-2").read_bytes(), capture_output=True
    )
    assert (ran.returncode, ran.stderr) == (0, b"")
    assert b"2470.00" in ran.stdout


@pytest.mark.parametrize("word", ["run", "solve"])
def test_endless_input_is_refused_under_a_cap(word):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    with open("/dev/zero", "rb") as endless:
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        ran = subprocess.run(
            [*HERING, word, "-"],
            stdin=endless,
            capture_output=True,
            preexec_fn=cap,
            env=environment,
        )
    assert ran.returncode == 2
    assert b"size limit" in ran.stderr


def test_ctrl_c_gives_the_best_plan_so_far(tmp_path):
    spots = np.random.default_rng(0).random((700, 2)).tolist()
    data = {
        "coordinates": spots,
        "terminal_coordinates": [[0, 0]],
        "demands": [1] * 700,
        "trucks": [[9, None]],
    }
    (path := tmp_path / "long.json").write_text(json.dumps(data))
    words = [*HERING, "solve", path, "--decisions", "all", "--format", "json"]
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with subprocess.Popen(
        words,
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        os.close(terminal)
        assert os.read(screen, 1) == b"\r"  # a bar shows, so the search is under way
        child.send_signal(signal.SIGINT)
        result = json.loads(child.communicate()[0])
    os.close(screen)
    assert child.returncode == 0
    assert result["warnings"][-1]["code"] == "stopped"
    assert result["total"] <= hering.solve(path, alternatives=1).total


@pytest.mark.parametrize(
    "words", ["reproduce S10-4 M10-4", "compare --random 4", "solve M50-1 --decisions all"]
)
def test_a_log_gets_progress_in_plain_lines(fortran, command, monkeypatch, words):
    monkeypatch.setattr("hering.harness.system.progress._SECONDS_BETWEEN_LINES", 0)
    err = command(*words.split()).err
    assert re.search(r"(?m)^[\w ,-]+: \d+ ", err)
    assert "\r" not in err


def test_imports_are_light():
    def loaded(code):
        script = f"import sys, hering; {code}; print(*sys.modules)"
        return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())

    assert "numpy" not in loaded("pass")
    assert not loaded("hering.run('M10-1')") & {
        "matplotlib",
        "jinja2",
        "scipy",
        "tqdm",
        "vrplib",
        "openpyxl",
        "pyvrp",
    }
    assert not loaded("hering.solve('M10-1')") & {"openpyxl", "pyvrp", "scipy"}
    assert all(callable(getattr(hering, name)) for name in hering.__all__)
