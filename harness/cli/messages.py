"""Warnings on standard error."""

from collections import Counter
from collections.abc import Iterable

from hering.decks.errors import Finding
from hering.harness.system.progress import print_message

MOST_WARNINGS = 20


def warn(name: str, findings: Iterable[Finding]) -> None:
    """A deck with one slip on every card must not bury the other warnings."""
    seen = Counter[str]()
    for found in findings:
        seen[found.code] += 1
        if seen[found.code] <= MOST_WARNINGS:
            print_message(f"{name}: warning [{found.code}]: {found.message}")
    for code, count in seen.items():
        if (more := count - MOST_WARNINGS) > 0:
            print_message(f"{name}: warning [{code}]: {more} more; `hering check` lists all.")
