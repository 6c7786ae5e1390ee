"""`python -m tools.mutation.port_changes`: how well `compare` traces a regression.

Each change is made by rule, to one line of `port/`, and tried on small decks until one shows it.
"""

import argparse
import ast
import random
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from hering.decks.deck import Deck
from hering.harness.bench import markdown
from hering.harness.cards import reader
from hering.harness.compare.engines import statement_pairs
from hering.harness.compare.engines.engines import ALWAYS, Engines
from hering.harness.compare.suite import cases
from hering.harness.running import port_source, routines
from hering.harness.running.engines import Options
from hering.harness.system import parallel
from hering.legacy import source

_SWAPS = (
    *(("==", "!="), ("!=", "=="), (">=", ">"), ("<=", "<"), (" > ", " >= "), (" < ", " <= ")),
    *((" + ", " - "), (" - ", " + "), (" and ", " or "), ("min(", "max("), ("max(", "min(")),
    *(("c.add", "c.subtract"), ("c.subtract", "c.add"), ("break", "continue"), (", l]", ", 1]")),
)
_MOST_POINTS = 16
_SLOW = 3.0  # seconds


class Change(NamedTuple):
    """One line of the port, changed."""

    stem: str
    line: int
    text: str
    routine: str
    statement: int  # 0 for a twin, or for a line that has no number


class Outcome(NamedTuple):
    """What `compare` said of a change."""

    change: Change
    routine: str | None
    is_twin: bool
    statements: tuple[int, ...]
    seconds: float  # for the ten-point deck, if that showed it


def _variants(code: str) -> Iterator[str]:
    """Yield a line with an operator, a constant or two names changed, or with nothing done."""
    for old, new in _SWAPS:
        for match in re.finditer(re.escape(old), code):
            yield code[: match.start()] + new + code[match.end() :]
    for match in re.finditer(r"(?<![\w.])\d+", code):
        for step in (1, -1) if int(match[0]) else (1,):
            yield code[: match.start()] + str(int(match[0]) + step) + code[match.end() :]
    for match in re.finditer(r"\b([a-z]\w+|[d-z]), ([a-z]\w*)\b(?![.(])", code):
        yield code[: match.start()] + f"{match[2]}, {match[1]}" + code[match.end() :]
    yield re.sub(r"\S.*", "pass", code)


def _path(stem: str) -> Path:
    return Path(import_module(f"hering.port.{stem}").__file__ or "")


def text_with(change: Change) -> str:
    """Return a module's text with a change made."""
    lines = _path(change.stem).read_text("utf-8").splitlines()
    lines[change.line - 1] = change.text
    return "\n".join(lines)


def changes() -> Iterator[Change]:
    """Yield every change that the rules make. A few are no Python."""
    for stem in (*source.STEMS, "twins"):
        lines = (text := _path(stem).read_text("utf-8")).splitlines()
        for function in (
            node for node in ast.parse(text).body if isinstance(node, ast.FunctionDef)
        ):
            if (routine := port_source.fortran_name(function.name)) not in routines.stems():
                continue
            labels = {} if stem == "twins" else statement_pairs.labels_by_line(routine)
            for at in range(function.body[1].lineno, (function.end_lineno or 0) + 1):
                code, mark, comment = lines[at - 1].partition("  # ")
                for new in sorted(set(_variants(code)) - {code}) if code.strip() else ():
                    yield Change(stem, at, new + mark + comment, routine, labels.get(at, 0))


def sample(count: int, seed: int) -> list[Change]:
    """Draw some of the changes that are valid Python."""
    every, drawn = list(changes()), list[Change]()
    random.Random(seed).shuffle(every)
    while every and len(drawn) < count:
        try:
            compile(text_with(change := every.pop()), "", "exec")
        except SyntaxError:
            continue
        drawn.append(change)
    return drawn


@contextmanager
def made(change: Change) -> Iterator[None]:
    """Make a change in this process, for the length of the block."""
    codes = compile(text_with(change), str(_path(change.stem)), "exec").co_consts
    new = next(
        c for c in codes if port_source.fortran_name(getattr(c, "co_name", "")) == change.routine
    )
    function = getattr(import_module(f"hering.port.{change.stem}"), new.co_name)
    old, function.__code__ = function.__code__, new
    read = port_source.text
    # The check of the statements must see the change too.
    port_source.text = lambda stem: text_with(change) if stem == change.stem else read(stem)
    try:
        yield
    finally:
        function.__code__, port_source.text = old, read


@cache
def _decks() -> list[Deck]:
    small = (deck for case in cases.cases() if (deck := case.deck()).problem.points <= _MOST_POINTS)
    return [reader.bundled("M10-1"), *small]


def outcome(change: Change) -> Outcome | None:
    """Compare decks until one shows a change. Return None if none does."""
    with made(change):
        for deck in _decks():
            start = time.perf_counter()
            for first in Engines(Options(), ALWAYS).compare(deck).differences[:1]:
                seconds = time.perf_counter() - start if deck.problem.points == 10 else 0.0
                is_twin = bool(first.fault and first.fault.twin)
                return Outcome(change, first.routine, is_twin, first.statement, seconds)
    return None


def has_routine(each: Outcome) -> bool:
    """Say whether the right routine was named, and as a twin if it is one."""
    return (each.routine, each.is_twin) == (each.change.routine, each.change.stem == "twins")


def has_statement(each: Outcome) -> bool:
    """Say whether the changed statement is among those that were named."""
    return has_routine(each) and each.change.statement in each.statements


def main() -> None:
    """Print for how many changes the routine and the statement are right."""
    parser = argparse.ArgumentParser(description="Spoil lines of port/, and trace each.")
    parser.add_argument("--sample", type=int, default=400, metavar="N")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    drawn = sample(args.sample, args.seed)
    shown = list(filter(None, parallel.in_parallel(outcome, drawn, 1)))
    for each in shown:
        if not has_routine(each) or (each.change.statement and not has_statement(each)):
            print(f"Missed: {each}")
        if each.seconds > _SLOW:
            print(f"Slow: {each}")
    numbered = [each for each in shown if each.change.statement]
    rows = {
        "Made": len(drawn),
        "Shown by a deck": len(shown),
        "With the right routine": sum(map(has_routine, shown)),
        "In a numbered statement": len(numbered),
        "With that statement among those named": sum(map(has_statement, numbered)),
        "With it named first": sum(e.statements[:1] == (e.change.statement,) for e in numbered),
        "Most seconds for a ten-point deck": round(max(each.seconds for each in shown), 1),
    }
    markdown.show("Changes to the port", ["", "count"], map(list, rows.items()))


if __name__ == "__main__":
    main()
