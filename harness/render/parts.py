"""The parts of an input that were not compared, as text."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from hering.decks.parts import Part

_MOST_PLACES_SHOWN = 10


def lines(problems: Sequence[Part], set_aside: Sequence[Part]) -> Iterator[str]:
    """Yield a line for each reason to set something aside, and then one for each problem."""
    places = defaultdict(list)
    for part in set_aside:
        places[part.reason].append(part.place)
    for reason, each in places.items():
        shown = "; ".join(each[:_MOST_PLACES_SHOWN])
        if len(each) > _MOST_PLACES_SHOWN:
            shown += f"; and {len(each) - _MOST_PLACES_SHOWN} more"
        yield f"Set aside: {shown}: {reason}"
    yield from (f"Problem: {part}" for part in problems)
