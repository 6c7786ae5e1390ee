"""The thesis's whole experiment: each number of alternatives, printed or not."""

from collections.abc import Iterator

from hering.decks import thesis
from hering.decks.common import Arrays
from hering.decks.deck import Deck
from hering.harness.running.engines import Options, execute
from hering.harness.thesis.reproduce.results import Run
from hering.solver import solver
from hering.solver.rules import OF_1970

ALTERNATIVES = range(1, 11)
PROPOSED = 6  # decisions, which the 1970 program cannot make


def runs(deck: Deck, kind: str, engine: str, arithmetic: str) -> Iterator[Run]:
    """Yield a deck's runs with 1 to 10 alternatives, for two, three and six decisions."""
    published = {
        (row["decisions"], row["alternatives"]): row["published"]
        for row in thesis.data("published")
        if row["problem"] == deck.name
    }
    for decisions in (2, 3):
        for alternatives in ALTERNATIVES:
            total, work = _counted(deck, Options(engine, alternatives, decisions, arithmetic))
            printed = published.get((decisions if alternatives > 1 else 1, alternatives))
            yield Run(deck.name, decisions, alternatives, total, kind, printed, work)
    for alternatives in ALTERNATIVES:
        yield Run(deck.name, PROPOSED, alternatives, deeper(deck, PROPOSED, alternatives), kind)


def deeper(deck: Deck, decisions: int, alternatives: int) -> float:
    """Return the total of a look-ahead that only the solver can make, under the 1970 rules."""
    return solver.solve(deck.problem, OF_1970, alternatives, decisions).total


def _counted(deck: Deck, options: Options) -> tuple[float, int]:
    """Return the total, and how many links the program picked out, in trials or for good."""
    picked = []

    def watch(stage: str, common: Arrays) -> None:
        if stage == "iteration":
            picked.append(int(common["NOTES"][0]))

    return execute(deck, options, watch).total, sum(picked)
