"""One call of a routine in either language: what it is given, and what it leaves."""

import inspect
import struct
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from hering.decks.common import Arrays
from hering.decks.errors import printable
from hering.harness.running import routines
from hering.harness.running.port_source import MACHINE, fortran_name
from hering.port.machine import Machine

NOTHING = "(nothing)"

Cell = tuple[str, tuple[int, ...]]  # an array and its subscripts, or a variable and none
_signature = cache(inspect.signature)


class Effect(NamedTuple):
    """What a call leaves behind. A call that failed has only `failure`."""

    common: Arrays
    results: dict[str, Any]
    records: Sequence[str]
    failure: str = ""


def named_arguments(function: Callable[..., Any], c: Machine, values: Any) -> dict[str, Any]:
    """Return the arguments of a call by the Fortran's names. A table is given as its name."""
    tables = {id(getattr(c, name)): name for name in c.arrays}
    return {
        fortran_name(name): tables.get(id(value), routines.or_zero(value))
        for name, value in zip(_signature(function).parameters, values, strict=False)
        if name != MACHINE
    }


def with_the_rest(routine: str, arguments: dict[str, Any]) -> dict[str, Any]:
    """Add a zero for each argument that the Fortran has, and that its port is not given."""
    return {dummy.name: 0 for dummy in routines.parameters(routine)} | arguments


def copied(common: Arrays) -> Arrays:
    """Return a copy of COMMON."""
    return {name: array.copy("F") for name, array in common.items()}


def changed_cells(before: Arrays, after: Arrays) -> Iterator[Cell]:
    """Yield the cells whose bits differ, in Fortran's order."""
    for name, old in before.items():
        word = f"u{old.itemsize}"
        unequal = (old.view(word) != after[name].view(word)).T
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
    return printable(" ".join(str(value).split())[:60])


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
