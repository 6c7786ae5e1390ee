"""legacy/trucks.f: the truck table."""

from hering.port.arithmetic import Real
from hering.port.machine import Machine


def remove(c: Machine, in_: int, jn: int, l: int) -> None:
    """Free the trucks of the two routes that are to be joined."""
    if c.TOTAL[in_, 1, l] == 1.0:  # 10
        vacate(c, c.ROUTE[in_, 1, l], l)
    if c.TOTAL[jn - 1, 1, l] == 1.0:  # 20
        vacate(c, c.ROUTE[jn - 1, 1, l], l)


def vacate(c: Machine, q: Real, l: int) -> None:
    """Give back the smallest busy truck that can carry Q."""
    n = snug(c, q, l)  # 10
    while c.CAP[1, n, l] >= c.CAP[3, n, l]:  # 20
        n = n - 1  # 30
        continue  # 40
    c.CAP[1, n, l] = c.add(c.CAP[1, n, l], 1.0)  # 50


def capcty(c: Machine, in_: int, jn: int, l: int) -> Real:
    """Take the smallest free truck that fits. CATY is the largest that is left."""
    n = snug(c, c.ROUTE[in_, 1, l], l)  # 10
    while c.CAP[1, n, l] == 0.0:  # 20
        n = n - 1  # 30
        continue  # 40
    c.CAP[1, n, l] = c.subtract(c.CAP[1, n, l], 1.0)  # 50
    n = 1  # 60
    while c.CAP[1, n, l] == 0.0:  # 70
        n = n + 1  # 80
        continue  # 90
    caty = c.CAP[2, n, l]  # 100
    return caty


def load(c: Machine, in_: int, l: int) -> Real:
    """Find the size to print with a route, which need not be the one allocated."""
    n = 0  # 10
    while c.CAP[2, n + 1, l] >= c.ROUTE[in_, 1, l]:  # 20
        n = n + 1  # 30
        continue  # 40
    trcap = c.CAP[2, n, l]  # 50
    return trcap


def snug(c: Machine, q: Real, l: int) -> int:
    """Find the smallest size that can carry Q. An exact fit ends the search."""
    n = 1  # 10
    while c.CAP[2, n, l] > q:  # 20
        n = n + 1  # 30
        continue  # 40
    if c.CAP[2, n, l] < q:  # 50
        n = n - 1
    return n
