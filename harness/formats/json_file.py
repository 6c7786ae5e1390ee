"""Problems as JSON: one object, or a list of them."""

import json
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from hering.decks import limits
from hering.decks.errors import Finding, InputError, printable
from hering.decks.problem import Problem, Truck, symmetric
from hering.harness.formats import matrices, numbers

_LISTS = {"demands": 1, "service_times": 1, "terminal_vehicles": 1}
_LISTS |= dict.fromkeys(
    ("distances", "terminal_distances", "return_distances", "coordinates", "terminal_coordinates"),
    2,
)
_SCALARS = dict.fromkeys(("alternatives", "max_distance", "max_duration"), 0)
_OTHERS = ("trucks", "rounding", "name", "comment", "names", "terminal_names")


def matches(text: str) -> bool:
    """Say whether text looks like JSON, even after a title."""
    return bool(re.search(r'(?m)^[ \t]*(\{\s*"|\[\s*\{)', text)) or bool(
        re.match(r"\s*(\{|\[\s*\[)", text)
    )


def folded(key: str) -> str:
    """Return a key in small letters, with underscores for blanks and hyphens."""
    return re.sub("[ -]", "_", key.strip().lower())


def load(name: str, text: str, fold: bool = True) -> Any:
    """Parse JSON. Every number is a float, and with `fold` every key is in one spelling."""

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        by_key = {folded(key): value for key, value in pairs} if fold else dict(pairs)
        if len(by_key) < len(pairs):
            ((twice, _),) = Counter(folded(key) for key, _ in pairs).most_common(1)
            raise InputError(f"{name}: the key {numbers.quoted(twice)} stands twice.")
        return by_key

    try:
        return json.loads(text, object_pairs_hook=mapping, parse_int=float)
    except json.JSONDecodeError as error:
        first = not text[: error.pos].strip()
        if first:
            cause = "text, such as a title, stands before the JSON"
        else:
            cause = f"not JSON: {error.msg}"
        raise InputError(f"{name}: line {error.lineno}, column {error.colno}: {cause}.") from None
    except RecursionError:
        raise InputError(f"{name}: the JSON is nested too deeply.") from None


def parse(name: str, text: str, trucks: tuple[Truck, ...], rounding: str | None) -> list[Problem]:
    """Read the problems in a JSON text. `trucks` and `rounding` override the file's."""
    data = load(name, text)
    items = data if isinstance(data, list) and data else [data]
    return [
        _problem(f"{name}, problem {at}" if len(items) > 1 else name, item, trucks, rounding)
        for at, item in enumerate(items, 1)
    ]


def _problem(name: str, data: Any, trucks: tuple[Truck, ...], rounding: str | None) -> Problem:
    """Check one JSON object, and make a problem of it."""
    if not isinstance(data, dict):
        raise InputError(f"{name}: a problem must be a JSON object.")
    data = {key: value for key, value in data.items() if value is not None}
    if any("window" in key for key in data):
        raise InputError(f"{name}: time windows are not supported.")
    shapes = _LISTS | _SCALARS
    values = {
        key: _checked(f"{name}: {key}", data[key], shapes[key]) for key in shapes if key in data
    }
    by_matrix = "distances" in values or "coordinates" not in values
    needed = ("distances", "terminal_distances") if by_matrix else ("terminal_coordinates",)
    for key in ("demands", *needed, *([] if trucks else ["trucks"])):
        if key not in data:
            raise InputError(f'{name}: the key "{key}" is missing.')
    if "alternatives" in values:
        values["alternatives"] = numbers.whole(f"{name}: alternatives", values["alternatives"], 1)
    if vehicles := values.pop("terminal_vehicles", None):
        place = f"{name}: terminal_vehicles"
        values["terminal_vehicles"] = tuple(numbers.whole(place, count) for count in vehicles)
    values["trucks"] = trucks or _trucks(name, data["trucks"])
    ignored = [key for key in data if key not in (*shapes, *_OTHERS)]
    ignored += [
        key for key in ("terminal_distances", "return_distances") if key in values and not by_matrix
    ]
    values["warnings"] = tuple(
        Finding("ignored", f"the key {numbers.quoted(key)} is not used.") for key in ignored
    )
    values |= _names(name, data)
    if by_matrix:
        values["distances"] = _square(name, values["distances"], len(values["demands"]))
        return Problem(name=name, **values)
    values = {key: value for key, value in values.items() if key not in ignored}
    points, terminals = values.pop("coordinates"), values.pop("terminal_coordinates")
    if len(points) != len(values["demands"]):
        raise InputError(
            f"{name}: {len(points)} coordinates, but {len(values['demands'])} demands."
        )
    stated_rounding = str(data.get("rounding", "none")).lower()
    problem = Problem.from_coordinates(
        points, terminals, rounding or stated_rounding, name=name, **values
    )
    # A file that asks for thousandths itself gives its limits in them.
    return problem if stated_rounding == "thousandths" else matrices.with_scaled_limits(problem)


def _names(name: str, data: dict[str, Any]) -> dict[str, Any]:
    lists = {key: data[key] for key in ("names", "terminal_names") if key in data}
    for key, names in lists.items():
        if not isinstance(names, list) or not all(isinstance(each, str) for each in names):
            raise InputError(f"{name}: {key} must be a list of texts.")
    return lists | ({"title": printable(data["name"])} if isinstance(data.get("name"), str) else {})


def _checked(place: str, value: Any, depth: int) -> Any:
    """Require numbers in lists of this depth. NumPy alone would take true and "3" for numbers."""
    if not depth:
        if isinstance(value, str):
            raise InputError(f"{place}: {numbers.quoted(value)} is text; write a number, unquoted.")
        if not isinstance(value, float) or not abs(value) <= limits.MOST_VALUE:
            actual = "a list or object" if isinstance(value, list | dict) else json.dumps(value)
            raise InputError(f"{place}: {actual} stands where a number up to 1e12 belongs.")
    elif not isinstance(value, list):
        raise InputError(f"{place}: expected a list of {'lists' if depth > 1 else 'numbers'}.")
    elif depth > 1 or set(map(type, value)) != {float}:
        for at, item in enumerate(value, 1):
            _checked(f"{place}, {'row' if depth > 1 else 'entry'} {at}", item, depth - 1)
    return value


def _trucks(name: str, items: Any) -> tuple[Truck, ...]:
    """Read a fleet, given as objects or as [capacity, count] pairs."""
    trucks = []
    for at, item in enumerate(items if isinstance(items, list) else [items], 1):
        place = f"{name}: trucks, entry {at}"
        if isinstance(item, dict) and "capacity" in item and set(item) <= {"capacity", "count"}:
            item = [item["capacity"], item.get("count")]
        if not isinstance(item, list) or len(item) != 2:
            raise InputError(f'{place}: expected {{"capacity": 100, "count": 3}} or [100, 3].')
        count = None if item[1] is None else numbers.whole(place, _checked(place, item[1], 0))
        trucks.append(Truck(_checked(place, item[0], 0), count))
    return tuple(trucks)


def _square(name: str, rows: list[list[float]], points: int) -> Any:
    """Build the matrix from all of it, or its lower triangle with or without the first row."""
    limits.require_size(name, points, 1)
    if len(rows) == points - 1 and rows[:1] != [[]]:
        rows = [[], *rows]
    if len(rows) != points:
        raise InputError(f"{name}: distances has {len(rows)} rows, but there are {points} demands.")
    for at, row in enumerate(rows):
        if len(row) != (wanted := points if rows[0] else at):
            raise InputError(
                f"{name}: the distances from point {at + 1} have {len(row)} entries, "
                f"and need {wanted}."
            )
    if not rows or not rows[0]:
        return symmetric(rows)
    if np.isnan(rows).any():
        return np.array(rows)
    return matrices.mirrored(np.array(rows))


def as_dict(problem: Problem) -> dict[str, Any]:
    """Return what a deck holds, in the form that `parse` reads."""
    return {
        "alternatives": problem.alternatives,
        "trucks": [{"capacity": truck.capacity, "count": truck.count} for truck in problem.trucks],
        "demands": problem.demands.tolist(),
        "terminal_distances": problem.terminal_distances.tolist(),
        "distances": [row[:at] for at, row in enumerate(problem.matrix().tolist())],
    }


def dumps(data: Any, indent: str = "") -> str:
    """Write JSON with a line for each row or record, which reads and diffs well."""
    flat = json.dumps(data)
    inner: Iterable[Any] = data if isinstance(data, list) else ()
    if isinstance(data, dict):
        inner = data.values()
    deeper = indent + " "
    if len(flat) <= 160 or not any(isinstance(item, list | dict) for item in inner):
        text = flat
    elif isinstance(data, dict):
        lines = [f"{deeper}{json.dumps(key)}: {dumps(item, deeper)}" for key, item in data.items()]
        text = "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    else:
        text = "[\n" + ",\n".join(deeper + dumps(item, deeper) for item in data) + f"\n{indent}]"
    return text if indent else text + "\n"


def stack(items: Iterable[Any]) -> str:
    """Write one object, or a list of them for a stack of decks."""
    first, *more = items
    return dumps([first, *more] if more else first)
