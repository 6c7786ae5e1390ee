"""legacy/search.f: the links that may be made, and the best of them."""

from hering.port.arithmetic import Real
from hering.port.machine import UNSET, Array, Machine


def restr(c: Machine, caty: Real, i: int, j: int, l: int) -> int:
    """INDEX is 1 if the cell may be linked, and 2 if not."""
    ends = c.TOTAL[i, 1, l] != 0.0 and c.TOTAL[j - 1, 1, l] != 0.0  # 10
    fits = c.add(c.ROUTE[i, 1, l], c.ROUTE[j - 1, 1, l]) <= caty  # 20
    index = 2  # 30
    if ends and fits and c.ROUTE[i, j, l] == 0.0:  # 40
        index = 1
    return index


def check(c: Machine, irows: int, caty: Real, iterms: int, l: int) -> None:
    """Raise each allowed cell of TOTAL to its best terminal's saving."""
    for i in c.do(2, irows):  # 10
        for j in c.do(2, i):  # 20
            index = restr(c, caty, i, j, l)  # 30
            if index != 1:  # 40
                continue
            for k in c.do(1, iterms):  # 50
                if c.SAV[i, j, k, l] > c.TOTAL[i, j, l]:  # 60
                    c.TOTAL[i, j, l] = c.SAV[i, j, k, l]


def maxium(
    c: Machine, irows: int, kont: int, itrial: int, l: int, in_: int = UNSET, jn: int = UNSET
) -> tuple[Real, int, int, int]:
    """Find the first largest cell in row order. With ITRIAL 1 or 2, enter it in HOLD or THOLD."""
    kont = kont + 1  # 10
    xmax = 0.0  # 20
    for i in c.do(2, irows):  # 30
        for j in c.do(2, i):  # 40
            if xmax >= c.TOTAL[i, j, l]:  # 50
                continue
            in_ = i  # 60
            jn = j  # 70
            xmax = c.TOTAL[in_, jn, l]  # 80
    if xmax != 0.0:  # 100
        if itrial == 1:  # 110
            enter(c.HOLD, kont, in_, jn, xmax)
        if itrial == 2:  # 120
            enter(c.THOLD, kont, in_, jn, xmax)
    return xmax, in_, jn, kont  # 130


def enter(table: Array, m: int, in_: int, jn: int, xmax: Real) -> None:
    """Fill a row of HOLD or THOLD: the cell's code, its saving, and its sum so far."""
    table[m, 1] = float(100 * in_ + jn)  # 10
    table[m, 2] = xmax  # 20
    table[m, 3] = xmax  # 30
