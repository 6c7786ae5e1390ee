"""Printer records as pages."""

from collections.abc import Iterable

_SPACING = {"0": "\n", "-": "\n\n", "1": "\f"}


def listing(printed: Iterable[str]) -> str:
    """The paper: column 1 of each record moves it, and a form feed starts each later page."""
    spaced = "".join(f"{_SPACING.get(line[:1], '')}{line[1:]}\n" for line in printed)
    return spaced.removeprefix("\f")


def asa(printed: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in printed)
