"""What the names of one routine mean, while its statements are read."""

import string
from collections.abc import Collection
from typing import NamedTuple

from hering.harness.emulator.fixed_form import Text
from hering.harness.emulator.scanner import Scanner
from hering.harness.emulator.tree import Routine, StatementFunction, Symbol, Type


class LabelUse(NamedTuple):
    """A statement number that a statement refers to, and where it does."""

    label: int
    scanner: Scanner
    at: int
    is_format: bool


class Scope:
    """A routine that is being read. `subprograms` has the names of all the program's routines."""

    def __init__(self, subprograms: Collection[str]) -> None:
        self.routine = Routine()
        self.subprograms = subprograms
        self.implicit = {
            letter: Type.INTEGER if "I" <= letter <= "N" else Type.REAL
            for letter in f"{string.ascii_uppercase}$"
        }
        self.typed: set[str] = set()  # by a type statement or the FUNCTION statement
        self.statement_functions: dict[str, StatementFunction] = {}
        self.label_uses: list[LabelUse] = []
        # While a statement function is read, its arguments hide the variables of their names.
        self.hiding: dict[str, Symbol] = {}

    def symbol(self, name: str, source: Text) -> Symbol:
        """Return the variable or array of this name, which is made when it is first met."""
        if name in self.hiding:
            return self.hiding[name]
        if name not in self.routine.symbols:
            self.routine.symbols[name] = Symbol(name, self.implicit[name[0]], source)
        return self.routine.symbols[name]

    def type_of(self, name: str) -> Type:
        """Return a name's type, be it that of a variable or of a function."""
        if name in self.routine.symbols:
            return self.routine.symbols[name].type
        return self.implicit[name[0]]

    def is_array(self, name: str) -> bool:
        """Say whether a name has been given dimensions."""
        symbol = self.hiding.get(name) or self.routine.symbols.get(name)
        return bool(symbol and symbol.dimensions)
