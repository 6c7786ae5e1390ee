"""Reading a printout back into its matrices and tables."""

from collections import defaultdict
from typing import NamedTuple

from hering.decks.problem import Problem
from hering.decks.result import Result, Route, SingleTrip, TruckUse
from hering.harness.compare.printouts.parsing import Line, Printout, Token

Cell = tuple[int, ...]
STARS = ("*",) * 10
# A label's first word, and its row of CAP.
_TRUCK_ROWS = {"NUMBER": 1, "TRUCK": 2, "ASSUMED": 3}


class Value(NamedTuple):
    """A printed value: how it is spelled, and what it means."""

    shown: str
    meant: tuple[Token, ...]


NOTHING = Value("(nothing)", ())


class _Reader:
    """Reads a printout back into arrays. Column J of a matrix is point J-1, as in COMMON."""

    def __init__(self, printout: Printout) -> None:
        self.arrays: dict[str, dict[Cell, Value]] = defaultdict(dict)
        self._matrix, self._first, self._truck_row = "", 0, 0
        self._terminal: Cell = ()
        for line in printout.lines:
            self._line(line)
        links = sorted(
            (value.meant[0], cell[1] - 1, cell[0])
            for cell, value in self.arrays["ROUTE"].items()
            if cell[1] > 1 and isinstance(value.meant[0], float) and value.meant[0]
        )
        for at, (_, low, high) in enumerate(links if printout.whole else (), 1):
            self.arrays["links"][at,] = Value(f"{low}-{high}", (low, high))

    def _line(self, line: Line) -> None:
        """File one printed line under the array that it belongs to."""
        label = [word for word in line.words if word.isalpha()]
        values = [
            Value(word, (token,))
            for word, token in zip(line.words, line.tokens, strict=True)
            if not word.isalpha()
        ]
        if "PROBLEM" in label:
            self.arrays["heading"] = {(at,): value for at, value in enumerate(values, 1)}
        elif "MATRIX" in label:
            self._matrix = {"DISTANCE": "DIST", "SAVINGS": "SAV"}.get(label[0], "ROUTE")
            self._first, self._terminal = 0, tuple(map(_whole, values[:1]))
        elif line.text.lstrip().startswith("(") and values and self._matrix:
            self._row(_whole(values[0]), values[1:])
        elif "SYSTEM" in label:
            self.arrays["total"][()] = _joined(values)
        elif label and label[0] in _TRUCK_ROWS:
            self._truck_row = _TRUCK_ROWS[label[0]]
            self._trucks(values)
        elif line.words != STARS:
            if self._truck_row:
                self._trucks(values)
            else:
                self._route(label, values)

    def _row(self, row: int, values: list[Value]) -> None:
        """File one row of a matrix."""
        # A page's first row is as far down as its first column is across.
        first = self._first = self._first or row
        if self._matrix == "ROUTE":
            for array, value in zip(("ROUTE", "TOTAL"), values, strict=False):
                self.arrays[array][row, 1] = value
            values, first = values[2:], max(first, 2)
        for column, value in enumerate(values, first):
            self.arrays[self._matrix][row, column, *self._terminal] = value

    def _trucks(self, values: list[Value]) -> None:
        table = self.arrays["CAP"]
        known = sum(row == self._truck_row for row, _ in table)
        for column, value in enumerate(values[:100], known + 1):
            table[self._truck_row, column] = value

    def _route(self, label: list[str], values: list[Value]) -> None:
        routes = self.arrays["routes"]
        if "ROUTED" in label:
            routes[len(routes) + 1,] = _joined(values, "T{}:")
        elif routes and values:
            form = "{}"  # further stops, on a line without a label
            if label:
                form = "miles {}" if "DISTANCE" in label else "load {} of"
            routes[len(routes),] = _joined([routes[len(routes),], _joined(values, form)])


def _whole(value: Value) -> int:
    number = value.meant[0]
    if isinstance(number, float) and abs(number) < 1e9:
        return int(number)
    return 0


def _joined(values: list[Value], first: str = "{}") -> Value:
    shown = [value.shown if at else first.format(value.shown) for at, value in enumerate(values)]
    return Value(" ".join(shown), tuple(token for value in values for token in value.meant))


def arrays_in(printout: Printout) -> dict[str, dict[Cell, Value]]:
    """Return each printed value, by its array and its cell."""
    return _Reader(printout).arrays


def total_in(printout: Printout) -> float | None:
    """Return a printout's total distance, or None if it shows none."""
    meant = arrays_in(printout)["total"].get((), NOTHING).meant
    return meant[0] if len(meant) == 1 and isinstance(meant[0], float) else None


def links_in(printout: Printout) -> tuple[tuple[Token, ...], ...]:
    """Return the links that a printout's route matrix shows, in the order made."""
    return tuple(value.meant for value in arrays_in(printout)["links"].values())


def _numbers(value: Value) -> list[float]:
    """Return the numbers of a value. Raises ValueError for asterisks."""
    return [float(token) for token in value.meant]


def result_in(printout: Printout, problem: Problem) -> Result:
    """Return the plan that a whole printout shows. Raises ValueError or LookupError."""
    arrays = arrays_in(printout)
    routes = []
    for value in arrays["routes"].values():
        terminal, *stops, distance, load, truck = _numbers(value)
        routes.append(Route(int(terminal), tuple(map(int, stops)), distance, load, truck))
    # The pages show a trip to one point only by its two legs to a terminal.
    singles = []
    for (point, _), legs in arrays["TOTAL"].items():
        if _numbers(legs) == [2]:
            distances = problem.terminal_distances[:, point - 1]
            nearest, length = int(distances.argmin()) + 1, 2 * float(distances.min())
            singles.append(SingleTrip(nearest, point, length, float(problem.demands[point - 1])))
    trucks = tuple(
        TruckUse(*(_numbers(arrays["CAP"][row, size])[0] for row in (2, 3, 1)))
        for size in range(1, len(problem.trucks) + 1)
    )
    links = tuple((int(low), int(high)) for low, high in links_in(printout))
    (total,) = _numbers(arrays["total"][()])
    return Result(total, tuple(routes), tuple(singles), links, trucks)
