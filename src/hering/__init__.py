"""A restoration of the truck-routing program that R. W. Hering designed for his 1970 thesis.

The names in `__all__` are the public API. They load on first use, so the import is light.
"""

import os
from importlib import import_module

# A checkout in which git made no links has the five folders two levels up.
if not os.path.isdir(os.path.join(__path__[0], "decks")):
    __path__.append(os.path.dirname(os.path.dirname(__path__[0])))

from hering.decks import forking

TYPE_CHECKING = False  # as in typing, which takes longer to import than this whole file
if TYPE_CHECKING:
    from hering.decks.deck import Deck
    from hering.decks.errors import EngineUnavailableError, HeringError, InputError
    from hering.decks.problem import Problem, Truck
    from hering.decks.result import Result
    from hering.harness.api.call import call
    from hering.harness.api.check import check
    from hering.harness.api.compare import compare
    from hering.harness.api.emulate import emulate
    from hering.harness.api.examples import examples
    from hering.harness.api.keypunch import keypunch
    from hering.harness.api.punch import punch
    from hering.harness.api.read import read_deck, read_decks, read_problem, read_problems
    from hering.harness.api.rebuild import rebuild
    from hering.harness.api.reproduce import reproduce
    from hering.harness.api.run import run
    from hering.harness.api.solve import solve
    from hering.harness.api.source import source
    from hering.harness.api.trace import trace
    from hering.harness.api.transcribe import transcribe
    from hering.harness.compare.comparison import Comparison
    from hering.harness.compare.report import Batch
    from hering.harness.running.check import Checked
    from hering.harness.running.emulation import Emulation, RunStoppedError
    from hering.harness.running.routines import Call
    from hering.harness.running.trace import Trace
    from hering.harness.thesis.reproduce.results import Reproduction

__version__ = "1.5.0"
__all__ = [
    "Batch",
    "Call",
    "Checked",
    "Comparison",
    "Deck",
    "Emulation",
    "EngineUnavailableError",
    "HeringError",
    "InputError",
    "Problem",
    "Reproduction",
    "Result",
    "RunStoppedError",
    "Trace",
    "Truck",
    "call",
    "check",
    "compare",
    "emulate",
    "examples",
    "keypunch",
    "punch",
    "read_deck",
    "read_decks",
    "read_problem",
    "read_problems",
    "rebuild",
    "reproduce",
    "run",
    "solve",
    "source",
    "trace",
    "transcribe",
]

# Any other name is a function, in the module of harness.api that is called as it is.
_HOMES = {
    **dict.fromkeys(("EngineUnavailableError", "HeringError", "InputError"), "decks.errors"),
    **dict.fromkeys(("Problem", "Truck"), "decks.problem"),
    **dict.fromkeys((name for name in __all__ if name.startswith("read_")), "harness.api.read"),
    **dict.fromkeys(("Emulation", "RunStoppedError"), "harness.running.emulation"),
    "Call": "harness.running.routines",
    "Deck": "decks.deck",
    "Result": "decks.result",
    "Comparison": "harness.compare.comparison",
    "Batch": "harness.compare.report",
    "Checked": "harness.running.check",
    "Trace": "harness.running.trace",
    "Reproduction": "harness.thesis.reproduce.results",
}


def __getattr__(name: str) -> object:
    if name == "legacy":
        with forking.lock:
            return import_module("hering.legacy")
    if name not in __all__:
        raise AttributeError(f"module 'hering' has no attribute {name!r}")
    with forking.lock:
        home = import_module(f"hering.{_HOMES.get(name, 'harness.api.' + name)}")
    return globals().setdefault(name, getattr(home, name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
