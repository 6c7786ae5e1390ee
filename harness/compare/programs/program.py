"""A program as the other side: giving it a deck, and finding the results in what it wrote."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self

from hering.decks.deck import Deck
from hering.decks.errors import Finding, printable
from hering.harness.cards import program_input
from hering.harness.compare.printouts import pairing
from hering.harness.compare.printouts.pairing import Choice
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.sections import Kind, Section
from hering.harness.compare.sides import Entry, Paired, Response
from hering.harness.running.engines import Options


class Settings(NamedTuple):
    """The options that bear on how the other side is run and read."""

    timeout: float | None = None
    choice: Choice = None


@dataclass(frozen=True)
class Program(ABC):
    """Something that is run once for each deck."""

    name: str
    settings: Settings
    SECONDS: ClassVar = 30.0
    SECONDS_IN_THE_SUITE: ClassVar = 4.0  # three of these still leave a quick verdict

    @property
    def timeout(self) -> float:
        """The seconds that it has for one deck."""
        return self.settings.timeout or self.SECONDS

    def with_timeout(self, seconds: float) -> Self:
        """Return the same program with another limit."""
        return replace(self, settings=self.settings._replace(timeout=seconds))

    @property
    def gets_plain_cards(self) -> bool:
        """True for a form of the Fortran. A command gets the file's own lines."""
        return True

    def warnings(self) -> Iterator[Finding]:
        """Yield what the user should know of how it is run."""
        yield from ()

    def pair(self, entries: Sequence[Entry]) -> Paired[Self]:
        """Return itself for each deck."""
        return Paired([self] * len(entries))

    def cards(self, deck: Deck, options: Options) -> Sequence[str]:
        """Return the lines that it is given."""
        alternatives = options.alternatives_for(deck)
        return program_input.for_program(
            deck, alternatives, options.arithmetic, self.gets_plain_cards
        )

    @abstractmethod
    def respond(self, deck: Deck, options: Options) -> list[Response]:
        """Run the program on a deck, and return each printout and result that it gives."""

    def responses(self, outputs: Sequence[tuple[list[str], list[Section]]]) -> list[Response]:
        """Return the runs in a program's outputs, each of which comes as its lines and sections.

        Anything else that is amiss becomes a failure of them all.
        """
        runs: list[Section] = []
        failure = ""
        for _, sections in outputs:
            has_runs = any(section.is_run for section in sections)
            picked = pairing.pick(sections, self.settings.choice if has_runs else None, 1)
            runs += [section for section in picked if section.is_run]
            failure = failure or _failure_in(picked)
        if runs:
            return [Response(run.given, failure) for run in runs if run.given is not None]
        first = next((line.strip() for lines, _ in outputs for line in lines if line.strip()), "")
        kinds = {section.kind for _, sections in outputs for section in sections}
        if Kind.HEADLESS in kinds:
            failure = "its pages do not begin with PROBLEM OF n TERMINALS, but with "
            return [Response(Printout(), f'{failure}"{printable(first[:70])}"', lacks_heading=True)]
        if first and Kind.BAD_JSON not in kinds:
            failure = f'it printed no heading and no JSON, but "{printable(first[:60])}"'
        return [Response(Printout(), failure or "it wrote no fort.3, and no output")]


def _failure_in(sections: Sequence[Section]) -> str:
    """Return what is wrong with one output for one deck, or nothing."""
    for kind, noun in ((Kind.PAGES, "printouts"), (Kind.ANSWER, "results")):
        if (count := sum(section.kind is kind for section in sections)) > 1:
            return f"it wrote {count} {noun} for one deck"
    for section in sections:
        if section.kind is Kind.UNKNOWN:
            return f"{section.failure}. --printout 1 leaves that out"
        if section.failure:
            return section.failure
    return ""
