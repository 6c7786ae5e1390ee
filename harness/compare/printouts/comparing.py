"""Reading a printout back into its matrices and tables, and telling two apart in those terms."""

import difflib
import operator
from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from hering.decks.errors import Finding, plural, printable
from hering.harness.compare.comparison import Difference
from hering.harness.compare.printouts.parsing import Line, Printout, Token

Cell = tuple[int, ...]
_ORDER = ("heading", "DIST", "SAV", "links", "routes", "ROUTE", "TOTAL", "CAP", "total")
# A label's first word, and its row of CAP.
_TRUCK_ROWS = {"NUMBER": 1, "TRUCK": 2, "ASSUMED": 3}
_TRUCK_MEANINGS = ("number allocated", "truck capacity", "assumed allocation")
_STARS = ("*",) * 10
_LINE_WIDTHS = (64, 72, 80, 96, 100, 120)  # of terminals and narrow printers


class Value(NamedTuple):
    """A printed value: how it is spelled, and what it means."""

    shown: str
    meant: tuple[Token, ...]


_NOTHING = Value("(nothing)", ())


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
        elif line.words != _STARS:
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


def _meaning(array: str, cell: Cell) -> str:
    """Say in words what a cell of an array is."""
    if array == "CAP":
        return f"truck table, {_TRUCK_MEANINGS[cell[0] - 1]} of size {cell[1]}"
    if array not in ("DIST", "SAV", "ROUTE", "TOTAL"):
        return ""
    if cell[1] > 1:
        what = {"DIST": "distance", "SAV": "saving"}.get(array, "route matrix, link")
        return f"{what} of points {cell[1] - 1} and {cell[0]}"
    what = {"ROUTE": "route matrix, load", "TOTAL": "terminal legs"}.get(array, "terminal distance")
    return f"{what} of point {cell[0]}"


def differences(side: str, ours: Printout, theirs: Printout, exact: bool) -> list[Difference]:
    """Return the first differing cell of each array. `exact` counts spelling and spacing too."""

    def difference(
        array: str, cell: Cell, our_value: str, their_value: str, cells: int = 1
    ) -> Difference:
        shown = printable(our_value.strip()[:200]), printable(their_value.strip()[:200])
        writer = "START" if array == "heading" else None
        if array in ("wording", "printer records") and cell and cell[0] <= len(ours.lines):
            writer = _writer_of(ours.lines[cell[0] - 1])
        meaning = _meaning(array, cell)
        return Difference(side, "printout", array, cell, *shown, cells, None, meaning, writer)

    unequal = [
        (at, a, b)
        for at, (a, b) in enumerate(zip_longest(ours.lines, theirs.lines), 1)
        if a is None or b is None or a.tokens != b.tokens
    ]
    result = [difference(*cell) for cell in _first_cells(ours, theirs)] if unequal else []
    if unequal and (reworded := _reworded(ours, theirs)):
        result.insert(0, difference("wording", *reworded))
    if not theirs.whole:
        lines = (
            plural(len(ours.lines), "line"),
            f"cut short after {plural(len(theirs.lines), 'line')}",
        )
        return [*result, difference("printout", (), *lines)]
    if not unequal and exact:
        unequal = list(_respelled(ours, theirs))
        result += [
            difference("printer records", (), _NOTHING.shown, line) for line in theirs.foreign[:1]
        ]
    if unequal and not result:
        at, a, b = unequal[0]
        result.append(difference("printer records", (at,), *_shown(a, b), len(unequal)))
    return result


def _first_cells(ours: Printout, theirs: Printout) -> Iterator[tuple[str, Cell, str, str, int]]:
    """Yield each array that differs, with its first wrong cell, both values and the count."""
    our_value, their_value = _Reader(ours).arrays, _Reader(theirs).arrays
    for array in _ORDER:
        # What a cut printout lacks is one difference, not one for each cell.
        cells = our_value[array] | their_value[array] if theirs.whole else their_value[array]
        pairs = [
            (c, our_value[array].get(c, _NOTHING), their_value[array].get(c, _NOTHING))
            for c in cells
        ]
        if wrong := [(cell, a.shown, b.shown) for cell, a, b in pairs if a.meant != b.meant]:
            yield array, *wrong[0], len(wrong)


def _writer_of(line: Line) -> str:
    """Return the routine whose WRITE prints one of our lines."""
    if "PROBLEM" in line.words:
        return "START"
    is_of_matrix = "MATRIX" in line.words or line.words == ("DEMAND",)
    return "RIGHT" if is_of_matrix or line.text.lstrip().startswith("(") else "FINISH"


def _reworded(ours: Printout, theirs: Printout) -> tuple[Cell, str, str] | None:
    """Return the first title or label that they print otherwise: its line, ours and theirs."""
    # Which routes there are is no matter of wording.
    have_routes = all(sum(x.words == _STARS for x in each.lines) > 1 for each in (ours, theirs))

    def labels(printout: Printout) -> list[tuple[tuple[Token, ...], int, str]]:
        firsts: dict[tuple[Token, ...], tuple[int, str]] = {}
        for at, line in enumerate(printout.lines, 1):
            words = (
                line.tokens
                if "MATRIX" in line.words
                else tuple(w for w in line.words if w.isalpha())
            )
            is_of_route = "MATRIX" not in words and {"ROUTE", "ROUTED"} & set(words)
            if words and (have_routes or not is_of_route):
                firsts.setdefault(words, (at, line.text))
        return [(words, *place) for words, place in firsts.items()]

    their_labels = labels(theirs)
    for right, other in zip_longest(labels(ours), their_labels):
        if right is None or (other is None and not theirs.foreign):
            break  # it is only cut short
        if other is None or right[0] != other[0]:
            is_lost = right[0] not in [words for words, _, _ in their_labels]
            unknown = difflib.get_close_matches(right[2].strip(), theirs.foreign[:200], 1)
            if is_lost and unknown:
                return (right[1],), right[2], unknown[0]
            return ((right[1],), right[2], other[2]) if other else None
    return None


def agree(ours: Printout, theirs: Printout) -> bool:
    """Say whether their printout is whole, and means the same as ours."""
    return theirs.whole and [a.tokens for a in ours.lines] == [b.tokens for b in theirs.lines]


def _respelled(ours: Printout, theirs: Printout) -> Iterator[tuple[int, Line | None, Line | None]]:
    for at, (a, b) in enumerate(zip(ours.lines, theirs.lines, strict=False), 1):
        # In spaced text, a new page is spelled in too many ways to be held to one.
        spaced_alike = a.skipped == b.skipped or (a.skipped is None and not theirs.has_control)
        if a.tokens == b.tokens and (a.text != b.text or not spaced_alike):
            yield at, a, b


def _shown(a: Line | None, b: Line | None) -> tuple[str, str]:
    """Describe two lines by their text or, if that is equal, by their spacing."""

    def shown(line: Line | None) -> str:
        if line is None:
            return _NOTHING.shown
        if not (a and b and a.text == b.text):
            return f'"{line.text}"'
        skipped = line.skipped
        if skipped is None:
            return "on a new page"
        return f"after {plural(skipped, 'empty line')}"

    return shown(a), shown(b)


def notes(ours: Printout, theirs: Printout, exact: bool) -> Iterator[Finding]:
    """Yield notes on what differs without meaning anything else."""
    if respelled := [] if exact else list(_respelled(ours, theirs)):
        at, *pair = respelled[0]
        our_line, their_line = map(printable, _shown(*pair))
        yield Finding(
            "spelling",
            f"only spelling or spacing differs in {plural(len(respelled), 'line')}, which fails "
            f"with --exact. The first is line {at}:",
            f"ours    {our_line}\ntheirs  {their_line[:200]}",
        )
    if theirs.foreign and not exact:
        yield Finding(
            "foreign-lines",
            f"skipped {plural(len(theirs.foreign), 'line')} that the program does not print, "
            f'such as "{printable(theirs.foreign[0][:100])}".',
        )
    if theirs.shifted:
        yield Finding("shifted", "its pages stand too far to the right, and were moved back.")


def narrowing(ours: Printout, theirs: Printout) -> Finding | None:
    """Return a note if their long lines were cut or wrapped, as a terminal or a transfer does."""
    longest = max((len(line.text) for line in theirs.lines), default=0)
    width = next((w for w in _LINE_WIDTHS if w >= longest + theirs.has_control), None)
    if width is None:
        return None
    room = width - theirs.has_control
    starts = {line.text[:room].rstrip() for line in ours.lines if len(line.text) > room}
    if not any(line.text in starts for line in theirs.lines):
        return None
    is_wrapped = len(theirs.lines) + len(theirs.foreign) > len(ours.lines)
    return Finding(
        "narrow-printout",
        f"its long lines are {'wrapped' if is_wrapped else 'cut'} at column {width}, so its "
        "matrices and routes cannot be read. Save it again with lines of 133 columns.",
    )


def total_in(printout: Printout) -> float | None:
    """Return a printout's total distance, or None if it shows none."""
    meant = _Reader(printout).arrays["total"].get((), _NOTHING).meant
    return meant[0] if len(meant) == 1 and isinstance(meant[0], float) else None


def links_in(printout: Printout) -> tuple[tuple[Token, ...], ...]:
    """Return the links that a printout's route matrix shows, in the order made."""
    return tuple(value.meant for value in _Reader(printout).arrays["links"].values())


class Echo:
    """What a printout repeats of its deck, by which it can be told from other decks' printouts."""

    def __init__(self, printout: Printout) -> None:
        arrays = _Reader(printout).arrays
        self._is_whole = printout.whole
        arrays["CAP"] = {cell: value for cell, value in arrays["CAP"].items() if cell[0] > 1}
        self._parts = [
            {(cell, value.meant) for cell, value in arrays[name].items()}
            for name in ("heading", "DIST", "SAV", "CAP")
        ]

    def fits(self, other: "Echo") -> bool:
        """Say whether the other has two of this heading, distances and savings, or their start."""
        heading, distances, savings, _ = map(operator.eq, self._parts, other._parts)
        if not other._is_whole:
            return bool(heading) and other._parts[1] <= self._parts[1]
        return bool(heading + distances + savings >= 2)

    def is_near(self, other: "Echo") -> bool:
        """Say whether the other has this heading, and most of these distances."""
        heading, distances, *_ = self.likeness(other)
        return heading == 1 and distances > 0.5

    def likeness(self, other: "Echo") -> list[float]:
        """Return the share of equal cells in the heading, distances, savings and fleet."""
        pairs = zip(self._parts, other._parts, strict=True)
        return [len(ours & theirs) / max(len(ours), len(theirs), 1) for ours, theirs in pairs]
