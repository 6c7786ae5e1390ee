"""Where one of our ports leaves the Fortran, as text."""

from collections.abc import Iterator, Sequence
from typing import Any

from hering.decks.errors import plural
from hering.harness.compare.comparison import Comparison, Fault, Source

_MOST_NAMES_SHOWN = 4


def lines(fault: Fault) -> Iterator[str]:
    """Yield the call that differs, and the statements to look at."""
    routine = f"the twin of {fault.routine}" if fault.twin else fault.routine
    yield f"The first call that differs is of {routine}({', '.join(fault.arguments)})."
    if fault.callers:
        yield f"  called by  {', '.join(f'{name} {at}' for name, at in reversed(fault.callers))}"
    if fault.legacy != fault.other:
        yield f"  {fault.place}: Fortran {fault.legacy}, Python {fault.other}"
    if fault.twin:
        yield "Its line-for-line original is right. Look at the twin, or its arithmetic:"
    elif fault.in_support:
        yield "The first sign of it is here, in a statement that matches the Fortran:"
    elif len(fault.sources) > 1:
        yield "One of these statements is at fault, the likeliest first:"
    else:
        yield "The statement to look at:"
    for source in fault.sources:
        yield from both(source)
    if fault.deeds:
        yield f"There the Fortran {fault.deeds[0]}, and the Python {fault.deeds[1]}."


def both(source: Source) -> Iterator[str]:
    """Yield a statement in both languages, each after its file and line."""
    for place, text in (
        (source.fortran_place, source.fortran),
        (source.python_place, source.python),
    ):
        yield from (f"  {place if at == 0 else '':21}{line}" for at, line in enumerate(text))


def by_place(comparisons: Sequence[Comparison]) -> list[list[Comparison]]:
    """Group the comparisons that fail at one statement of our ports, or by the same differences."""
    groups: dict[object, list[Comparison]] = {}
    shared: dict[Any, set[int]] = {}  # the statements that all of a group name
    for at, each in enumerate(comparisons):
        key: object = each.differences or at
        if traced := next((d for d in each.differences if d.routine and not d.is_outside), None):
            is_twin = bool(traced.fault and traced.fault.twin)
            place, named = (
                (traced.routine, is_twin),
                {0} if is_twin else set(traced.statement or [0]),
            )
            key = next((k for k in shared if k[0] == place and shared[k] & named), (place, at))
            shared[key] = shared.get(key, named) & named
        elif each.differences and not each.differences[0].is_outside:
            key = each.differences[0].engine, each.differences[0].array
        groups.setdefault(key, []).append(each)
    return list(groups.values())


def names(comparisons: Sequence[Comparison]) -> str:
    """Name the first few decks."""
    shown = ", ".join(each.deck for each in comparisons[:_MOST_NAMES_SHOWN])
    return f"{shown}, ..." if len(comparisons) > _MOST_NAMES_SHOWN else shown


def count(group: Sequence[Comparison]) -> Iterator[str]:
    """Yield the line that counts a group, if it has several decks."""
    if len(group) > 1:
        yield f"  {plural(len(group), 'deck')} fail in this place: {names(group)}"
