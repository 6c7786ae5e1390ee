"""What a FORTRAN IV program took for granted: COMMON, subscripts from 1, and its two units."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from hering.decks.common import BLANK, RECORD, Arrays
from hering.port.arithmetic import Arithmetic
from hering.port.bounds import bounded

Array = NDArray[Any]

# A WRITE statement as executed: its FORMAT and its list of values.
Write = tuple[str, tuple[Any, ...]]

# A view whose subscripts start at 1 begins one step back along each axis of its array. That is
# furthest for SAV(50,50,5,3), whose steps are 1, 50, 50*50 and 50*50*5 words. So this much
# storage, which is never touched, stands before COMMON.
_ROOM_FOR_SUBSCRIPT_ZERO = 1 + 50 + 50 * 50 + 50 * 50 * 5


class UnsetError(Exception):
    """The port has used a local variable that the Fortran would have from an earlier call."""


class _Unset:
    """What a local variable holds until this call gives it a value. Any use of it raises."""

    def _refuse(self, *_: object) -> NoReturn:
        raise UnsetError("a local variable is used before this call has set it")

    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __bool__ = __float__ = _refuse
    __index__ = __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _refuse

    def __repr__(self) -> str:
        return "UNSET"


# The default of an argument that a routine may leave as it finds it.
UNSET: Any = _Unset()


class Machine:
    """One run's storage, so that runs share nothing.

    `arrays` has COMMON as Fortran lays it out. The attributes in capitals are views of the same
    words whose subscripts start at 1, so `c.SAV[i, j, k, l]` is the Fortran's SAV(I,J,K,L).
    `reads` has the values that each READ in turn finds on the cards.
    """

    DIST: Array
    SAV: Array
    TOTAL: Array
    ROUTE: Array
    IR: Array
    CAP: Array
    D: Array
    IB: Array
    HOLD: Array
    THOLD: Array
    NOTES: Array
    TREE: Array
    PLAN: Array

    def __init__(
        self,
        arithmetic: Arithmetic,
        reads: Iterable[Any] = (),
        decisions: int = 3,
        checked: bool = False,
    ) -> None:
        self.reads, self.decisions = iter(reads), decisions
        self.convert, self.add, self.subtract, self.multiply, self.divide, *_ = arithmetic
        self._least_trips = arithmetic.least_trips
        self.written: list[Write] = []
        self.arrays: Arrays = {}
        shapes, word = BLANK | RECORD, np.dtype(arithmetic.word).itemsize
        offset = word * _ROOM_FOR_SUBSCRIPT_ZERO
        core = bytearray(offset + sum(word * math.prod(shape) for shape, _ in shapes.values()))
        for name, (shape, declared) in shapes.items():
            kind = arithmetic.word if declared is np.float32 else np.dtype(f"i{word}")
            array: Array = np.ndarray(shape, kind, core, offset, order="F")
            padded = tuple(size + 1 for size in shape)
            view: Array = np.ndarray(padded, kind, core, offset - sum(array.strides), array.strides)
            setattr(self, name, bounded(name, view) if checked else view)
            self.arrays[name] = array
            offset += array.nbytes

    def do(self, first: int, last: int, step: int = 1) -> range:
        """Return the values of a DO loop. The 360 ran a loop once even if it ended too soon."""
        if last < first:
            return range(first, first + self._least_trips, step)
        return range(first, last + 1, step)

    def read_integers(self) -> Sequence[int]:
        """Do a READ in 4I10."""
        return tuple(next(self.reads))

    def read(self, array: Array, *lists: Iterable[tuple[int, ...]]) -> None:
        """Do a READ in 12F6.2, into the cells that its lists name."""
        for cell, value in zip(chain(*lists), self.convert(next(self.reads)), strict=True):
            array[cell] = value

    def write(self, statement: str, *values: Any) -> None:
        """Do a WRITE with this FORMAT. The printer sets it in type after the run."""
        self.written.append((statement, values))


def batch(c: Machine) -> int:
    """Return NDEC. This stands for job control, as legacy/units.f90 does."""
    return c.decisions
