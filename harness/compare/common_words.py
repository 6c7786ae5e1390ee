"""--common: the other side's blank COMMON against the Fortran's, word for word."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from hering.decks.common import BLANK
from hering.decks.errors import plural
from hering.harness.compare.comparison import Difference
from hering.harness.compare.engines.lockstep import Stages, spelled_word
from hering.harness.compare.programs.sources import ITERATION


def moments(stages: Stages) -> Stages:
    """Return the stages that leave COMMON as each iteration finds it, and the last."""
    before_iterations = [
        stage for stage, following in pairwise(stages) if following[0] == "iteration"
    ]
    return [*before_iterations, stages[-1]]


def differences(side: str, stages: Stages, theirs: Sequence[Any]) -> list[Difference]:
    """Return the first cell of each array that differs, at the first moment at which any does."""
    ours = moments(stages)
    words = sum(math.prod(shape) for shape, _ in BLANK.values())
    if len(theirs[0]) != words:
        sizes = plural(words, "word"), plural(len(theirs[0]), "word")
        return [Difference(side, "COMMON", "size", (), *sizes, meaning="of blank COMMON")]
    for number, ((_, arrays), snapshot) in enumerate(zip(ours[:-1], theirs[:-1], strict=False), 1):
        if unequal := _at(side, arrays, snapshot, f"at call {number} of {ITERATION}"):
            return unequal
    if len(ours) != len(theirs):
        counts = str(len(ours) - 1), str(len(theirs) - 1)
        return [Difference(side, "COMMON", "calls", (), *counts, meaning=f"of {ITERATION}")]
    return _at(side, ours[-1][1], theirs[-1], "at the end")


def _at(side: str, arrays: dict[str, Any], snapshot: Any, moment: str) -> list[Difference]:
    unequal, start = [], 0
    for name in BLANK:
        values = arrays[name].ravel("F")
        words = snapshot[start : start + values.size]
        start += values.size
        wrong = np.flatnonzero(values.view(words.dtype) != words)
        if wrong.size:
            cell = np.unravel_index(wrong[0], arrays[name].shape, order="F")
            pair = spelled_word(values[wrong[0]]), spelled_word(words.view(values.dtype)[wrong[0]])
            subscripts = tuple(int(at) + 1 for at in cell)
            unequal.append(
                Difference(side, "COMMON", name, subscripts, *pair, wrong.size, None, moment)
            )
    return unequal
