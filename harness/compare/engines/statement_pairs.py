"""Each Fortran statement beside the Python that stands for it, matched by its number."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import takewhile
from pathlib import Path
from textwrap import dedent

from hering import port
from hering.harness.compare.comparison import Source
from hering.legacy import source
from hering.legacy.source import Statement

_TAG = re.compile(r"  # (\d+)$")
_parsed = cache(ast.parse)


@dataclass(frozen=True)
class Pair:
    """Lines of each side. Either may be empty: Python declares no COMMON, for one."""

    fortran: tuple[str, ...]
    python: tuple[str, ...]


@dataclass(frozen=True)
class Routine:
    """One routine in both languages."""

    name: str
    purpose: str
    fortran_file: str
    python_file: str
    pairs: tuple[Pair, ...]


def routines() -> Iterator[Routine]:
    """Yield the program's routines, from the main program down."""
    for stem in source.STEMS:
        python = Path(port.__file__).with_name(f"{stem}.py").read_text("utf-8")
        lines = python.splitlines()
        functions = (node for node in ast.parse(python).body if isinstance(node, ast.FunctionDef))
        for fortran, function in zip(source.routines(source.text(stem)), functions, strict=True):
            pairs = tuple(_pairs(fortran.statements, _blocks(function, lines), lines))
            purpose = ast.get_docstring(function) or ""
            yield Routine(fortran.name, purpose, f"legacy/{stem}.f", f"port/{stem}.py", pairs)


def _blocks(function: ast.FunctionDef, lines: list[str]) -> dict[str, list[str]]:
    """Group a function's lines by statement: the heading, each number, and a last RETURN."""
    docstring, last = function.body[0], function.body[-1]
    blocks = {"heading": lines[function.lineno - 1 : docstring.lineno - 1]}
    block = blocks["heading"]
    for at in range(docstring.lineno, function.end_lineno or 0):
        if tag := _TAG.search(lines[at]):
            block = blocks[tag[1]] = []
        elif at + 1 == last.lineno and isinstance(last, ast.Return):
            block = blocks["RETURN"] = []
        elif lines[at].endswith("while True:"):
            block = blocks[f"before {lines[at + 1].rpartition(' ')[2]}"] = []
        block.append(lines[at])
    return blocks


def _pairs(
    statements: tuple[Statement, ...], blocks: dict[str, list[str]], module: list[str]
) -> Iterator[Pair]:
    """Yield each Fortran statement with its lines of Python."""
    heading, *rest = statements
    is_subroutine = heading.text.startswith("SUBROUTINE")
    yield Pair(heading.cards if is_subroutine else (), tuple(blocks["heading"]))
    for statement in rest if is_subroutine else statements:
        if statement.comments:
            yield Pair(statement.comments, ())
        if loop := blocks.get(f"before {statement.label}"):
            yield Pair((), tuple(loop))
        python = blocks.get(statement.label or statement.text, [])
        if statement.text.startswith("FORMAT"):
            python = [line for line in module if line.startswith(f"F{statement.label} = ")]
        yield Pair(statement.cards, tuple(python))


@cache
def _stem_of(routine: str) -> str:
    return next(
        stem
        for stem in source.STEMS
        if any(each.name == routine for each in source.routines(source.text(stem)))
    )


def _function(routine: str, stem: str) -> tuple[ast.FunctionDef, list[str]]:
    """Return a routine's function in a module of the port, and the module's lines."""
    text = Path(port.__file__).with_name(f"{stem}.py").read_text("utf-8")
    functions = (node for node in _parsed(text).body if isinstance(node, ast.FunctionDef))
    return next(f for f in functions if f.name.upper().rstrip("_") == routine), text.splitlines()


def labels_by_line(routine: str) -> dict[int, int]:
    """Return the statement's number for each line of a routine's port that belongs to one."""
    function, lines = _function(routine, _stem_of(routine))
    labels, label = {}, 0
    for number in range(function.lineno, (function.end_lineno or 0) + 1):
        line = lines[number - 1]
        if tag := _TAG.search(line):
            label = int(tag[1])
        elif line.startswith("    return") or line.endswith("while True:"):
            label = 0
        if label:
            labels[number] = label
    return labels


def source_of(routine: str, label: int | None, twin: bool) -> Source:
    """Return a statement in both languages. Without a label, it is the RETURN."""
    stem = _stem_of(routine)
    fortran = source.text(stem).splitlines()
    start = next((at for at, card in enumerate(fortran) if f"SUBROUTINE {routine}(" in card), 0)
    wanted = f"{label:5} " if label else ("RETURN", "STOP")
    first = next(
        at
        for at in range(start, len(fortran))
        if (fortran[at] if label else fortran[at][6:]).startswith(wanted)
    )
    more = takewhile(lambda card: card.startswith("     1"), fortran[first + 1 :])
    module = "twins" if twin else stem
    function, lines = _function(routine, module)
    numbers = [at for at, own in labels_by_line(routine).items() if own == label]
    numbers += (at for at, line in enumerate(lines, 1) if line.startswith(f"F{label} = "))
    if twin or (label and not numbers):
        numbers = [function.lineno]
    numbers = numbers or [function.end_lineno or 0]
    return Source(
        f"legacy/{stem}.f:{first + 1}",
        (fortran[first], *more),
        f"port/{module}.py:{numbers[0]}",
        tuple(dedent("\n".join(lines[at - 1] for at in numbers)).splitlines()),
    )
