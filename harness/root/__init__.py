"""A restoration of the truck-routing program that R. W. Hering designed for his 1970 thesis.

The names in `__all__` are the public API. They load on first use, so the import is light.
"""

from importlib import import_module

TYPE_CHECKING = False  # as in typing, which takes longer to import than this whole file
if TYPE_CHECKING:
    from hering.decks.errors import EngineUnavailableError, HeringError, InputError
    from hering.decks.problem import Deck, Problem, Truck
    from hering.decks.result import Result
    from hering.harness.api import run, solve
    from hering.harness.cards.reader import read_deck, read_decks
    from hering.harness.compare.comparison import Comparison, compare
    from hering.harness.formats.reader import read_problem

__version__ = "1.0.0"
__all__ = [
    "Comparison",
    "Deck",
    "EngineUnavailableError",
    "HeringError",
    "InputError",
    "Problem",
    "Result",
    "Truck",
    "compare",
    "read_deck",
    "read_decks",
    "read_problem",
    "run",
    "solve",
]

_HOMES = {
    "decks.errors": ("EngineUnavailableError", "HeringError", "InputError"),
    "decks.problem": ("Deck", "Problem", "Truck"),
    "decks.result": ("Result",),
    "harness.api": ("run", "solve"),
    "harness.cards.reader": ("read_deck", "read_decks"),
    "harness.compare.comparison": ("Comparison", "compare"),
    "harness.formats.reader": ("read_problem",),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"hering.{home}"), name)
    raise AttributeError(f"module 'hering' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
