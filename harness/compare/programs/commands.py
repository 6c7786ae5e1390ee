"""A command or an executable, run in a scratch folder."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, printable
from hering.harness.compare.printouts import decoding, sections
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.programs import scratch
from hering.harness.compare.programs.program import Program, Settings
from hering.harness.compare.sides import Response
from hering.harness.running.engines import Options
from hering.harness.system import files, shell

# An endless printer's megabytes are slow to read, and their start shows enough.
_READ_OF_ENDLESS_OUTPUT = 1 << 18
_MOST_NAMES_SHOWN = 3


@dataclass(frozen=True)
class Command(Program):
    """A program of the system, with its arguments."""

    words: tuple[str, ...]
    workspace: scratch.Workspace

    @property
    def gets_plain_cards(self) -> bool:
        """True for a build of the Fortran. A command gets the file's own lines."""
        return self.workspace.home is None

    def warnings(self) -> Iterator[Finding]:
        """Yield a warning if some of the user's files are not guarded by a copy."""
        if linked := self.workspace.too_large:
            names = printable(", ".join(linked[:_MOST_NAMES_SHOWN]))
            if len(linked) > _MOST_NAMES_SHOWN:
                names += " and more"
            message = "the working folder is too large to copy whole, so the program can change"
            yield Finding("linked", f"{message} {names}.")

    def respond(self, deck: Deck, options: Options) -> list[Response]:
        """Run the program on a deck. Its output is read, and fort.3 and its JSON too."""
        cards = "".join(f"{line}\n" for line in self.cards(deck, options))
        output = scratch.run(self.name, self.words, cards, self.workspace, self.timeout)
        limit = _READ_OF_ENDLESS_OUTPUT if output.stopped else None
        written = {
            "fort.3": output.printer,
            "its output": output.stdout,
            "iterations.json": output.beside,
        }
        try:
            split = {name: _split(name, data[:limit]) for name, data in written.items() if data}
            responses = self.responses(list(split.values()))
        except InputError as error:
            split, responses = {}, [Response(Printout(), str(error))]
        failure = output.failure
        # Standard output may be talk. The two files are there for nothing but results.
        for name, (lines, parts) in split.items():
            is_idle = any(map(str.strip, lines)) and not any(part.is_run for part in parts)
            if is_idle and name != "its output" and not responses[0].failure:
                failure = failure or f"its {name} holds no printout and no result"
        return [
            each._replace(
                failure=failure or each.failure, stderr=output.stderr, stopped=output.stopped
            )
            for each in responses
        ]


def _split(name: str, data: bytes) -> tuple[list[str], list[sections.Section]]:
    lines = decoding.decoded(files.File(name, data))
    return lines, sections.split(name, lines)


@contextmanager
def from_command(command: str | Sequence[files.Source], settings: Settings) -> Iterator[Command]:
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
        yield Command(printable(shell.join(words)), settings, tuple(words), workspace)


@contextmanager
def from_executable(name: str, path: str, settings: Settings) -> Iterator[Command]:
    """Open a build of the Fortran."""
    with scratch.workspace() as workspace:
        yield Command(name, settings, (os.path.abspath(path),), workspace)
