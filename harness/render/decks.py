"""Punched decks in each format that `punch` writes."""

from collections.abc import Callable
from functools import partial

from hering.harness.cards import punch
from hering.harness.cards.punch import Stack
from hering.harness.formats import csv_file, json_file, reader
from hering.harness.render import drawing


def _csv(stack: Stack) -> bytes:
    reader.require_one(stack.decks[0].name, len(stack.decks), "a CSV file")
    return csv_file.dumps(stack.decks[0].problem).encode()


def _json(stack: Stack) -> bytes:
    return json_file.stack(json_file.as_dict(deck.problem) for deck in stack.decks).encode()


WRITERS: dict[str, Callable[[Stack], bytes]] = {
    **{form: partial(Stack.encoded, form=form) for form in punch.FORMS},
    "svg": lambda stack: drawing.render("cards.svg", cards=stack.cards()).encode(),
    "json": _json,
    "csv": _csv,
}
