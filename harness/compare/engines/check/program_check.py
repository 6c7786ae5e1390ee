"""Holding the mirrored modules to the Fortran's files: what they declare, and then each routine."""

import ast
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hering.decks.common import BLANK, RECORD
from hering.decks.errors import InputError
from hering.harness.compare.comparison import Source
from hering.harness.compare.engines import statement_pairs
from hering.harness.compare.engines.check import spelling
from hering.harness.compare.engines.check.dataflow import Dataflow
from hering.harness.compare.engines.check.graphs import (
    FortranGraph,
    Line,
    NotLineForLineError,
    PythonGraph,
)
from hering.harness.compare.engines.check.routine_check import Context, Objection, RoutineCheck
from hering.harness.emulator import tree
from hering.harness.emulator.fixed_form import SourceError
from hering.harness.emulator.linking import Links
from hering.harness.running import emulated, port_source
from hering.harness.running.port_source import Interface, Module, fortran_name
from hering.legacy import source

_BLOCKS = {"": BLANK, "RECORD": RECORD}
# What the mirrored modules may import, beside each other's functions.
_SUPPORT = {"machine": ("Array", "Machine", "UNSET", "batch"), "arithmetic": ("Real",)}
_BATCH = Interface(has_machine=True, parameters=(), optional=(), returned=("NDEC",))
_PORTED = ("SUBROUTINE", "COMMON", "DIMENSION", "INTEGER", "REAL", "LOGICAL")


class Mismatch(NamedTuple):
    """One difference between the two programs. `routine` is empty if it is outside any."""

    routine: str
    message: str
    source: Source


@dataclass(frozen=True)
class SourceCheck:
    """What `hering.source(check=True)` returns. It is true if the port matches the Fortran."""

    routines: int
    statements: int
    mismatches: tuple[Mismatch, ...]
    text: str = ""  # the report, from `hering.source`

    def __bool__(self) -> bool:
        return not self.mismatches

    def __str__(self) -> str:
        return self.text or repr(self)


def check(
    fortran: Mapping[str, str] | None = None, python: Mapping[str, str] | None = None
) -> SourceCheck:
    """Hold the port to the Fortran. Either may have the text of some files replaced, by stem."""
    texts = {stem: source.text(stem) for stem in source.STEMS} | dict(fortran or {})
    modules = {stem: port_source.module(stem) for stem in source.STEMS}
    modules |= {stem: Module(stem, text) for stem, text in (python or {}).items()}
    if unreadable := tuple(_syntax_errors(modules)):
        return SourceCheck(0, 0, unreadable)
    try:
        links = Links(emulated.parsed(texts))
    except SourceError as error:
        card = Source(f"{error.file}:{error.card.number}", (error.card.text.rstrip(),), "", ())
        return SourceCheck(0, 0, (Mismatch("", f"the Fortran is refused: {error.cause}", card),))
    except InputError as error:
        return SourceCheck(0, 0, (Mismatch("", str(error), Source("", (), "", ())),))
    program = _Program(links, modules)
    statements = sum(
        1
        for name in program.homes
        for each in links.program.routines[name].executable
        if each.label
    )
    return SourceCheck(len(program.homes), statements, tuple(program.mismatches()))


def _syntax_errors(modules: Mapping[str, Module]) -> Iterator[Mismatch]:
    for module in modules.values():
        try:
            _ = module.tree
        except SyntaxError as error:
            lines = [min(error.lineno or 1, len(module.lines))]
            shown = statement_pairs.paired(None, module, lines)
            yield Mismatch("", f"the Python cannot be read: {error.msg}.", shown)


class _Program:
    """Both programs, read."""

    def __init__(self, links: Links, modules: Mapping[str, Module]) -> None:
        self._links, self._routines, self._modules = links, links.program.routines, modules
        by_file = {f"legacy/{stem}.f": module for stem, module in modules.items()}
        files = {name: each.statements[0].source.file for name, each in self._routines.items()}
        self.homes = {name: by_file[file] for name, file in files.items() if file in by_file}

    def mismatches(self) -> Iterator[Mismatch]:
        """Yield each difference. Routines are compared only if all of them can be paired."""
        for module in self._modules.values():
            yield from (_mismatch("", module, each) for each in self._outside_functions(module))
        unpaired: list[Mismatch] = []
        graphs, functions = {}, {}
        for name, module in self.homes.items():
            routine = self._routines[name]
            unpaired += (_mismatch(name, module, each) for each in _declared(routine, module))
            try:
                graphs[name] = FortranGraph(routine)
                if name in module.functions:
                    functions[name] = PythonGraph(module.functions[name], module)
            except NotLineForLineError as error:
                line = Line(error.line, None) if error.line else None
                statement = error.statement or _statement_near(routine, module, error.line)
                unpaired.append(_mismatch(name, module, Objection(str(error), statement, line)))
        yield from unpaired
        if len(functions) == len(self.homes):
            yield from self._within_routines(graphs, functions)

    def _within_routines(
        self, graphs: dict[str, FortranGraph], functions: dict[str, PythonGraph]
    ) -> Iterator[Mismatch]:
        interfaces = {
            name: port_source.interface(module.functions[name])
            for name, module in self.homes.items()
        }
        dataflow = Dataflow(self._links, graphs | {"BATCH": FortranGraph(self._routines["BATCH"])})
        context = Context(self._links, dataflow, interfaces | {"BATCH": _BATCH})
        for name, module in self.homes.items():
            routine, function = self._routines[name], module.functions[name]
            objections = RoutineCheck(routine, graphs[name], function, functions[name], context)
            yield from (_mismatch(name, module, each) for each in objections.objections())

    def _outside_functions(self, module: Module) -> Iterator[Objection]:
        """Yield what a module has besides its routines, their FORMATs and plain imports."""
        formats = self._printed_formats(module)
        for index, node in enumerate(module.tree.body):
            line = Line(node.lineno, None)
            match node:
                case ast.Expr(ast.Constant(str())) if index == 0:
                    pass
                case ast.ImportFrom() if self._is_plain_import(node):
                    pass
                case ast.FunctionDef(name) if self._is_routine(module, node):
                    pass
                case ast.Assign([ast.Name(name)], ast.Constant(str(text))) if name in formats:
                    for statement in formats.pop(name):
                        assert isinstance(statement.action, tree.FormatStatement)
                        if not spelling.is_same_format(statement.action.format, text):
                            yield Objection("the two FORMATs differ.", statement, line)
                case _:
                    yield Objection("the Fortran has nothing for this line of Python.", None, line)
        for name, statements in formats.items():
            yield Objection(f"the Python lacks this FORMAT, as {name}.", statements[0], None)

    def _is_routine(self, module: Module, node: ast.FunctionDef) -> bool:
        name = fortran_name(node.name)
        return self.homes.get(name) is module and module.functions[name] is node

    def _printed_formats(self, module: Module) -> dict[str, list[tree.Statement]]:
        """Return the FORMATs that a module's routines print with, by the port's names for them.

        The port's modules are linked into one, so a number must mean the same in every routine.
        """
        everywhere: dict[int, list[tree.Statement]] = {}
        here = set()
        for name, home in self.homes.items():
            statements = self._routines[name].statements
            nodes = (node for statement in statements for node in statement.action.walk())
            for label in {node.format for node in nodes if isinstance(node, tree.Write)}:
                everywhere.setdefault(label, []).extend(s for s in statements if s.label == label)
                if home is module:
                    here.add(label)
        return {f"F{label}": everywhere[label] for label in sorted(here)}

    def _is_plain_import(self, node: ast.ImportFrom) -> bool:
        package, _, stem = (node.module or "").rpartition(".")
        allowed = _SUPPORT.get(stem, ())
        if stem in self._modules:
            allowed = tuple(each.name for each in self._modules[stem].functions.values())
        is_plain = all(alias.name in allowed and not alias.asname for alias in node.names)
        return package == "hering.port" and is_plain


def _declared(routine: tree.Routine, module: Module) -> Iterator[Objection]:
    """Yield what a routine declares that the port does not have."""
    if routine.name not in module.functions:
        yield Objection("the port has no function for this routine.", routine.statements[0], None)
    statement_of = {statement.source: statement for statement in routine.statements}
    for statement in routine.statements:
        action = statement.action
        is_other = isinstance(action, tree.Declaration) and action.keyword not in _PORTED
        if is_other or isinstance(action, tree.StatementFunction):
            yield Objection("the port has no spelling for this kind of statement.", statement, None)
    for block, symbols in routine.blocks.items():
        declared = [(each.name, each.dimensions, each.type) for each in symbols]
        known = [
            (name, shape, tree.Type.REAL if kind is np.float32 else tree.Type.INTEGER)
            for name, (shape, kind) in _BLOCKS.get(block, {}).items()
        ]
        if declared != known:
            pairs = zip(symbols, declared, known, strict=False)
            first = next((symbol for symbol, a, b in pairs if a != b), symbols[-1])
            message = f"at {first.name}, this COMMON block is not the port's in decks/common.py."
            yield Objection(message, statement_of[first.source], None)
    for symbol in routine.symbols.values():
        if symbol.dimensions and symbol.block is None and not symbol.is_dummy:
            message = f"{symbol.name} is a local array, and the port has arrays only in COMMON."
            yield Objection(message, statement_of[symbol.source], None)


def _statement_near(
    routine: tree.Routine, module: Module, line: int | None
) -> tree.Statement | None:
    """Return the statement whose number stands on this line of Python, or is the last above it."""
    lines = range(line or 0, module.functions[routine.name].lineno, -1)
    label = next(filter(None, map(module.number_on, lines)), None)
    return next((each for each in routine.statements if label and each.label == label), None)


def _mismatch(routine: str, module: Module, objection: Objection) -> Mismatch:
    message, statement, line = objection
    lines = []
    if line:
        node, last = line.node, line.number
        if node and not isinstance(node, ast.If | ast.While | ast.For):
            last = node.end_lineno or last
        lines = list(range(line.number, last + 1))
    if statement and statement.label:
        message = f"statement {statement.label}: {message}"
    return Mismatch(routine, message, statement_pairs.paired(statement, module, lines))
