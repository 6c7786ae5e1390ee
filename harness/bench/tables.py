"""How the time and the memory of reading a table grow with its size."""

import csv
import json
import time
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl

import hering
from hering.harness.bench import markdown

Rows = list[list[object]]


def _places(count: int) -> Rows:
    spots = np.random.default_rng(0).integers(0, 10_000, (count, 2)).tolist()
    rows: Rows = [[f"P{at}", *spot, 1] for at, spot in enumerate(spots)]
    return [["name", "x", "y", "demand"], ["Depot", 5_000, 5_000, 0], *rows]


def _wide(count: int) -> Rows:
    head, *body = _places(20)
    return [[*head, *(f"c{at}" for at in range(count))], *([*row, *[1] * count] for row in body)]


def _matrix(cells: int) -> Rows:
    spots = np.random.default_rng(0).random((round(cells**0.5), 2)) * 1_000
    miles = np.hypot(*(spots[:, None] - spots).T).round(1).tolist()
    names = ["Depot", *(f"P{at}" for at in range(1, len(spots)))]
    rows = [
        [name, int(name != "Depot"), *distances]
        for name, distances in zip(names, miles, strict=True)
    ]
    return [["name", "demand", *names], *rows]


def _write(path: Path, rows: Rows) -> None:
    """Write rows in the format that the path's ending names."""
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    elif path.suffix == ".json":
        path.write_text(json.dumps([dict(zip(rows[0], row, strict=True)) for row in rows[1:]]))
    else:
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows(rows)


def _cost(path: Path) -> tuple[float, int]:
    """Return the least time of three readings, and the peak of memory in a fourth."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        hering.read_problem(path, trucks="40")
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    hering.read_problem(path, trucks="40")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak


_KINDS: list[tuple[str, str, Callable[[int], Rows], int]] = [
    ("CSV, rows", "csv", _places, 2_000),
    ("Workbook, rows", "xlsx", _places, 2_000),
    ("JSON, rows", "json", _places, 2_000),
    ("CSV, columns", "csv", _wide, 1_500),
    ("CSV, cells of a matrix", "csv", _matrix, 400_000),
]


def _rows(folder: Path) -> Iterator[list[object]]:
    """Yield, for each kind of table, how time and memory grow with ten times the size."""
    for name, ending, make, size in _KINDS:
        costs = []
        for count in (size, 10 * size):
            _write(path := folder / f"table.{ending}", make(count))
            costs.append(_cost(path))
        (time_once, once), (seconds, peak) = costs
        ratios = f"{seconds / time_once:.1f}", f"{peak / once:.1f}"
        yield [name, f"{size:,} to {10 * size:,}", *ratios, f"{seconds:.1f} s"]


def report() -> None:
    """Print the table."""
    head = ["Table", "Size", "Ratio of time", "Ratio of memory", "Time for the larger"]
    with TemporaryDirectory() as folder:
        markdown.show("Ten times the table", head, _rows(Path(folder)))
