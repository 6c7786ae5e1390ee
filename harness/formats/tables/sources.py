"""Opening the tables of one problem, from files and sheets, and speaking for them all at once."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from hering.decks import arguments
from hering.decks.errors import Finding, InputError, OptionsNeededError, printable
from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import (
    delimited,
    fleets,
    header,
    headings,
    json_rows,
    places,
    workbook,
)
from hering.harness.formats.tables.columns import Choices
from hering.harness.formats.tables.grid import Grid, Pending, Row, is_number
from hering.harness.formats.tables.table import Table
from hering.harness.system import files

_FLEET = re.compile(r"\b(vehicles?|trucks?|fleet|vans?|lorry|lorries)\b")

# Whether a sheet, with this title, holds what is looked for.
Suits = Callable[[str, Table], bool]


def _lists_depots(title: str, table: Table) -> bool:
    return headings.says_depot(title) and not table.columns.places


def _lists_vehicles(title: str, table: Table) -> bool:
    is_titled = bool(_FLEET.search(headings.words(title)))
    others = headings.says_depot(title) or table.columns.fitting("demand")
    return fleets.suits(table) and (is_titled or not others)


LISTS: dict[str, Suits] = {
    "demands": lambda _, table: bool(table.columns.fitting("demand")),
    "depots": _lists_depots,
    "vehicles": _lists_vehicles,
}


class Sources:
    """The tables of one problem. Warnings that name no file mean the table of places."""

    def __init__(self, chosen: Choices, decimal: str | None) -> None:
        self.chosen, self._decimal = chosen, decimal
        self.warnings: list[Finding] = []
        self._tables: list[Table] = []
        self._main: Table | None = None
        self._spare: dict[str, Grid] = {}  # the unused sheets beside the table of places
        self._taken: list[str] = []  # and the titles of those in use

    def places(self, file: files.File, sheet: str | int | None) -> Table:
        """Open the table of places, in a text file or on a workbook's sheet."""
        if workbook.matches(file.data):
            sheets = self._sheets(file)
            self._spare = _filled(sheets)
            title = self._main_sheet(file) if sheet is None else _called(file, sheets, sheet)
            self._spare.pop(title, None)
            self._taken = [title] if sheet is None else []
            grid = sheets[title][0]
        elif sheet is not None:
            raise InputError(f"{file.name}: --sheet is for a workbook, and this is none.")
        else:
            grid = self._text(file)
        self._main = self._open(grid)
        return self._main

    def listing(self, file: files.File, what: str) -> Table:
        """Open a list of demands, depots or vehicles that has a file of its own."""
        if workbook.matches(file.data):
            filled = _filled(self._sheets(file))
            suited = self._suited(filled, LISTS[what]) or list(filled)
            grid = filled[title := _only(file, suited, f"Keep the {what} in a file of their own")]
            if len(filled) > 1:
                message = f"took the {what} from the sheet {quoted(title)} of {file.name}."
                self.warnings.append(Finding("sheet", message))
        else:
            grid = self._text(file)
        return self._open(_with_headings(grid) if what == "demands" else grid)

    def beside(self, file: files.File, what: str, only_located: bool = False) -> Table | None:
        """Open the sheet of depots or vehicles beside the places, if the workbook has one."""
        suited = self._suited(
            self._spare,
            lambda title, table: (
                LISTS[what](title, table) and bool(table.axes() or not only_located)
            ),
        )
        if not suited:
            return None
        title = _only(file, suited, f"Keep the {what} on one sheet")
        if self._taken:
            self._taken.append(title)
        return self._open(self._spare.pop(title))

    def _sheets(self, file: files.File) -> dict[str, tuple[Grid, bool]]:
        return workbook.sheets(file, self._may_be_pairs())

    def _may_be_pairs(self) -> bool:
        return any(meaning in ("from", "to") for meaning, _ in self.chosen)

    def _text(self, file: files.File) -> Grid:
        text = files.text(file)
        files.require_content(file, text)
        self.warnings += files.code_page_warnings(file)
        read = json_rows.read if json_rows.matches(text) else delimited.read
        return read(file.name, text, self._may_be_pairs())

    def _main_sheet(self, file: files.File) -> str:
        suited = self._suited(self._spare, lambda _, table: places.has_distances(table))
        depots = self._suited(self._spare, _lists_depots) if len(suited) > 1 else []
        suited = [title for title in suited if title not in depots] or suited
        cure = "Say which with --sheet NAME. A sheet of depots needs Depots in its name"
        return _only(file, suited or list(self._spare), cure)

    def _suited(self, sheets: dict[str, Grid], suits: Suits) -> list[str]:
        parts = {title: header.split(grid) for title, grid in sheets.items()}
        return [
            title
            for title, (head, body) in parts.items()
            if head and suits(title, Table(sheets[title], head, body, self.chosen, self._decimal))
        ]

    def _open(self, grid: Grid) -> Table:
        """Find a grid's headings, and keep the table for the warnings."""
        grid.require_whole()
        head, body = header.split(grid)
        if head is None:
            head, body = _unknown_headings(grid)
        self._tables.append(table := Table(grid, head, body, self.chosen, self._decimal))
        for at, cell in enumerate(table.head.cells):
            if isinstance(cell, Pending):
                table.text(table.head, at)
        return table

    @contextmanager
    def one_refusal(self, name: str) -> Iterator[None]:
        """Wrap the reading, so that all the columns that stand in the way are refused together."""
        causes = []
        try:
            yield
        except InputError as error:
            if not any(table.columns.obstacles() for table in self._tables):
                raise
            # After a column that only stood in, an error may be the stand-in's doing.
            if not any(table.columns.undecided for table in self._tables):
                causes.append(str(error))
        if obstacles := [each for table in self._tables for each in table.columns.obstacles()]:
            causes += [f"{each.place}: {each.cause}" for each in obstacles]
            options = " ".join(option for each in obstacles for option in each.options)
            raise OptionsNeededError("\n".join(causes), options)
        for meaning, heading in self.unmatched():
            raise InputError(
                f"{name}: no column is headed {quoted(heading)}, for --column {meaning}. The "
                f"columns are {', '.join(each.columns.listed() for each in self._tables)}."
            )

    def unmatched(self) -> Choices:
        """Return the user's choices that name no column of any table so far."""
        matched = set().union(*(table.columns.found for table in self._tables))
        return [choice for choice in self.chosen if choice not in matched]

    def findings(self) -> list[Finding]:
        """Return the warnings of all the tables."""
        warnings = list(self.warnings)
        if self._taken and self._spare:
            taken, spare = (
                " and ".join(map(quoted, notes)) for notes in (self._taken, self._spare)
            )
            message = f"took the sheet {taken}, and not {spare}. --sheet says otherwise."
            warnings.append(Finding("sheet", message))
        for table in self._tables:
            where = "" if table is self._main else f"in {table.grid.name}, "
            notes = (*table.columns.findings(), *table.warnings)
            warnings += [Finding(note.code, where + note.message) for note in notes]
        return warnings


def _filled(sheets: dict[str, tuple[Grid, bool]]) -> dict[str, Grid]:
    return {title: grid for title, (grid, visible) in sheets.items() if visible and grid.rows}


def _only(file: files.File, titles: list[str], cure: str) -> str:
    if not titles:
        raise InputError(f"{file.name}: the workbook is empty.")
    if len(titles) > 1:
        raise InputError(
            f"{file.name}: the table could be on {' or '.join(map(quoted, titles))}. {cure}."
        )
    return titles[0]


def _called(file: files.File, sheets: dict[str, tuple[Grid, bool]], sheet: str | int) -> str:
    """Return the title of the sheet that has this name or number."""
    if not isinstance(sheet, str | int):
        arguments.refuse("sheet", sheet, "give its name or number")
    known = {str(at): title for at, title in enumerate(sheets, 1)}
    known |= {title.casefold(): title for title in sheets}
    if (title := known.get(str(sheet).casefold())) is None:
        titles = ", ".join(map(quoted, sheets))
        raise InputError(f"{file.name}: no sheet is called {quoted(sheet)}. It has {titles}.")
    return title


def _heads_names(row: Row) -> bool:
    title = row.cells[0]
    return not row.cells[1:] and ("name" in headings.fits(title) or headings.says_only_depot(title))


def _unknown_headings(grid: Grid) -> tuple[Row, list[Row]]:
    """Take a row of unknown words for the headings, if it stands over numbers."""
    rows = grid.rows
    first = next((at for at, row in enumerate(rows) if any(map(is_number, row.cells))), 0)
    if not first and len(rows) > 1 and _heads_names(rows[0]):
        first = 1  # a list of names alone
    if not first:
        begins = f": it begins with {quoted(', '.join(rows[0].cells))}" if rows else ""
        raise InputError(
            f"{grid.name}: this table has no row of headings{printable(begins)}. Add one, such "
            "as name,x,y,demand."
        )
    return rows[first - 1], rows[first:]


def _with_headings(grid: Grid) -> Grid:
    """Add headings to a bare list of demands, which may have names beside them."""
    rows = grid.rows
    if len(rows) == 1 and not grid.too_large:
        rows = [rows[0]._replace(cells=[cell]) for cell in rows[0].cells]
    width = max((len(row.cells) for row in rows), default=0)
    last = rows[0].cells[-1] if rows else ""
    if width not in (1, 2) or not (is_number(last) or headings.says_only_depot(last)):
        return grid
    return grid._replace(rows=[Row(0, ["name", "demand"][-width:]), *rows])
