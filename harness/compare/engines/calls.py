"""One call of a routine in either language: what it is given, and what it leaves."""

import inspect
import re
import struct
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from hering.decks.common import Arrays
from hering.decks.errors import printable
from hering.harness.compare.engines import interpreter
from hering.harness.compare.engines.interpreter import Cell
from hering.port.machine import Machine

NOTHING = "(nothing)"
# The arguments that each subroutine sets, in the order in which its port returns them.
_RESULTS = {
    "MAIN": "TOTDST",
    "CONTRL": "IROWS ITERMS ITK5NO IDEPTH IERR",
    "INPUT": "IERR",
    "START": "RT5NO CATY",
    "STEP": "RT5NO CATY MORE",
    "AHEAD": "XMAX IN JN",
    "BRANCH": "TRIAL IN",
    "CELL": "I J",
    "JOIN": "RT5NO CATY IN",
    "CHANGE": "RT5NO CATY IN L1 L2",
    "SET5RT": "RT5NO",
    "FD5RT": "I2 J2 IX",
    "CHOOSE": "IN I1 J1",
    "LOOP": "L1 L2",
    "FIND5K": "K",
    "FD5K": "K",
    "RESTR": "INDEX",
    "MAXIUM": "XMAX IN JN KONT",
    "CAPCTY": "CATY",
    "LOAD": "TRCAP",
    "SNUG": "N",
    "TOUR": "K NSTOPS DISTAN",
    "FINISH": "TOTDST",
}
_signature = cache(inspect.signature)


class Effect(NamedTuple):
    """What a call leaves behind. A call that failed has only `failure`."""

    common: Arrays
    results: dict[str, Any]
    records: list[str]
    failure: str = ""


def fortran_name(python: str) -> str:
    """Return the 1970 name of a function or a variable of the port."""
    return python.upper().rstrip("_")


def results_of(routine: str) -> list[str]:
    """Return the names of the arguments that a routine sets."""
    return _RESULTS.get(routine, "").split()


def named_results(routine: str, returned: Any) -> dict[str, Any]:
    """Return what a function of the port returned, by the Fortran's names."""
    values = returned if isinstance(returned, tuple) else (returned,)
    return dict(zip(results_of(routine), values, strict=False))


def named_arguments(function: Callable[..., Any], c: Machine, values: Any) -> dict[str, Any]:
    """Return the arguments of a call by the Fortran's names. A table is given as its name."""
    tables = {id(getattr(c, name)): name for name in c.arrays}
    names = map(fortran_name, _signature(function).parameters)
    return {n: tables.get(id(v), v) for n, v in zip(names, values, strict=False) if n != "C"}


def with_the_rest(routine: str, arguments: dict[str, Any]) -> dict[str, Any]:
    """Add a zero for each argument that the Fortran has, and that its port is not given."""
    return dict.fromkeys(interpreter.parameters(routine), 0) | arguments


def copied(common: Arrays) -> Arrays:
    """Return a copy of COMMON."""
    return {name: array.copy("F") for name, array in common.items()}


def changed_cells(before: Arrays, after: Arrays) -> Iterator[Cell]:
    """Yield the cells whose bits differ, in Fortran's order."""
    for name, old in before.items():
        unequal = (old.view("u4") != after[name].view("u4")).T
        if unequal.any():
            yield from ((name, tuple(at[::-1])) for at in (np.argwhere(unequal) + 1).tolist())


def held(common: Arrays, cell: Cell) -> Any:
    """Return the value in a cell."""
    return common[cell[0]][tuple(at - 1 for at in cell[1])]


def bits(value: Any) -> object:
    """Return something that is equal for two values only if they are the same number."""
    if isinstance(value, int | float | np.number | np.bool_):
        return struct.pack("d", value)
    return repr(value)


def shown(value: Any) -> str:
    """Spell a value for the report."""
    return printable(re.sub(r"\s+", " ", str(value))[:60])


def place(cell: Cell) -> str:
    """Spell a cell or a variable as Fortran does."""
    name, subscripts = cell
    return f"{name}({','.join(map(str, subscripts))})" if subscripts else name


def first_difference(ours: Effect, theirs: Effect) -> tuple[str, str, str] | None:
    """Return the place at which two calls' effects first differ, and both values."""
    if theirs.failure:
        return "its end", "returns", theirs.failure
    for name, value in ours.results.items():
        if bits(value) != bits(other := theirs.results.get(name, NOTHING)):
            return name, shown(value), shown(other)
    for cell in changed_cells(ours.common, theirs.common):
        return place(cell), shown(held(ours.common, cell)), shown(held(theirs.common, cell))
    for a, b in zip([*ours.records, NOTHING], [*theirs.records, NOTHING], strict=False):
        if a != b:
            return "a printed line", f'"{shown(a)}"', f'"{shown(b)}"'
    return None
