"""Two route matrices and two truck tables, with each cell that differs marked."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from hering.decks.errors import plural
from hering.harness.compare.comparison import Rows, SideBySide, Stage

MARK = "*"
_HALF = 47  # columns for each side, so that both fit 100 with an indent
_ENGINES = {
    "legacy": "Fortran (compiled)",
    "emulator": "Fortran (emulated)",
    "port": "Python port",
    "literal": "Python port (literal)",
}
_TRUCK_ROWS = ("capacity", "assumed", "allocated")


class Cell(NamedTuple):
    """One value of a table, as it is shown."""

    text: str
    differs: bool


class Grid(NamedTuple):
    """One table of both sides."""

    title: str
    corner: str
    heads: list[str]
    labels: list[str]
    sides: tuple[list[list[Cell]], list[list[Cell]]]

    @property
    def differing(self) -> int:
        """How many of its cells differ."""
        return sum(cell.differs for row in self.sides[0] for cell in row)


def names(tables: SideBySide) -> tuple[str, str]:
    """Return the titles of the two sides."""
    return _ENGINES[tables.fortran], _ENGINES.get(tables.other, tables.other)


def _spelled(value: float | str | None, other: float | str | None) -> str:
    """Spell a value with six digits, or with as many more as tell it from the other."""
    if not isinstance(value, float):
        return "-" if value is None else str(value)[:12]
    digits = 6
    if isinstance(other, float) and other != value:
        digits = next((n for n in range(6, 17) if f"{value:.{n}g}" != f"{other:.{n}g}"), 17)
    return f"{value:z.{digits}g}"


def _cells(ours: Rows, theirs: Rows) -> tuple[list[list[Cell]], list[list[Cell]]]:
    rows = [list(zip_longest(a, b)) for a, b in zip_longest(ours, theirs, fillvalue=())]
    left = [[Cell(_spelled(a, b), a != b) for a, b in row] for row in rows]
    right = [[Cell(_spelled(b, a), a != b) for a, b in row] for row in rows]
    return left, right


def grids(stage: Stage) -> list[Grid]:
    """Return a stage's route matrix and truck table. Both sides must have reached it."""
    assert stage.fortran and stage.other
    matrix = _cells(stage.fortran.matrix, stage.other.matrix)
    trucks = _cells(stage.fortran.trucks, stage.other.trucks)
    links = max(map(len, matrix[0]), default=2) - 2
    return [
        Grid(
            "Route matrix",
            "point",
            ["load", "legs", *_numbers(links)],
            _numbers(len(matrix[0])),
            matrix,
        ),
        Grid("Truck table", "size", _numbers(max(map(len, trucks[0]))), list(_TRUCK_ROWS), trucks),
    ]


def _numbers(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def shared_stages(tables: SideBySide) -> list[Stage]:
    """Return the stages that both sides have reached."""
    return [stage for stage in tables.stages if stage.fortran and stage.other]


def first_difference(tables: SideBySide) -> Stage | None:
    """Return the first stage whose tables differ."""
    return next((each for each in shared_stages(tables) if each.fortran != each.other), None)


def remarks(tables: SideBySide) -> Iterator[str]:
    """Yield sentences on how far the two sides go together."""
    first, last = first_difference(tables), tables.stages[-1]
    if first and len(tables.stages) > 1:
        yield f"The tables first differ {first.title.lower()}."
    if not first and shared_stages(tables):
        yield "No cell of these tables differs."
    if not last.other:
        yield f"The {names(tables)[1]} does not reach the end."


def lines(tables: SideBySide) -> Iterator[str]:
    """Yield the last tables that both sides have or, if those are equal, the first that are not."""
    for stage in shared_stages(tables)[-1:]:
        if stage.fortran == stage.other:
            stage = first_difference(tables) or stage
        shown = grids(stage)
        yield ""
        yield _joined(*(name[-_HALF:] for name in names(tables)))
        for grid in shown:
            yield ""
            yield f"{grid.title}, {stage.title.lower()}"
            yield from _grid_lines(grid)
        yield ""
        if differing := sum(grid.differing for grid in shown):
            yield f"{MARK} marks each of the {plural(differing, 'cell')} in which they differ."
    yield from remarks(tables)


def _joined(left: str, right: str) -> str:
    return f"{left:{_HALF}} | {right}".rstrip()


def _grid_lines(grid: Grid) -> Iterator[str]:
    """Yield a table of both sides. One that is too wide goes on below, as the printer's did."""
    rows = [row for side in grid.sides for row in side]
    widths = [
        max(len(head), *(len(row[at].text) for row in rows if at < len(row)))
        for at, head in enumerate(grid.heads)
    ]
    margin = max(map(len, [grid.corner, *grid.labels]))
    for number, band in enumerate(_bands(widths, _HALF - margin - 1)):
        if number:
            yield ""

        def line(label: str, cells: Sequence[Cell], band: range = band) -> str:
            texts = (
                f"{cells[at].text:>{widths[at]}}{MARK if cells[at].differs else ' '} "
                for at in band
                if at < len(cells)
            )
            return f"{label:>{margin}}  {''.join(texts)}".rstrip()

        head = line(grid.corner, [Cell(text, False) for text in grid.heads])
        yield _joined(head, head)
        for label, left, right in zip(grid.labels, *grid.sides, strict=True):
            if len(left) > band.start:
                yield _joined(line(label, left), line(label, right))


def _bands(widths: list[int], room: int) -> Iterator[range]:
    """Split columns into as few groups as fit the room."""
    start, used = 0, 0
    for at, width in enumerate(widths):
        if used + width + 2 > room and at > start:
            yield range(start, at)
            start, used = at, 0
        used += width + 2
    yield range(start, len(widths))
