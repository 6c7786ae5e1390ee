"""Running other people's programs: time, their files, and being stopped."""

import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import codes

import hering
from hering.harness.compare.programs import folder_copy
from hering.harness.compare.random import campaign


@pytest.mark.parametrize("words", [["--suite", "--random", 9], ["M10-1"] * 5, ["--random", 50]])
def test_three_timeouts_end_a_comparison(command, monkeypatch, tmp_path, words):
    monkeypatch.setattr("hering.harness.system.parallel.cores", lambda: 1)
    hangs = f"sh -c 'echo >> {tmp_path}/runs; sleep 60'"
    status, out, _ = command("compare", *words, "--command", hangs, "--timeout", 0.3)
    assert (status, Path("runs").read_text()) == (1, "\n" * 3)
    assert "stopped after 0.3 seconds" in " ".join(out.split())


def test_shrinking_ends_when_its_time_is_up(command, monkeypatch):
    words = "compare", "--random", 1, "--command", "false"
    monkeypatch.setattr(campaign, "SHRINKING_SECONDS", 600)
    assert "Shrinking" in command(*words).err
    monkeypatch.setattr(campaign, "SHRINKING_SECONDS", 0)
    assert command(*words).status == 1
    late, shrunk = (hering.read_deck(path) for path in sorted(Path().glob("failure-*")))
    assert late.problem.points > shrunk.problem.points


@pytest.mark.parametrize(
    "change",
    [
        "echo theirs > work.txt",
        "echo theirs >> data/deep/work.txt",
        "echo theirs > link",
        "echo theirs > folder-link/work.txt",
        "rm -r data work.txt",
        "mv data/deep/work.txt data/moved",
        'echo theirs > "$PWD/work.txt"',
        'echo theirs > "$0"',
    ],
)
def test_the_working_folder_is_read_and_never_written(command, porter, tmp_path, change):
    Path("data/deep").mkdir(parents=True)
    for name in ("work.txt", "data/deep/work.txt"):
        Path(name).write_text("mine\n")
    Path("link").symlink_to(tmp_path / "work.txt")
    Path("folder-link").symlink_to("data/deep")
    before = sorted(Path().rglob("*"))
    script = (
        f'test "$(cat link folder-link/work.txt | xargs)" = "mine mine" && {change} && {porter}'
    )
    words = ["sh", "-c", script, f"../{tmp_path.name}/work.txt"]
    assert hering.compare(["M10-1", "M10-2"], command=words)
    assert sorted(Path().rglob("*")) == before
    assert Path("work.txt").read_text() == Path("data/deep/work.txt").read_text() == "mine\n"


def test_what_is_too_large_to_copy_is_linked_and_named(command, porter, monkeypatch):
    monkeypatch.setattr(folder_copy, "MOST_BYTES", 10)
    Path("large").write_text("x" * 11)
    done = hering.compare(["M10-1"], command=["sh", "-c", f"grep -q x large && {porter}"])
    assert done.equal
    assert codes(done.warnings[0][1]) == ["linked"]


def test_the_shell_that_the_message_offers_works(command, porter):
    err = command("compare", "M10-1", "--command", f"{porter} | cat").err
    assert command("compare", "M10-1", *shlex.split(err.rpartition("shell: ")[2])).status == 0


def until(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def is_gone(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


@pytest.mark.parametrize("words", [["M10-1"], ["--suite"]])
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_a_signal_ends_the_program_and_its_children(tmp_path, words, number, send):
    pids, scratch = tmp_path / "pids", tmp_path / "tmp"
    scratch.mkdir()
    script = f"sleep 90 & a=$!; setsid sleep 90 & echo $$ $a $! >> {pids}; wait"
    options = "--timeout", "90", "--command", f"sh -c '{script}'"
    with subprocess.Popen(
        [sys.executable, "-m", "hering", "compare", *words, *options],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as ours:
        assert until(lambda: pids.exists() and pids.read_text())
        send(ours.pid, number)
        assert b"Traceback" not in ours.communicate()[1]
    assert ours.returncode in (130, -signal.SIGTERM)
    assert until(lambda: all(map(is_gone, pids.read_text().split())))
    assert not list(scratch.iterdir())


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_the_workers_of_reproduce_end_with_it(number):
    words = "reproduce", "--engine", "literal", "--jobs", "2"
    with subprocess.Popen([sys.executable, "-m", "hering", *words]) as ours:

        def workers():
            lists = Path(f"/proc/{ours.pid}/task").glob("*/children")
            return [pid for path in lists for pid in path.read_text().split()]

        assert until(lambda: len(workers()) >= 2)
        started = workers()
        ours.send_signal(number)
    assert until(lambda: all(map(is_gone, started)))
