"""legacy/work.f: clearing and copying levels.

Rows past the last point are zero on every level, so whole columns are copied, which is faster.
"""

from hering.port.machine import Machine, span


def set5zo(c: Machine, irows: int, iterms: int, itk5no: int) -> None:
    """Begin an iteration with three equal levels and no candidates."""
    c.TOTAL[1:, span(2, irows), 1] = 0.0  # 10, 20, 30
    copy(c, 1, 2, irows, iterms, itk5no)  # 40
    copy(c, 1, 3, irows, iterms, itk5no)  # 50


def reset(c: Machine, irows: int) -> None:
    """Put back the candidates that ranking struck out."""
    pairs(c, 3, 2, irows)  # 10


def zero(c: Machine, irows: int) -> None:
    """Forget the trial's candidates, for `check` can only raise them."""
    c.TOTAL[1:, span(2, irows), 2] = 0.0  # 10, 20, 30


def pairs(c: Machine, lfrom: int, lto: int, irows: int) -> None:
    """Copy the candidates alone."""
    c.TOTAL[1:, span(2, irows), lto] = c.TOTAL[1:, span(2, irows), lfrom]  # 10, 20, 30


def copy(c: Machine, lfrom: int, lto: int, irows: int, iterms: int, itk5no: int) -> None:
    """Copy a whole level."""
    j = span(1, irows)  # 10, 20
    c.TOTAL[1:, j, lto] = c.TOTAL[1:, j, lfrom]  # 30
    c.ROUTE[1:, j, lto] = c.ROUTE[1:, j, lfrom]  # 40
    c.SAV[1:, j, 1 : iterms + 1, lto] = c.SAV[1:, j, 1 : iterms + 1, lfrom]  # 50, 60
    c.CAP[1:, 1 : itk5no + 1, lto] = c.CAP[1:, 1 : itk5no + 1, lfrom]  # 70, 80, 90
