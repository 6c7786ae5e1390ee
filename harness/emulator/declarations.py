"""Reading a routine's heading, its specifications and its DATA."""

import math
import re
from collections import deque
from dataclasses import replace
from typing import NamedTuple

from hering.harness.emulator import expressions
from hering.harness.emulator.scanner import DIGITS, NAME, Scanner
from hering.harness.emulator.scope import Scope
from hering.harness.emulator.tree import Constant, InitialValue, Kind, Place, Symbol, Type

MOST_DIMENSIONS = 7

_TYPE = re.compile("INTEGER|REAL|LOGICAL")
_HEADING = re.compile(r"SUBROUTINE|PROGRAM|BLOCKDATA")
_FUNCTION = re.compile(r"(?:(?:INTEGER|REAL|LOGICAL)(?:\*[0-9]++)?)?FUNCTION(?=[A-Z$])")
_SPECIFICATION = re.compile("DIMENSION|COMMON|IMPLICIT|INTEGER|REAL|LOGICAL")
_LETTER = re.compile("[A-Z$]")
_REPEAT = re.compile(r"[0-9]++\*")
_SIGN = re.compile("[-+]")


def subprogram_name(scanner: Scanner) -> str:
    """Return the name in a SUBROUTINE or FUNCTION statement, or nothing for another statement."""
    if scanner.accept("SUBROUTINE") or scanner.match(_FUNCTION):
        return scanner.match(NAME)
    return ""


def is_heading(scanner: Scanner) -> bool:
    """Say whether a statement that is no assignment begins a routine."""
    return bool(_HEADING.match(scanner.text) or _FUNCTION.match(scanner.text))


def is_specification(scanner: Scanner) -> bool:
    """Say whether a statement that is no assignment gives names their types or their shapes."""
    return bool(_SPECIFICATION.match(scanner.text))


class _Words(NamedTuple):
    """Some words that follow each other, and are to get values."""

    place: Place
    words: int


class DeclarationParser:
    """Reads one declaration into its scope."""

    def __init__(self, scanner: Scanner, scope: Scope) -> None:
        self._scanner, self._scope, self._routine = scanner, scope, scope.routine

    def heading(self) -> str:
        """Read the statement that begins a routine, and return its keyword."""
        scanner, routine = self._scanner, self._routine
        if scanner.accept("PROGRAM"):
            scanner.match(NAME)
            return "PROGRAM"
        if scanner.accept("BLOCKDATA"):
            scanner.match(NAME)
            routine.kind = Kind.BLOCK_DATA
            routine.name = f"BLOCK DATA on card {scanner.source.number}"
        elif scanner.accept("SUBROUTINE"):
            routine.kind, routine.name = Kind.SUBROUTINE, scanner.name()
        else:
            self._function()
        is_called = routine.kind is not Kind.BLOCK_DATA
        if is_called and not scanner.accept("()") and scanner.sees("("):
            routine.parameters = scanner.bracketed(self._parameter)
        return routine.kind.value

    def _function(self) -> None:
        scanner = self._scanner
        kind = None if scanner.sees("FUNCTION") else self._type()
        scanner.expect("FUNCTION")
        result = self._symbol()
        self._routine.kind, self._routine.name = Kind.FUNCTION, result.name
        if kind:
            self._length(kind)
            self._give_type(result, kind)

    def _parameter(self) -> Symbol:
        scanner, start = self._scanner, self._scanner.at
        if scanner.sees("*"):
            raise scanner.left_out("statement numbers as arguments")
        # IBM's slashes ask for an argument by reference, as all are here.
        has_slashes = scanner.accept("/")
        name = scanner.name()
        if has_slashes:
            scanner.expect("/")
        if name in self._routine.symbols:
            raise scanner.error(f"{name} stands twice in this heading.", start)
        symbol = self._scope.symbol(name, scanner.source)
        symbol.is_dummy = True
        return symbol

    def specification(self) -> str:
        """Read DIMENSION, COMMON, IMPLICIT or a type statement, and return its keyword."""
        scanner = self._scanner
        if scanner.accept("DIMENSION"):
            scanner.items(lambda: self._dimensions(self._symbol()))
            return "DIMENSION"
        if scanner.accept("COMMON"):
            self._common()
            return "COMMON"
        if scanner.accept("IMPLICIT"):
            scanner.items(self._implicit)
            return "IMPLICIT"
        kind = self._type()
        scanner.items(lambda: self._typed_name(kind))
        return kind.value

    def _symbol(self) -> Symbol:
        return self._scope.symbol(self._scanner.name(), self._scanner.source)

    def _type(self) -> Type:
        scanner = self._scanner
        for keyword in ("DOUBLE PRECISION", "COMPLEX", "CHARACTER"):
            if scanner.sees(keyword.replace(" ", "")):
                raise scanner.left_out(keyword)
        name = scanner.match(_TYPE)
        if not name:
            raise scanner.unexpected("INTEGER, REAL or LOGICAL")
        self._length(Type(name))
        return Type(name)

    def _length(self, kind: Type) -> None:
        """Read a length in bytes, if there is one. Only that of one word is taken."""
        start = self._scanner.at
        if self._scanner.accept("*") and (length := self._scanner.whole_number()) != 4:
            what = f"{kind.value}*{length}"
            if what == "REAL*8":
                what += ", which is DOUBLE PRECISION"
            raise self._scanner.left_out(what, start)

    def _give_type(self, symbol: Symbol, kind: Type) -> None:
        if symbol.name in self._scope.typed:
            raise self._scanner.error(f"{symbol.name} has a type already.", self._scanner.at - 1)
        self._scope.typed.add(symbol.name)
        symbol.type = kind

    def _typed_name(self, kind: Type) -> None:
        symbol = self._symbol()
        self._give_type(symbol, kind)
        self._length(kind)
        if self._scanner.sees("("):
            self._dimensions(symbol)
        if self._scanner.sees("/"):
            self._values([self._whole(symbol)])

    def _implicit(self) -> None:
        kind = self._type()
        for letters in self._scanner.bracketed(self._letters):
            self._scope.implicit |= dict.fromkeys(letters, kind)
        for name, symbol in self._routine.symbols.items():
            if name not in self._scope.typed:
                symbol.type = self._scope.implicit[name[0]]

    def _letters(self) -> list[str]:
        scanner, alphabet = self._scanner, list(self._scope.implicit)
        first = last = scanner.match(_LETTER)
        if first and scanner.accept("-"):
            last = scanner.match(_LETTER)
        if not last:
            raise scanner.unexpected("a letter")
        letters = alphabet[alphabet.index(first) : alphabet.index(last) + 1]
        if not letters:
            raise scanner.error(f"{first} comes after {last} in the alphabet.", scanner.at - 1)
        return letters

    def _dimensions(self, symbol: Symbol) -> None:
        scanner, start = self._scanner, self._scanner.at
        if symbol.dimensions:
            raise scanner.error(f"{symbol.name} has dimensions already.")
        if self._routine.kind is Kind.FUNCTION and symbol.name == self._routine.name:
            raise scanner.error("a function's value cannot be an array.")
        symbol.dimensions = scanner.bracketed(lambda: self._dimension(symbol))
        if len(symbol.dimensions) > MOST_DIMENSIONS:
            raise scanner.error(f"an array has at most {MOST_DIMENSIONS} dimensions.", start)

    def _dimension(self, array: Symbol) -> int | Symbol:
        scanner, start = self._scanner, self._scanner.at
        if not NAME.match(scanner.text, start):
            if size := scanner.whole_number("a dimension"):
                return size
            raise scanner.error("a dimension is at least 1.", start)
        if not array.is_dummy:
            cause = f"{array.name} is no argument, so its dimensions must be numbers."
            raise scanner.error(cause, start)
        return self._symbol()

    def _common(self) -> None:
        scanner, block = self._scanner, ""
        while True:
            if scanner.accept("/"):
                block = "" if scanner.sees("/") else scanner.name()
                scanner.expect("/")
            start = scanner.at
            symbol = self._symbol()
            if symbol.is_dummy or symbol.block is not None:
                already = "an argument" if symbol.is_dummy else "in COMMON already"
                raise scanner.error(f"{symbol.name} is {already}.", start)
            symbol.block = block
            self._routine.blocks.setdefault(block, []).append(symbol)
            if scanner.sees("("):
                self._dimensions(symbol)
            if not (scanner.accept(",") or scanner.sees("/")):
                return

    def equivalence(self) -> None:
        """Read what follows EQUIVALENCE."""
        scanner = self._scanner
        for group in scanner.items(lambda: scanner.bracketed(self._words)):
            if len(group) < 2:
                raise scanner.error("each list of an EQUIVALENCE needs two names or more.", 0)
            self._routine.equivalences.append((scanner.source, tuple(each.place for each in group)))

    def data(self) -> None:
        """Read what follows DATA."""
        self._values(list(self._scanner.items(self._words)))
        while self._scanner.accept(",") or not self._scanner.is_at_end:
            self._values(list(self._scanner.items(self._words)))

    def _whole(self, symbol: Symbol) -> _Words:
        if symbol.is_dummy:
            cause = f"{symbol.name} is an argument, and has no storage of its own."
            raise self._scanner.error(cause, self._scanner.at - 1)
        return _Words(Place(symbol, 0), math.prod(constant_dimensions(symbol)))

    def _words(self) -> _Words:
        """Read a name, or an element whose subscripts are numbers."""
        scanner, start = self._scanner, self._scanner.at
        if scanner.sees("("):
            raise scanner.left_out("an implied DO in DATA")
        symbol = self._symbol()
        whole = self._whole(symbol)
        if not scanner.sees("("):
            return whole
        subscripts = scanner.bracketed(scanner.whole_number)
        # One subscript may count through an array of several dimensions.
        sizes = (whole.words,) if len(subscripts) == 1 else constant_dimensions(symbol)
        if not symbol.dimensions or len(subscripts) != len(sizes):
            raise scanner.error(f"these subscripts do not fit {symbol.name}'s DIMENSION.", start)
        offset = 0
        for subscript, size in zip(reversed(subscripts), reversed(sizes), strict=True):
            if not 1 <= subscript <= size:
                raise scanner.error(f"this element is outside the array {symbol.name}.", start)
            offset = offset * size + subscript - 1
        return _Words(Place(symbol, offset), 1)

    def _values(self, targets: list[_Words]) -> None:
        """Read a list of values between slashes, and share them out."""
        scanner, waiting = self._scanner, deque(targets)
        scanner.expect("/")
        for start, count, value in scanner.items(self._repeated_value):
            while count:
                if not waiting:
                    raise scanner.error("there are more values than places for them.", start)
                place, room = waiting.popleft()
                if (value.type is Type.LOGICAL) != (place.symbol.type is Type.LOGICAL):
                    cause = f"{place.symbol.name} is {place.symbol.type.value}"
                    raise scanner.error(f"{cause}, and this value is {value.type.value}.", start)
                taken = min(count, room)
                initial = InitialValue(place, taken, value, scanner.source)
                self._routine.initial_values.append(initial)
                if taken < room:
                    rest = Place(place.symbol, place.offset + taken)
                    waiting.appendleft(_Words(rest, room - taken))
                count -= taken
        # IBM's compiler let the last array be filled in part.
        if waiting and (len(waiting) > 1 or waiting[0] == targets[-1]):
            raise scanner.error(f"no value is left for {waiting[-1].place.symbol.name}.")
        scanner.expect("/")

    def _repeated_value(self) -> tuple[int, int, Constant]:
        """Read a value such as 3*-1.5. Return its index in the text, its count and the value."""
        scanner, start, count = self._scanner, self._scanner.at, 1
        if _REPEAT.match(scanner.text, start):
            count = scanner.whole_number()
            scanner.expect("*")
        sign = scanner.match(_SIGN)
        if scanner.sees("Z") and DIGITS.match(scanner.text, scanner.at + 1):
            raise scanner.left_out("hexadecimal constants")
        value = expressions.constant(scanner)
        if value is None or (sign and value.type is Type.LOGICAL):
            raise scanner.unexpected("a constant")
        if sign == "-":
            negative = f"-{value.value}" if isinstance(value.value, str) else -value.value
            value = replace(value, value=negative)
        return start, count, value


def constant_dimensions(symbol: Symbol) -> tuple[int, ...]:
    """Return the dimensions of an array that is no argument."""
    return tuple(size for size in symbol.dimensions if isinstance(size, int))
