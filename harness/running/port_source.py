"""The mirrored modules of port/ as text: their functions, and the statement numbers on them."""

import ast
import keyword
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from hering import port

MACHINE = "c"  # the argument that holds COMMON

_NUMBER = re.compile(r"  # (\d+)$")
_TAKEN = (MACHINE, "abs", "float", "input", "int", "max", "min")


def python_name(fortran: str) -> str:
    """Return the port's name for a routine or a variable."""
    name = fortran.lower()
    return f"{name}_" if keyword.iskeyword(name) or name in _TAKEN else name


def fortran_name(python: str) -> str:
    """Return the 1970 name of a function or a variable of the port."""
    return python.upper().rstrip("_")


class Interface(NamedTuple):
    """What a function of the port takes and returns, by the Fortran's names."""

    has_machine: bool
    parameters: tuple[str, ...]
    optional: tuple[str, ...]  # the last of those, which have a default
    returned: tuple[str, ...]
    promises_values: bool = True  # its heading has a type other than None after the arrow


@dataclass(frozen=True)
class Module:
    """One module of the port. Its `tree` raises SyntaxError if it is no Python."""

    stem: str
    text: str

    @cached_property
    def lines(self) -> list[str]:
        """Its lines."""
        return self.text.split("\n")

    @cached_property
    def tree(self) -> ast.Module:
        """Its syntax tree."""
        return ast.parse(self.text)

    @cached_property
    def functions(self) -> dict[str, ast.FunctionDef]:
        """Its functions, by the names of their routines."""
        nodes = (node for node in self.tree.body if isinstance(node, ast.FunctionDef))
        return {fortran_name(node.name): node for node in nodes}

    def number_on(self, line: int) -> int | None:
        """Return the statement number that a line's comment gives, if it has one."""
        match = _NUMBER.search(self.lines[line - 1])
        return int(match[1]) if match else None

    def place(self, line: int) -> str:
        """Spell a line with its file."""
        return f"port/{self.stem}.py:{line}"


def text(stem: str) -> str:
    """Return a module's text as it is on the disk."""
    return Path(port.__file__).with_name(f"{stem}.py").read_text("utf-8")


def module(stem: str) -> Module:
    """Return a module of the port."""
    return _module(stem, text(stem))


_module = lru_cache(50)(Module)


def interface(function: ast.FunctionDef) -> Interface:
    """Read a function's heading and its last statement."""
    names = [argument.arg for argument in function.args.args]
    has_machine = names[:1] == [MACHINE]
    parameters = tuple(map(fortran_name, names[1:] if has_machine else names))
    optional = parameters[len(parameters) - len(function.args.defaults) :]
    last, values = function.body[-1], list[ast.expr]()
    if isinstance(last, ast.Return) and last.value:
        values = last.value.elts if isinstance(last.value, ast.Tuple) else [last.value]
    returned = tuple(fortran_name(value.id) for value in values if isinstance(value, ast.Name))
    promises_values = function.returns is not None and ast.unparse(function.returns) != "None"
    return Interface(has_machine, parameters, optional, returned, promises_values)
