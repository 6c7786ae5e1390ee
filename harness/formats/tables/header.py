"""Finding the row of headings, under any titles."""

from collections.abc import Sequence
from itertools import pairwise

from hering.harness.formats.tables import grid as grids
from hering.harness.formats.tables import headings
from hering.harness.formats.tables.grid import Grid, Row, is_number, key

_MOST_TITLES = 30
_WORDY = {"name", "kind", "from", "to"}
_PLACING = {"demand", "x", "y", "lat", "lon"}


def find(rows: Sequence[Row]) -> tuple[int, int]:
    """Return how much the likeliest row looks like headings, and its index."""
    scores = [
        (_likeness(row, rows[at + 1 : at + 61]), min(len(row.cells), 3), -at)
        for at, row in enumerate(rows[:_MOST_TITLES])
    ]
    likeness, _, at = max(scores, default=(0, 0, 0))
    return likeness, -at if likeness else 0


def require_few_rows(rows: Sequence[Row], may_be_pairs: bool) -> None:
    """Raise TooLargeError if these rows have just passed a limit. Call it after each row."""
    if len(rows) == grids.MOST_ROWS + 1 and not may_be_pairs and not _lists_pairs(rows):
        raise grids.TooLargeError(grids.MOST_ROWS, "rows")
    if len(rows) > grids.MOST_PAIRS:
        raise grids.TooLargeError(grids.MOST_PAIRS, "rows")


def _lists_pairs(rows: Sequence[Row]) -> bool:
    """Say whether these rows begin a list of distances that could be complete."""
    meant = [headings.fits(cell).keys() for cell in rows[find(rows)[1]].cells]
    if any(meanings & {"x", "lat"} for meanings in meant):
        return False
    for end in ("from", "to"):
        counts = [
            len({row.cell(at) for row in rows})
            for at, meanings in enumerate(meant)
            if end in meanings
        ]
        if not counts or grids.is_too_sparse(min(counts), grids.MOST_PAIRS):
            return False
    return True


def _likeness(row: Row, below: Sequence[Row]) -> int:
    """Score a row as headings: 2 for a meaning over numbers, 1 for another, 6 for a matrix."""
    has_numbers, meanings = any(map(is_number, row.cells)), set[str]()
    for at, cell in enumerate(row.cells[:40]):
        fitting = headings.fits(cell).keys()
        # Under a title stand the headings themselves.
        is_title = any(headings.fits(each.cell(at)).keys() & _PLACING for each in below[:1])
        over_numbers = any(is_number(each.cell(at)) for each in below[:5])
        if (over_numbers and not is_title) if below else row.line == 1:
            meanings |= fitting - _WORDY
        if len(row.cells) > 1 and not has_numbers:
            meanings |= fitting & _WORDY
    score = len(meanings) + len(meanings - _WORDY)
    if _heads_a_matrix(row, below):
        return score + 6
    return score


def _heads_a_matrix(row: Row, below: Sequence[Row]) -> bool:
    """Say whether a row's cells name the rows below it."""
    titles = {key(cell): at for at, cell in enumerate(row.cells) if cell}
    for column in {0, 1, 2, len(row.cells) - 1, len(row.cells)}:
        # A symmetric matrix's own first row repeats its first column, but has no corner.
        if is_number(row.cell(column)) and all(len(each.cells) <= len(row.cells) for each in below):
            continue
        labels = [key(each.cell(column)) for each in below if each.cell(column)]
        shared = [titles[label] for label in labels if label in titles]
        if len({*labels}) == len(labels) and len(shared) > max(0.6 * len(labels), 1):
            # In a list of pairs too, a row names places that stand below it.
            last = [each.cell(max(shared)) for each in below]
            return any(map(is_number, last)) or _is_lower_half(sorted(shared), below)
    return False


def _is_lower_half(columns: Sequence[int], rows: Sequence[Row]) -> bool:
    """Say whether these columns hold ever fewer numbers, down to none: a table's lower half."""
    counts = [sum(is_number(row.cell(column)) for row in rows) for column in columns]
    return counts[-1] == 0 and all(more > fewer for more, fewer in pairwise(counts))


def split(grid: Grid) -> tuple[Row | None, list[Row]]:
    """Return the headings, if any, and the rows under them.

    A matrix gets the labels that it lacks.
    """
    likeness, at = find(grid.rows)
    rows = grid.rows
    numeric = next((i for i, row in enumerate(rows) if all(map(is_number, row.cells))), len(rows))
    block = rows[numeric:]
    if len(block) > 1 and all(all(map(is_number, row.cells)) for row in block):
        above = rows[numeric - 1] if numeric else None
        if not numeric and len(block) == len(block[0].cells) + 1 and _is_square(block[1:]):
            above, block = block[0], block[1:]  # its headings are numbers too
        if _is_square(block):
            has_titles = above is not None and len(above.cells) == len(block)
            if not (above and _is_plain(above)):
                titles = (
                    above.cells if above and has_titles else [str(i) for i in range(len(block))]
                )
                line = above.line if above else block[0].line
                return Row(line, ["", *titles]), _labelled(titles, block)
    if not likeness:
        return None, rows
    head, body = rows[at], rows[at + 1 :]
    # Without a corner cell, each heading stands one column to the left of its distances.
    labels = {key(row.cell(0)) for row in body}
    if (
        head.cells[0]
        and key(head.cells[0]) in labels
        and max(len(r.cells) for r in body) > len(head.cells)
    ):
        head = Row(head.line, ["", *head.cells])
    # Nor need its rows be named as its columns are, if it is square.
    start = len(head.cells) - len(body)
    if start >= 0 and len(body) > 2 and not _heads_a_matrix(head, body):
        titles, block = head.cells[start:], [Row(row.line, row.cells[start:]) for row in body]
        if all(titles) and not _is_plain(Row(0, titles)) and _is_square(block):
            head, body = Row(head.line, ["", *head.cells]), _labelled(titles, body)
    # A column without a heading may stand last.
    if (
        body
        and all(len(row.cells) == len(head.cells) + 1 for row in body)
        and _heads_a_matrix(head, body)
    ):
        head = Row(head.line, [*head.cells, ""])
    return head, body


def _labelled(titles: Sequence[str], rows: Sequence[Row]) -> list[Row]:
    return [row._replace(cells=[t, *row.cells]) for t, row in zip(titles, rows, strict=True)]


def _is_square(rows: Sequence[Row]) -> bool:
    """Say whether rows form a square with zeros down its diagonal."""
    return all(
        len(row.cells) == len(rows) and not row.cells[at].strip("0.,")
        for at, row in enumerate(rows)
    )


def _is_plain(row: Row) -> bool:
    return sum(bool(headings.fits(cell).keys() & _PLACING) for cell in row.cells) > 1
