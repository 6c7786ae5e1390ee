"""One I10 or F6.2 field, exactly as IBM's FORTRAN IV library read it. None is its error 215."""

import math
import re
from typing import NamedTuple

from hering.decks.limits import LARGEST_S360

_SMALLEST = 16.0**-65
_INTEGER = re.compile(r"([-+& ]*)([0-9 ]*)")


class Number(NamedTuple):
    sign: str
    mantissa: str  # as punched, with or without its point
    exponent: int

    @property
    def value(self) -> float:
        # Without a point, the last two digits are the fraction.
        size = float(f"0{self.mantissa}e{self.exponent - 2 * ('.' not in self.mantissa)}")
        size = 0.0 if size < _SMALLEST else min(size, LARGEST_S360)
        return math.copysign(size, -1 if self.sign else 1)

    @property
    def plain(self) -> str:
        """The same in six columns, as any compiler reads it."""
        if abs(self.value) < 1e-46:
            return f"{self.sign}0."
        return f"{self.sign}{self.mantissa}{self.exponent:+}".removesuffix("+0")


def integer(field: str) -> int | None:
    if not (parts := _INTEGER.fullmatch(field)):
        return None
    value = int("0" + parts[2].replace(" ", "0")) * (-1 if "-" in parts[1] else 1)
    return (value + 2**31) % 2**32 - 2**31


def number(field: str) -> Number | None:
    """Signs may pile up, and one minus among them wins. A part that is missing is zero."""
    sign = exponent_sign = mantissa = ""
    exponent: str | None = None
    begun = False
    for key in field.lstrip(" "):
        if key in "+&-":
            minus = key.strip("+&")
            if begun:
                exponent, exponent_sign = exponent or "", exponent_sign or minus
            else:
                sign = sign or minus
        elif key in "ED" and exponent is None:
            exponent = ""
        elif key == "." and exponent is None and "." not in mantissa:
            mantissa, begun = mantissa + key, True
        elif key in "0123456789 ":
            begun |= key != " "
            if exponent is None:
                mantissa += key.replace(" ", "0")
            else:
                exponent += key.replace(" ", "0")
        else:
            return None
    return Number(sign, mantissa, int(f"{exponent_sign}0{exponent or ''}"))


def real(field: str) -> float | None:
    return None if (read := number(field)) is None else read.value
