"""One I10 or F6.2 field, as IBM's FORTRAN IV library read it.

Without `force`, only the spellings that all compilers read alike are taken. None is a refusal;
with `force` it is IBM's error 215.
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from hering.decks import hexadecimal

_INTEGER = re.compile(r"([-+& ]*+)([0-9 ]*+)")
_PLAIN_INTEGER = re.compile(r"[+-]?[0-9]+")
_PLAIN_REAL = re.compile(r"[+-]?(?=[0-9.])[0-9]*(\.[0-9]*)?([EeDd][+-]?[0-9]+|[+-][0-9]+)?")
# Two signs to IBM, and a zero with an exponent to gfortran.
_PARTED_SIGNS = re.compile(r" *[-+&] +[-+&]")


class Number(NamedTuple):
    """The parts of an F6.2 field."""

    sign: str
    mantissa: str  # as punched, with or without its point
    exponent: int

    @property
    def value(self) -> float:
        """The number that they spell in F6.2."""
        return self.scaled(2)

    def scaled(self, decimals: int) -> float:
        """Return the number, within the 360's range. Without a point it has so many decimals."""
        exponent = self.exponent if "." in self.mantissa else self.exponent - decimals
        size = float(f"0{self.mantissa}e{exponent}")
        size = 0.0 if size < hexadecimal.SMALLEST else min(size, hexadecimal.LARGEST)
        return math.copysign(size, -1 if self.sign else 1)

    @property
    def plain(self) -> str:
        """The same in six columns, as any compiler reads it."""
        if abs(self.value) < 1e-46:
            return f"{self.sign}0."
        return f"{self.sign}{self.mantissa}{self.exponent:+}".removesuffix("+0")


def zero_filled(field: str) -> str:
    """Turn a field's blanks after the first character into zeros, and `&` into `+`.

    The 026 keypunch's plus has the holes of the 029's ampersand.
    """
    return field.lstrip(" ").replace(" ", "0").replace("&", "+") or "0"


def integer(field: str, force: bool = False) -> int | None:
    """Read an I10 field. With `force`, a value beyond 32 bits wraps round, as on the 360."""
    parts = _INTEGER.fullmatch(field)
    if not parts or not (force or _PLAIN_INTEGER.fullmatch(zero_filled(field))):
        return None
    value = int("0" + parts[2].replace(" ", "0"))
    if "-" in parts[1]:
        value = -value
    if force:
        return (value + 2**31) % 2**32 - 2**31
    return value


def number(field: str) -> Number | None:
    """Split an F6.2 field into its parts as IBM's library did, or return None.

    Signs may pile up, and one minus among them wins. A part that is missing is zero.
    """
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


@lru_cache(maxsize=4096)  # a deck repeats its distances, and is read more than once
def real(field: str, force: bool = False) -> float | None:
    """Read an F6.2 field."""
    plain = _PLAIN_REAL.fullmatch(zero_filled(field)) and not _PARTED_SIGNS.match(field)
    if not (force or plain):
        return None
    if (read := number(field if force else field.upper())) is None:
        return None
    return read.value


def punched(value: float) -> str | None:
    """Spell a value with its point in at most six columns, or return None if it cannot be."""
    for decimals in range(6):
        text = f"{value:#.{decimals}f}"
        if len(text) > 6:
            text = text.removeprefix("0")
        if len(text) <= 6 and float(text) == value:
            return text
    return None


def squeezed(value: float) -> str | None:
    """Spell a value with an implied point or an exponent, if that makes it fit six columns."""
    spellings = [f"{value * 100:.0f}"]
    spellings += [f"{value / 10**power:.3g}.+{power}" for power in range(6)]
    spellings += [f"{value * 100 / 10.0**power:.0f}{power:+}" for power in range(-9, 9)]
    return next((text for text in spellings if len(text) <= 6 and real(text) == value), None)
