"""The three arithmetics, on Python's own numbers. A result that does not fit stops the run."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from hering.decks import hexadecimal
from hering.harness.emulator import library
from hering.harness.emulator.stops import Reason, RunError
from hering.harness.emulator.tree import Type

_HALF_RANGE = 2**31
_MOST_DIGITS = 400  # of a decimal; more cannot decide its rounding to 24 bits


def wrap(value: int) -> int:
    """Keep an INTEGER's last 32 bits, as the 360 did and gfortran does."""
    return (value + _HALF_RANGE) % (2 * _HALF_RANGE) - _HALF_RANGE


def quotient(a: int, b: int) -> int:
    """Divide two INTEGERs, dropping the fraction."""
    size = abs(a) // abs(b)
    return wrap(size if (a < 0) == (b < 0) else -size)


def integer_power(base: int, power: int) -> int:
    """Raise an INTEGER to a power. A negative power is a division, which drops the fraction."""
    if power >= 0:
        return wrap(pow(base, power, 2 * _HALF_RANGE))
    if abs(base) > 1:
        return 0
    return quotient(1, base) if power % 2 else quotient(1, base * base)


def truncate(value: float) -> int:
    """Turn a REAL into an INTEGER."""
    if not -_HALF_RANGE - 1 < value < _HALF_RANGE:
        raise RunError(f"{value:.7g} is too large for an INTEGER", Reason.OVERFLOW)
    return int(value)


class Arithmetic:
    """Double precision, and what the other two share with it. Each run has its own."""

    name = "double"
    real_code, integer_code = "d", "q"  # of a word of storage, as `struct` spells them
    is_ibm = False

    def __init__(self, has_signed_zero: bool = True) -> None:
        self.has_signed_zero = has_signed_zero

    def fit(self, value: float) -> float:
        """Return the machine's number for an exact result."""
        if math.isinf(value):
            raise RunError("a value is beyond double precision", Reason.OVERFLOW)
        return value

    def add(self, a: float, b: float) -> float:
        """Add two REALs."""
        return self.fit(a + b)

    def from_decimal(self, text: str) -> float:
        """Return the machine's number for a constant or a field."""
        return self.fit(float(text))

    def whole_power(self, base: float, power: int) -> float:
        """Raise a REAL to an INTEGER's power by squaring, with each product rounded."""
        left = abs(power)
        result = base if left % 2 else 1.0
        while left := left // 2:
            base = self.fit(base * base)
            if left % 2:
                result = self.fit(result * base)
        return self.fit(1.0 / result) if power < 0 else result

    def real_power(self, base: float, power: float) -> float:
        """Raise a REAL to a REAL's power."""
        try:
            return self.fit(math.pow(base, power))
        except ValueError:
            raise RunError(f"{base:.7g} to the power {power:.7g} has no value") from None
        except OverflowError:
            return self.fit(math.inf)

    def function(self, name: str) -> Callable[..., Any]:
        """Return a library function that gives this machine's numbers."""
        entry = library.FUNCTIONS[name]
        compute = entry.compute or {"SIGN": self._sign, "DIM": self._excess}[name]

        def call(*arguments: Any) -> Any:
            try:
                value = compute(*arguments)
            except ValueError:
                shown = ",".join(f"{argument:.7g}" for argument in arguments)
                raise RunError(f"{name}({shown}) has no value") from None
            except OverflowError:
                value = math.inf
            if entry.gives is Type.REAL:
                return self.fit(float(value))
            return truncate(value) if entry.takes is Type.REAL else wrap(int(value))

        return call

    def _sign(self, a: float, b: float) -> float:
        if b == 0 and (self.is_ibm or not self.has_signed_zero):
            return abs(a)
        return math.copysign(a, b)

    def _excess(self, a: float, b: float) -> float:
        return self.add(a, -b) if a > b else 0.0


class Single(Arithmetic):
    """IEEE single precision. Rounding a double's sum, product or quotient again gives its own."""

    name = "ieee"
    real_code, integer_code = "f", "i"

    def __init__(self, has_signed_zero: bool = True) -> None:
        super().__init__(has_signed_zero)
        self._word = memoryview(bytearray(4)).cast("f")

    def fit(self, value: float) -> float:
        """Round to 24 bits."""
        word = self._word
        word[0] = value
        value = word[0]
        if value - value:  # only an infinity leaves something
            raise RunError("a value is beyond IEEE single precision", Reason.OVERFLOW)
        return value

    def from_decimal(self, text: str) -> float:
        """Round a decimal once. By way of a double it could land on a tie that it is not on."""
        value = float(text)
        below, above = (math.nextafter(value, end) for end in (-math.inf, math.inf))
        if self.fit(below) == self.fit(above) or len(text) > _MOST_DIGITS:
            return self.fit(value)
        exact = Fraction(text)
        if exact == value:
            return self.fit(value)
        return self.fit(above if exact > value else below)


class Hexadecimal(Arithmetic):
    """The System/360's short floating point."""

    name = "s360"
    is_ibm = True

    def fit(self, value: float) -> float:
        """Truncate to six hexadecimal digits. What is too small to hold becomes zero."""
        if not abs(value) < 16.0**63:
            raise RunError("a value overflows the 360's largest number", Reason.OVERFLOW)
        if abs(value) < hexadecimal.SMALLEST:
            return 0.0
        return hexadecimal.chop(value)

    def add(self, a: float, b: float) -> float:
        """Add two REALs, with one guard digit."""
        total = hexadecimal.add(a, b)
        if hexadecimal.SMALLEST <= abs(total) <= hexadecimal.LARGEST:
            return total
        return self.fit(total)


ARITHMETICS = {kind.name: kind for kind in (Single, Hexadecimal, Arithmetic)}
