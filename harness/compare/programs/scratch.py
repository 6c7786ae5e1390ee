"""Running someone else's program on a deck, in a scratch folder and within limits."""

import os
import pickle
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from hering.decks.errors import InputError, plural, printable
from hering.harness.compare.programs import folder_copy
from hering.harness.system import files, processes, signals

MOST_OUTPUT = 4 * files.MIB
_STDERR_BYTES, _STDERR_LINES = 4_000, 20  # how much of its end is kept

_SLASH = f"[/{re.escape(os.sep)}]"
# A word, or the value after its = sign, that starts with ../
_PARENT_PATH = re.compile(rf"(^|=)((?:\.{_SLASH})*\.\.(?:{_SLASH}.*|$))")

_mirrors: dict[str, folder_copy.Mirror] = {}  # each process has its own copy of the working folder


class CannotRunError(InputError):
    """The program cannot be started."""


class _EndlessError(Exception):
    """The program has run for too long, or printed too much."""


class Workspace(NamedTuple):
    """The temporary folder in which a program's runs take place."""

    top: str
    home: str | None = None  # where a command was typed
    new_files: tuple[str, ...] = ()  # that the command names, and that were not there
    too_large: tuple[str, ...] = ()


class Output(NamedTuple):
    """What one run of a program left behind."""

    printer: bytes  # fort.3
    stdout: bytes
    beside: bytes  # iterations.json
    failure: str  # how it failed, for the report
    stderr: str  # its last lines
    stopped: bool  # by us, for it seemed endless


@contextmanager
def workspace(words: Sequence[str] = (), home: str | None = None) -> Iterator[Workspace]:
    """Make a workspace for a command. With `home`, each run finds a copy of that folder."""
    with tempfile.TemporaryDirectory(prefix="hering-", ignore_cleanup_errors=True) as top:
        plan, space = None, Workspace(top)
        if home:
            named = {os.path.normpath(word.rpartition("=")[2]) for word in words} - {
                *folder_copy.UNITS
            }
            plan = folder_copy.plan(home, named, os.path.realpath(top))
            inside = (p for p in named if not (Path(p).anchor or p.startswith(os.pardir)))
            new_files = tuple(p for p in inside if not os.path.lexists(os.path.join(home, p)))
            space = Workspace(top, home, new_files, plan.too_large)
        # Workers read the plan from here, for it may be long.
        Path(top, "plan").write_bytes(pickle.dumps(plan))
        try:
            yield space
        finally:
            _mirrors.pop(os.path.join(top, str(os.getpid())), None)


def run(name: str, words: Sequence[str], cards: str, space: Workspace, seconds: float) -> Output:
    """Run a program once, with the cards on its standard input and in fort.1."""
    signals.raise_if_cancelled()
    base = os.path.join(space.top, str(os.getpid()))
    folder, out, err = (Path(base, part) for part in ("work", "stdout", "stderr"))
    if base not in _mirrors:
        plan = pickle.loads(Path(space.top, "plan").read_bytes())
        _mirrors[base] = folder_copy.Mirror(str(folder), plan)
    _mirrors[base].restore(space.new_files)
    deck, printer, beside = (folder / unit for unit in folder_copy.UNITS)
    deck.write_bytes(cards.encode("ascii", "replace"))
    if space.home:
        words = [_resolve_parent_path(word, space.home) for word in words]
    with ExitStack() as stack:
        streams = {
            "stdin": stack.enter_context(deck.open("rb")),
            "stdout": stack.enter_context(out.open("wb")),
            "stderr": stack.enter_context(err.open("wb")),
        }
        try:
            child = stack.enter_context(processes.started(words, folder, **streams))
        except OSError as error:
            raise CannotRunError(f"{name}: cannot be run: {files.cause(error)}.") from None
        try:
            status = _wait(child, (printer, out, err), seconds)
            failure, stopped = f"it ended with status {status}" if status else "", False
        except _EndlessError as error:
            failure, stopped = str(error), True
    tail = _read(err, max(_size(err) - _STDERR_BYTES, 0)).decode(errors="replace")
    stderr = "\n".join(map(printable, tail.strip().splitlines()[-_STDERR_LINES:]))
    _copy_new_files_home(space, folder)
    return Output(_read(printer), _read(out), _read(beside), failure, stderr, stopped)


def _size(path: Path) -> int:
    with suppress(OSError):
        return path.stat().st_size if path.is_file() else 0
    return 0


def _read(path: Path, start: int = 0) -> bytes:
    if not _size(path):
        return b""
    with path.open("rb") as stream:
        stream.seek(start)
        return stream.read(MOST_OUTPUT)


def _wait(child: processes.Child, outputs: Sequence[Path], seconds: float) -> int:
    """Wait for a program, and return its exit status. Raises _EndlessError if it must stop."""
    deadline = time.monotonic() + seconds
    while True:
        with suppress(subprocess.TimeoutExpired):
            child.wait(0.02)
        if max(map(_size, outputs)) > MOST_OUTPUT:
            raise _EndlessError(f"it was stopped after printing {MOST_OUTPUT // files.MIB} MiB")
        if child.returncode is not None:
            return child.returncode
        if time.monotonic() > deadline:
            raise _EndlessError(f"it was stopped after {plural(seconds, 'second')} (--timeout)")
        signals.raise_if_cancelled()


def _resolve_parent_path(word: str, home: str) -> str:
    """Make a `../` argument work from the scratch copy."""

    def resolve(match: re.Match[str]) -> str:
        path = os.path.join(home, match[2])
        relative = os.path.relpath(path, home)
        if not relative.startswith(os.pardir):
            path = os.path.join(os.curdir, relative)  # it leads back in, so the copy has it
        return match[1] + path

    return _PARENT_PATH.sub(resolve, word, count=1)


def _copy_new_files_home(space: Workspace, folder: Path) -> None:
    """Copy a new file that the command names, such as a log, to where the command was typed."""
    for name in space.new_files:
        if space.home and os.path.isfile(folder / name):
            with suppress(OSError):
                shutil.copyfile(folder / name, os.path.join(space.home, name))
