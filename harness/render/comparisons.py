"""Comparisons as text."""

from collections.abc import Iterator, Sequence

from hering.decks.errors import plural
from hering.decks.parts import Part
from hering.harness.compare.comparison import Comparison, listed
from hering.harness.compare.report import Batch
from hering.harness.formats.text_table import table
from hering.harness.render import faults, parts, suite_reports

_MOST_NAMES_SHOWN = 10


def of_deck(comparison: Comparison) -> str:
    """Return one deck's comparison."""
    lines = list(_verdict(comparison))
    traced = {each.fault[:2]: each.fault for each in comparison.differences if each.fault}
    lines += (f"  {line}" for fault in traced.values() for line in faults.lines(fault))
    if comparison.scope:
        lines.append(f"  {comparison.scope}")
    lines += (f"  note [{note.code}]: {note}".replace("\n", "\n    ") for note in comparison.notes)
    if comparison.rule:
        lines.append(f"  about: {suite_reports.about(comparison)}")
    lines += parts.lines(comparison.problems, comparison.set_aside)
    return "\n".join(lines)


def _verdict(comparison: Comparison) -> Iterator[str]:
    """Yield the lines that say whether the deck agrees, and if not, where it differs."""
    deck, yardstick = comparison.deck, comparison.yardstick
    if comparison.error:
        yield f"{deck}: not compared: {comparison.error}"
        return
    if not comparison.differences:
        under = "" if comparison.arithmetic == "ieee" else f" under {comparison.arithmetic}"
        figures = f"{plural(comparison.links, 'link')}, total {comparison.total:.2f}"
        yield f"{deck}: {listed(comparison.engines)} agree{under}: {figures}"
    has_fault = False
    for engine in dict.fromkeys(difference.engine for difference in comparison.differences):
        own = [each for each in comparison.differences if each.engine == engine]
        when = f"first after {own[0].stage} {own[0].iteration or ''}".strip()
        if own[0].is_outside:
            when = f"in its {own[0].stage}"
        yield f"{deck}: {engine} differs from {yardstick}, {when}"
        if has_fault and own[0].fault:
            continue  # the literal port repeats the port's table
        has_fault = bool(own[0].fault)
        head = ["first cell", "", yardstick, "theirs" if own[0].is_outside else engine, "cells"]
        rows = [[each.place, each.described, each.legacy, each.other, each.cells] for each in own]
        yield from (f"  {line}" for line in table([head, *rows], left=range(4)))


def of_batch(batch: Batch) -> str:
    """Return the report of `hering compare`."""
    lines: list[str] = []
    if batch.suite:
        ours = [each for each in batch.suite if any(not d.is_outside for d in each.differences)]
        lines += _grouped(sorted(ours, key=lambda each: len(each.cards)))
        lines += suite_reports.report(batch)
    users_decks = [each for each in batch.named if not each.group]
    lines += _grouped(users_decks)
    if batch.from_folder:
        agreed = sum(each.equal for each in users_decks)
        lines.append(f"{agreed} of {plural(len(users_decks), 'deck')} agree.")
    if batch.skipped:
        names = ", ".join(batch.skipped[:_MOST_NAMES_SHOWN])
        if len(batch.skipped) > _MOST_NAMES_SHOWN:
            names += f" and {len(batch.skipped) - _MOST_NAMES_SHOWN} more"
        lines.append(f"Skipped, as no decks: {names}.")
    lines += _random_decks(batch)
    return "\n".join([*lines, *parts.lines(further_problems(batch), batch.set_aside)])


def _grouped(comparisons: Sequence[Comparison]) -> Iterator[str]:
    """Yield the comparisons, with those that fail in one place shown once."""
    for group in faults.by_place(comparisons):
        yield of_deck(group[0])
        yield from faults.count(group)


def further_problems(batch: Batch) -> Sequence[Part]:
    """Return the problems that no deck's own error tells."""
    errors = [each.error for each in batch.named if each.error]
    return [part for part in batch.problems if not any(e.endswith(part.reason) for e in errors)]


def _random_decks(batch: Batch) -> Iterator[str]:
    """Yield the part of the report that is about the random decks."""
    if not (outcome := batch.random):
        return
    line = (
        f"{outcome.agreed} of {plural(outcome.decks, 'random deck')} (seed {outcome.seed}) "
        f"agree on {listed(batch.engines)}."
    )
    yield f"{line} The port is the yardstick." if batch.engines[0] == "port" else line
    if outcome.without_literal:
        yield suite_reports.literal_left_out(outcome.without_literal)
    yield from outcome.scopes
    if outcome.saved:
        yield f"The next differs. Shrunk, it is saved as {outcome.saved}."
        yield f"To replay it: {outcome.replay}"
    if outcome.failure is not None:
        yield of_deck(outcome.failure)
