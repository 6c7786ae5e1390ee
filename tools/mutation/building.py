"""Building a mutant, and judging it by its printouts as an outside port is judged."""

import io
import os
import subprocess
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from hering.decks.deck import Deck
from hering.harness.cards import program_input
from hering.harness.compare.engines.engines import literal_work
from hering.harness.compare.printouts import comparing, parsing, sections
from hering.harness.compare.suite import symptoms
from hering.harness.running.engines import Options, execute
from hering.legacy import source
from tools.mutation import rules
from tools.mutation.porters_rules import Lines

# With fixed addresses and cleared variables, a mutant that strays from its arrays does the same in
# every run. The changed routine is not optimised, for the same reason.
FLAGS = (
    *source.flags(),
    "-fno-automatic",
    "-fno-backtrace",
    "-fno-pie",
    "-ffixed-line-length-none",
)
_DRIVER = Path(__file__).with_name("driver.c")
_WORK_PER_MILLISECOND = 100_000  # a tenth of what the Fortran manages
_LEAST_MILLISECONDS = 12


class Trial(NamedTuple):
    """A deck, and what the unchanged program prints for it."""

    name: str
    lines: tuple[str, ...]
    printed: bytes
    milliseconds: int  # of processor time, so that a busy machine kills nothing

    @classmethod
    def of(cls, deck: Deck) -> "Trial":
        """Run a deck on the Fortran."""
        result = execute(deck, Options("legacy"))
        printed = "".join(f"{record}\n" for record in result.records).encode()
        work = literal_work(deck, deck.control[3], len(result.links))
        lines = program_input.as_in_file(deck, deck.control[3])
        return cls(deck.name, lines, printed, _LEAST_MILLISECONDS + work // _WORK_PER_MILLISECOND)


class Trials:
    """Decks, written to files for driver.c: as they are, and made readable to gfortran."""

    def __init__(self, path: Path, trials: Sequence[Trial]) -> None:
        self.each = trials
        self.as_they_are, self.for_fortran = path, path.with_suffix(".padded")
        self._write(self.as_they_are, lambda line: line)
        # Its library needs padded cards, and lacks the old keypunch's plus.
        self._write(self.for_fortran, lambda line: line.ljust(80).replace("&", "+"))

    def _write(self, path: Path, spelled: Callable[[str], str]) -> None:
        with path.open("wb") as stream:
            for trial in self.each:
                text = "".join(f"{spelled(line)}\n" for line in trial.lines)
                header = f"{trial.milliseconds} {len(text)} {len(trial.printed)}\n"
                stream.write((header + text).encode() + trial.printed)


class Program(NamedTuple):
    """A built program, linked with driver.c."""

    folder: Path  # to run it in
    command: tuple[str, ...]
    is_fortran: bool

    def fingerprint(self, trials: Trials) -> str:
        """Run it on the decks, and return a symptom for each."""
        path = trials.for_fortran if self.is_fortran else trials.as_they_are
        with path.open("rb") as decks:
            answer = subprocess.check_output(
                self.command, cwd=self.folder, stdin=decks, stderr=subprocess.DEVNULL
            )
        output = io.BytesIO(answer)
        signs = [symptoms.AGREES] * len(trials.each)
        while header := output.readline():
            index, has_failed, length = map(int, header.split())
            printed = output.read(length)
            if has_failed:
                signs[index] = symptoms.FAILURE
            else:
                signs[index] = symptom(trials.each[index].printed, printed)
        return "".join(signs)

    def fails(self, deck: Deck) -> bool:
        """Say whether it fails a deck."""
        trials = Trials(self.folder / "deck", [Trial.of(deck)])
        return symptoms.any_failed(self.fingerprint(trials))


def _fortran(routines: Iterable[Lines]) -> str:
    return "".join(f"{label:>5} {text}\n" for lines in routines for label, text in lines)


def _call(folder: Path, *words: str) -> None:
    subprocess.run(words, cwd=folder, check=True, capture_output=True)


def prepare(top: Path, port: Path | None) -> None:
    """Compile each routine once, so that a mutant costs one routine and a link.

    `port` is a port in C to build too, whose argument names a mistake for it to make.
    """
    for name, lines in rules.program().items():
        (top / f"{name}.f").write_text(_fortran([lines]))
    sources = [str(source.FOLDER / "units.f90"), *(f"{name}.f" for name in rules.program())]
    _call(top, "gfortran", *FLAGS, "-c", *sources)
    _call(top, "gcc", "-w", "-fno-pie", "-c", str(_DRIVER))
    if port:
        link = ("-Wl,--wrap=main", str(_DRIVER), "-lm", "-o", "port")
        _call(top, "gcc", "-w", "-O2", str(port.absolute()), *link)


def _folder(top: Path) -> Path:
    """Return the folder of this process."""
    folder = top / str(os.getpid())
    folder.mkdir(exist_ok=True)
    return folder


def build(top: Path, mutant: rules.Mutant) -> Program:
    """Build a mutant. It lasts until this process builds the next."""
    folder = _folder(top)
    changed = mutant.routines or {"MAIN": rules.program()["MAIN"]}
    (folder / "mutant.f").write_text(_fortran(changed.values()))
    parts = [*rules.program(), "units", "driver"]
    others = [f"../{name}.o" for name in parts if name not in changed]
    link = ("-no-pie", "-Wl,--wrap=main", *others, "-o", "mutant")
    _call(folder, "gfortran", *FLAGS, "-O0", "mutant.f", *link)
    return Program(folder, (str(folder / "mutant"),), is_fortran=True)


def port_with(top: Path, mistake: str) -> Program:
    """Return the port in C, told to make a mistake."""
    return Program(_folder(top), (str(top / "port"), mistake), is_fortran=False)


def _printouts(printed: bytes) -> list[parsing.Printout]:
    parts = sections.split("", printed.decode("latin-1").splitlines())
    return [part.given for part in parts if isinstance(part.given, parsing.Printout)]


_right_printouts = lru_cache(1_000)(_printouts)


@lru_cache(5_000)  # many mutants go wrong in the same way
def symptom(right: bytes, printed: bytes) -> str:
    """Return the symptom of a printout, given the right one."""
    (ours,), theirs = _right_printouts(right), _printouts(printed)
    if len(theirs) != 1:
        return symptoms.FAILURE
    if differences := comparing.differences("", ours, theirs[0], exact=False):
        return symptoms.of(differences)
    is_respelled = comparing.differences("", ours, theirs[0], exact=True)
    return symptoms.SPELLING if is_respelled else symptoms.AGREES
