"""VRPLIB files, through the vrplib package.

The package skips node numbers, leaves EUC_2D unrounded and knows two matrix layouts, so the
numbers are checked first, and distances are made here.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from hering.decks import limits
from hering.decks.errors import Finding, InputError, printable
from hering.decks.problem import Floats, Problem, Truck
from hering.harness.formats import matrices, numbers

Rows = list[tuple[int, list[float]]]

_ROUNDING = {"EUC_2D": "nearest", "FLOOR_2D": "down", "CEIL_2D": "up", "EXACT_2D": "thousandths"}
_TYPES = ("CVRP", "DCVRP", "VRP", "MDVRP", "MDCVRP", "HFVRP", "ACVRP", "ADCVRP", "HCVRP")
_WORDS = ("TYPE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_AMOUNTS: tuple[str, ...] = ("DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME")
_AMOUNTS += ("VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION")
_REMARKS = ("NAME", "COMMENT", "BEST_KNOWN", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE")
# The values that follow a row's number.
_BY_NODE = {"NODE_COORD": 2, "DISPLAY_DATA": 2, "DEMAND": 1, "SERVICE_TIME": 1}
_BY_VEHICLE = {"CAPACITY": 1, "VEHICLES_DEPOT": 1}
_COSTS = re.compile(
    r"(VEHICLES_)?(FIXED_COST|UNIT_DISTANCE_COST|UNIT_DURATION_COST|VARIABLE_COST)S?"
)
# Whether the stream runs along the upper triangle's rows, and how far from the diagonal.
_TRIANGLES = {
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (False, 1)),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (True, 1)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (False, 0)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (True, 0)),
}


def matches(text: str) -> bool:
    """Say whether text has a VRPLIB section or DIMENSION line."""
    return bool(re.search(r"(?im)^[ \t]*(\w+_SECTION[ \t:]*$|DIMENSION[ \t]*:)", text))


def parse(name: str, text: str, rounding: str | None) -> Problem:
    """Read a VRPLIB file. `rounding` overrides what its EDGE_WEIGHT_TYPE implies."""
    from vrplib.parse import parse_vrplib

    scan = _Scan(name, text)
    keys, sections, labels, warnings = scan.keys, scan.sections, scan.labels, scan.warnings
    node_numbers = _renumber(name, sections)
    _count_from_one(sections)
    size = _check(name, keys, sections)
    weights = sections.pop("EDGE_WEIGHT", None)
    # Only numbers go to the package, which would take a word with EOF in it for the file's end.
    lines = [f"{key}: {keys[key]}" for key in _AMOUNTS if key in keys and key not in sections]
    for key, rows in sections.items():
        lines += [f"{key}_SECTION", *(" ".join(map(repr, values)) for _, values in rows)]
    instance = parse_vrplib("\n".join(lines), compute_edge_weights=False)

    depots = np.asarray(instance.get("depot", [0])).astype(int)
    customers = np.delete(np.arange(size), depots)
    service = np.zeros(size) + instance.get("service_time", 0)
    if instance["demand"][depots].any() or ("SERVICE_TIME" in sections and service[depots].any()):
        raise InputError(f"{name}: a demand or service time at a depot is not supported.")
    durations = [instance.get(key) for key in ("distance", "vehicles_max_duration")]
    rest: dict[str, Any] = {
        "name": name,
        "title": keys.get("NAME", ""),
        "demands": instance["demand"][customers],
        "service_times": service[customers] if service[customers].any() else None,
        "max_distance": instance.get("vehicles_max_distance") or None,
        "max_duration": min(filter(None, durations), default=None),
        "nodes": tuple((customers + 1).tolist()),
        "warnings": tuple(warnings),
        **_vehicles(name, instance, depots.tolist()),
    }
    if node_numbers:
        rest |= {"nodes": tuple(node_numbers[at] for at in customers), "own_numbers": True}
    if labels or node_numbers:
        by_node = {row[0]: labels.get(line) for line, row in sections.get("NODE_COORD", ())}
        words = [by_node.get(node) or "" for node in range(1, size + 1)]
        numbered = [
            f"{node} {word}".strip() for node, word in zip(node_numbers, words, strict=False)
        ]
        names = np.array(numbered or [word or str(node) for node, word in enumerate(words, 1)])
        rest |= {"names": names[customers].tolist(), "terminal_names": names[depots].tolist()}
    spots = instance.get("node_coord", instance.get("display_data"))
    if weights is None:
        if not rounding and keys["EDGE_WEIGHT_TYPE"] == "EUC_2D":
            rest["warnings"] += tuple(_doubts_on_rounding(keys, spots))
        rounding = rounding or _ROUNDING[keys["EDGE_WEIGHT_TYPE"]]
        return Problem.from_coordinates(spots[customers], spots[depots], rounding, **rest)
    matrix = _matrix(name, weights, keys.get("EDGE_WEIGHT_FORMAT", ""), size)
    if spots is not None:
        rest |= {"coordinates": spots[customers], "terminal_coordinates": spots[depots]}
    return Problem(**matrices.parts(matrix, depots, customers), **rest)


def _doubts_on_rounding(keys: dict[str, Any], spots: Floats) -> Iterator[Finding]:
    """Warn of a file that says EUC_2D but seems to be scored unrounded, as CMT's are."""
    total = re.search(
        r"(?<![\w.])\d+\.\d*[1-9](?!\.?\d*\.\d)",
        f"{keys.get('COMMENT', '')} {keys.get('BEST_KNOWN', '')}",
    )
    if total or (spots % 1).any():
        sign = f"its comment gives {total[0]}" if total else "its coordinates have fractions"
        yield Finding(
            "rounding",
            f"rounding matters here. EUC_2D rounds each distance to a whole number, but {sign}, "
            "so it is likely scored unrounded. --rounding none gives that total.",
        )


class _Scan:
    """A file's specifications, each section's rows with their lines, and nodes' names by line."""

    def __init__(self, name: str, text: str) -> None:
        self.keys: dict[str, Any] = {}
        self.sections: dict[str, Rows] = {}
        self.labels: dict[int, str] = {}
        self.warnings: list[Finding] = []
        self._rows: Rows | None = None
        for at, line in enumerate(map(str.strip, text.split("\n")), 1):
            place = f"{name}: line {at}"
            key, colon, value = (part.strip().upper() for part in line.partition(":"))
            if colon and key in _REMARKS:
                self.keys[key] = printable(line.partition(":")[2].strip())
            elif key == "EOF":
                break
            elif not line or line.startswith("#"):
                continue
            elif "TIME_WINDOW" in key or (key == "TYPE" and "TW" in value):
                raise InputError(f"{place}: time windows are not supported.")
            elif colon or key.endswith("_SECTION") or _COSTS.fullmatch(key):
                self._keyword(place, at, key, value)
            else:
                self._row(place, at, line)

    def _keyword(self, place: str, at: int, key: str, value: str) -> None:
        """Take a line that gives a specification or opens a section."""
        section = key.removesuffix("_SECTION")
        if key in self.keys or (section != key and section in self.sections):
            raise InputError(f"{place}: {key} stands twice.")
        if _COSTS.fullmatch(section):
            message = f"line {at}: the costs in {key} are not used: the plan is the shortest found."
            self.warnings.append(Finding("ignored", message))
            self._rows = []
        elif section != key:
            if section not in (*_BY_NODE, *_BY_VEHICLE, "DEPOT", "EDGE_WEIGHT"):
                raise InputError(f"{place}: {numbers.quoted(key)} is not supported.")
            self._rows = self.sections[section] = []
        elif key in _WORDS:
            self.keys[key] = value
        elif key in _AMOUNTS:
            self.keys[key] = numbers.number(f"{place}, {key}", value)
        else:
            message = f"line {at}: {numbers.quoted(key)} is not known, and is ignored."
            self.warnings.append(Finding("ignored", message))

    def _row(self, place: str, at: int, line: str) -> None:
        """Take a line of numbers into the open section."""
        if self._rows is None:
            if set(self.keys) - set(_REMARKS):
                raise InputError(
                    f"{place}: {numbers.quoted(line)} is neither KEY: VALUE nor a section."
                )
            return
        words = line.split()
        is_node = self._rows is self.sections.get("NODE_COORD")
        if is_node and len(words) > 3 and not numbers.PLAIN.fullmatch(words[3]):
            self.labels[at] = " ".join(words[3:]).strip('"')
            del words[3:]
        if "," in "".join(words):
            raise InputError(f"{place}: VRPLIB takes blanks between numbers, and no commas.")
        self._rows.append((at, [numbers.number(place, word) for word in words]))


def _renumber(name: str, sections: dict[str, Rows]) -> list[int]:
    """Number the nodes from 1 if the file has numbers of its own, and give those."""
    lead = next((key for key in ("NODE_COORD", "DEMAND") if sections.get(key)), "DEMAND")
    rows = sections.get(lead, [])
    nodes = [row[0] for _, row in rows]
    # A number that stands twice, or a row too few, is for `_check` to tell.
    is_whole = len({*nodes}) == len(nodes) == len(sections.get("DEMAND", ()))
    if not nodes or not is_whole or (min(nodes) in (0, 1) and max(nodes) - min(nodes) < len(nodes)):
        return []
    node_numbers = [numbers.whole(f"{name}: line {line}, the node", row[0]) for line, row in rows]
    if "EDGE_WEIGHT" in sections and node_numbers != sorted(node_numbers):
        raise InputError(
            f"{name}: the matrix could follow the nodes as {lead}_SECTION lists them, or by their "
            "numbers. List the nodes in rising order, and the matrix to match."
        )
    index = {float(node): float(at) for at, node in enumerate(node_numbers, 1)}
    columns = dict.fromkeys(_BY_NODE, slice(1)) | {
        "DEPOT": slice(None),
        "VEHICLES_DEPOT": slice(1, 2),
    }
    for key, column in columns.items():
        for line, row in sections.get(key, ()):
            for node in (n for n in row[column] if n not in index and (key, n) != ("DEPOT", -1)):
                raise InputError(f"{name}: line {line}: {lead}_SECTION has no node {node:.15g}.")
            row[column] = [index.get(node, node) for node in row[column]]
    return node_numbers


def _count_from_one(sections: dict[str, Rows]) -> None:
    """Renumber nodes and vehicles from 1, if the file counts them from 0."""
    from_zero = [
        key
        for key in (*_BY_NODE, *_BY_VEHICLE)
        if any(row[0] == 0 for _, row in sections.get(key, ()))
    ]
    for key in from_zero:
        for _, row in sections[key]:
            row[0] += 1
    if "DEMAND" in from_zero:
        for _, row in sections.get("DEPOT", ()):
            row[:] = [node + 1 if node >= 0 else node for node in row]  # -1 ends the list
        for _, row in sections.get("VEHICLES_DEPOT", ()):
            row[-1] += 1


def _check(name: str, keys: dict[str, Any], sections: dict[str, Rows]) -> int:
    """Check the specifications, put numbered rows in order, and return the number of nodes."""
    kind, weights = keys.get("TYPE", "CVRP"), keys.get("EDGE_WEIGHT_TYPE")
    if kind not in _TYPES:
        raise InputError(f"{name}: TYPE is {numbers.quoted(kind)}: that is not supported.")
    if weights not in (*_ROUNDING, "EXPLICIT"):
        stated = numbers.quoted(weights) if weights else "missing"
        raise InputError(
            f"{name}: EDGE_WEIGHT_TYPE is {stated}; use EXPLICIT or {', '.join(_ROUNDING)}."
        )
    if weights != "EXPLICIT" and "EDGE_WEIGHT" in sections:
        raise InputError(f"{name}: an EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE: EXPLICIT.")
    needed = ["DEMAND", "EDGE_WEIGHT" if weights == "EXPLICIT" else "NODE_COORD"]
    missing = [key for key in ("DIMENSION", "CAPACITY") if key not in keys | sections]
    if missing := missing + [f"{key}_SECTION" for key in needed if key not in sections]:
        raise InputError(f"{name}: {missing[0]} is missing.")
    size = numbers.whole(f"{name}: DIMENSION", keys["DIMENSION"], 2)
    listed = [value for _, values in sections.get("DEPOT", [(0, [1.0])]) for value in values]
    depots = listed[:-1] if listed[-1:] == [-1] else listed
    if not 0 < len({*depots}) == len(depots) < size or any(
        n % 1 or not 1 <= n <= size for n in depots
    ):
        raise InputError(
            f"{name}: DEPOT_SECTION must list some of the nodes 1 to {size}, once each."
        )
    sections["DEPOT"] = [(0, [depot]) for depot in depots]
    limits.require_size(name, size - len(depots), len(depots))
    _order_rows(name, keys, sections, size)
    return size


def _order_rows(name: str, keys: dict[str, Any], sections: dict[str, Rows], size: int) -> None:
    """Sort each section's rows by their number, and require each number once."""
    for key, width in (_BY_NODE | _BY_VEHICLE).items():
        if (rows := sections.get(key)) is None:
            continue
        count = size if key in _BY_NODE else keys.get("VEHICLES", max(len(rows), 1))
        rows.sort(key=lambda row: row[1][0])
        for wanted, (line, values) in enumerate(rows, 1):
            if len(values) != width + 1 or values[0] != wanted:
                raise InputError(
                    f"{name}: line {line}: {key}_SECTION needs a row of {width + 1} numbers "
                    f"that starts with {wanted}."
                )
        if len(rows) != count or not rows:
            raise InputError(f"{name}: {key}_SECTION has {len(rows)} rows, and needs {count:g}.")


def _vehicles(name: str, instance: dict[str, Any], depots: list[int]) -> dict[str, Any]:
    """Return the problem's fields that describe the fleet."""
    capacity, count = instance["capacity"], instance.get("vehicles")
    if np.ndim(capacity):
        trucks = tuple(Truck(*size) for size in Counter(capacity.tolist()).items())
    else:
        trucks = (
            Truck(capacity, None if count is None else numbers.whole(f"{name}: VEHICLES", count)),
        )
    if "vehicles_depot" not in instance:
        listed = tuple((size, None) for size in capacity.tolist()) if np.ndim(capacity) else None
        return {"trucks": trucks, "vehicles": listed}
    homes = Counter((instance["vehicles_depot"] - 1).tolist())
    if len(trucks) > 1 or not set(homes) <= set(depots):
        raise InputError(
            f"{name}: VEHICLES_DEPOT_SECTION must name depots, and needs vehicles of one capacity."
        )
    return {
        "trucks": trucks,
        "terminal_vehicles": tuple(homes[depot] for depot in depots),
        "vehicles": tuple(
            (trucks[0].capacity, depots.index(node - 1) + 1)
            for node in instance["vehicles_depot"].tolist()
        ),
    }


def _matrix(name: str, rows: Rows, shape: str, size: int) -> Floats:
    """Build the whole matrix from an EDGE_WEIGHT_SECTION of any shape."""
    if shape not in (*_TRIANGLES, "FULL_MATRIX"):
        raise InputError(f"{name}: EDGE_WEIGHT_FORMAT {numbers.quoted(shape)} is not supported.")
    stream = np.array([value for _, values in rows for value in values])
    upper, gap = _TRIANGLES.get(shape, (False, 0))
    if shape == "FULL_MATRIX":
        wanted = size * size
    else:
        wanted = (size - gap) * (size - gap + 1) // 2
    if len(stream) != wanted:
        raise InputError(
            f"{name}: EDGE_WEIGHT_SECTION has {len(stream):,} numbers; "
            f"{shape} for {size} nodes takes {wanted:,}."
        )
    if shape == "FULL_MATRIX":
        matrix = stream.reshape(size, size)
    else:
        matrix = np.zeros((size, size))
        matrix[np.triu_indices(size, gap) if upper else np.tril_indices(size, -gap)] = stream
        matrix += matrix.T
    return matrices.mirrored(matrix)
