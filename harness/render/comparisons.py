"""Comparisons as text, and as a page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hering.decks.errors import plural
from hering.decks.parts import Part, Reason
from hering.harness.compare.comparison import Comparison, listed
from hering.harness.compare.report import Batch
from hering.harness.formats.text_table import table
from hering.harness.render import faults, parts, side_by_side, suite_reports

_MOST_NAMES_SHOWN = 10
_MOST_FAILURES_ON_A_PAGE = 3  # of the suite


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
    if comparison.tables:
        lines += (f"  {line}".rstrip() for line in side_by_side.lines(comparison.tables))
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
        differences = [each for each in comparison.differences if each.engine == engine]
        when = f"first after {differences[0].stage} {differences[0].iteration or ''}".strip()
        if differences[0].is_outside:
            when = f"in its {differences[0].stage}"
        yield f"{deck}: {engine} differs from {yardstick}, {when}"
        if has_fault and differences[0].fault:
            continue  # the literal port repeats the port's table
        has_fault = bool(differences[0].fault)
        head = [
            "first cell",
            "",
            yardstick,
            "theirs" if differences[0].is_outside else engine,
            "cells",
        ]
        rows = [
            [each.place, each.described, each.legacy, each.other, each.cells]
            for each in differences
        ]
        yield from (f"  {line}" for line in table([head, *rows], left=range(4)))


def of_batch(batch: Batch) -> str:
    """Return the report of `hering compare`."""
    lines: list[str] = []
    if batch.suite:
        ours = [each for each in batch.suite if any(not d.is_outside for d in each.differences)]
        lines += _grouped(sorted(ours, key=lambda each: len(each.cards)))
        lines += _grouped([each for each in batch.other_settings if not each])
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
    """Return the problems that no deck's differences error tells."""
    return [part for part in batch.problems if part.why is not Reason.DECK_REFUSED]


def html(batch: Batch) -> str:
    """Return a page with each deck's tables, iteration by iteration, and then the report."""
    from hering.harness.render.templating import render  # late, so that text comes fast

    def without_tables(comparisons: Sequence[Comparison]) -> list[Comparison]:
        return [replace(each, tables=None) for each in comparisons]

    of_suite = sorted((each for each in batch.suite if each.tables), key=lambda c: len(c.cards))
    others = [each for each in batch.decks if each.tables and not each.group]
    plain = replace(
        batch,
        named=without_tables(batch.named),
        other_settings=without_tables(batch.other_settings),
    )
    shown = [*of_suite[:_MOST_FAILURES_ON_A_PAGE], *others]
    return render(
        "compare.html", batch=batch, shown=shown, report=of_batch(plain), view=side_by_side
    )


def _random_decks(batch: Batch) -> Iterator[str]:
    """Yield the part of the report that is about the random decks."""
    if not (outcome := batch.random):
        return
    line = (
        f"{outcome.agreed} of {plural(outcome.decks, 'random deck')} (seed {outcome.seed}) "
        f"agree on {listed(batch.engines)}."
    )
    yield line
    if not batch.suite:
        yield from (suite_reports.as_sentence(note.message) for note in outcome.notes)
    if outcome.without_literal:
        yield suite_reports.literal_left_out(outcome.without_literal)
    yield from outcome.scopes
    if outcome.saved:
        yield f"The next differs. Shrunk, it is saved as {outcome.saved}."
        yield f"To replay it: {outcome.replay}"
    if outcome.failure is not None:
        yield of_deck(outcome.failure)
