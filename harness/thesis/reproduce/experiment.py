"""The published runs as jobs for OS/360, and the totals that an IBM system printed for them."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from hering.decks import thesis
from hering.decks.deck import Deck
from hering.decks.result import Result
from hering.harness.cards import job_writer, punch
from hering.harness.cards.reader import bundled
from hering.harness.running.engines import Options, execute
from hering.harness.running.listings import Listing


class Job(NamedTuple):
    """One published run. Without look-ahead, both numbers are 1."""

    problem: str
    decisions: int
    alternatives: int

    @property
    def compiled_decisions(self) -> int:
        """The number of decisions in the program that runs it."""
        return 2 if self.decisions == 2 else 3

    def deck(self) -> Deck:
        """Return its deck, with its alternatives on the control card."""
        return punch.punch(replace(bundled(self.problem).problem, alternatives=self.alternatives))

    @property
    def name(self) -> str:
        """Its name on the JOB card. S102D305 is S10-2 with 3 decisions and 5 alternatives."""
        return f"{self.problem.replace('-', '')}D{self.decisions}{self.alternatives:02}"

    def result(self, engine: str, arithmetic: str) -> Result:
        """Run it on one of our engines."""
        options = Options(engine, self.alternatives, self.compiled_decisions, arithmetic)
        return execute(bundled(self.problem), options)


def jobs(problems: Collection[str]) -> list[Job]:
    """Return these problems' runs in order. Those of two decisions, another program's, are last."""
    rows = (row for row in thesis.data("published") if row["problem"] in problems)
    runs = (Job(row["problem"], row["decisions"], row["alternatives"]) for row in rows)
    return sorted(runs, key=lambda job: job.decisions == 2)


def job_stream(problems: Collection[str], library: str | None, listing: Listing | None) -> bytes:
    """Return a job for each run. The first job that needs a program compiles it."""
    library = job_writer.LIBRARY if library is None else library
    job_writer.require_library(library)
    cards: list[str] = []
    in_library = None
    for job in jobs(problems):
        if job.compiled_decisions == in_library:
            cards += job_writer.os360(job.name, job.deck().cards, library)
        else:
            in_library = job.compiled_decisions
            program = (listing.card_images if listing else job_writer.our_source)(in_library)
            cards += job_writer.os360_with_source(job.name, job.deck().cards, program, library)
    return punch.encode(cards)


@cache
def recorded_totals() -> dict[Job, float]:
    """Return the totals that were printed under OS/VS1. data/recorded.json gives their origin."""
    return {
        Job(run["problem"], run["decisions"], run["alternatives"]): run["total"]
        for run in thesis.data("recorded")["runs"]
    }
