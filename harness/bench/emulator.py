"""The emulator's speed and memory, beside the line-for-line port and the compiled Fortran."""

import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np

from hering.harness.bench import markdown
from hering.harness.cards import punch
from hering.harness.compare.random import generate

_ROUNDS = 3
_COMMAND = "import sys; from hering.harness.cli import main; sys.exit(main())"
_WITHOUT_COMPILED_FORTRAN = f"import sys; sys.modules['_hering_program'] = None; {_COMMAND}"


def _cost(arguments: list[str]) -> tuple[float, float]:
    """Run Python with these arguments, and return its seconds and its peak memory in MiB."""
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, "-c", *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"hering {' '.join(arguments[1:])} failed.")
    unit = 1 << (20 if sys.platform == "darwin" else 10)
    return time.perf_counter() - start, usage.ru_maxrss / unit


def _row(what: str, ours: list[str], yardstick: list[str]) -> list[str]:
    """Run two commands in turns, and return the ratios of their medians."""
    rounds = [(*_cost(ours), *_cost(yardstick)) for _ in range(_ROUNDS)]
    seconds, memory, their_seconds, their_memory = map(median, zip(*rounds, strict=True))
    return [
        what,
        f"{seconds:.1f} s",
        f"{seconds / their_seconds:.2f}",
        f"{memory:.0f} MiB",
        f"{memory / their_memory:.2f}",
    ]


def report() -> None:
    """Print the costs of whole commands, on a deck of the largest size and on the suite."""
    problem = generate.random_problem(np.random.default_rng(0), 50, 5, "map")
    deck = punch.punch(replace(problem, alternatives=10))
    with TemporaryDirectory() as folder:
        path = Path(folder, "largest.deck")
        path.write_text("\n".join(deck.cards))
        run = [_COMMAND, "run", str(path), "--engine"]
        rows = [
            _row("The largest deck, against `literal`", [*run, "emulator"], [*run, "literal"]),
            _row(
                "`compare --suite` without a compiler, against with one",
                [_WITHOUT_COMPILED_FORTRAN, "compare", "--suite"],
                [_COMMAND, "compare", "--suite"],
            ),
        ]
    markdown.show("The emulator", ["Measure", "Time", "Ratio", "Peak memory", "Ratio"], rows)
