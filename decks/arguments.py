"""Checking Python callers' arguments, so that an error names the one that is wrong."""

import os
import reprlib
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, NoReturn

from hering.decks.errors import ArgumentError, printable


def refuse(name: str, value: object, cure: str) -> NoReturn:
    """Raise ArgumentError, with the argument's name, its value and what to give instead."""
    raise ArgumentError(f"{name} is {printable(reprlib.repr(value))}; {cure}.")


def require_choice(
    name: str, value: object, allowed: Collection[Any], optional: bool = False
) -> None:
    """Refuse a value that is not one of `allowed`. With `optional`, None passes."""
    if not (optional and value is None) and not (
        isinstance(value, str | Real) and value in allowed
    ):
        *others, last = map(str, allowed)
        refuse(name, value, f"use {', '.join(others)} or {last}")


def require_whole(name: str, value: Any, least: int = 1, optional: bool = True) -> None:
    """Refuse a value that is not a whole number from `least`. With `optional`, None passes."""
    if not (optional and value is None) and not (
        isinstance(value, Integral) and int(value) >= least
    ):
        refuse(name, value, f"use a whole number from {least}")


def require_positive(name: str, value: Any, zero: bool = False) -> None:
    """Refuse a value that is neither None nor a number above zero. `zero` lets 0 pass."""
    if value is not None and not (is_number(value) and (value > 0 or (zero and value == 0))):
        refuse(name, value, "it must be a number " + ("from zero" if zero else "above zero"))


def is_number(value: object) -> bool:
    """Say whether a value is a real number of any type."""
    # A Decimal is no Real, but converts and compares as one.
    return isinstance(value, Real) or hasattr(value, "as_integer_ratio")


def require_function(name: str, value: object) -> None:
    """Refuse a value that is neither None nor callable."""
    if value is not None and not callable(value):
        refuse(name, value, "it must be a function")


def as_path(name: str, value: Any, cure: str = "give a path or a bundled name") -> str:
    """Return a path of any kind as a string, or refuse a value that is no path."""
    if not isinstance(value, str | bytes | os.PathLike):
        refuse(name, value, cure)
    return os.fsdecode(value)
