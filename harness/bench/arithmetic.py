"""How often System/360 and IEEE arithmetic choose different routes."""

from dataclasses import replace
from functools import partial

import numpy as np

from hering.decks.result import itinerary
from hering.harness.bench import markdown
from hering.harness.cards.punch import punch
from hering.harness.compare.random import generate
from hering.harness.running.engines import Options, execute
from hering.harness.system import parallel

# The kind of distances, and whether loads and fleets vary too.
KINDS = {
    "Whole numbers": ("map", True),
    "Two-decimal distances, whole loads": ("fractions", False),
    "Two-decimal distances, loads in tenths": ("fractions", True),
}


def _differs(kind: str, mixed: bool, index: int) -> tuple[bool, bool]:
    """Say whether the two arithmetics differ on a random deck: in routes, and in link order."""
    random = np.random.default_rng([360, index])
    points, terminals, alternatives = (
        int(random.integers(least, most + 1)) for least, most in ((2, 50), (1, 5), (1, 5))
    )
    problem = generate.random_problem(random, points, terminals, kind, mixed)
    deck = punch(replace(problem, alternatives=alternatives))
    ieee, s360 = (execute(deck, Options(arithmetic=name)) for name in ("ieee", "s360"))
    return itinerary(ieee) != itinerary(s360), ieee.links != s360.links


def report(decks: int) -> None:
    """Print, for each kind of deck, how often the two arithmetics differ."""
    rows = []
    for name, (kind, mixed) in KINDS.items():
        counts = np.sum(
            list(parallel.in_parallel(partial(_differs, kind, mixed), range(decks))), axis=0
        )
        rows.append([name, decks, *(f"{count} ({count / decks:.1%})" for count in counts)])
    markdown.show(
        "IEEE against System/360",
        ["Decks", "Tried", "Routes differ", "Order of links differs"],
        rows,
    )
