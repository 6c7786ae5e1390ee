"""Punched decks in each format that `punch` writes."""

from collections.abc import Callable
from functools import partial

from hering.decks.errors import format_number
from hering.decks.problem import Problem
from hering.harness.cards import punch
from hering.harness.cards.punch import Stack
from hering.harness.formats import json_file, reader
from hering.harness.render import templating


def _csv(stack: Stack) -> bytes:
    reader.require_one(stack.decks[0].name, len(stack.decks), "a CSV file")
    return _as_table(stack.decks[0].problem).encode()


def _json(stack: Stack) -> bytes:
    return json_file.stack(json_file.as_dict(deck.problem) for deck in stack.decks).encode()


WRITERS: dict[str, Callable[[Stack], bytes]] = {
    **{form: partial(Stack.encoded, form=form) for form in punch.FORMS},
    "svg": lambda stack: templating.render("cards.svg", cards=stack.cards()).encode(),
    "json": _json,
    "csv": _csv,
}


def _as_table(problem: Problem) -> str:
    """Write what a deck holds as CSV. No cell is the user's text, so none can be a formula."""
    points = [f"P{at + 1}" for at in range(problem.points)]
    rows = [["kind", "name", "demand", "capacity", "count", *points]]
    for at, legs in enumerate(problem.terminal_distances, 1):
        rows.append(["terminal", f"T{at}", "", "", "", *map(format_number, legs)])
    for name, demand, legs in zip(points, problem.demands, problem.matrix(), strict=True):
        rows.append(["point", name, format_number(demand), "", "", *map(format_number, legs)])
    for truck in problem.trucks:
        rows.append(["truck", "", "", format_number(truck.capacity), str(truck.count)])
    rows.append(["alternatives", "", "", "", str(problem.alternatives)])
    return "".join(",".join(row + [""] * (len(rows[0]) - len(row))) + "\n" for row in rows)
