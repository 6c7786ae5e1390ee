"""Building a mutant, and judging it by its printout as an outside port is judged."""

import os
import resource
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from hering.decks.deck import Deck
from hering.harness.bench.mutation import rules
from hering.harness.cards import program_input
from hering.harness.compare.printouts import comparing, parsing
from hering.harness.running.engines import Options, execute
from hering.legacy import source

# Without optimisation, and with fixed addresses and cleared variables, a mutant that strays from
# its arrays does the same in every run.
_FLAGS = (
    "-std=legacy",
    "-w",
    "-O0",
    "-fno-automatic",
    "-fno-pie",
    "-ffp-contract=off",
    "-fno-sign-zero",
    "-ffixed-line-length-none",
)
_SECONDS = 1  # of processor time, so that a busy machine kills nothing
_MOST_OUTPUT = 1 << 20

KILLED, SPACING, ALIVE = "killed", "killed only with --exact", "left"


class Trial(NamedTuple):
    name: str
    cards: bytes
    printed: bytes

    @classmethod
    def of(cls, deck: Deck) -> "Trial":
        # gfortran's library reads every spelling in the suite but the old keypunch's plus.
        cards = "".join(f"{card:80}\n" for card in program_input.as_in_file(deck, deck.control[3]))
        records = execute(deck, Options("legacy")).records
        printed = "".join(f"{record}\n" for record in records)
        return cls(deck.name, cards.replace("&", "+").encode(), printed.encode())


def _fortran(routines: Iterable[rules.Lines]) -> str:
    return "".join(f"{label:>5} {text}\n" for lines in routines for label, text in lines)


def _gfortran(folder: Path, *words: str) -> None:
    subprocess.run(["gfortran", *_FLAGS, *words], cwd=folder, check=True, capture_output=True)


def prepare(top: Path) -> None:
    """Compile each routine once, so that a mutant costs one routine and a link."""
    for name, lines in rules.program().items():
        (top / f"{name}.f").write_text(_fortran([lines]))
    units = str(source.FOLDER / "units.f90")
    _gfortran(top, "-c", units, *(f"{name}.f" for name in rules.program()))


class Built:
    def __init__(self, top: Path, mutant: rules.Mutant) -> None:
        self._folder = top / str(os.getpid())
        self._folder.mkdir(exist_ok=True)
        changed = mutant.routines or {"MAIN": rules.program()["MAIN"]}
        (self._folder / "mutant.f").write_text(_fortran(changed.values()))
        others = [f"../{name}.o" for name in [*rules.program(), "units"] if name not in changed]
        _gfortran(self._folder, "-no-pie", "mutant.f", *others, "-o", "mutant")

    def verdict(self, trial: Trial) -> str:
        reader, printer = self._folder / "fort.1", self._folder / "fort.3"
        for path, content in (reader, trial.cards), (printer, b""):
            path.unlink(missing_ok=True)  # ext4 waits for the disk when a file is overwritten
            path.write_bytes(content)
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            ["./mutant"], cwd=self._folder, stdin=quiet, stdout=quiet, stderr=quiet
        ) as child:
            limit = partial(resource.prlimit, child.pid)
            with suppress(ProcessLookupError):
                limit(resource.RLIMIT_CPU, (_SECONDS, _SECONDS))
                limit(resource.RLIMIT_FSIZE, (_MOST_OUTPUT, _MOST_OUTPUT))
        if child.returncode:
            return KILLED
        if (printed := printer.read_bytes()) == trial.printed:
            return ALIVE
        ours, theirs = (
            parsing.split(each.decode("latin-1").splitlines()) for each in (trial.printed, printed)
        )
        if len(theirs) != 1 or comparing.differences("", ours[0], theirs[0], exact=False):
            return KILLED
        if comparing.differences("", ours[0], theirs[0], exact=True):
            return SPACING
        return ALIVE

    def judged(self, trials: Iterable[Trial]) -> tuple[str, int]:
        """The worst verdict, and the first trial that gives it."""
        found = ALIVE, -1
        for at, trial in enumerate(trials):
            verdict = self.verdict(trial)
            if verdict == KILLED:
                return verdict, at
            if verdict == SPACING and found[0] == ALIVE:
                found = (verdict, at)
        return found
