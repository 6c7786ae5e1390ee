"""Each Fortran statement beside the Python that stands for it, matched by its number."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from textwrap import dedent

from hering.decks.errors import InputError
from hering.harness.compare.comparison import Source
from hering.harness.emulator import tree
from hering.harness.running import emulated, port_source
from hering.harness.running.port_source import Module
from hering.harness.running.routines import stems

_HEADING, _RETURN = "heading", "return"
# A statement's number, one of the two above, or ("before", number) for the head of a loop.
_Key = int | str | tuple[str, int | None] | None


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
    for name, stem in stems().items():
        function, module = _function(name, stem)
        pairs = _pairs(emulated.program().routines[name], _blocks(function, module), module)
        purpose = ast.get_docstring(function) or ""
        yield Routine(name, purpose, f"legacy/{stem}.f", f"port/{stem}.py", tuple(pairs))


def _function(routine: str, stem: str) -> tuple[ast.FunctionDef, Module]:
    """Return a routine's function in a module of the port, and that module."""
    module = port_source.module(stem)
    try:
        return module.functions[routine], module
    except (KeyError, SyntaxError):
        cure = "`hering source --check` says more."
        raise InputError(
            f"No function for {routine} can be read in port/{stem}.py. {cure}"
        ) from None


def _blocks(function: ast.FunctionDef, module: Module) -> dict[_Key, list[str]]:
    """Group a function's lines by statement: the heading, each number, and a last RETURN."""
    docstring, last, lines = function.body[0], function.body[-1], module.lines
    blocks: dict[_Key, list[str]] = {_HEADING: lines[function.lineno - 1 : docstring.lineno - 1]}
    block = blocks[_HEADING]
    for line in range(docstring.lineno + 1, (function.end_lineno or 0) + 1):
        if number := module.number_on(line):
            block = blocks[number] = []
        elif line == last.lineno and isinstance(last, ast.Return):
            block = blocks[_RETURN] = []
        elif lines[line - 1].endswith("while True:"):
            block = blocks["before", module.number_on(line + 1)] = []
        block.append(lines[line - 1])
    return blocks


def _pairs(routine: tree.Routine, blocks: dict[_Key, list[str]], module: Module) -> Iterator[Pair]:
    """Yield each Fortran statement with its lines of Python."""
    statements = routine.statements
    if routine.kind is tree.Kind.MAIN:
        yield Pair((), tuple(blocks[_HEADING]))
    else:
        heading, *statements = statements
        yield Pair(heading.source.lines, tuple(blocks[_HEADING]))
    for statement in statements:
        label, source = statement.label, statement.source
        if source.comments:
            yield Pair(tuple(card.text.rstrip() for card in source.comments), ())
        if loop := blocks.get(("before", label)):
            yield Pair((), tuple(loop))
        python = blocks.get(_RETURN if _is_plain_return(statement) else label, [])
        if isinstance(statement.action, tree.FormatStatement):
            python = [module.lines[line - 1] for line in _format_lines(module, label)]
        yield Pair(source.lines, tuple(python))


def _is_plain_return(statement: tree.Statement) -> bool:
    return statement.action == tree.Return() and not statement.label


def _format_lines(module: Module, label: int | None) -> list[int]:
    return [at for at, line in enumerate(module.lines, 1) if line.startswith(f"F{label} = ")]


def labels_by_line(routine: str) -> dict[int, int]:
    """Return the statement's number for each line of a routine's port that belongs to one."""
    function, module = _function(routine, stems()[routine])
    labels, label = {}, 0
    for line in range(function.lineno, (function.end_lineno or 0) + 1):
        text = module.lines[line - 1]
        if number := module.number_on(line):
            label = number
        elif text.startswith("    return") or text.endswith("while True:"):
            label = 0
        if label:
            labels[line] = label
    return labels


def source_of(routine: str, label: int | None, twin: bool) -> Source:
    """Return a statement in both languages. Without a label, it is the RETURN."""
    statements = emulated.program().routines[routine].statements
    endings = [each for each in statements if isinstance(each.action, tree.Return | tree.Stop)]
    statement = next((each for each in statements if label and each.label == label), endings[0])
    function, module = _function(routine, "twins" if twin else stems()[routine])
    lines = [line for line, number in labels_by_line(routine).items() if number == label]
    lines += _format_lines(module, label)
    if twin or (label and not lines):
        lines = [function.lineno]
    return paired(statement, module, lines or [function.end_lineno or 0])


def paired(statement: tree.Statement | None, module: Module, lines: list[int]) -> Source:
    """Return a Fortran statement, if there is one, beside some lines of Python."""
    python = tuple(dedent("\n".join(module.lines[line - 1] for line in lines)).splitlines())
    python_place = module.place(lines[0]) if lines else f"port/{module.stem}.py"
    if statement is None:
        return Source(f"legacy/{module.stem}.f", (), python_place, python)
    source = statement.source
    return Source(f"{source.file}:{source.number}", source.lines, python_place, python)
