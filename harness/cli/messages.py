"""Warnings on standard error."""

import sys
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

from hering.decks.errors import Finding

MOST_WARNINGS = 20


def say(line: str) -> None:
    # A full or closed standard error must not cost the result.
    with suppress(OSError):
        print(line, file=sys.stderr)


def warn(name: str, findings: Iterable[Finding]) -> None:
    """A deck with one slip on every card must not bury the other warnings."""
    seen = Counter[str]()
    for found in findings:
        seen[found.code] += 1
        if seen[found.code] <= MOST_WARNINGS:
            say(f"{name}: warning [{found.code}]: {found.message}")
    for code, count in seen.items():
        if (more := count - MOST_WARNINGS) > 0:
            say(f"{name}: warning [{code}]: {more} more; `hering check` lists all.")
