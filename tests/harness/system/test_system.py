"""What differs between systems. These tests run on Windows too: see .ci/windows."""

import errno
import os
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hering
from hering.harness.compare.programs import folder_copy
from hering.harness.system import output, parallel, shell

RIGHT_PORT = "import json, hering; print(json.dumps({'total': hering.run('-').total}))"


def test_windows_keeps_the_backslashes_of_a_path(monkeypatch):
    monkeypatch.setattr(shell, "ON_WINDOWS", True)
    words = shell.split(r'python ports\my_port.py "C:\My Files\a.txt"')
    assert words == ["python", r"ports\my_port.py", r"C:\My Files\a.txt"]
    assert "'" not in shell.join(["hering", "solve", "my places.csv"])


@pytest.mark.parametrize("on_windows", [True, False], ids=["Windows", "POSIX"])
@given(words=st.lists(st.text("ab \\\"'$|", max_size=6), max_size=4))
def test_a_suggested_command_splits_into_its_words(on_windows, words):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shell, "ON_WINDOWS", on_windows)
        assert shell.split(shell.join(words)) == words


def test_a_port_in_a_folder_runs(command):
    Path("ports").mkdir()
    Path("ports/my_port.py").write_text(RIGHT_PORT)
    line = shell.join([sys.executable, os.path.join("ports", "my_port.py")])
    assert command("compare", "M10-1", "--command", line).status == 0


def test_a_port_that_hangs_is_ended_with_its_children(command, tmp_path):
    beat = tmp_path / "beat"
    child = f"import time\nwhile True: open({str(beat)!r}, 'a').write('.'); time.sleep(0.05)"
    port = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    comparison = hering.compare("M10-1", command=[sys.executable, "-c", port], timeout=5)
    beats = beat.stat().st_size
    time.sleep(0.5)
    assert comparison.stopped
    assert beat.stat().st_size == beats


def test_the_scratch_folder_needs_no_symbolic_links(command, monkeypatch):
    def deny(*_, **__):
        raise OSError(1314, "A required privilege is not held by the client")

    monkeypatch.setattr(os, "symlink", deny)
    Path("node_modules").mkdir()
    Path("node_modules/port.py").write_text(RIGHT_PORT)
    port = [sys.executable, "node_modules/port.py"]
    assert hering.compare(["M10-1", "S10-1"], command=port)
    assert Path("node_modules/port.py").read_text() == RIGHT_PORT


def test_only_what_changed_is_copied_again(tmp_path, monkeypatch):
    (home := tmp_path / "home").mkdir()
    for name in ("kept", "spoiled"):
        (home / name).write_text("original")
    copy = folder_copy.Mirror(str(tmp_path / "copy"), folder_copy.plan(str(home), (), ""))
    copy.restore()
    (tmp_path / "copy/spoiled").write_text("changed by the port")
    copied = []
    monkeypatch.setattr(
        folder_copy.shutil, "copy2", lambda old, new: copied.append(os.link(old, new) or new)
    )
    copy.restore()
    assert [Path(path).name for path in copied] == ["spoiled"]


def test_a_pool_keeps_to_the_limit_of_windows_and_to_jobs(monkeypatch):
    assert parallel.count_workers(3, 1_000) == 3
    monkeypatch.setattr(sys, "platform", "win32")
    assert parallel.count_workers(200, 1_000) == 61


@pytest.mark.parametrize("method", ["spawn", "default"])
def test_a_script_needs_no_main_guard(tmp_path, method):
    lines = ["import multiprocessing, hering"]
    if method != "default":
        lines.append(f"multiprocessing.set_start_method({method!r})")
    lines.append("print(hering.reproduce(['S10-1', 'M10-1'], jobs=2).missed)")
    lines.append("print(hering.compare(random=8, seed=2, jobs=2).equal)")
    (tmp_path / "script.py").write_text("\n".join(lines))
    ran = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert ran.stdout.split() == ["False", "True"], ran.stderr


def test_the_package_loads_without_the_signals_of_posix():
    script = (
        "import signal, os; vars(signal).pop('SIGHUP', 0); vars(os).pop('killpg', 0); "
        "import hering; hering.legacy; assert hering.compare('M10-1')"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_files_without_a_number_are_told_apart_by_name(command, monkeypatch):
    for name in ("in.deck", "old.txt"):
        Path(name).write_bytes(hering.punch("M10-1"))
    stat = os.stat

    def on_a_network_drive(*arguments, **options):
        mode, _, *rest = stat(*arguments, **options)
        return os.stat_result((mode, 0, *rest))

    monkeypatch.setattr(os, "stat", on_a_network_drive)
    assert command("run", "in.deck", "-o", "old.txt").status == 0
    assert command("run", "in.deck", "-o", "./in.deck").status == 2


def test_a_closed_pipe_ends_quietly_on_windows(monkeypatch):
    def closed(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(shell, "ON_WINDOWS", True)
    stream = SimpleNamespace(flush=lambda: None, buffer=SimpleNamespace(write=closed))
    monkeypatch.setattr(sys, "stdout", stream)
    with pytest.raises(BrokenPipeError):
        output.write(None, "text")


def test_the_hint_to_use_a_shell_works_as_typed(command):
    Path("port.py").write_text(RIGHT_PORT)
    line = f"{'python' if shell.ON_WINDOWS else shell.quote(sys.executable)} port.py < fort.1"
    hint = command("compare", "M10-1", "--command", line).err.partition("To have a shell: ")[2]
    typed = f"{shell.quote(sys.executable)} -m hering compare M10-1 {hint.strip()}"
    assert subprocess.run(typed, shell=True, stdin=subprocess.DEVNULL).returncode == 0
