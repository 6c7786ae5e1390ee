"""Finding the row of headings, under any titles."""

from collections.abc import Sequence

from hering.harness.formats.tables import headings
from hering.harness.formats.tables.grid import Grid, Row, is_number, key

_MOST_TITLES = 30


def find(rows: Sequence[Row]) -> tuple[int, int]:
    """How much the likeliest row looks like headings, and its index."""
    found = [
        (_likeness(row, rows[at + 1 : at + 61]), min(len(row.cells), 3), -at)
        for at, row in enumerate(rows[:_MOST_TITLES])
    ]
    likeness, _, at = max(found, default=(0, 0, 0))
    return likeness, -at if likeness else 0


def _likeness(row: Row, below: Sequence[Row]) -> int:
    """A point for a name, two for each other meaning with numbers under it, more for a matrix."""
    meanings = set[str]()
    for at, cell in enumerate(row.cells[:40]):
        if cell and not is_number(cell):
            counted = any(is_number(each.cell(at)) for each in below[:5]) and not any(
                headings.fits(each.cell(at)).keys() & {"demand", "x", "y", "lat"}
                for each in below[:1]
            )
            own = headings.fits(cell)
            meanings |= {
                m
                for m in own
                if counted or (m in ("name", "kind", "from", "to") and len(row.cells) > 1)
            }
    weak = {"name", "kind", "from", "to"}
    return sum(1 if meaning in weak else 2 for meaning in meanings) + 6 * _heads_a_matrix(
        row, below
    )


def _heads_a_matrix(row: Row, below: Sequence[Row]) -> bool:
    titles = {key(cell) for cell in row.cells if cell}
    for column in range(3):
        labels = [key(each.cell(column)) for each in below if each.cell(column)]
        shared = len(titles & {*labels})
        if len({*labels}) == len(labels) and shared > max(0.6 * len(labels), 1):
            return True
    return False


def split(grid: Grid) -> tuple[Row | None, list[Row]]:
    """The headings, if any, and the rows under them. A matrix gets the labels that it lacks."""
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
                labelled = [
                    Row(r.line, [title, *r.cells]) for title, r in zip(titles, block, strict=True)
                ]
                return Row(above.line if above else block[0].line, ["", *titles]), labelled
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
    return head, body


def _is_square(rows: Sequence[Row]) -> bool:
    """With zeros down its diagonal."""
    return all(
        len(row.cells) == len(rows) and not row.cells[at].strip("0.,")
        for at, row in enumerate(rows)
    )


def _is_plain(row: Row) -> bool:
    return (
        sum(
            bool(headings.fits(cell).keys() & {"demand", "x", "y", "lat", "lon"})
            for cell in row.cells
        )
        > 1
    )
