"""Putting the page's scripts, its style and the thesis's decks into one HTML file."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

import hering
from hering.decks import catalog, thesis
from hering.decks.deck import Deck
from hering.decks.errors import InputError
from hering.harness.cards import hollerith, program_input
from hering.harness.cards.reader import bundled
from hering.harness.thesis import printed_solutions

FOLDER = Path(__file__).parent
FIRST_DECK = "M10-1"
# Each script comes after those that it needs. A worker loads the first group alone.
ENGINE_SCRIPTS = ("program", "pages", "job")
PAGE_SCRIPTS = (
    *("fields", "cards", "deck", "elements", "map", "sketch", "reshaping", "typed", "rows"),
    *("entry", "holes", "sheet", "text", "table", "results", "runner", "rerun", "address"),
    *("files", "history", "remarks", "page"),
)
# The port as a command, which `hering examples` writes out.
PORT_SCRIPTS = ("run", "cards", "deck", "fields", "pages", "program")
_MOST_CHARACTERS = 100_000  # as in cards.mjs
_MODULE_SYNTAX = re.compile(r"^import [^;]*;\n|^/\*\* @import .*\n|^export ", re.MULTILINE)


def page(decks: Sequence[Deck], alternatives: int | None) -> str:
    """Return the page, with these decks in its editor. `alternatives` is punched into them."""
    name = decks[0].name if decks[0].name in catalog.NAMES else decks[0].problem.title
    opening = {"name": name, "cards": "".join(_text(deck, alternatives) for deck in decks)}
    if len(opening["cards"]) > _MOST_CHARACTERS:
        raise InputError(
            f"{decks[0].name}: these {len(decks)} decks have more than the "
            f"{_MOST_CHARACTERS:,} characters that the page takes."
        )
    examples = [_example(name) for name in (catalog.EXAMPLE, *catalog.PROBLEMS)]
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, keep_trailing_newline=True
    )
    return environment.from_string(_read("page.html")).render(
        style=_read("style.css"),
        engine=joined(ENGINE_SCRIPTS),
        scripts=joined(PAGE_SCRIPTS),
        data={
            "examples": examples,
            "published": _published(),
            "opening": opening,
            "holes": hollerith.HOLES,
        },
        version=hering.__version__,
        citation=thesis.CITATION,
    )


def _read(name: str) -> str:
    return (FOLDER / name).read_text("utf-8")


def joined(scripts: Sequence[str]) -> str:
    """Join modules into one plain script, for a browser loads no modules from a file."""
    return "\n".join(_MODULE_SYNTAX.sub("", _read(f"{script}.mjs")) for script in scripts)


def _text(deck: Deck, alternatives: int | None = None) -> str:
    """Return a deck's cards without sequence numbers."""
    cards = program_input.as_in_file(deck, alternatives or deck.control[3])
    return "".join(f"{card[:72].rstrip()}\n" for card in cards)


def _example(name: str) -> dict[str, Any]:
    """Return one of the thesis's decks."""
    deck = bundled(name)
    warning = thesis.caveat(deck.problem, name)
    caveat = warning.message[0].upper() + warning.message[1:] if warning else ""
    return {"name": name, "cards": _text(deck), "caveat": caveat}


def _published() -> list[dict[str, Any]]:
    """Return the published totals. Those of the worked example are in no table."""
    fitted = {
        name: printed_solutions.totals(name, bundled(name).problem) for name in catalog.PROBLEMS
    }
    runs = [
        row | {"recovered": thesis.is_recovered(name), "tied": row["published"] in fitted[name]}
        for row in thesis.data("published")
        if (name := row["problem"])
    ]
    for alternatives, total in thesis.data(catalog.EXAMPLE)["printed"]["totals"].items():
        setting = {"alternatives": int(alternatives), "decisions": 1 if alternatives == "1" else 3}
        runs.append({"problem": catalog.EXAMPLE, "published": total, **setting})
    return runs
