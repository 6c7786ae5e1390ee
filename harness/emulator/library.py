"""The library functions: what each takes and gives, and how it is computed."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from hering.harness.emulator.tree import Type

_I, _R = Type.INTEGER, Type.REAL


class Function(NamedTuple):
    """A library function. Its result is yet to be fitted to the machine's word."""

    takes: Type
    gives: Type
    arguments: int | None  # how many; None is two or more
    compute: Callable[..., Any] | None  # None where the machine's arithmetic must do it


def _remainder(a: int, b: int) -> int:
    """Return what is left of `a` by a division that truncates."""
    left = abs(a) % abs(b)
    return -left if a < 0 else left


def _with_sign(a: int, b: int) -> int:
    return -abs(a) if b < 0 else abs(a)


def _whole_part(value: float) -> float:
    return math.modf(value)[1]


def _real(compute: Callable[[float], float]) -> Function:
    return Function(_R, _R, 1, compute)


FUNCTIONS = {
    "FLOAT": Function(_I, _R, 1, float),
    "IFIX": Function(_R, _I, 1, int),
    "INT": Function(_R, _I, 1, int),
    "IABS": Function(_I, _I, 1, abs),
    "MOD": Function(_I, _I, 2, _remainder),
    "AMOD": Function(_R, _R, 2, math.fmod),
    "ISIGN": Function(_I, _I, 2, _with_sign),
    "SIGN": Function(_R, _R, 2, None),
    "IDIM": Function(_I, _I, 2, lambda a, b: max(a - b, 0)),
    "DIM": Function(_R, _R, 2, None),
    "MAX0": Function(_I, _I, None, max),
    "AMAX0": Function(_I, _R, None, max),
    "MAX1": Function(_R, _I, None, max),
    "AMAX1": Function(_R, _R, None, max),
    "MIN0": Function(_I, _I, None, min),
    "AMIN0": Function(_I, _R, None, min),
    "MIN1": Function(_R, _I, None, min),
    "AMIN1": Function(_R, _R, None, min),
    "ATAN2": Function(_R, _R, 2, math.atan2),
    "ABS": _real(abs),
    "AINT": _real(_whole_part),
    "SQRT": _real(math.sqrt),
    "EXP": _real(math.exp),
    "ALOG": _real(math.log),
    "ALOG10": _real(math.log10),
    "SIN": _real(math.sin),
    "COS": _real(math.cos),
    "TAN": _real(math.tan),
    "COTAN": _real(lambda angle: 1 / math.tan(angle)),
    "ARSIN": _real(math.asin),
    "ARCOS": _real(math.acos),
    "ATAN": _real(math.atan),
    "SINH": _real(math.sinh),
    "COSH": _real(math.cosh),
    "TANH": _real(math.tanh),
    "ERF": _real(math.erf),
    "ERFC": _real(math.erfc),
    "GAMMA": _real(math.gamma),
    "ALGAMA": _real(math.lgamma),
}
# FORTRAN 77's names for three of them. NIST's test programs use these.
FUNCTIONS |= {"ASIN": FUNCTIONS["ARSIN"], "ACOS": FUNCTIONS["ARCOS"], "REAL": FUNCTIONS["FLOAT"]}
