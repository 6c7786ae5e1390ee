"""Running the 1970 program."""

from hering.decks.deck import Deck
from hering.decks.result import Result
from hering.harness.api.views import viewable
from hering.harness.running import faults, loading
from hering.harness.running.engines import Options
from hering.harness.system.files import Source


def run(
    deck: Deck | Source,
    engine: str = "port",
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    arithmetic: str = "ieee",
    sort: bool = False,
    force: bool = False,
) -> Result:
    """Run the 1970 program. The warnings name doubtful cards, and each fault that took effect."""
    options = Options(engine, alternatives, decisions, arithmetic)
    read = loading.only(loading.decks_in(deck, sort, alternatives, force))
    return viewable(read.problem, faults.run(read, options))
