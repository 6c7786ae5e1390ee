"""Another build of the program: an executable or .f file that reads fort.1 and writes fort.3."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from hering.decks import arguments
from hering.decks.errors import EngineUnavailableError, InputError, printable
from hering.decks.problem import Deck
from hering.harness.cards import fields, files

MOST_SECONDS = 30
MOST_OUTPUT = 4 * files.MIB
FLAGS = ("-std=legacy", "-w", "-O2", "-fno-sign-zero", "-ffp-contract=off")


@dataclass(frozen=True)
class Program(os.PathLike[str]):
    name: str
    path: Path

    def __fspath__(self) -> str:
        return str(self.path)

    def run(self, deck: Deck, alternatives: int) -> list[str]:
        """Its printer records. If it fails, the last record says how."""
        with tempfile.TemporaryDirectory(prefix="hering-") as folder:
            Path(folder, "fort.1").write_text(explicit(deck, alternatives), "ascii", "replace")
            quiet = subprocess.DEVNULL
            try:
                status = subprocess.run(
                    [self.path],
                    cwd=folder,
                    stdin=quiet,
                    stdout=quiet,
                    stderr=quiet,
                    timeout=MOST_SECONDS,
                ).returncode
                failure = [f"(it ended with status {status})"] if status else []
            except subprocess.TimeoutExpired:
                return [f"(it was stopped after {MOST_SECONDS} seconds)"]
            except OSError as error:
                raise InputError(f"{self.name}: cannot be run: {error.strerror}.") from None
            if not (printer := Path(folder, "fort.3")).is_file():
                return failure or ["(it wrote no fort.3)"]
            with printer.open(encoding="latin-1") as stream:
                return [line.rstrip() for line in stream.read(MOST_OUTPUT).splitlines()] + failure


def explicit(deck: Deck, alternatives: int) -> str:
    """The cards with their blanks punched as zeros, which today's compilers would skip."""
    lines = ["".join(f"{value:10}" for value in (*deck.control[:3], alternatives))]
    for card in deck.cards[1:]:
        lines.append(
            "".join(f"{fields.zero_filled(card[at : at + 6]):>6}" for at in range(0, 72, 6))
        )
    return "\n".join(lines) + "\n"


@contextmanager
def built(source: files.Source) -> Iterator[Program]:
    if isinstance(source, Program):
        yield source
        return
    name, path = printable(given := arguments.path("against", source)), Path(given).absolute()
    if not os.path.isfile(path):
        raise InputError(f"{name}: no such program or Fortran file.")
    if path.suffix.lower() not in (".f", ".for", ".ftn"):
        yield Program(name, path)
        return
    if not shutil.which("gfortran"):
        raise EngineUnavailableError(
            f"{name}: compiling it needs gfortran: apt-get install gfortran"
        )
    with tempfile.TemporaryDirectory(prefix="hering-") as folder:
        command = ["gfortran", *FLAGS, str(path), "-o", "program"]
        made = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
        if made.returncode:
            said = "\n".join(map(printable, made.stderr.splitlines()[:20]))
            raise InputError(f"{name}: gfortran cannot compile it:\n{said}")
        yield Program(name, Path(folder, "program"))
