"""Calling one routine of the 1970 program."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np

from hering.decks import arguments as checks
from hering.decks import hexadecimal
from hering.decks.common import BLANK, RECORD, Arrays
from hering.decks.deck import Deck
from hering.decks.errors import InputError, printable
from hering.harness.emulator.tree import Symbol, Type
from hering.harness.running import loading, routines
from hering.harness.running.engines import Options
from hering.harness.running.routines import Call
from hering.harness.system.files import Source
from hering.port.arithmetic import ARITHMETICS

_LARGEST_INTEGER = 2**31 - 1


def call(
    routine: str,
    engine: str = "port",
    *,
    common: Mapping[str, Any] | None = None,
    arithmetic: str = "ieee",
    deck: Deck | Source | None = None,
    **arguments: Any,
) -> Call:
    """Run one routine of the 1970 program, on a copy of COMMON.

    Parameters
    ----------
    routine
        Its name, as `hering source` lists it.
    engine
        "port" for the Python, "literal" for it without its fast routines, "legacy" for the
        compiled Fortran, or "emulator" for the Fortran with no compiler.
    common
        The arrays of COMMON by name, such as a result's `common`. One that is left out is zero.
    arithmetic
        "ieee" for single precision, "s360" for the System/360's, or "double".
    deck
        The cards for CONTRL and INPUT, which read them.
    **arguments
        The routine's arguments, by their 1970 names. Those that it only sets may be left out.
        An array is given as its name in COMMON, as in TABLE="HOLD".

    Returns
    -------
    Call
        The `common` and the `arguments` as it leaves them, and the `records` that it prints. A call
        that would leave an array or never end raises InputError, on the compiled engine too.

    Examples
    --------
    >>> hering.call("CELL", CODE=704.0).arguments
    {'CODE': 704.0, 'I': 7, 'J': 4}
    """
    options = Options(engine, arithmetic=arithmetic)
    name = routine.upper() if isinstance(routine, str) else routine
    checks.require_choice("routine", name, [each for each in routines.stems() if each != "MAIN"])
    if name in routines.READERS and deck is None:
        raise InputError(f"{name} reads cards: give it a deck, as in deck='M10-1'.")
    if name not in routines.READERS and deck is not None:
        raise InputError(f"{name} reads no cards: leave out deck.")
    cards = None if deck is None else loading.only(loading.decks_in(deck))
    values = _arguments(name, arguments, arithmetic)
    return routines.call(name, values, _common(common, arithmetic), cards, options)


def _arguments(routine: str, given: dict[str, Any], arithmetic: str) -> routines.Arguments:
    """Return a value for each of a routine's arguments, as the machine holds it."""
    dummies = {dummy.name: dummy for dummy in routines.parameters(routine)}
    listed = ", ".join(dummies)
    for name in (name for name in given if name not in dummies):
        raise InputError(f"{routine} has no argument {printable(name)}. It takes {listed}.")
    taken = routines.interface(routine)
    for name in (name for name in taken.parameters if name not in (*given, *taken.optional)):
        raise InputError(f"{routine} needs a value for {name}. It takes {listed}.")
    return {name: _value(dummy, given.get(name, 0), arithmetic) for name, dummy in dummies.items()}


def _value(dummy: Symbol, value: Any, arithmetic: str) -> Any:
    if dummy.dimensions:
        fitting = [name for name, (shape, _) in BLANK.items() if shape == dummy.dimensions]
        checks.require_choice(dummy.name, value, fitting)
        return value
    if dummy.type is not Type.REAL:
        if not (isinstance(value, Integral) and abs(int(value)) <= _LARGEST_INTEGER):
            checks.refuse(dummy.name, value, "use a whole number that fits 32 bits")
        return int(value)
    if not (checks.is_number(value) and abs(value) <= _largest_real(arithmetic)):
        checks.refuse(dummy.name, value, f"use a number that {arithmetic} arithmetic can hold")
    return ARITHMETICS[arithmetic].convert(float(value))


def _largest_real(arithmetic: str) -> float:
    if arithmetic == "s360":
        return hexadecimal.LARGEST
    return float(np.finfo(ARITHMETICS[arithmetic].word).max)


def _common(given: Mapping[str, Any] | None, arithmetic: str) -> Arrays:
    """Return all of COMMON, as the machine holds it."""
    if not isinstance(given, Mapping | None):
        checks.refuse("common", given, "give arrays by their names, such as a result's common")
    given, layout = given or {}, BLANK | RECORD
    for name in given:
        checks.require_choice("a name in common", name, layout)
    arrays = {}
    for name, (shape, kind) in layout.items():
        values = _array(name, given[name], shape) if name in given else np.zeros(shape)
        largest = _largest_real(arithmetic) if kind is np.float32 else _LARGEST_INTEGER
        if not (np.abs(values) <= largest).all():
            raise InputError(f"common: {name} holds a value that is no number, or is too large.")
        if kind is np.float32:
            arrays[name] = ARITHMETICS[arithmetic].convert(values)
        elif (values == np.trunc(values)).all():
            arrays[name] = values.astype(kind)
        else:
            raise InputError(f"common: {name} is INTEGER, and holds a fraction.")
    return arrays


def _array(name: str, given: Any, shape: tuple[int, ...]) -> Any:
    try:
        values = np.asarray(given).astype(np.float64, casting="same_kind")
    except (TypeError, ValueError):
        raise InputError(f"common: {name} is no array of numbers.") from None
    if values.shape != shape:
        raise InputError(f"common: {name} has the shape {values.shape}, and must have {shape}.")
    return values
