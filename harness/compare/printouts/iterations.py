"""What a port says that each iteration weighed, held to our own trace."""

from collections.abc import Iterator
from typing import Any

from hering.harness.compare.comparison import Difference
from hering.harness.compare.printouts.json_results import Path, shown
from hering.harness.running.engines import as_decimal

KEY = "iterations"
# The keys of an iteration, in the order in which the program works them out.
_ORDER = (
    *("iteration", "link", "alternatives", "links", "branches", "sum", "chosen"),
    *("points", "saving", "terminal", "trucks", "loads", "terminal_legs"),
)
_SINGULAR = {"alternatives": "alternative", "branches": "branch", "links": "link", "trucks": "size"}


def differences(side: str, ours: list[dict[str, Any]], theirs: list[Any]) -> list[Difference]:
    """Return the first figure that differs. A key may be left out, but not be unknown."""
    for number, (right, given) in enumerate(zip(ours, theirs, strict=False), 1):
        for path, a, b in _in_iteration(right, given):
            cell = (number, *(step for step in path if isinstance(step, int)))
            return [
                Difference(side, "JSON", KEY, cell, shown(a), shown(b), 1, number, _words(path))
            ]
    if len(ours) != len(theirs):
        counts = str(len(ours)), str(len(theirs))
        return [Difference(side, "JSON", KEY, (), *counts, meaning="their number")]
    return []


def _words(path: Path) -> str:
    """Spell a place in an iteration, as "alternative 2, branch 1, sum"."""
    words: list[str] = []
    for step in path:
        if isinstance(step, int):
            words[-1] = f"{_SINGULAR.get(words[-1], words[-1])} {step}"
        else:
            words.append(step)
    return ", ".join(words)


def _in_iteration(ours: dict[str, Any], theirs: Any) -> Iterator[tuple[Path, Any, Any]]:
    """Yield the differences of one iteration. All alternatives are ranked before any is tried."""
    if isinstance(theirs, dict) and not theirs.keys() - {"iteration"}:
        yield ("its keys",), list(ours), list(theirs)
    weighed = theirs.get("alternatives") if isinstance(theirs, dict) else None
    if isinstance(weighed, list):
        for at, (a, b) in enumerate(zip(ours["alternatives"], weighed, strict=False), 1):
            if isinstance(b, dict) and "link" in b:
                yield from _unequal(a["link"], b["link"], ("alternatives", at, "link"))
    yield from _unequal(ours, theirs, ())


def _unequal(ours: Any, theirs: Any, path: Path) -> Iterator[tuple[Path, Any, Any]]:
    if isinstance(ours, dict) and isinstance(theirs, dict) and ours.keys() & theirs:
        if unknown := [key for key in theirs if key not in ours]:
            yield (*path, "its keys"), list(ours), unknown
        keys = dict.fromkeys([*_ORDER, *ours])
        for key in (key for key in keys if key in ours and key in theirs):
            yield from _unequal(ours[key], theirs[key], (*path, key))
    elif isinstance(ours, list) and isinstance(theirs, list) and path[-1:] != ("points",):
        for at, pair in enumerate(zip(ours, theirs, strict=False), 1):
            yield from _unequal(*pair, (*path, at))
        if len(ours) != len(theirs):
            yield (*path, "their number"), len(ours), len(theirs)
    elif not _is_equal(ours, theirs):
        yield path, ours, theirs


def _is_equal(ours: Any, theirs: Any) -> bool:
    """Say whether two figures agree. A trace rounds to six digits, and adds up what it rounded."""
    if isinstance(ours, float) and type(theirs) in (int, float) and abs(theirs) < 1e76:
        return as_decimal(theirs) == ours or bool(abs(theirs - ours) <= 2e-5 * abs(ours))
    return not isinstance(theirs, bool) and bool(ours == theirs)
