"""Running someone else's program on a deck, in a scratch folder and within limits."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from hering.decks.errors import InputError, printable
from hering.harness.cards import files

MOST_SECONDS = 30
MOST_OUTPUT = 4 * files.MIB
_MOST_LINKS = 1_000
_UNITS = ("fort.1", "fort.3")


def run(name: str, words: Sequence[str], cards: str, home: str | None) -> tuple[bytes, str, str]:
    """Its printout, how it failed if it did, and the end of its standard error."""
    with tempfile.TemporaryDirectory(prefix="hering-") as top:
        folder, out, err = (Path(top, part) for part in ("work", "stdout", "stderr"))
        folder.mkdir()
        deck, printer = (folder / unit for unit in _UNITS)
        deck.write_text(cards, "ascii", "replace")
        if home:
            words = _as_at_home(words, home, folder)
        with deck.open("rb") as stdin, out.open("wb") as stdout, err.open("wb") as stderr:
            try:
                child = subprocess.Popen(
                    words, cwd=folder, stdin=stdin, stdout=stdout, stderr=stderr, process_group=0
                )
            except OSError as error:
                raise InputError(f"{name}: cannot be run: {files.cause(error)}.") from None
            failure = _wait(child, (printer, out, err))
        with (printer if _size(printer) else out).open("rb") as stream:
            printed = stream.read(MOST_OUTPUT)
        with err.open("rb") as stream:
            stream.seek(max(_size(err) - 4_000, 0))
            said = stream.read().decode(errors="replace").strip().splitlines()[-20:]
        if home:
            _bring_home(words, home, folder)
        return printed, failure, "\n".join(map(printable, said))


def _size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0


def _wait(child: subprocess.Popen[bytes], outputs: Sequence[Path]) -> str:
    end = time.monotonic() + MOST_SECONDS
    try:
        while time.monotonic() < end:
            with suppress(subprocess.TimeoutExpired):
                status = child.wait(0.02)
                return f"it ended with status {status}" if status else ""
            if max(map(_size, outputs)) > MOST_OUTPUT:
                return f"it was stopped after printing {MOST_OUTPUT // files.MIB} MiB"
        return f"it was stopped after {MOST_SECONDS} seconds"
    finally:
        # Whatever it started goes with it.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()


def _paths(words: Sequence[str]) -> list[str]:
    """What may be paths: each word, or its part after an equals sign."""
    return [word.rpartition("=")[2] for word in words]


def _as_at_home(words: Sequence[str], home: str, folder: Path) -> list[str]:
    """Link the user's files into the scratch folder. Rewriting the words would spoil `-m port`."""
    named = [os.path.normpath(path).partition(os.sep)[0] for path in _paths(words)]
    with suppress(OSError), os.scandir(home) as entries:
        named += [entry.name for entry in islice(entries, _MOST_LINKS)]
    for entry in set(named) - {"", os.curdir, os.pardir, *_UNITS}:
        if os.path.lexists(target := os.path.join(home, entry)):
            os.symlink(target, folder / entry)
    # No link can stand for the folder above.
    above = re.compile(r"(^|=)(?=(\./)*\.\.(/|$))")
    return [above.sub(lambda found: found[1] + home + os.sep, word, 1) for word in words]


def _bring_home(words: Sequence[str], home: str, folder: Path) -> None:
    """A new file that the command names, such as a log, belongs where it was typed."""
    for name in {os.path.normpath(path) for path in _paths(words)} - {*_UNITS}:
        made = folder / name
        if os.sep not in name and os.path.isfile(made) and not made.is_symlink():
            shutil.move(made, os.path.join(home, name))
