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


def settings(
    deck: Deck, options: Options, ours: Result, agrees: Callable[[Result], bool]
) -> Iterator[Finding]:
    """Yield a note if the other side agrees under another arithmetic or number of decisions."""

    def run(**change: Any) -> Result:
        try:
            return execute(deck, replace(options, **change))
        except InputError:
            return ours  # a forced deck may stop under other settings

    def is_new(result: Result) -> bool:
        return (result.records, result.routes) != (ours.records, ours.routes)

    # Of the arithmetics that fit, double is the likeliest in a new port.
    others = sorted(set(ARITHMETICS) - {options.arithmetic}, key=["ieee", "double", "s360"].index)
    runs = {name: result for name in others if is_new(result := run(arithmetic=name))}
    fitting = [f"--arithmetic {name}" for name, result in runs.items() if agrees(result)]
    if not fitting and options.alternatives_for(deck) > 1:
        decisions = 2 if options.decisions == 3 else 3
        # An arithmetic that changed nothing by itself is not worth another run.
        flags = {options.arithmetic: ""} | {name: f"--arithmetic {name} " for name in runs}
        for name, flag in flags.items():
            result = run(arithmetic=name, decisions=decisions)
            if is_new(result) and agrees(result):
                fitting = [f"{flag}--decisions {decisions}"]
                break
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
