"""Cells from an .xlsx workbook, in one pass over each sheet's XML.

No library gives all that is needed. openpyxl shows a formula or its value but not both, and pads
each row out to its last cell. calamine drops errors, formulas and hidden rows.
"""

import lzma
import string
import zipfile
import zlib
from contextlib import suppress
from functools import lru_cache
from xml.parsers import expat

from hering.decks.errors import InputError, printable
from hering.harness.formats.tables import grid, header
from hering.harness.formats.tables.archive import TRUE, Archive, local, unescaped
from hering.harness.formats.tables.grid import Exact, Grid, Pending, Row
from hering.harness.system import files

_WIDEST_GAP = 8  # empty columns that are kept between two filled ones
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError),
    *(expat.ExpatError, LookupError, ValueError, OverflowError),
)


def matches(data: bytes) -> bool:
    """Say whether this is a zip archive or Excel's older form. Each gets a fitting message."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets(file: files.File, may_be_pairs: bool) -> dict[str, tuple[Grid, bool]]:
    """Return, by title, each sheet's cells and whether it is visible."""
    try:
        archive, by_title, cells = Archive(file), {}, 0
        for title, part, visible in archive.sheets:
            if len(archive.sheets) > 1:
                name = f"{file.name}, sheet {printable(title)}"
            else:
                name = file.name
            sheet = _Sheet(archive, may_be_pairs).read(name, part, cells)
            cells += sum(len(row.cells) for row in sheet.rows)
            by_title[title] = sheet, visible
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(
            f"{file.name}: not an .xlsx workbook, or a damaged or locked one. Save it as .xlsx or "
            "CSV; if it is an archive, unpack it."
        ) from None
    return by_title


@lru_cache(grid.MOST_COLUMNS)
def _column(letters: str) -> int:
    """Return the index of a column's letters: A is 0, and AA is 26."""
    if not 0 < len(letters) < 4:
        raise ValueError(letters)
    places = enumerate(reversed(letters.upper()))
    return sum((string.ascii_uppercase.index(letter) + 1) * 26**at for at, letter in places) - 1


class _Sheet:
    """Reads one sheet. Until its end, a row holds only filled cells; `_columns` says where."""

    def __init__(self, archive: Archive, may_be_pairs: bool) -> None:
        self._archive, self._may_be_pairs = archive, may_be_pairs
        self._rows: list[Row] = []
        self._columns: list[list[int]] = []
        self._row, self._filled, self._at = Row(0, []), list[int](), -1
        self._cell: dict[str, str] = {}  # its attributes
        self._texts: dict[str, str] = {}  # by tag: v a value, f a formula, t a text
        self._open, self._is_phonetic = "", False

    def read(self, name: str, part: str, cells_before: int) -> Grid:
        """Read the sheet into a grid. `cells_before` counts toward the size limit."""
        too_large = None
        try:
            self._archive.scan(part, self._start, self._end, self._text)
        except grid.TooLargeError as error:
            too_large = error
        # One stray cell in the last column must not make every row 16,384 cells long.
        moved, last = {-1: -1}, -1
        for column in sorted(set().union(*self._columns)):
            moved[column], last = moved[last] + min(column - last, _WIDEST_GAP + 1), column
        widths = [moved[max(filled)] + 1 for filled in self._columns]
        try:
            grid.require_size(last + 1, cells_before + sum(widths))
        except grid.TooLargeError as error:
            too_large = too_large or error
        # The first rows still tell which sheet this is.
        rows = self._rows[:5] if too_large else self._rows
        for row, filled, width in zip(rows, self._columns, widths, strict=False):
            cells = [""] * width
            for column, cell in zip(filled, row.cells, strict=True):
                cells[moved[column]] = cell
            row.cells[:] = cells
        return Grid(name, rows, "row", too_large=too_large)

    def _start(self, tag: str, given: dict[str, str]) -> None:
        """Handle an opening tag."""
        if ":" in tag:
            tag = local(tag)
        if tag == "c":
            self._cell, self._texts = given, {}
            address = given.get("r")
            self._at = _column(address.rstrip(string.digits)) if address else self._at + 1
        elif tag in ("v", "f", "t") and not self._is_phonetic:
            self._open = tag
            self._texts.setdefault(tag, "")
        elif tag == "row":
            line = int(float(given.get("r", self._row.line + 1)))
            self._row, self._filled, self._at = Row(line, [], given.get("hidden") in TRUE), [], -1
        elif tag == "rPh":
            self._is_phonetic = True

    def _text(self, text: str) -> None:
        if self._open:
            self._texts[self._open] = self._texts.get(self._open, "") + text

    def _end(self, tag: str) -> None:
        """Handle a closing tag."""
        tag, self._open = local(tag) if ":" in tag else tag, ""
        if tag == "c":
            if self._texts and (value := self._value()):
                self._row.cells.append(value)
                self._filled.append(self._at)
        elif tag == "row" and self._filled:
            self._rows.append(self._row)
            self._columns.append(self._filled)
            self._row, self._filled = Row(self._row.line, []), []
            header.require_few_rows(self._rows, self._may_be_pairs)
        elif tag == "rPh":
            self._is_phonetic = False

    def _value(self) -> str:
        """Return the text of the cell that has just ended."""
        kind, value = self._cell.get("t", "n"), self._texts.get("v")
        if "f" in self._texts and (pending := self._pending(kind, value)):
            return pending
        if kind == "inlineStr":
            value = unescaped(self._texts.get("t", ""))
        elif not value:
            return ""
        elif kind == "n":
            return self._number(value)
        elif kind == "s":
            value = self._archive.strings[int(value)]
        else:
            value = str(value in TRUE) if kind == "b" else unescaped(value)
        return " ".join(value.split())

    def _pending(self, kind: str, value: str | None) -> Pending | None:
        """Return a marker if the formula has no value, or only XlsxWriter's stand-in of 0."""
        if kind == "n" and value == "0" and self._archive.awaits_calculation:
            pending = Pending(value)
        elif not value and kind != "inlineStr" and (kind != "str" or value is None):
            pending = Pending("=" + " ".join(self._texts["f"].split()))
        else:
            return None
        pending.address = self._cell.get("r", "")
        return pending

    def _number(self, text: str) -> str:
        """Return a numeric cell's text: a date if its style says so, and otherwise the number."""
        value = int(text) if text.isdigit() else float(text)
        if (style := self._cell.get("s")) and style in self._archive.date_styles:
            from openpyxl.utils import datetime

            if self._archive.counts_from_1904:
                epoch = datetime.MAC_EPOCH
            else:
                epoch = datetime.WINDOWS_EPOCH
            with suppress(OverflowError, ValueError):
                return str(datetime.from_excel(value, epoch))
            return "#VALUE!"
        return Exact(repr(value).removesuffix(".0"))
