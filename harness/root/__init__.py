"""A restoration of the truck-routing program that R. W. Hering designed for his 1970 thesis.

The names in `__all__` are the public API. They load on first use, so the import is light.
"""

from importlib import import_module

from hering.decks import forking

TYPE_CHECKING = False  # as in typing, which takes longer to import than this whole file
if TYPE_CHECKING:
    from hering.decks.deck import Deck
    from hering.decks.errors import EngineUnavailableError, HeringError, InputError
    from hering.decks.problem import Problem, Truck
    from hering.decks.result import Result
    from hering.harness.api import (
        check,
        compare,
        punch,
        read_deck,
        read_decks,
        read_problem,
        reproduce,
        run,
        solve,
        trace,
    )
    from hering.harness.compare.comparison import Comparison

__version__ = "1.1.0"
__all__ = [
    "Comparison",
    "Deck",
    "EngineUnavailableError",
    "HeringError",
    "InputError",
    "Problem",
    "Result",
    "Truck",
    "check",
    "compare",
    "punch",
    "read_deck",
    "read_decks",
    "read_problem",
    "reproduce",
    "run",
    "solve",
    "trace",
]

# The functions are all in harness.api.
_HOMES = {
    **dict.fromkeys(("EngineUnavailableError", "HeringError", "InputError"), "decks.errors"),
    **dict.fromkeys(("Problem", "Truck"), "decks.problem"),
    "Deck": "decks.deck",
    "Result": "decks.result",
    "Comparison": "harness.compare.comparison",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'hering' has no attribute {name!r}")
    with forking.lock:
        home = import_module(f"hering.{_HOMES.get(name, 'harness.api')}")
    return globals().setdefault(name, getattr(home, name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
