"""Cells from text, split at commas, semicolons, tabs, bars or runs of blanks."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NoReturn

from hering.decks.errors import InputError
from hering.harness.formats.tables import header
from hering.harness.formats.tables.grid import (
    MOST_COLUMNS,
    Grid,
    Row,
    TooLargeError,
    require_size,
    tidy,
)

# Of equally good ones the first wins, for a comma may be a decimal mark.
_SEPARATORS = ("\t", ";", "|", ",")
_BLANKS = (r" {2,}", r" +")
_END = "\x1f"


def _sample(text: str, separator: str) -> list[Row]:
    """Return the first lines, each on its own, so that one stray quote spoils only its line."""
    rows = []
    for at, line in enumerate(text[:2_000_000].split("\n", 60)[:60], 1):
        with suppress(csv.Error):
            rows.append(tidy(at, _cells(line, separator)[:MOST_COLUMNS]))
    return [row for row in rows if row.cells]


def _cells(line: str, separator: str) -> list[str]:
    if separator in _BLANKS:
        return re.split(separator, line.strip())
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _separator(text: str) -> tuple[str, list[Row]]:
    """Return the separator that makes the best table, and the first rows as it splits them."""

    def merit(separator: str) -> tuple[bool, int, int]:
        rows = samples[separator]
        split = sum(len(row.cells) > 1 for row in rows)
        likeness = header.find(rows)[0]
        if separator in _BLANKS:
            # Blanks separate only if they give a header and every row as many cells.
            widths = {len(row.cells) for row in rows[header.find(rows)[1] :]}
            if likeness > 2 and len(widths) == 1:
                return (False, likeness, split)
            return (False, -1, 0)
        return split > len(rows) / 2, likeness, split

    samples = {separator: _sample(text, separator) for separator in (*_SEPARATORS, *_BLANKS)}
    best = max(samples, key=merit)
    return best, samples[best]


def is_headed(text: str) -> bool:
    """Say whether some row reads as the headings of a table of places."""
    rows = _separator(text)[1]
    likeness, at = header.find(rows)
    return likeness > 2 and not rows[at].cells[0][:1].isdigit()


def is_even(text: str) -> bool:
    """Say whether its rows are of one length, as no deck's or free-format file's are."""
    widths = Counter(len(row.cells) for row in _separator(text)[1])
    width, rows = widths.most_common(1)[0] if widths else (0, 0)
    return width > 1 and rows > 1 and rows >= 0.75 * widths.total()


def read(name: str, text: str, may_be_pairs: bool) -> Grid:
    """Split a text into a grid. `may_be_pairs` allows as many rows as a list of pairs has."""
    separator, sample = _separator(text)
    grid = Grid(name, [], commas_split=separator == ",")
    lines = text.split("\n")
    rows: Iterator[Row]
    if separator in _BLANKS:
        # Counted without making the cells, of which there may be millions.
        widths = [re.subn(separator, "", line.strip(), count=MOST_COLUMNS)[1] + 1 for line in lines]
        rows = (tidy(at, _cells(line, separator)) for at, line in enumerate(lines, 1))
        size = max(widths), sum(widths)
    else:
        filled = sum(line.rstrip(separator).count(separator) + 1 for line in lines)
        rows = _quoted_rows(name, text, separator, sample)
        size = max(line.count(separator) for line in lines) + 1, filled
    try:
        require_size(*size)
        for row in rows:
            if row.cells:
                grid.rows.append(row)
                header.require_few_rows(grid.rows, may_be_pairs)
    except TooLargeError as error:
        return grid._replace(too_large=error)
    return grid


def _quoted_rows(name: str, text: str, separator: str, sample: list[Row]) -> Iterator[Row]:
    """Yield the rows of a text whose cells may be quoted."""
    # A title's quotes are no concern of the table's.
    likeness, at = header.find(sample)
    titles = sample[:at] if likeness else []
    yield from titles
    skipped = titles[-1].line if titles else 0
    width = len(sample[at].cells) if sample else 0
    lines = io.StringIO(text.split("\n", skipped)[-1] + "\n" + _END)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = skipped + 1
    try:
        for cells in reader:
            if cells == [_END]:
                break
            for at, cell in enumerate(cells) if "\n" in (joined := "".join(cells)) else ():
                # A quote that another row's quote closes would swallow the rows between.
                first, broken, _ = cell.partition("\n")
                if broken and (_END in cell or first.count(separator) >= max(width - at - 1, 2)):
                    _refuse_quote(name, line)
            if joined:
                yield tidy(line, cells)
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        if skipped + reader.line_num > line:
            _refuse_quote(name, line)
        raise InputError(f"{name}: line {line}: {error}.") from None


def _refuse_quote(name: str, line: int) -> NoReturn:
    raise InputError(
        f"{name}: the quote opened on line {line} is never closed. Close or remove it."
    )
