"""A port's result as JSON, whole or in part, held to ours key by key."""

import json
import math
import re
import struct
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import fields, replace
from typing import Any, NamedTuple

from hering.decks.errors import plural, printable
from hering.decks.result import TruckUse
from hering.harness.compare.comparison import Comparison, Difference
from hering.harness.running.engines import as_decimal

# Each key of `run --format json` that the 1970 program decides, with the keys of its items.
KEYS: dict[str, tuple[str, ...]] = {
    "total": (),
    "routes": ("terminal", "points", "distance", "load", "truck"),
    "single_trips": ("terminal", "point", "distance", "load"),
    "links": (),
    "trucks": tuple(item.name for item in fields(TruckUse)),
    "route_matrix": (),
}
ALL_KEYS = frozenset([*KEYS, *(f"{key}.{name}" for key, names in KEYS.items() for name in names)])
_MILES = ("total", "distance")
_AMOUNTS = ("load", "truck", "capacity", "assumed", "allocated")
MOST_RESULTS = 10_000  # in one file

OPENING = re.compile(r'[ \t]*+(\{\s*+("|\}|$)|\[\s*+([\]{]|$))')  # of a line that begins JSON
_SPACE, _SPACE_ON_THE_LINE = re.compile(r"\s*+"), re.compile(r"[ \t,]*+")

Answer = dict[str, Any]
Path = tuple[str | int, ...]


class Scope(NamedTuple):
    """Which keys of an answer are compared, which it lacks, and which we do not know."""

    compared: tuple[str, ...]
    not_compared: tuple[str, ...]
    unknown: tuple[str, ...]
    given: frozenset[str]  # the keys that it really has: an empty list has none of its items'


def read(text: str, start: int) -> Iterator[tuple[Answer, int, int]]:
    """Yield each result of the object or the list at `start`, and of those after it on its line.

    Each comes with the indices of its start and its end. Raises ValueError.
    """
    at = _after(_SPACE, text, start)
    while text.startswith(("{", "["), at):
        is_list, has_more = text[at] == "[", True
        at = _after(_SPACE, text, at + 1) if is_list else at
        while has_more:
            answer, end = _object_at(text, at)
            has_more = is_list and text.startswith(",", _after(_SPACE, text, end))
            if is_list:
                end = _after(_SPACE, text, end) + 1
                if not has_more and text[end - 1 : end] != "]":
                    raise ValueError("a list of results lacks a comma or its closing bracket")
            yield answer, at, end
            at = _after(_SPACE if has_more else _SPACE_ON_THE_LINE, text, end)
    if text[at : at + 1] not in ("", "\n"):
        raise ValueError("other text follows it on its line")


def _after(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match else at


def _object_at(text: str, at: int) -> tuple[Answer, int]:
    if not text.startswith("{", at):
        raise ValueError("a result must be an object")
    try:
        return _DECODER.raw_decode(text, at)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None


def _unique(pairs: list[tuple[str, Any]]) -> Answer:
    for key, times in Counter(key for key, _ in pairs).items():
        if times > 1:
            raise ValueError(f'the key "{printable(key[:40])}" is given twice')
    return dict(pairs)


_DECODER = json.JSONDecoder(object_pairs_hook=_unique)


def is_result(answer: Answer) -> bool:
    """Say whether an object has any key that the program decides."""
    return bool(KEYS.keys() & answer) or iterations_in(answer) is not None


def iterations_in(answer: Answer) -> list[Any] | None:
    """Return the iterations that an answer lists, if it does."""
    listed = answer.get("iterations")
    return listed if isinstance(listed, list) else None


def scope(answer: Answer) -> Scope:
    """Sort an answer's keys. A key of a list's items is compared only if every item has it."""
    compared, left = list[str](), list[str]()
    present = set(KEYS.keys() & answer)
    known = (
        *KEYS,
        "warnings",
        "deck",
        *(["iterations"] if iterations_in(answer) is not None else []),
    )
    unknown = [key for key in answer if key not in known]
    for key, inner in KEYS.items():
        given = answer.get(key)
        if isinstance(given, list):
            items = [each for each in given if isinstance(each, dict)]
        else:
            items = []
        lacking = [name for name in inner if any(name not in item for item in items)]
        unknown += [f"{key}.{name}" for item in items for name in item if name not in inner]
        present |= {f"{key}.{name}" for name in inner if any(name in item for item in items)}
        if lacking:
            compared += [f"{key}.{name}" for name in inner if name not in lacking]
            left += [f"{key}.{name}" for name in lacking]
        else:
            (compared if key in answer else left).append(key)
    if "iterations" in known:
        compared.append("iterations")
        present.add("iterations")
    unknown = [printable(key) for key in dict.fromkeys(unknown)]
    return Scope(tuple(compared), tuple(left), tuple(unknown), frozenset(present))


def require_keys(comparison: Comparison, given: Collection[str]) -> Comparison:
    """Fail a JSON answer that lacks one of the keys that the same port gives elsewhere."""
    lacking = [key for key in comparison.not_compared or () if key in given]
    if "iterations" in given and comparison.keys and "iterations" not in comparison.keys:
        lacking.append("iterations")
    if not lacking or not comparison.equal:
        return comparison
    meaning = "given for some routes or decks, and not for others"
    side = comparison.engines[-1]
    difference = Difference(
        side, "JSON", lacking[0], (), "a value", "none", len(lacking), None, meaning
    )
    return replace(comparison, equal=False, differences=(difference,))


def differences(side: str, ours: Answer, answer: Answer) -> list[Difference]:
    """Return the first difference under each key that the answer gives."""
    if not is_result(answer):
        wanted = f"any of {', '.join(KEYS)}"
        return [Difference(side, "JSON", "keys", (), wanted, "none of them")]
    # A key that is nearly one of ours is meant to be compared, and cannot be.
    known = {_letters(key): key for key in (*KEYS, "iterations")}
    by_key = [
        Difference(side, "JSON", "keys", (), known[_letters(key)], shown(key))
        for key in answer
        if key not in known.values() and _letters(key) in known
    ]
    for key in filter(answer.__contains__, KEYS):
        if unequal := list(_unequal(ours[key], answer[key], (key,))):
            path, our_value, their_value = unequal[0]
            cell = tuple(step for step in path if isinstance(step, int))
            meaning = ", ".join(step for step in path[1:] if isinstance(step, str))
            by_key.append(
                Difference(
                    side, "JSON", key, cell, our_value, their_value, len(unequal), None, meaning
                )
            )
    return by_key


def _letters(key: str) -> str:
    return re.sub("[^a-z]", "", key.lower()).removesuffix("s")


def _unequal(ours: Any, theirs: Any, path: Path) -> Iterator[tuple[Path, str, str]]:
    """Yield the path and both values of each place at which two JSON values differ."""
    if isinstance(ours, dict) and isinstance(theirs, dict) and theirs.keys() & KEYS[str(path[0])]:
        for key in filter(theirs.__contains__, KEYS[str(path[0])]):
            yield from _unequal(ours[key], theirs[key], (*path, key))
    elif isinstance(ours, list) and isinstance(theirs, list):
        inner = [
            each
            for at, pair in enumerate(zip(ours, theirs, strict=False), 1)
            for each in _unequal(*pair, (*path, at))
        ]
        if len(ours) != len(theirs):
            inner.append((path, plural(len(ours), "item"), plural(len(theirs), "item")))
        # A link or a route's stops make sense only whole.
        is_whole = path[-1] == "points" or (path[0] == "links" and path[1:])
        yield from [(path, shown(ours), shown(theirs))] if inner and is_whole else inner
    elif not _is_equal(ours, theirs, path):
        yield path, shown(ours), shown(theirs)


def shown(value: Any) -> str:
    """Spell a JSON value for the report."""
    try:
        return printable(json.dumps(value)[:200])
    except RecursionError:
        return "(nested too deeply)"


def _is_equal(ours: Any, theirs: Any, path: Path) -> bool:
    """Say whether two figures agree. Theirs may have all its digits, or be rounded as printed."""
    if not ({type(ours), type(theirs)} <= {int, float} and abs(theirs) < 1e76):
        return False
    if path[-1] in _MILES:
        return any(abs(value - ours) <= 0.005 + math.ulp(ours) for value in _readings(theirs))
    if path[-1] in _AMOUNTS or (path[0] == "route_matrix" and path[-1] == 1):
        return theirs == round(ours, 2) or ours in map(as_decimal, _readings(theirs))
    return bool(ours == theirs)


def _readings(value: float) -> list[float]:
    """Return a figure as written, and as the 32-bit number that it may be short for."""
    single = struct.unpack("f", struct.pack("f", value)) if abs(value) < 3e38 else ()
    return [float(value), *single]
