"""legacy/savings.f: the savings matrices, in which zero means blocked."""

import numpy as np

from hering.port.arithmetic import Real
from hering.port.machine import Machine, span, unless_zero


def saving(c: Machine, irows: int, iterms: int) -> None:
    """Tillman's modified distances, and the savings made from them."""
    c.D[1:, span(1, iterms)] = c.SAV[1:, 1, span(1, iterms), 1]  # 10, 20, 30
    c.DIST[1:, 1] = c.D[1:, span(1, iterms)].min(axis=1)  # 40, 50, 60, 70
    for k in range(1, iterms + 1):  # 80
        c.SAV[1:, 1, k, 1] = c.subtract(  # 90, 100
            c.DIST[1:, 1], c.subtract(c.D[1:, k], c.DIST[1:, 1])
        )
        i = j = span(2, irows)  # 110, 120
        gain = c.subtract(  # 130
            c.add(c.SAV[i, 1, k, 1, None], c.SAV[1:irows, 1, k, 1]), c.DIST[i, j]
        )
        gain[gain == 0.0] = -1.0  # 140
        c.SAV[i, j, k, 1] = np.tril(gain)  # 150


def sav2(c: Machine, in3: int, jn3: int, xmax: Real, irows: int, l: int) -> None:
    """A point that has just joined a route now saves by its true distance to the terminal."""
    k = find5k(c, in3, jn3, xmax, l)  # 10
    c.SAV[in3, 1, k, l] = c.D[in3, k]  # 20
    c.SAV[jn3 - 1, 1, k, l] = c.D[jn3 - 1, k]  # 30
    if c.TOTAL[in3, 1, l] == 1.0:  # 40
        renew(c, in3, k, irows, l)
    if c.TOTAL[jn3 - 1, 1, l] == 1.0:  # 50
        renew(c, jn3 - 1, k, irows, l)
    c.SAV[in3, jn3, k, l] = xmax  # 60


def renew(c: Machine, ip: int, k: int, irows: int, l: int) -> None:
    """Recompute a point's row and column. The stale-saving and zero-saving faults live here."""
    if ip >= 3:  # 10
        j = span(2, ip)  # 20
        unless_zero(  # 30
            c.SAV[ip, j, k, l],
            c.subtract(c.add(c.SAV[ip, 1, k, l], c.SAV[1:ip, 1, k, l]), c.DIST[ip, j]),
        )
    if ip <= irows - 2:  # 40
        jp = ip + 1  # 50
        i = span(jp, irows)  # 60
        unless_zero(  # 70
            c.SAV[i, jp, k, l],
            c.subtract(c.add(c.SAV[ip, 1, k, l], c.SAV[i, 1, k, l]), c.DIST[i, jp]),
        )
    return  # 80


def find5k(c: Machine, in3: int, jn3: int, xmax: Real, l: int) -> int:
    """The first terminal at which the cell saves xmax."""
    k = 1  # 10
    while c.SAV[in3, jn3, k, l] != xmax:  # 20
        k += 1  # 30, 40
    return k  # 50


def fd5k(c: Machine, i2: int, j2: int, l: int) -> int:
    """A linked cell is blocked at every terminal but its own."""
    k = 1  # 10
    while c.SAV[i2, j2, k, l] == 0.0:  # 20
        k += 1  # 30, 40
    return k  # 50
