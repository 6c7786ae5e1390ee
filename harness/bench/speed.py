"""Speed, memory and quality, as ratios within one run."""

import os
import subprocess
import sys
import sysconfig
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import mean, median
from tempfile import TemporaryDirectory

import numpy as np

import hering
from hering import read_problem
from hering.harness.bench import instances, markdown, other_solvers
from hering.harness.cards.punch import punch
from hering.harness.compare.random import generate
from hering.harness.formats import json_file
from hering.harness.running.engines import Options, execute

Row = Sequence[object]
_HERING = str(Path(sysconfig.get_path("scripts"), "hering"))


def _seconds(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """Return each function's median time. They take turns, so a busy moment hits all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, samples in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            samples.append(time.perf_counter() - start)
    return list(map(median, times))


def _ratio(what: str, ours: float, theirs: float) -> Row:
    return what, f"{1000 * ours:.0f} ms", f"{1000 * theirs:.0f} ms", f"{ours / theirs:.2f}"


def _engines() -> Iterator[Row]:
    """Yield the rows that set our engines against each other."""
    times, literal = [], []
    for seed in range(5):
        problem = generate.random_problem(np.random.default_rng(seed), 50, 5, "map")
        deck = punch(replace(problem, alternatives=10))
        options = Options("legacy"), Options("port"), Options("port", arithmetic="s360")
        times.append(
            _seconds(
                *(partial(execute, deck, each) for each in options),
                partial(hering.solve, deck, rules="1970"),
            )
        )
        literal += _seconds(partial(execute, deck, Options("literal")), rounds=1)
    legacy, port, s360, extended = np.mean(times, axis=0)
    yield _ratio("Port, against the Fortran", port, legacy)
    yield _ratio("Literal port, against the Fortran", mean(literal), legacy)
    yield _ratio("Port in `s360`, against `ieee`", s360, port)
    yield _ratio("Solver under 1970 rules, against the Fortran", extended, legacy)
    commands = [_HERING, "run", "M10-1"], [sys.executable, "-c", "import numpy"]
    run, numpy = _seconds(
        *(partial(subprocess.run, c, capture_output=True, check=True) for c in commands), rounds=21
    )
    yield _ratio('`hering run M10-1`, against `python -c "import numpy"`', run, numpy)


def _thousand(folder: Path) -> Iterator[Row]:
    """Yield the rows that set the solver against OR-Tools, on a thousand points."""
    problem = read_problem(folder / "cvrplib" / "X-n1001-k43.vrp")
    problem = replace(problem, distances=problem.matrix())
    plain, ahead = (partial(hering.solve, problem, alternatives=count) for count in (1, 3))
    theirs = [other_solvers.parallel_savings(problem, vehicles=50) for _ in range(5)]
    ours, looking = _seconds(plain, ahead)
    yield _ratio(
        "Plain savings on X-n1001-k43, against OR-Tools", ours, median(s for _, s in theirs)
    )
    total, rival = plain().total, theirs[0][0]
    yield "Their totals", f"{total:.0f}", f"{rival:.0f}", f"{total / rival:.3f}"
    yield _ratio("3 decisions and 3 alternatives there, against plain", looking, ours)
    wide = partial(hering.solve, problem, alternatives=100_000, branches=1_000, time_limit=2)
    overrun = max(max(_seconds(wide, rounds=1)[0] for _ in range(3)) - 2, 0)
    yield _ratio("Overrun of a 2 s limit there, 100,000 alternatives, against plain", overrun, ours)


def _large() -> Iterator[Row]:
    """Yield the time and peak memory of `hering solve` on very large problems."""
    for points, terminals, trucks in (
        (10_000, 1, "130"),
        (10_000, 5, "130"),
        (10_000, 1, "200x50,130x100,60"),
        (20_000, 1, "130"),
    ):
        random = np.random.default_rng(0)
        data = {
            "coordinates": random.integers(0, 10_000, (points, 2)).tolist(),
            "terminal_coordinates": random.integers(0, 10_000, (terminals, 2)).tolist(),
            "demands": random.integers(1, 11, points).tolist(),
        }
        with TemporaryDirectory() as folder:
            (path := Path(folder, "large.json")).write_text(json_file.dumps(data))
            command = [_HERING, "solve", str(path), "--alternatives", "1", "--trucks", trucks]
            start = time.perf_counter()
            with subprocess.Popen(
                command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
            ) as child:
                _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
        mebibytes = usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
        yield (
            f"{points:,}",
            terminals,
            trucks,
            "failed" if status else f"{seconds:.1f} s",
            f"{mebibytes:.0f} MiB",
        )


def _cordeau(folder: Path) -> Iterator[Row]:
    """Yield the gaps to the published totals on some of Cordeau's instances."""
    gaps = []
    for name in ("p01", "p02", "p03", "p04", "p05", "p06", "p07", "p12"):
        problem, best = read_problem(path := folder / "cordeau" / name), instances.best_known(path)
        totals = [
            hering.solve(problem, decisions=decisions, repair=False).total for decisions in (1, 3)
        ]
        start = time.perf_counter()
        result = hering.solve(problem, decisions="all", repair=False)
        seconds = time.perf_counter() - start
        gaps.append([100 * (total / best - 1) for total in (*totals, result.total)])
        over = sum(
            warning.trucks or 0
            for warning in result.warnings
            if warning.code == "terminal-vehicles"
        )
        yield name, best, *(f"{gap:.2f}%" for gap in gaps[-1]), f"{seconds:.1f} s", over
    yield "Mean", "", *(f"{mean(column):.2f}%" for column in zip(*gaps, strict=True)), "", ""


def report(folder: Path) -> None:
    """Print the tables on size, speed and quality."""
    instances.paths(folder)
    # First, for a child's peak memory starts at its parent's.
    markdown.show(
        "Plain savings on large problems",
        ["Points", "Terminals", "Trucks", "Time", "Peak memory"],
        _large(),
    )
    head = ["Measure", "Ours", "Yardstick", "Ratio"]
    markdown.show("Ratios", head, [*_engines(), *_thousand(folder)])
    head = [
        "Instance",
        "`.res` total",
        "No look-ahead",
        "3 decisions",
        "All",
        "Time for all",
        "Trips over a depot's limit",
    ]
    markdown.show("Gaps on Cordeau's instances", head, _cordeau(folder))
    unrounded = read_problem(folder / "cvrplib" / "E-n51-k5.vrp", rounding="none")
    print(
        f"E-n51-k5, unrounded, no look-ahead: {hering.solve(unrounded, alternatives=1).total:.2f}"
    )
