"""Which of the 1970 program's faults a run keeps, and how it computes."""

import operator
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np


class Operations(NamedTuple):
    """A machine's arithmetic, on numbers and on arrays."""

    convert: Callable[[Any], Any]  # a value as the machine stores it
    add: Callable[[Any, Any], Any] = operator.add
    subtract: Callable[[Any, Any], Any] = operator.sub


@dataclass(frozen=True)
class Rules:
    """The faults to keep. Switching one off shows what it costs."""

    single_precision: bool = False
    stale_savings: bool = False  # two pairs are not refreshed
    zero_savings: bool = False  # a saving refreshed to exactly zero is lost
    free_trucks_only: bool = False  # a link cannot use the trucks that its routes hold
    truckless_singles: bool = False
    unsplit_demands: bool = False
    machine: Operations | None = None  # takes the place of IEEE single precision

    def operations(self) -> Operations:
        """Return the arithmetic for savings."""
        kind = np.float32 if self.single_precision else np.float64
        return self.machine or Operations(partial(np.asarray, dtype=kind))

    def rounder(self) -> Callable[[float], float]:
        """Return a function that rounds a sum as these rules store it."""
        if machine := self.machine:
            return lambda value: float(machine.convert(value))
        if not self.single_precision:
            return float
        cell = array("f", [0.0])

        def single(value: float) -> float:
            cell[0] = value
            return cell[0]

        return single


SOUND = Rules()
OF_1970 = Rules(True, True, True, True, True, True)
RULES = {"sound": SOUND, "1970": OF_1970}
