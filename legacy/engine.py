"""Drives the f2py module through one run."""

import importlib
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from hering.decks import forking, limits
from hering.decks.common import BLANK, RECORD, Arrays, Ending, Watcher
from hering.decks.deck import Deck
from hering.decks.errors import EngineUnavailableError, HeringError, InputError, printable
from hering.legacy import build_digest

_LAST_RECORDS = re.compile(r"FOR SYSTEM =.*\n0(  \*){10}$")

_USE_UNITS = ("CONTRL", "INPUT", "START", "RIGHT", "FINISH")
_HOW_TO_GET_IT = (
    "The legacy engine is not built: it needs gfortran when hering is installed.\n"
    "Install gfortran (Debian or Ubuntu: sudo apt-get install gfortran; macOS: brew install gcc),\n"
    "then, in the project's folder: pip install --force-reinstall --no-cache-dir --no-deps .\n"
    "If gfortran was there already, Python's headers were not: apt-get install python3-dev.\n"
    "--engine emulator runs the same Fortran, and needs no compiler."
)


@cache
def _program() -> Any:
    try:
        with forking.lock:
            program = importlib.import_module("_hering_program")
    except ImportError as error:
        if isinstance(error, ModuleNotFoundError):
            cause = ""
        else:
            cause = f"\nLoading it gave: {error}"
        raise EngineUnavailableError(_HOW_TO_GET_IT + cause) from None
    _require_current(Path(program.__file__ or "").with_name("_hering_program.sha256"))
    return program


def _require_current(stamp: Path) -> None:
    """Refuse a build that was made from other sources. It must not pass for the yardstick."""
    if not stamp.exists() or stamp.read_text().strip() != build_digest.digest():
        raise HeringError(
            f"The Fortran in {printable(str(Path(__file__).resolve().parent))} has changed "
            "since it was built. Build it again: make install, or pip install -e ."
        )


def available() -> bool:
    """Say whether the Fortran is built."""
    try:
        _program()
    except EngineUnavailableError:
        return False
    return True


@cache
def common() -> Arrays:
    """Return the compiled Fortran's own COMMON arrays, live, by their 1970 names.

    Only the compiled engine fills them: a run on the port or the emulator leaves them as they were.
    `Result.common` has what a run on any engine left.
    """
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
    # COMMON and the two units belong to the whole process.
    with forking.lock, _units(deck.cards, is_whole_run=True) as printed:
        ending = _steps(deck.name, vetted, alternatives, decisions, watch or (lambda *_: None))
    return ending, printed


def call(
    name: str, arguments: dict[str, Any], given: Arrays, cards: Sequence[str] = ()
) -> tuple[Arrays, dict[str, Any], list[str]]:
    """Call one subroutine on a copy of COMMON. Return COMMON, its arguments and its records.

    Nothing guards it, so it must be given what a real run would. TABLE is an array's name.
    """
    routine = getattr(_program(), "ranking" if name == "RANK" else name.lower())
    returned, taken = _interface(routine.__doc__)
    with forking.lock, ExitStack() as stack:
        printed = stack.enter_context(_units(cards)) if name in _USE_UNITS else []
        live = common()
        for key, array in given.items():
            live[key][...] = array
        results = routine(*(live[arguments[n]] if n == "TABLE" else arguments[n] for n in taken))
        left = {key: array.copy("F") for key, array in live.items()}
    values = dict(zip(returned, results if len(returned) > 1 else [results], strict=False))
    singles = {n: np.float32(v) for n, v in values.items() if isinstance(v, float)}
    return left, arguments | values | singles, printed


@cache
def _interface(docstring: str) -> tuple[list[str], list[str]]:
    """Return the names that an f2py wrapper returns, and those that it takes."""
    returned, _, call = docstring.partition("\n")[0].replace("_bn", "").upper().rpartition(" = ")
    return re.findall(r"\w+", returned), re.findall(r"\w+", call)[1:]


@contextmanager
def _units(cards: Sequence[str], is_whole_run: bool = False) -> Iterator[list[str]]:
    """Attach units 1 and 3 to scratch files. The list is filled with the records at the end."""
    import tempfile  # slow to load, and a run of the port does without it

    program, printed = _program(), list[str]()
    # The 026 keypunch's plus sign reads as an ampersand, which gfortran refuses.
    text = "".join(f"{card:<80.80}\n" for card in cards).replace("&", "+")
    try:
        with tempfile.TemporaryDirectory(prefix="hering-") as folder:
            reader, printer = Path(folder, "fort.1"), Path(folder, "fort.3")
            reader.write_bytes(text.encode("ascii", "replace"))
            try:
                program.prepare()
                if program.attach(os.fsencode(reader), os.fsencode(printer)):
                    raise OSError("they cannot be opened")
                yield printed
            finally:
                program.detach()
            printed += printer.read_text("ascii").splitlines()
        # gfortran does not report a buffer that it could not write out.
        if is_whole_run and not _LAST_RECORDS.search("\n".join(printed[-2:])):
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
