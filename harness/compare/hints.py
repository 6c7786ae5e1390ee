"""Why the other side may differ: under which settings it would agree, or which fault it mends."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError
from hering.decks.result import Result
from hering.harness.running import faults
from hering.harness.running.engines import Options, execute
from hering.port.arithmetic import ARITHMETICS

_DOUBLE = (
    " The port seems to compute in double precision. The 1970 program kept every value, and "
    "every sum on the way, in 32 bits."
)


def settings(deck: Deck, options: Options, agrees: Callable[[Result], bool]) -> Iterator[Finding]:
    """Yield a note if the other side agrees under another arithmetic or number of decisions."""
    # Of the arithmetics that fit, double is the likeliest in a new port.
    others = sorted(set(ARITHMETICS) - {options.arithmetic}, key=["ieee", "double", "s360"].index)
    decisions = 2 if options.decisions == 3 else 3
    changes: list[dict[str, Any]] = [{"arithmetic": name} for name in others]
    changes += [{"decisions": decisions}, *(each | {"decisions": decisions} for each in changes)]
    fitting = list[str]()
    for change in changes:
        try:
            if (not fitting or change.keys() == {"arithmetic"}) and agrees(
                execute(deck, replace(options, **change))
            ):
                fitting.append(" ".join(f"--{key} {value}" for key, value in change.items()))
        except InputError:
            continue  # a forced deck may stop under other settings
    if fitting:
        listing = " It also agrees under ".join(f"{flags}." for flags in fitting)
        why = _DOUBLE if fitting == ["--arithmetic double"] else ""
        yield Finding("agrees-otherwise", f"the printout agrees under {listing}{why}")


def mended(
    deck: Deck, options: Options, ours: Result, links: Sequence[object]
) -> Iterator[Finding]:
    """Yield a note if the other side's links are those of a program without a kept fault."""
    if deck.unguarded or not links or tuple(links) == ours.links:
        return
    for code, (_, cause) in faults.CAUSES.items():
        if faults.without_fault(code, deck, options).links == tuple(links):
            yield Finding(
                "mended-fault",
                f"its links are those of a program that mends the kept fault {code} ({cause}). "
                "A faithful port keeps the fault.",
            )
