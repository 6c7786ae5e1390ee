"""The System/360's short floating point, for the port and the emulator alike.

A number has a sign, an exponent of 16 and six hexadecimal digits. That is at most 24 significant
bits, and up to 7.2e75, so a Python float holds it exactly. Tests hold these functions to results
that the Hercules emulator gave.
"""

import math

LARGEST = (1 - 2.0**-24) * 16.0**63  # a fraction of 24 ones, at the greatest exponent
SMALLEST = 16.0**-65  # a fraction of 1/16, at the least exponent


def _exponent(value: float) -> int:
    """Return the multiple of four, E, for which the 360 holds the value as a fraction of 2**E."""
    return (math.frexp(value)[1] + 3) & -4


def chop(value: float) -> float:
    """Truncate to six hexadecimal digits. A zero loses its sign."""
    last_place = math.ldexp(1.0, _exponent(value) - 24)
    return int(value / last_place) * last_place


def add(a: float, b: float) -> float:
    """Line the operands up with one guard digit, add them, and truncate."""
    if a.is_integer() and b.is_integer() and abs(a) + abs(b) < 2**24:
        return a + b + 0.0  # exact in 24 bits; adding 0.0 drops the sign of a zero
    guard_place = math.ldexp(1.0, _exponent(max(abs(a), abs(b))) - 28)
    return chop((int(a / guard_place) + int(b / guard_place)) * guard_place)


def word_of(value: float) -> int:
    """Return the 32 bits that hold a number."""
    if not value:
        return 0
    exponent = _exponent(value)
    fraction = int(math.ldexp(abs(value), 24 - exponent))
    return (value < 0) << 31 | (exponent // 4 + 64) << 24 | fraction


def value_of(word: int) -> float:
    """Return the number that 32 bits hold."""
    size = math.ldexp(word & 0xFFFFFF, 4 * ((word >> 24 & 0x7F) - 64) - 24)
    return -size if word >> 31 & 1 else size
