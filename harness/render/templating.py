"""Filling the templates, always with escaping on."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import hering
from hering.decks import thesis
from hering.decks.errors import format_number, plural
from hering.harness.cards import hollerith
from hering.harness.render import map_views, plans

if TYPE_CHECKING:
    from jinja2 import Environment


def _holes(card: str) -> list[tuple[int, int, int]]:
    """Return each hole's column, its row, and that row's place from the top."""
    return [
        (column, row, hollerith.ROWS.index(row))
        for column, key in enumerate(hollerith.keyed(card), 1)
        for row in hollerith.HOLES[key]
    ]


@cache
def _environment() -> "Environment":
    """Set Jinja up, on first use."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        figure=format_number,
        plural=plural,
        miles=plans.miles,
        holes=_holes,
        keyed=hollerith.keyed,
        trim_end=str.rstrip,
    )
    environment.globals.update(
        to_cite=thesis.to_cite(hering.__version__), MOST_LABELLED=map_views.MOST_LABELLED
    )
    return environment


def render(template: str, **values: Any) -> str:
    """Fill a template with these values."""
    return _environment().get_template(template).render(values)
