"""Why the other side may differ: under which settings it would agree, or which fault it mends.

A hint is given only if it explains every failure, and none of the passes speaks against it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError
from hering.harness.compare.comparison import Comparison
from hering.harness.compare.printouts import arrays, comparing, json_results, parsing
from hering.harness.compare.printouts.json_results import Answer
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.running import faults
from hering.harness.running.engines import Options, execute

_DOUBLE = (
    " The port seems to compute in double precision. The 1970 program kept every value, and "
    "every sum on the way, in 32 bits."
)
_FEWEST_TO_TELL = 3  # failed decks; on fewer, another slip in the last bit may pass for doubles

Run = tuple[Deck, Printout | Answer | None]  # None for pages that agree with ours


def add(done: Sequence[Comparison], options: Options) -> list[Comparison]:
    """Return the comparisons, with a note on each failure if one cause explains them all."""
    failed = [each.evidence for each in done if _fails_outside(each)]
    notes: list[Finding] = []
    if failed and all(failed):
        runs: list[Run] = list(filter(None, failed))
        passed = [each.evidence for each in done if each.equal and each.evidence]
        notes = [*_settings(runs, passed, options), *_mended(runs, options)]
    return [
        replace(each, evidence=None, notes=(*each.notes, *(notes if _fails_outside(each) else ())))
        for each in done
    ]


def _fails_outside(comparison: Comparison) -> bool:
    return any(difference.is_outside for difference in comparison.differences)


def _settings(failed: list[Run], passed: list[Run], options: Options) -> Iterator[Finding]:
    """Yield a note if the other side agrees under another arithmetic or number of decisions."""
    other_depth = 2 if options.decisions == 3 else 3
    # Of the arithmetics that fit, double is the likeliest in a new port.
    others = [name for name in ("ieee", "double", "s360") if name != options.arithmetic]
    for depths, names in product(
        ([options.decisions], [other_depth]), ([options.arithmetic], others)
    ):
        changed = (replace(options, decisions=d, arithmetic=n) for d, n in product(depths, names))
        fitting = [
            _flags(options, each)
            for each in changed
            if each != options and all(_agrees(run, each, options) for run in (*failed, *passed))
        ]
        if fitting:
            listing = " It also agrees under ".join(f"{flags}." for flags in fitting)
            is_double = fitting == ["--arithmetic double"] and len(failed) >= _FEWEST_TO_TELL
            why = _DOUBLE if is_double else ""
            yield Finding("agrees-otherwise", f"the printout agrees under {listing}{why}")
            return


def _flags(options: Options, changed: Options) -> str:
    keys = (k for k in ("arithmetic", "decisions") if getattr(options, k) != getattr(changed, k))
    return " ".join(f"--{key} {getattr(changed, key)}" for key in keys)


def _agrees(run: Run, changed: Options, options: Options) -> bool:
    """Say whether the port, under changed settings, gives what the other side gave."""
    deck, theirs = run
    try:
        ours = execute(deck, changed)
        if theirs is None:
            theirs = parsing.read(execute(deck, options).records)
    except InputError:
        return False  # a forced deck may stop under other settings
    if isinstance(theirs, Printout):
        return comparing.agree(parsing.read(ours.records), theirs)
    return not json_results.differences("", ours.to_dict(), theirs)


def _mended(failed: list[Run], options: Options) -> Iterator[Finding]:
    """Yield a note if the other side's links are those of a program without a kept fault."""
    for code, (_, cause) in faults.CAUSES.items():
        if all(
            not deck.unguarded
            and (links := _links(theirs))
            and links == faults.without_fault(code, deck, options).links
            for deck, theirs in failed
        ) and any(_links(theirs) != execute(deck, options).links for deck, theirs in failed):
            yield Finding(
                "mended-fault",
                f"its links are those of a program that mends the kept fault {code} ({cause}). "
                "A faithful port keeps the fault.",
            )


def _links(theirs: Printout | Answer | None) -> tuple[object, ...]:
    if isinstance(theirs, Printout):
        return arrays.links_in(theirs)
    links = (theirs or {}).get("links")
    pairs = links if isinstance(links, list) else []
    return tuple(tuple(pair) for pair in pairs if isinstance(pair, list))
