"""A file of printouts or JSON results, and which of its runs belongs to which deck."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from hering.decks.errors import Finding, InputError, plural, printable
from hering.harness.compare.printouts import comparing, decoding, json_results, parsing
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.system import files

# What is left of a printout that was cut within its heading.
_START_OF_HEADING = re.compile(r"\s*1?\s*(P[\sA-Z\d]{0,24})?\s*")


class NeverRanError(InputError):
    """A job's output in which the program printed nothing."""


class Response(NamedTuple):
    """What the other side gave for one deck."""

    given: Printout | Answer
    failure: str = ""  # how a program failed, for the report
    stderr: str = ""
    stopped: bool = False
    notes: tuple[Finding, ...] = ()
    run: int | None = None  # its index in a file of several


@dataclass
class Recorded:
    """A file with the printouts, or the results as JSON, of one or more runs."""

    name: str
    runs: Sequence[Printout] | Sequence[Answer]
    taken: set[int] = field(default_factory=set)  # indices of the runs that decks were matched with
    picked: range | None = None  # the runs that --printout allows, which are then taken in order

    @cached_property
    def _echoes(self) -> list[comparing.Echo]:
        return [comparing.Echo(run) for run in self.runs if isinstance(run, Printout)]

    def only(self, index: int) -> "Recorded":
        """Return the same file with just one run to choose from."""
        return Recorded(self.name, self.runs[index : index + 1])

    def pick(self, choice: int | str, ours: Sequence[Printout]) -> None:
        """Obey --printout for the decks whose right printouts are `ours`."""
        if isinstance(choice, int):
            start = choice - 1
        else:
            # Later runs of a problem of another size are passed over.
            last = comparing.Echo(ours[-1])
            ends = [at for at, echo in enumerate(self._echoes, 1) if last.has_heading_of(echo)]
            start = max(ends[-1] if ends else len(self.runs), len(ours)) - len(ours)
        if start >= len(self.runs):
            count = plural(len(self.runs), "printout")
            raise InputError(f"{self.name}: --printout {choice}, but the file holds {count}.")
        self.picked = range(start, min(start + len(ours), len(self.runs)))

    def take(self, ours: Printout) -> Response:
        """Return the first unused run among those that are most like our own printout."""
        allowed = self.picked or range(len(self.runs))
        free = [at for at in allowed if at not in self.taken]
        if not free:
            return Response(Printout())
        best = free[0]
        if len(self.runs) == 1:
            self.taken.add(best)
            return Response(self.runs[best], run=best)
        is_match = True
        if self._echoes and not self.picked:
            echo = comparing.Echo(ours)
            best = max(free, key=lambda at: echo.likeness(self._echoes[at]))
            is_match = echo.fits(self._echoes[best])
        which = f"printout {best + 1} of the {len(self.runs)} in {self.name}"
        if not is_match:
            message = f"no printout has this deck's heading and distances. The nearest is {which}."
            return Response(self.runs[best], notes=(Finding("no-own-printout", message),))
        self.taken.add(best)
        note = Finding("chosen-printout", f"compared with {which}.")
        return Response(self.runs[best], notes=(note,), run=best)

    def unused(self) -> list[int]:
        """Return the indices of the runs that no deck was matched with."""
        return [at for at in range(len(self.runs)) if at not in self.taken]

    def fitting(self, ours: Printout, indices: Sequence[int]) -> list[int]:
        """Return those of these runs that may be runs of the deck that prints `ours`."""
        if not self._echoes:
            return list(indices)  # a JSON result does not repeat its deck
        echo = comparing.Echo(ours)
        return [at for at in indices if echo.fits(self._echoes[at])]


def read(path: str) -> Recorded | None:
    """Return a file's printouts or results, or None if it holds not even the start of one."""
    file = files.read(path, parsing.MOST_BYTES)
    lines = decoding.decoded(file)
    if printouts := parsing.split(lines, realign=True):
        return Recorded(file.name, printouts)
    if _START_OF_HEADING.fullmatch("".join(lines)):
        return Recorded(file.name, ())
    if messages := parsing.system_messages(lines):
        quoted = "".join(f"\n  {printable(line[:120])}" for line in messages[:10])
        raise NeverRanError(
            f"{file.name}: this job's output holds no printout: the program did not run as far as "
            f"its heading. The system said:{quoted}"
        )
    text = files.text(file)
    if not text.lstrip().startswith(("{", "[")):
        return None
    try:
        return Recorded(file.name, json_results.read(text))
    except ValueError as error:
        raise InputError(f"{file.name}: its JSON cannot be read: {error}.") from None
