"""Printer records as pages."""

from collections.abc import Iterable

_SPACING = {"0": "\n", "-": "\n\n", "1": "\f"}


def listing(printed: Iterable[str]) -> str:
    """Return records as they stood on the paper. A form feed starts each later page."""
    spaced = "".join(f"{_SPACING.get(line[:1], '')}{line[1:]}\n" for line in printed)
    return spaced.removeprefix("\f")


def asa(printed: Iterable[str]) -> str:
    """Return records as lines, with their carriage control in column 1."""
    return "".join(f"{line}\n" for line in printed)
