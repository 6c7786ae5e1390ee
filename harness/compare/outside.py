"""The other side of a comparison: a printout, another build of the Fortran, or any command."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import EngineUnavailableError, InputError, printable
from hering.harness.cards import files, recast
from hering.harness.compare import printout, scratch
from hering.harness.compare.printout import Printout

FLAGS = ("-std=legacy", "-w", "-O2", "-fno-sign-zero", "-ffp-contract=off")
# ELF, a script, Windows, and Mach-O's two.
_EXECUTABLE = (b"\x7fELF", b"#!", b"MZ\x90", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")


class Printed(NamedTuple):
    printout: Printout
    failure: str = ""
    said: str = ""  # on standard error


@dataclass(frozen=True)
class Recorded:
    """A file with the printouts of one or more runs."""

    name: str
    printouts: tuple[Printout, ...]

    def printed(self, deck: Deck, alternatives: int, index: int) -> Printed:
        return Printed(self.printouts[index] if index < len(self.printouts) else Printout())


@dataclass(frozen=True)
class Program:
    name: str
    words: tuple[str, ...]
    home: str | None = None  # where a command was typed. A build of the Fortran has none

    def printed(self, deck: Deck, alternatives: int, index: int) -> Printed:
        cards = (recast.as_punched if self.home else recast.explicit)(deck, alternatives)
        text = "".join(f"{card:80}\n" for card in cards)
        data, failure, said = scratch.run(self.name, self.words, text, self.home)
        try:
            lines = printout.decoded(files.File(self.name, data))
        except InputError:
            lines = []
        if not (found := printout.split(lines)) and not failure:
            first = next((line.strip() for line in lines if line.strip()), "")
            failure = (
                f'it printed no heading, but "{first[:60]}"'
                if first
                else "it wrote no fort.3, and no output"
            )
        return Printed(found[0] if found else Printout(), failure, said)


Side = Recorded | Program


def command(given: str | Sequence[files.Source]) -> Program:
    """Split as a shell would split it, though no shell runs it."""
    try:
        words = shlex.split(given) if isinstance(given, str) else [*map(os.fsdecode, given)]
    except ValueError as error:
        raise InputError(f"command: {str(error).lower()} in {printable(str(given))}.") from None
    except TypeError:
        words = []
    if not words or "\0" in "".join(words):
        arguments.refuse("command", given, "give a program and its arguments")
    return Program(printable(shlex.join(words)), tuple(words), os.getcwd())


def recorded(path: str) -> Recorded | None:
    """A file's printouts, or None if it holds not even the start of one."""
    file = files.read(path, printout.MOST_BYTES)
    lines = printout.decoded(file)
    found = printout.split(lines)
    is_cut = re.fullmatch(r"\s*1?\s*(P[\sA-Z\d]{0,24})?\s*", "".join(lines))
    return Recorded(file.name, tuple(found)) if found or is_cut else None


@contextmanager
def opened(source: files.Source) -> Iterator[Side]:
    """The content tells a printout from an executable and from Fortran."""
    path = arguments.path("against", source, "give the path of a printout or a program")
    name = printable(path)
    if path != "-" and not os.path.exists(path):
        raise InputError(f"{name}: no such printout, program or Fortran file.")
    head = b""
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as stream:
            head = stream.read(files.MIB)
    if head.startswith(_EXECUTABLE):
        yield Program(name, (os.path.abspath(path),))
    elif found := recorded(path):
        yield found
    elif re.search(rb"(?im)^[ \d\t]+END\s", head + b"\n") or re.search(r"(?i)\.(f|for|ftn)$", path):
        with _compiled(name, Path(path).absolute()) as program:
            yield Program(name, (program,))
    else:
        raise InputError(
            f"{name}: cannot be run or compared. It is no executable, no Fortran, and no printout: "
            'no line reads "PROBLEM OF n TERMINALS". For a port in another language, use --command.'
        )


@contextmanager
def _compiled(name: str, path: Path) -> Iterator[str]:
    if not shutil.which("gfortran"):
        raise EngineUnavailableError(
            f"{name}: compiling it needs gfortran: apt-get install gfortran"
        )
    language = () if re.fullmatch(r"\.(f\d*|for|ftn)", path.suffix.lower()) else ("-x", "f77")
    with tempfile.TemporaryDirectory(prefix="hering-") as folder:
        words = ["gfortran", *FLAGS, *language, str(path), "-o", "program"]
        made = subprocess.run(words, cwd=folder, capture_output=True, text=True, errors="replace")
        if made.returncode:
            said = "\n".join(map(printable, made.stderr.splitlines()[:20]))
            raise InputError(f"{name}: gfortran cannot compile it:\n{said}")
        yield os.path.join(folder, "program")
