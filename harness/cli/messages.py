"""Warnings on standard error."""

from collections import Counter
from collections.abc import Iterable

from hering.decks.errors import Finding
from hering.harness.system.progress import print_message

MOST_WARNINGS = 20


def warn(name: str, findings: Iterable[Finding]) -> None:
    """Print warnings. Only the first few of one code are shown, so that none is buried."""
    seen = Counter[str]()
    for finding in findings:
        seen[finding.code] += 1
        label = "note" if finding.documented else "warning"
        if seen[finding.code] <= MOST_WARNINGS:
            print_message(f"{name}: {label} [{finding.code}]: {finding.message}")
    for code, count in seen.items():
        if (more := count - MOST_WARNINGS) > 0:
            print_message(f"{name}: warning [{code}]: {more} more; `hering check` lists all.")
