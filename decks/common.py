"""The layout of COMMON, which both 1970 engines fill."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]
Shapes = dict[str, tuple[tuple[int, ...], type[np.generic]]]

# Called with a stage's name and the live arrays, after each stage of a run.
Watcher = Callable[[str, Arrays], None]

BLANK: Shapes = {
    "DIST": ((50, 50), np.float32),
    "SAV": ((50, 50, 5, 3), np.float32),
    "TOTAL": ((50, 50, 4), np.float32),
    "ROUTE": ((50, 50, 3), np.float32),
    "IR": ((3,), np.int32),
    "CAP": ((3, 20, 3), np.float32),
    "D": ((50, 5), np.float32),
    "IB": ((50,), np.int32),
    "HOLD": ((10, 3), np.float32),
    "THOLD": ((10, 3), np.float32),
}

# Not in the thesis: the decision tree and the routes' figures, for traces and results.
RECORD: Shapes = {
    "NOTES": ((1,), np.int32),
    "TREE": ((5, 71), np.float32),
    "PLAN": ((3, 50), np.float32),
}


class Ending(NamedTuple):
    """COMMON and the total distance as a run leaves them."""

    arrays: Arrays
    total: float
