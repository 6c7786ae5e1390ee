"""One I10 or F6.2 field, in the spellings that all compilers read alike. Any other gives None."""

import re

_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(
    r"(?P<sign>[+-]?)(?=[0-9.])(?P<whole>[0-9]*)(?P<fraction>\.[0-9]*)?"
    r"(?:[EeDd](?P<lettered>[+-]?[0-9]+)|(?P<bare>[+-][0-9]+))?"
)


def zero_filled(field: str) -> str:
    """Blanks after the first character are zeros, and the 026 keypunch's plus reads as `&`."""
    return field.lstrip(" ").replace(" ", "0").replace("&", "+") or "0"


def integer(field: str) -> int | None:
    digits = zero_filled(field)
    return int(digits) if _INTEGER.fullmatch(digits) else None


def real(field: str) -> float | None:
    if not (parts := _REAL.fullmatch(zero_filled(field))):
        return None
    # Without a point, the last two digits are the fraction.
    exponent = int(parts["lettered"] or parts["bare"] or 0) - (0 if parts["fraction"] else 2)
    return float(f"{parts['sign']}0{parts['whole']}{parts['fraction'] or ''}e{exponent}")


def punched(value: float) -> str | None:
    """A value with its decimal point in at most six columns, if it fits exactly."""
    for decimals in range(6):
        text = f"{value:#.{decimals}f}"
        if len(text) > 6:
            text = text.removeprefix("0")
        if len(text) <= 6 and float(text) == value:
            return text
    return None


def squeezed(value: float) -> str | None:
    """The spellings that save a column, for values that some deck has already held."""
    spellings = [f"{value * 100:.0f}"]
    spellings += [f"{value / 10**power:.3g}.+{power}" for power in range(6)]
    spellings += [f"{value * 100 / 10.0**power:.0f}{power:+}" for power in range(-9, 9)]
    return next((text for text in spellings if len(text) <= 6 and real(text) == value), None)
