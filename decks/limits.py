"""What keeps the 1970 program inside its arrays, and the solver inside memory."""

import numpy as np

from hering.decks.common import Arrays
from hering.decks.errors import InputError

# The control card's fields: meaning, least and most.
CONTROL = (
    ("number of points", 1, 50),
    ("number of terminals", 1, 5),
    ("number of truck sizes, counting the closing zero", 2, 20),
    ("number of alternatives", 1, 10),
)

# What six columns hold without an exponent. Far beyond it, sums overflow and counting stalls.
SMALLEST, LARGEST = 0.00001, 999_999.0

# The count that the program gives to the smallest size.
ENDLESS = 99_999

MOST_POINTS = 20_000
MOST_TERMINALS = 1_000
MOST_WORK = 2_000_000_000  # points x points x terminals
MOST_DECISIONS_AT_ANY_SIZE = 100
MOST_DEEP_WORK = 10_000_000  # with more decisions, every saving is held in memory
MOST_FULL_LOADS = 100_000
MOST_VALUE = 1e12


def require_control(name: str | None, *values: int) -> None:
    """Refuse a control card's numbers if they are beyond the 1970 limits.

    `name` is the deck's. For a forced deck it is None, and nothing is refused.
    """
    for value, (meaning, least, most) in zip(values, CONTROL, strict=True):
        if name is not None and not least <= value <= most:
            raise InputError(
                f"{name}: the {meaning} is {value}; the 1970 program takes {least} to {most}."
            )


def require_data(name: str | None, common: Arrays, points: int, sizes: int) -> None:
    """Refuse COMMON, as read, if the 1970 program cannot run on it.

    This is an engine's last guard; the card reader says more, and sooner. A `name` of None lifts
    it.
    """
    if name is None:
        return
    counts, capacities = common["CAP"][:2, :sizes, 0]
    read = np.concatenate([common[key].ravel("K") for key in ("DIST", "SAV", "ROUTE", "CAP")])
    rules = {
        "values must lie between 0 and 999999": ((read >= 0) & (read <= LARGEST)).all(),
        "demands must be above zero": (common["ROUTE"][:points, 0, 0] > 0).all(),
        "truck sizes must fall": (capacities[:-1] > capacities[1:]).all(),
        "the last truck size must be zero": capacities[-1] == 0,
        "the largest size needs a truck": counts[0] >= 1,
        "truck counts must be whole": (counts[:-1] == np.trunc(counts[:-1])).all(),
    }
    for rule, holds in rules.items():
        if not holds:
            raise InputError(f"{name}: the 1970 program cannot run this deck: {rule}.")


def require_size(name: str, points: int, terminals: int) -> None:
    """Refuse a problem that is too large for the solver."""
    if points > MOST_POINTS or terminals > MOST_TERMINALS or points**2 * terminals > MOST_WORK:
        raise InputError(
            f"{name}: {points:,} points and {terminals:,} terminals are beyond the size limit: "
            f"{MOST_POINTS:,} points, {MOST_TERMINALS:,} terminals, "
            f"and points x points x terminals at most {MOST_WORK:,}."
        )
