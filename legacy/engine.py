"""Drives the f2py module through one run."""

import importlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from hering.decks import forking, limits
from hering.decks.common import BLANK, RECORD, Arrays, Ending, Watcher
from hering.decks.deck import Deck
from hering.decks.errors import EngineUnavailableError, HeringError, InputError

_LAST_RECORDS = re.compile(r"FOR SYSTEM =.*\n0(  \*){10}$")

_HOW_TO_GET_IT = (
    "The legacy engine is not built: it needs gfortran when hering is installed.\n"
    "Install gfortran (Debian or Ubuntu: sudo apt-get install gfortran; macOS: brew install gcc),\n"
    "then, in the project's folder: pip install --force-reinstall --no-cache-dir --no-deps .\n"
    "If gfortran was there already, Python's headers were not: apt-get install python3-dev.\n"
    "The port (--engine port) needs no compiler."
)


@cache
def _program() -> Any:
    try:
        with forking.lock:
            return importlib.import_module("_hering_program")
    except ImportError as error:
        if isinstance(error, ModuleNotFoundError):
            cause = ""
        else:
            cause = f"\nLoading it gave: {error}"
        raise EngineUnavailableError(_HOW_TO_GET_IT + cause) from None


def available() -> bool:
    """Say whether the Fortran is built."""
    try:
        _program()
    except EngineUnavailableError:
        return False
    return True


@cache
def common() -> Arrays:
    """Return the Fortran's own COMMON arrays, live, by their 1970 names."""
    arrays = {}
    for block, shapes in ((_program()._BLNK_, BLANK), (_program().record, RECORD)):
        address = None
        for name, (shape, kind) in shapes.items():
            array = arrays[name] = getattr(block, name.lower(), np.empty(0))
            # Some f2py versions drop part of a COMMON block without a word.
            if (array.shape, array.dtype) != (shape, kind) or address not in (
                None,
                array.ctypes.data,
            ):
                raise EngineUnavailableError(f"f2py laid {name} out wrongly; rebuild hering.")
            address = array.ctypes.data + array.nbytes
    return arrays


def run(
    deck: Deck,
    alternatives: int,
    decisions: int = 3,
    watch: Watcher | None = None,
    *,
    vetted: bool = False,
) -> tuple[Ending, list[str]]:
    """Run a deck's cards. Gives the final state and the printer's records.

    `vetted` lifts the guards, for a deck that is known to keep inside the arrays.
    """
    # The 026 keypunch's plus sign reads as an ampersand, which gfortran refuses.
    text = "".join(f"{card:<80.80}\n" for card in deck.cards).replace("&", "+")
    # COMMON and the two units belong to the whole process.
    with forking.lock, _units(text) as printed:
        ending = _steps(deck.name, vetted, alternatives, decisions, watch or (lambda *_: None))
    return ending, printed


@contextmanager
def _units(cards: str) -> Iterator[list[str]]:
    """Attach units 1 and 3 to scratch files. The list is filled with the records at the end."""
    import tempfile  # slow to load, and a run of the port does without it

    program, printed = _program(), list[str]()
    try:
        with tempfile.TemporaryDirectory(prefix="hering-") as folder:
            reader, printer = Path(folder, "fort.1"), Path(folder, "fort.3")
            reader.write_bytes(cards.encode("ascii", "replace"))
            try:
                if program.attach(os.fsencode(reader), os.fsencode(printer)):
                    raise OSError("they cannot be opened")
                yield printed
            finally:
                program.detach()
            printed += printer.read_text("ascii").splitlines()
        # gfortran does not report a buffer that it could not write out.
        if not _LAST_RECORDS.search("\n".join(printed[-2:])):
            raise OSError("the printout was cut short, by a full disk or a limit on file size")
    except OSError as error:
        raise HeringError(
            f"The Fortran's scratch files failed: {error.strerror or error}. "
            "Set TMPDIR to a folder with room, or use --engine port."
        ) from None


def _steps(name: str, vetted: bool, alternatives: int, decisions: int, watch: Watcher) -> Ending:
    """Call the Fortran's stages in turn, as its main program does."""
    program, arrays = _program(), common()
    for array in arrays.values():
        array[...] = 0

    # The guards look at what the Fortran read, so they hold even if our reader errs.
    unreadable = InputError(f"{name}: the Fortran could not read these cards.")
    points, terminals, sizes, _, failed = program.contrl()
    if failed:
        raise unreadable
    guard = None if vetted else name
    limits.require_control(guard, points, terminals, sizes, alternatives)
    if program.input(points, terminals, sizes):
        raise unreadable
    limits.require_data(guard, arrays, points, sizes)
    watch("reading", arrays)

    links, largest = program.start(points, terminals)
    watch("set-up", arrays)
    more = True
    while more:
        links, largest, more = program.step(
            points, terminals, sizes, alternatives, decisions, links, largest
        )
        watch("iteration", arrays)
    total = program.finish(points, terminals, sizes)
    watch("printing", arrays)
    return Ending({key: array.copy(order="F") for key, array in arrays.items()}, total)
