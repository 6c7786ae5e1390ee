"""Redirections, limits and forks, in real processes."""

import resource
import shlex
import subprocess
import sys

import pytest
from support import deck_path

DECK = deck_path("S10-2").read_text()
FORKS = """
import multiprocessing, threading, time, hering

def total(name):
    return hering.run(name, engine="legacy").total

def keep_busy():
    while True:
        total("M50-1")

threading.Thread(target=keep_busy, daemon=True).start()
for pause in (0.02, 0.1, 0.2, 0.2, 0.2):
    time.sleep(pause)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.apply_async(total, ["M10-1"]).get(timeout=60))
"""


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "e.deck").write_text(DECK)
    (tmp_path / "log").write_text("earlier\n")

    def run(line, **options):
        line = line.replace("hering", f"{shlex.quote(sys.executable)} -m hering")
        return subprocess.run(
            ["bash", "-c", line], cwd=tmp_path, capture_output=True, text=True, **options
        )

    return run


@pytest.mark.parametrize(
    "line",
    [
        "hering run - -o e.deck < e.deck",
        "hering punch - -o ./e.deck < e.deck",
        "hering solve /dev/stdin -o e.deck < e.deck",
        "hering run e.deck >> e.deck",
        "hering run e.deck -o /dev/stdout >> e.deck",
        "ln e.deck twin; hering check - -o twin < e.deck",
    ],
)
def test_the_input_is_safe_however_it_is_reached(shell, tmp_path, line):
    ran = shell(line)
    assert (ran.returncode, (tmp_path / "e.deck").read_text()) == (2, DECK)
    assert "would replace the input" in ran.stderr


@pytest.mark.parametrize(
    "line",
    [
        "hering run e.deck -o /dev/stdout >> log",
        "hering run e.deck -o /dev/stderr 2>> log",
        "hering run e.deck -o /dev/fd/7 7>> log",
        "ln -s /dev/stdout out; hering run e.deck -o out >> log",
        "mkfifo pipe; cat pipe >> log & hering run e.deck -o pipe; wait",
    ],
)
def test_devices_and_pipes_are_written_in_place(shell, tmp_path, line):
    assert shell(line).returncode == 0
    assert (tmp_path / "log").read_text() == "earlier\n" + shell("hering run e.deck").stdout


@pytest.mark.parametrize("ending", [">&-", "-o /dev/stdout >&-", "> /dev/full"])
def test_an_output_that_takes_nothing_gives_one_line(shell, ending):
    ran = shell(f"hering run e.deck {ending}")
    assert (ran.returncode, len(ran.stderr.splitlines())) == (2, 1)


def test_warnings_stay_out_of_the_result_when_standard_error_is_closed(shell):
    assert shell("hering run M10-1 2>&-").stdout == shell("hering run M10-1").stdout


@pytest.mark.parametrize("kibibytes", [0, 4, 20], ids=["no room", "4 KiB", "20 KiB"])
def test_a_scratch_file_that_cannot_grow(fortran, shell, kibibytes):
    def cap():
        resource.setrlimit(resource.RLIMIT_FSIZE, (kibibytes << 10,) * 2)

    ran = shell("hering run M50-1 --engine legacy", preexec_fn=cap)
    assert (ran.returncode, ran.stdout, len(ran.stderr.splitlines())) == (2, "", 1)


def test_forking_while_another_thread_is_in_the_fortran(fortran):
    assert subprocess.check_output([sys.executable, "-c", FORKS], text=True) == "59.0\n" * 5


def test_output_that_is_taken_only_in_part_is_an_error(shell):
    ran = shell("ulimit -f 8; PYTHONUNBUFFERED=1 hering run M50-1 > out")
    assert ran.returncode == 2
    assert "cannot be written" in ran.stderr


def test_a_report_does_not_replace_a_file_of_the_folder_that_it_grades(shell, tmp_path):
    ran = shell(
        "mkdir jobs; cp log jobs/1.prt; hering reproduce M10-1 --against jobs -o jobs/1.prt"
    )
    assert "would replace the input" in ran.stderr
    assert (tmp_path / "jobs/1.prt").read_text() == "earlier\n"
