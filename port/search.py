"""legacy/search.f: the links that may be made, and the best of them."""

import numpy as np

from hering.port.arithmetic import Real
from hering.port.machine import Array, Machine, first_largest, span


def restr(c: Machine, caty: Real, i: slice, j: slice, l: int) -> Array:
    """For a block of cells at once: True where the Fortran's INDEX is 1."""
    ends = c.TOTAL[1 : i.stop, 1, l].astype(bool)  # 10
    fits = c.add(c.ROUTE[i, 1, l], c.ROUTE[1 : j.stop - 1, 1, l, None]) <= caty  # 20
    index: Array = (fits & ends[1:] & ends[:-1, None]).T & (c.ROUTE[i, j, l] == 0.0)  # 30, 40
    return index


def check(c: Machine, irows: int, caty: Real, iterms: int, l: int) -> None:
    """Raise each allowed cell of TOTAL to its best terminal's saving.

    A cell that is not allowed is offered zero; adding 0.0 keeps that from being a negative zero.
    """
    i = j = span(2, irows)  # 10, 20
    index = restr(c, caty, i, j, l)  # 30
    np.maximum(  # 40, 50, 60
        total := c.TOTAL[i, j, l],
        np.maximum.reduce(c.SAV[1:, j, span(1, iterms), l], axis=2)[1:irows] * index + 0.0,
        out=total,
    )


def maxium(c: Machine, irows: int, kont: int, itrial: int, l: int) -> tuple[Real, int, int, int]:
    """The first largest cell in row order. With itrial 1 or 2 it goes into HOLD or THOLD."""
    kont += 1  # 10
    xmax, in_, jn = first_largest(  # 20, 30, 40, 50, 60, 70, 80
        c.TOTAL[2 : irows + 1, 2 : irows + 1, l], 2
    )
    if xmax != 0.0:  # 100
        if itrial == 1:  # 110
            enter(c.HOLD, kont, in_, jn, xmax)
        if itrial == 2:  # 120
            enter(c.THOLD, kont, in_, jn, xmax)
    return xmax, in_, jn, kont  # 130


def enter(table: Array, m: int, in_: int, jn: int, xmax: Real) -> None:
    table[m, 1] = 100 * in_ + jn  # 10
    table[m, 2] = xmax  # 20
    table[m, 3] = xmax  # 30
