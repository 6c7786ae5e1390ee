"""What a FORTRAN IV program took for granted: COMMON, subscripts from 1, and a printer."""

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hering.decks.common import BLANK, RECORD, Arrays
from hering.port.arithmetic import Arithmetic
from hering.port.bounds import bounded

Array = NDArray[Any]

# A WRITE statement as executed: its FORMAT and its list of values.
Write = tuple[str, tuple[Any, ...]]


class Machine:
    """One run's storage, so that runs share nothing.

    `arrays` has COMMON as Fortran lays it out. The attributes in capitals are views of the same
    words whose subscripts start at 1, so `c.SAV[i, j, k, l]` is the Fortran's SAV(I,J,K,L).
    Cells above a matrix's diagonal stay zero, so a square slice can stand for a triangle.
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

    def __init__(self, arithmetic: Arithmetic, checked: bool = False) -> None:
        self.convert, self.add, self.subtract, self.multiply, self.divide, *_ = arithmetic
        self._least_trips = arithmetic.least_trips
        self.written: list[Write] = []
        self.arrays: Arrays = {}
        shapes, word = BLANK | RECORD, np.dtype(arithmetic.word).itemsize
        offset = word * 15051  # the views' unused subscript 0 reaches this far back, in SAV
        core = bytearray(offset + sum(word * math.prod(shape) for shape, _ in shapes.values()))
        for name, (shape, declared) in shapes.items():
            kind = arithmetic.word if declared is np.float32 else np.dtype(f"i{word}")
            array: Array = np.ndarray(shape, kind, core, offset, order="F")
            padded = tuple(size + 1 for size in shape)
            view: Array = np.ndarray(padded, kind, core, offset - sum(array.strides), array.strides)
            setattr(self, name, bounded(name, view) if checked else view)
            self.arrays[name] = array
            offset += array.nbytes

    def do(self, first: int, last: int) -> range:
        """The subscripts of a DO loop whose range may be empty."""
        return range(first, max(last + 1, first + self._least_trips))

    def write(self, statement: str, *values: Any) -> None:
        self.written.append((statement, values))


@cache
def span(first: int, last: int) -> slice:
    """The subscripts of DO first,last."""
    return slice(first, last + 1)


@cache
def all_but(skipped: int, last: int) -> tuple[slice, ...]:
    """The subscripts of DO 1,last on either side of one that is skipped."""
    return tuple(s for s in (span(1, skipped - 1), span(skipped + 1, last)) if s.start < s.stop)


def nonzero(cells: Array, first: int) -> list[int]:
    """The subscripts of the cells that are not zero, where the first cell's is `first`."""
    found = cells.nonzero()[0].tolist()
    return [first + at for at in found] if found else []


def first_largest(cells: Array, first: int) -> tuple[Any, int, int]:
    """The value, row and column of a square's first largest cell in row order."""
    if not cells.size:
        return 0.0, 0, 0
    row, column = divmod(int(cells.argmax()), len(cells))
    return cells[row, column], first + row, first + column


def unless_zero(cells: Array, values: Array) -> None:
    """IF (CELL .NE. 0.0) CELL = VALUE, for each."""
    np.copyto(cells, values, where=cells.astype(bool))
