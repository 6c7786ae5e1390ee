"""Stopping a forced run where the 1970 program would have strayed through storage."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from hering.decks.errors import Finding, InputError

_NO_ROUTINES = ("arithmetic", "bounds", "engine", "machine", "main")


class SubscriptError(IndexError):
    """A subscript has left its array."""

    pass


class _Bounded(np.ndarray[Any, Any]):
    """An array whose subscripts count from 1, and are checked."""

    name = ""  # so a slice of one, which counts from 0, is not checked

    def _check(self, key: Any) -> None:
        subscripts = [at for at in (key if isinstance(key, tuple) else (key,)) if at is not None]
        # A slice stands for its last subscript.
        reached = [
            max((at.stop or size) - 1, 1) if isinstance(at, slice) else at
            for at, size in zip(subscripts, self.shape, strict=True)
        ]
        if not all(0 < at < size for at, size in zip(reached, self.shape, strict=True)):
            cell, sizes = (",".join(map(str, x)) for x in (reached, np.subtract(self.shape, 1)))
            raise SubscriptError(f"{self.name}({cell}) is outside the array {self.name}({sizes})")

    def __getitem__(self, key: Any) -> Any:
        if self.name:
            self._check(key)
        return super().__getitem__(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        if self.name:
            self._check(key)
        super().__setitem__(key, value)


def bounded(name: str, view: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    """Return a view of a COMMON array that raises SubscriptError outside its bounds."""
    checked = view.view(_Bounded)
    checked.name = name
    return checked


@contextmanager
def stopping(deck: str) -> Iterator[None]:
    """Turn a stray subscript or an overflow into an InputError that names the routine.

    Every search of the program steps through an array, so this ends its endless loops too.
    """
    try:
        with np.errstate(over="raise", invalid="raise"):
            yield
    except (SubscriptError, FloatingPointError) as error:
        import traceback

        frames = traceback.extract_tb(error.__traceback__)
        *callers, routine = (
            frame.name.upper().rstrip("_")
            for frame in frames
            if (path := Path(frame.filename)).parent == Path(__file__).parent
            and path.stem not in _NO_ROUTINES
            and frame.name[0] != "<"
        )
        cause = f"{error}. The 360 went on into other storage; hering stops here."
        if isinstance(error, FloatingPointError):
            cause = "a value is beyond IEEE single precision. --arithmetic s360 reaches further."
        caller = f", called by {callers[-1]}" if callers else ""
        message = f"the run stops in {routine}{caller}: {cause}"
        raise InputError(f"{deck}: {message}", [Finding("stopped", message)]) from None
