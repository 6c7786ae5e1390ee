"""The value in one field of a card, as IBM's library or gfortran's reads it. None is an error."""

import re

from hering.harness.cards import fields
from hering.harness.emulator.arithmetic import Arithmetic, wrap
from hering.harness.emulator.formats import Edit
from hering.harness.emulator.stops import RunError

_INTEGER = re.compile(r"[-+]?[0-9]*+")
_REAL = re.compile(r"([-+]?)([0-9]*+\.?[0-9]*+)(?:(?:[EDQ]|(?=[-+]))([-+]?[0-9]{1,4}))?")
_LOGICAL = re.compile(r" *+\.?([TF])")


def as_ibm(text: str, edit: Edit, arithmetic: Arithmetic) -> int | float | None:
    """Read a field in which blanks are zeros."""
    if edit.letter == "I":
        return fields.integer(text, force=True)
    if edit.letter == "L":
        # The first T or F decides, and a blank field is false.
        return int(re.sub("[^TF]", "", text).startswith("T"))
    number = fields.number(text)
    if number is None:
        return None
    return arithmetic.fit(number.scaled(edit.decimals))


def as_gfortran(text: str, edit: Edit, arithmetic: Arithmetic) -> int | float | None:
    """Read a field in which blanks mean nothing."""
    if edit.letter == "L":
        match = _LOGICAL.match(text.upper())
        return int(match[1] == "T") if match else None
    if edit.letter == "I":
        return _integer(text)
    match = _REAL.fullmatch(text.replace(" ", "").upper())
    if not match:
        return None
    sign, mantissa, exponent = match.groups("0")
    power = int(exponent) if "." in mantissa else int(exponent) - edit.decimals
    if not mantissa:
        sign = ""
    try:
        return arithmetic.from_decimal(f"{sign}0{mantissa}e{power}")
    except RunError as error:
        raise RunError(f'in the field "{text}", {error}', error.reason) from None


def _integer(text: str) -> int | None:
    digits = text.replace(" ", "")
    if not _INTEGER.fullmatch(digits) or text.endswith(("+", "-")):
        return None
    value = int(digits) if digits.strip("+-") else 0
    return value if value == wrap(value) else None
