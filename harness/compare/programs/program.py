"""The user's program: giving it a deck, and finding the one result in what it wrote."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import EngineUnavailableError, InputError, printable
from hering.decks.parts import Part
from hering.harness.cards import program_input
from hering.harness.compare.printouts import comparing, decoding, json_results, parsing
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.programs import scratch
from hering.harness.compare.sides import Entry, Response
from hering.harness.running.engines import Options
from hering.harness.system import files, shell
from hering.legacy import source

FORTRAN_SUFFIX = re.compile(r"\.(f\d*|for|ftn)", re.IGNORECASE)
# An endless printer's megabytes are slow to read, and their start shows enough.
_READ_OF_ENDLESS_OUTPUT = 1 << 18


class _OutputError(Exception):
    """A program's output is not exactly one result. `first` is what can be compared of it."""

    def __init__(self, message: str, first: Printout | Answer | None = None) -> None:
        super().__init__(message)
        self.first = first or Printout()


@dataclass(frozen=True)
class Program:
    """A command, or a build of the Fortran, that is run once for each deck."""

    name: str
    words: tuple[str, ...]
    workspace: scratch.Workspace
    timeout: float

    @property
    def gets_plain_cards(self) -> bool:
        """True for a build of the Fortran. A command gets the file's own lines."""
        return self.workspace.home is None

    def pair(self, entries: Sequence[Entry]) -> tuple[list["Program"], list[Part]]:
        """Return itself for each deck."""
        return [self] * len(entries), []

    def respond(self, deck: Deck, options: Options) -> list[Response]:
        """Run the program on a deck, and return its printout or its result."""
        alternatives = options.alternatives_for(deck)
        lines = program_input.for_program(
            deck, alternatives, options.arithmetic, self.gets_plain_cards
        )
        cards = "".join(f"{line}\n" for line in lines)
        output = scratch.run(self.name, self.words, cards, self.workspace, self.timeout)
        limit = _READ_OF_ENDLESS_OUTPUT if output.stopped else None
        try:
            given = _only_result(output.printer[:limit], output.stdout[:limit])
            beside = _only_answer(output.beside, _lines(output.beside)) if output.beside else None
        except _OutputError as error:
            failure = output.failure or str(error)
            return [Response(error.first, failure, output.stderr, output.stopped)]
        return [Response(given, output.failure, output.stderr, output.stopped, beside=beside)]


def _only_result(printer: bytes, stdout: bytes) -> Printout | Answer:
    """Return the result in fort.3, or else in standard output. Raises _OutputError."""
    data = printer or stdout
    lines = _lines(data)
    given = _only_printout(lines) or _only_answer(data, lines)
    second = _only_printout(_lines(stdout)) if printer else None
    if second and not (isinstance(given, Printout) and comparing.agree(given, second)):
        raise _OutputError("it wrote one printout to fort.3, and another to standard output", given)
    return given


def _lines(data: bytes) -> list[str]:
    try:
        return decoding.decoded(files.File("", data))
    except InputError:
        return []


def _only_printout(lines: list[str]) -> Printout | None:
    """Return the printout among these lines, if any. Raises _OutputError if there is more."""
    printouts = parsing.split(lines)
    if not printouts:
        return None
    first = printouts[0]
    if len(printouts) > 1:
        raise _OutputError(f"it wrote {len(printouts)} printouts for one deck", first)
    before = takewhile(lambda line: not parsing.is_heading(line), lines)
    if complaint := parsing.stray_line([*before, *first.after]):
        raise _OutputError(complaint, first)
    return first


def _only_answer(data: bytes, lines: list[str]) -> Answer:
    """Return the one JSON result in a program's output. Raises _OutputError otherwise."""
    try:
        results = [
            each for _, each in json_results.read(files.text(files.File("the output", data)))
        ]
    except ValueError as error:
        raise _OutputError(f"its JSON cannot be read: {error}") from None
    if len(results) > 1:
        raise _OutputError(f"it wrote {len(results)} results for one deck", results[0])
    if results:
        return results[0]
    if first := next((line.strip() for line in lines if line.strip()), ""):
        if parsing.stray_line(lines):
            raise _OutputError(f'{parsing.WRONG_HEADING}, but with "{printable(first[:70])}"')
        raise _OutputError(f'it printed no heading and no JSON, but "{printable(first[:60])}"')
    raise _OutputError("it wrote no fort.3, and no output")


@contextmanager
def from_command(command: str | Sequence[files.Source], timeout: float) -> Iterator[Program]:
    """Open a command. It is split as a shell would split it, though no shell runs it."""
    try:
        if isinstance(command, str):
            words = shell.split(command)
        else:
            words = [*map(os.fsdecode, command)]
    except ValueError as error:
        raise InputError(f"command: {str(error).lower()} in {printable(str(command))}.") from None
    except TypeError:
        words = []
    if not words or "\0" in "".join(words):
        arguments.refuse("command", command, "give a program and its arguments")
    if isinstance(command, str) and (operator := shell.find_operator(command)):
        cure = "put the line in a batch file, and name that."
        if suggestion := shell.through_a_shell(command):
            cure = f"--command {printable(suggestion)}"
        raise InputError(
            f"command: no shell runs it, so {operator} would reach the program as an argument. "
            f"The deck is on its standard input already.\nTo have a shell: {cure}"
        )
    with scratch.workspace(words, os.path.realpath(os.curdir)) as workspace:
        yield Program(printable(shell.join(words)), tuple(words), workspace, timeout)


@contextmanager
def from_executable(name: str, path: str, timeout: float) -> Iterator[Program]:
    """Open a build of the Fortran."""
    with scratch.workspace() as workspace:
        yield Program(name, (os.path.abspath(path),), workspace, timeout)


@contextmanager
def from_fortran(name: str, path: Path, timeout: float) -> Iterator[Program]:
    """Compile a Fortran file, and open the program."""
    if not shutil.which("gfortran"):
        raise EngineUnavailableError(
            f"{name}: compiling it needs gfortran: apt-get install gfortran"
        )
    language = () if FORTRAN_SUFFIX.fullmatch(path.suffix) else ("-x", "f77")
    with tempfile.TemporaryDirectory(prefix="hering-") as folder:
        words = ["gfortran", *source.flags(), *language, str(path.absolute()), "-o", "program.exe"]
        build = subprocess.run(words, cwd=folder, capture_output=True, text=True, errors="replace")
        if build.returncode:
            errors = "\n".join(map(printable, build.stderr.splitlines()[:20]))
            raise InputError(f"{name}: gfortran cannot compile it:\n{errors}")
        with from_executable(name, os.path.join(folder, "program.exe"), timeout) as program:
            yield program
