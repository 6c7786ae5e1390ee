"""The verdict on all that a comparison was given."""

from collections.abc import Iterable

from hering.decks.parts import PROBLEM, SET_ASIDE, Part

AGREES, DIFFERS, BAD_INPUT = 0, 1, 2
_OUTPUTS = ("job", "printout", "text")


def status(inventory: Iterable[Part], all_agree: bool) -> int:
    """Return the exit status. `all_agree` is about the parts that were compared."""
    unsettled = problems(inventory)
    if any(part.kind not in _OUTPUTS for part in unsettled):
        return BAD_INPUT
    if unsettled or not all_agree:
        return DIFFERS
    return AGREES


def problems(inventory: Iterable[Part]) -> tuple[Part, ...]:
    """Return the parts that may be decks or runs, and could not be read, paired or finished."""
    return tuple(part for part in inventory if part.state == PROBLEM)


def set_aside(inventory: Iterable[Part]) -> tuple[Part, ...]:
    """Return the decks and runs that do not count."""
    return tuple(part for part in inventory if part.state == SET_ASIDE and not part.foreign)
