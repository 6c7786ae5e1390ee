"""Cells from an .xlsx workbook, through openpyxl."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from hering.decks.errors import HeringError, InputError, printable
from hering.harness.cards import files
from hering.harness.formats.tables.grid import Exact, Grid, Row, tidy

MOST_BYTES = 64 * files.MIB  # unpacked
MOST_ROWS = 1_000_000
MOST_CELLS = 20_000_000  # empty ones too, which cost nothing in the file


def matches(data: bytes) -> bool:
    """Any zip archive, and Excel's older form, so that each gets a fitting message."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets(file: files.File) -> dict[str, tuple[Grid, bool]]:
    """By title: the cells, and whether the sheet is visible."""
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            # zipfile reads no more of a member than its stated size.
            if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
                raise InputError(
                    f"{file.name}: unpacked, it is larger than the size limit of "
                    f"{MOST_BYTES // files.MIB} MiB."
                )
        with warnings.catch_warnings(action="ignore"):
            return _sheets(file)
    except (HeringError, MemoryError):
        raise
    except Exception:  # openpyxl names no errors: it passes on those of zip, XML and its own checks
        raise InputError(
            f"{file.name}: not an .xlsx workbook, or a damaged or locked one. Save it as .xlsx or "
            "CSV; if it is an archive, unpack it."
        ) from None


def _sheets(file: files.File) -> dict[str, tuple[Grid, bool]]:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(file.data), read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    found, left = {}, [MOST_CELLS]
    for sheet in values.worksheets:
        name = (
            f"{file.name}, sheet {printable(sheet.title)}" if values.worksheets[1:] else file.name
        )
        rows = list(_rows(name, formulas[sheet.title], left))
        if any(cell.startswith("=") for row in rows for cell in row.cells):
            # A formula that was never worked out stays as it is, and is refused as no number.
            worked_out = {row.line: row for row in _rows(name, sheet, [MOST_CELLS])}
            for row in rows:
                own = worked_out.get(row.line, Row(0, []))
                row.cells[:] = [own.cell(at) or cell for at, cell in enumerate(row.cells)]
        found[sheet.title] = Grid(name, rows, "row"), sheet.sheet_state == "visible"
    return found


def _rows(name: str, sheet: Any, left: list[int]) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers state them wrongly
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        left[0] -= len(values)
        if line > MOST_ROWS or left[0] < 0:
            raise InputError(
                f"{name}: beyond the size limit of {MOST_ROWS:,} rows and {MOST_CELLS:,} cells."
            )
        if values.count(None) < len(values) and (row := tidy(line, list(map(_cell, values)))).cells:
            yield row


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(repr(value).removesuffix(".0"))
    if hasattr(value, "ref"):
        return "=an array formula"
    return "" if value is None else str(value)
