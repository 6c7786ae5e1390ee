"""The suite's runs under other settings, by which our own engines are held to the Fortran.

decks/suite/settings.json lists, for each setting, the small decks on which the Fortran gives
something else than it does by default. Only those can tell.
"""

import json
from functools import cache
from typing import NamedTuple

from hering.decks import catalog
from hering.harness.running.engines import Options

SETTINGS = {
    "ieee": Options(),
    "s360": Options(arithmetic="s360"),
    "double": Options(arithmetic="double"),
    "two decisions": Options(decisions=2),
}


class Run(NamedTuple):
    """A deck of the suite, under one of the settings."""

    deck: str
    setting: str

    @property
    def name(self) -> str:
        """The arguments of `hering compare` that make this run alone."""
        options, words = SETTINGS[self.setting], [f"suite/{self.deck}"]
        if options.arithmetic != "ieee":
            words.append(f"--arithmetic {options.arithmetic}")
        if options.decisions != 3:
            words.append(f"--decisions {options.decisions}")
        return " ".join(words)


@cache
def runs() -> tuple[Run, ...]:
    """Return the runs, setting by setting."""
    listed = json.loads((catalog.SUITE / "settings.json").read_text())
    return tuple(Run(deck, setting) for setting in SETTINGS for deck in listed[setting])
