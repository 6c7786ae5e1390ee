"""Each Fortran statement beside the Python that stands for it, matched by its number."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from hering import port
from hering.legacy import source
from hering.legacy.source import Statement

_TAG = re.compile(r"  # (\d+)$")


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
