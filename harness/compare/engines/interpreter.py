"""Stepping through one Fortran routine, a statement at a time.

Compiled Fortran shows only what a whole call did. This follows the few kinds of statement that the
program has, so that each can be set beside its Python. It is used only to explain a difference
that the compiled routine has shown.
"""

import re
from collections.abc import Generator, Iterator
from functools import cache
from types import CodeType
from typing import Any, NamedTuple

import numpy as np

from hering.decks.common import Arrays
from hering.legacy import source

_OPERATORS = {
    **{".EQ.": "==", ".NE.": "!=", ".LT.": "<", ".LE.": "<=", ".GT.": ">", ".GE.": ">="},
    **{".AND.": "and", ".OR.": "or"},
}
_FUNCTIONS = {
    "AMAX1": max,
    "AMIN1": min,
    "MAX0": max,
    "MIN0": min,
    "IFIX": int,
    "FLOAT": np.float32,
}
_IMPLIED_DO = re.compile(r"\((\w+\([^()]*\)),(\w+)=(\w+),(\w+)\)")
_GUARDED = re.compile(r"IF \((.*?)\) ((?:GO TO|CALL|WRITE|STOP) .*|\w+(?:\([^()]*\))? = .*)")
_TRANSFER = re.compile(r"(READ|WRITE) \(\d,(\d+)[^)]*\) ?(.*)")
_PLAIN_JUMP = re.compile("GO TO|CONTINUE|RETURN|STOP")
_LOGICALS = ("ENDS", "FITS")

Cell = tuple[str, tuple[int, ...]]  # an array and its subscripts, or a variable and none


class Action(NamedTuple):
    """What one statement does. A test, a jump or the end of a loop has only its label."""

    label: int
    stores: tuple[tuple[Cell, Any], ...] = ()
    callee: str = ""
    arguments: tuple[tuple[str, Any], ...] = ()  # each as it is written, with its value
    written: tuple[int, tuple[Any, ...]] | None = None  # a FORMAT's label, and the values


# A CALL is answered with nothing: the caller stores its results. The value is a label to go to.
Steps = Generator[Action, None, int | None]


@cache
def routines() -> dict[str, source.Routine]:
    """Return the program's routines by name."""
    return {r.name: r for stem in source.STEMS for r in source.routines(source.text(stem))}


def parameters(routine: str) -> list[str]:
    """Return the names in a routine's SUBROUTINE statement."""
    heading = re.fullmatch(r"SUBROUTINE \w+\((.*)\)", routines()[routine].statements[0].text)
    return heading[1].split(",") if heading else []


def format_of(routine: str, label: int) -> str:
    """Return a FORMAT statement's list."""
    statements = routines()[routine].statements
    return next(s.text for s in statements if s.label == str(label)).removeprefix("FORMAT ")


@cache
def _compiled(expression: str) -> CodeType:
    """Translate an expression, or a list of them. Python reads `A(I,J)` as a call."""
    expression = _IMPLIED_DO.sub(r"*[\1 for \2 in range(\3, \4 + 1)]", expression)
    python = re.sub(r"\.[A-Z]+\.", lambda operator: _OPERATORS[operator[0]], expression)
    return compile(python, "<Fortran>", "eval")


class Interpreter:
    """One call of a routine, on its own COMMON. `reads` has each READ's values in turn."""

    def __init__(
        self, routine: str, arguments: dict[str, Any], common: Arrays, reads: Iterator[Any]
    ) -> None:
        self.common, self._reads = common, reads
        self.variables = {name: value for name, value in arguments.items() if name != "TABLE"}
        self._arrays = {name: name for name in common} | {"TABLE": arguments.get("TABLE", "")}
        executable = (
            s for s in routines()[routine].statements if s.label and "FORMAT" not in s.text
        )
        self._statements = {int(each.label): each.text for each in executable}
        self._labels = list(self._statements)
        # The statements that test or do something. Only these yield an action.
        self.deciding = {n for n, text in self._statements.items() if not _PLAIN_JUMP.match(text)}
        self._values = _FUNCTIONS | {name: self._reader(name) for name in self._arrays}
        self._cells = {
            name: lambda *at, array=array: (array, tuple(map(int, at)))
            for name, array in self._arrays.items()
        }

    def steps(self) -> Steps:
        """Yield each statement's action, once it is done."""
        return self._block(0, len(self._labels) - 1)

    def store(self, cell: Cell, value: Any) -> tuple[Cell, Any]:
        """Assign a value, in the type that the name implies. Return the cell and what it holds."""
        name, subscripts = cell
        if name not in _LOGICALS:
            value = int(value) if "I" <= name[0] <= "N" else np.float32(value)
        if subscripts:
            self.common[name][tuple(at - 1 for at in subscripts)] = value
        else:
            self.variables[name] = value
        return cell, value

    def _reader(self, name: str) -> Any:
        return lambda *at: self.common[self._arrays[name]][tuple(each - 1 for each in at)]

    def _value(self, expression: str) -> Any:
        return eval(_compiled(expression), self._values | self.variables)

    def _targets(self, names: str) -> list[Cell]:
        """Return the cells that a READ's list or an assignment names."""
        if "(" not in names:
            return [(name, ()) for name in names.split(",")]
        return list(eval(_compiled(f"[{names}]"), self._cells | self.variables))

    def _block(self, first: int, last: int) -> Steps:
        """Run the statements with these indices, until they end or a jump leaves them."""
        at = first
        while at <= last:
            label = self._labels[at]
            if loop := re.fullmatch(r"DO (\d+) (\w+) = (.*)", self._statements[label]):
                end = self._labels.index(int(loop[1]))
                target = yield from self._loop(at, end, loop[2], *self._value(loop[3]))
                at = end + 1
            else:
                target = yield from self._statement(label, self._statements[label])
                at += 1
            if target is not None:
                if target not in self._labels[first : last + 1]:
                    return target
                at = self._labels.index(target)
        return None

    def _loop(self, at: int, end: int, name: str, first: int, last: int, step: int = 1) -> Steps:
        for value in range(first, last + 1, step):
            yield Action(self._labels[at], (self.store((name, ()), value),))
            if (target := (yield from self._block(at + 1, end))) is not None:
                return target
        yield Action(self._labels[at])
        return None

    def _statement(self, label: int, text: str) -> Steps:
        if guarded := _GUARDED.fullmatch(text):
            if not self._value(guarded[1]):
                yield Action(label)
                return None
            text = guarded[2]
            if text.startswith("GO TO"):
                yield Action(label)
        if text.startswith(("GO TO", "RETURN", "STOP")):
            return int(text[6:]) if text.startswith("GO TO") else 0
        if text != "CONTINUE":
            yield self._action(label, text)
        return None

    def _action(self, label: int, text: str) -> Action:
        """Do an assignment, a READ or a WRITE, or work out the arguments of a CALL."""
        if call := re.fullmatch(r"CALL (\w+)\((.*)\)", text):
            words = re.findall(r"(?:[^,(]|\([^()]*\))+", call[2])
            return Action(label, callee=call[1], arguments=tuple(map(self._argument, words)))
        if (transfer := _TRANSFER.fullmatch(text)) and transfer[1] == "WRITE":
            return Action(label, written=(int(transfer[2]), tuple(self._value(f"[{transfer[3]}]"))))
        if transfer:
            targets, values = self._targets(transfer[3]), next(self._reads)
        else:
            target, expression = text.split(" = ")
            targets, values = self._targets(target), [self._value(expression)]
        return Action(label, tuple(map(self.store, targets, values)))

    def _argument(self, word: str) -> tuple[str, Any]:
        if word in self._arrays:
            return word, word
        if word.isidentifier():
            return word, self.variables.get(word, 0)
        return word, self._value(word)
