"""Text in aligned columns."""

from collections.abc import Sequence

from hering.decks.errors import format_number


def table(rows: Sequence[Sequence[object]], left: Sequence[int] = ()) -> list[str]:
    """Return rows as lines of aligned columns. Those in `left` are flush left."""
    cells = [
        [format_number(cell) if isinstance(cell, float) else str(cell) for cell in row]
        for row in rows
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if at in left else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    ]
