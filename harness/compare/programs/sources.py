"""Fortran source as the other side: compiled where that is possible, and otherwise emulated."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, printable
from hering.harness.cards import job_data, job_source, media
from hering.harness.compare.printouts import sections
from hering.harness.compare.programs import commands
from hering.harness.compare.programs.program import Program, Settings
from hering.harness.compare.sides import Response
from hering.harness.emulator.computer import StoppedError
from hering.harness.emulator.stops import Reason
from hering.harness.running.engines import Options
from hering.harness.running.listings import Listing
from hering.harness.system import files, shell
from hering.legacy import source

ITERATION = "SET5ZO"  # the routine with which each iteration begins

_SUFFIX = re.compile(r"\.(f\d*|for|ftn)", re.IGNORECASE)
_FREE_FORM_SUFFIX = re.compile(r"\.f(90|95|03|08|18)", re.IGNORECASE)
_LABEL_FIELD = re.compile(r"[ \d]{5}")
_MOST_SNAPSHOTS = 100  # twice the iterations that any deck has
_MOST_ERROR_LINES = 20


def is_named_as_source(path: str) -> bool:
    """Say whether a file has one of the endings that Fortran is saved with."""
    return bool(_SUFFIX.fullmatch(Path(path).suffix))


def is_source(path: str) -> bool:
    """Say whether a file's cards are those of a program."""
    try:
        file = files.read(path, media.MOST_BYTES)
        jobs = job_source.jobs(file.name, media.read(file)[1])
    except InputError:
        return False
    cards = [card for job in jobs for card in job.source if not card.holds_no_statement]
    # A compiler's listing has statements too, but not in their columns.
    is_in_columns = all(_LABEL_FIELD.match(card.text) for card in cards)
    return is_in_columns and any(map(job_data.is_end_card, cards))


@dataclass(frozen=True)
class Emulated(Program):
    """Source that runs in the emulator."""

    listing: Listing
    keeps_common: bool
    why: str  # it is not compiled
    SECONDS: ClassVar = 120.0
    SECONDS_IN_THE_SUITE: ClassVar = 120.0

    def warnings(self) -> Iterator[Finding]:
        """Yield the note that it is emulated."""
        yield Finding("emulated", f"it runs in the emulator, as {self.why}.", documented=True)

    def respond(self, deck: Deck, options: Options) -> list[Response]:
        """Run the source on a deck."""
        commons: list[Any] = []
        failure, is_endless = "", False
        with self.listing.computer(self.cards(deck, options), options.arithmetic) as computer:
            if self.keeps_common:
                routine = computer.routine(ITERATION)

                def begin_iteration(*arguments: Any) -> Any:
                    if len(commons) < _MOST_SNAPSHOTS:
                        commons.append(computer.blank_common())
                    return routine(*arguments)

                computer.replace(ITERATION, begin_iteration)
            try:
                if code := computer.run(self.timeout):
                    failure = f"it ended with status {code}"
            except StoppedError as stop:
                is_endless = stop.reason in (Reason.TIME, Reason.OUTPUT)
                routine_name, card = stop.frames[0].routine.name, stop.frames[0].statement.source
                failure = f"it was stopped in {routine_name}, on card {card.number}: {stop.cause}"
            commons.append(computer.blank_common())
        records = computer.units.records
        responses = self.responses([(records, sections.split(self.name, records))])
        return [
            each._replace(
                failure=failure or each.failure,
                stopped=is_endless,
                commons=commons if self.keeps_common else None,
            )
            for each in responses
        ]


def opened(
    path: str, settings: Settings, arithmetic: str, common: bool
) -> AbstractContextManager[Program]:
    """Open source as a program. A compiler is used only where it can do all that is asked."""
    listing = Listing.read(path, "against")
    compiler = _compiler()
    if common:
        why = "--common looks into its storage"
    elif arithmetic != "ieee":
        why = f"no compiler has {arithmetic} arithmetic"
    elif shutil.which(compiler[0]):
        return _compiled(listing, compiler, Path(path), settings)
    else:
        why = f"there is no compiler called {printable(compiler[0])}"
    if common and ITERATION not in listing.translation(arithmetic).program.routines:
        raise InputError(f"{listing.name}: --common needs the routine {ITERATION}, which it lacks.")
    listing.translation(arithmetic)  # its mistakes are refused before any deck is run
    return nullcontext(Emulated(listing.name, settings, listing, common, why))


def _compiler() -> list[str]:
    """Return the command that $FC names, or else gfortran."""
    named = os.environ.get("FC", "").strip()
    if not named or shutil.which(named):
        return [named or "gfortran"]
    try:
        return shell.split(named) or ["gfortran"]
    except ValueError as error:
        raise InputError(f"$FC: {str(error).lower()} in {printable(named)}.") from None


@contextmanager
def _compiled(
    listing: Listing, compiler: list[str], path: Path, settings: Settings
) -> Iterator[Program]:
    command = [os.path.abspath(shutil.which(compiler[0]) or ""), *compiler[1:]]
    with tempfile.TemporaryDirectory(prefix="hering-") as folder:

        def run(*words: str) -> subprocess.CompletedProcess[str]:
            return subprocess.run(
                [*command, *words], cwd=folder, capture_output=True, text=True, errors="replace"
            )

        if _FREE_FORM_SUFFIX.fullmatch(path.suffix):
            given = str(path.absolute())
        else:
            given = "source.f"
            Path(folder, given).write_text(_plain_text(listing), "utf-8")
        # Locals last between calls, as they did with IBM's compiler.
        flags = ["-fno-automatic"]
        if "GNU Fortran" in run("--version").stdout:
            flags += [*source.flags(), f"-I{path.absolute().parent}"]
        build = run(*flags, given, "-o", "program.exe")
        if build.returncode:
            errors = "\n".join(map(printable, build.stderr.splitlines()[:_MOST_ERROR_LINES]))
            name = printable(compiler[0])
            raise InputError(f"{listing.name}: {name} cannot compile it:\n{errors}")
        executable = os.path.join(folder, "program.exe")
        with commands.from_executable(listing.name, executable, settings) as program:
            yield program


def _plain_text(listing: Listing) -> str:
    """Return the source as any compiler reads it, with each card on the line of its number."""
    lines: list[str] = []
    for card in listing.cards():
        lines += [""] * (card.number - 1 - len(lines))
        text = card.text.rstrip()
        if 0 < card.tab <= 6:
            # To a compiler, a tab there stands for the columns up to the statement.
            text = f"{text[: card.tab - 1]}\t{text[8:]}"
        lines.append(text)
    return "".join(f"{line}\n" for line in lines)
