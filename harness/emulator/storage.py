"""The words of one run, and the arrays that lie in them."""

import math
import struct
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hering.decks import hexadecimal
from hering.harness.emulator.arithmetic import Arithmetic, wrap
from hering.harness.emulator.stops import Reason, RunError
from hering.harness.emulator.tree import Type

_SHARED_WORD = "a word that COMMON or EQUIVALENCE shares between types"


class Extent(NamedTuple):
    """A variable or an array, where it lies."""

    name: str
    type: Type
    start: int
    end: int  # the address after its last word
    dimensions: tuple[int, ...] = ()
    is_dummy: bool = False

    def address(self, *subscripts: int) -> int:
        """Return the address of an element. Raises RunError if it is outside the array.

        Old programs declare an argument as A(1) for any length. So an argument's last subscript
        may go as far as the caller's array does.
        """
        offset, stride, is_inside = 0, 1, True
        for number, (subscript, size) in enumerate(zip(subscripts, self.dimensions, strict=True)):
            is_open = self.is_dummy and number == len(subscripts) - 1
            is_inside = is_inside and subscript >= 1 and (is_open or subscript <= size)
            offset += (subscript - 1) * stride
            stride *= size
        if not is_inside:
            cause = f"{self._spelled(subscripts)} is outside the array {self.declared}"
            raise RunError(cause, Reason.SUBSCRIPT)
        if self.start + offset >= self.end:
            cause = f"{self._spelled(subscripts)} is outside the array that was passed for it"
            raise RunError(cause, Reason.SUBSCRIPT)
        return self.start + offset

    def addresses(self) -> range:
        """Return the addresses of all its elements, for a READ or a WRITE of the whole array."""
        return range(self.start, self.address(*self.dimensions) + 1)

    @property
    def declared(self) -> str:
        """Its name with its dimensions."""
        return self._spelled(self.dimensions)

    def subscripts_at(self, address: int) -> tuple[int, ...]:
        """Return the subscripts of the element that has this address."""
        if not self.dimensions:
            return ()
        left, subscripts = address - self.start, []
        for size in self.dimensions[:-1]:
            left, index = divmod(left, size)
            subscripts.append(index + 1)
        return *subscripts, left + 1

    def element_at(self, address: int) -> str:
        """Spell the variable or the element that has this address."""
        return self._spelled(self.subscripts_at(address))

    def _spelled(self, subscripts: tuple[int, ...]) -> str:
        if not subscripts:
            return self.name
        return f"{self.name}({','.join(map(str, subscripts))})"


class Storage:
    """Words that start as zero. Each can be seen as a REAL or an INTEGER, and a LOGICAL is 0 or 1.

    Under `ieee` a word has 32 bits. Under the others it has 64, as the port's has.
    """

    def __init__(self, words: int, arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        self._word_size = struct.calcsize(arithmetic.real_code)
        self._bytes = bytearray(max(words, 1) * self._word_size)
        view: Any = memoryview(self._bytes)
        self.reals = view.cast(arithmetic.real_code)
        self.integers = view.cast(arithmetic.integer_code)

    def words(self, kind: Type) -> Any:
        """Return the view for values of this type."""
        return self.reals if kind is Type.REAL else self.integers

    def array(self, extent: Extent) -> NDArray[Any]:
        """Return a live view of a variable or an array, in Fortran's order."""
        word = np.dtype(f"{'f' if extent.type is Type.REAL else 'i'}{self._word_size}")
        offset = extent.start * self._word_size
        return np.ndarray(extent.dimensions, word, self._bytes, offset, order="F")

    def shared_real(self, address: int) -> float:
        """Return as a REAL a word that may have been stored as an INTEGER."""
        bits: int = self.integers[address]
        value: float = self.reals[address]
        if self._word_size == 4:
            is_number = math.isfinite(value)
        elif bits and bits == wrap(bits):  # no REAL of 64 bits looks so
            self._require_32_bits()
            value = hexadecimal.value_of(bits)
            is_number = wrap(hexadecimal.word_of(value)) == bits
        else:
            is_number = True
        if not is_number:
            raise RunError(f"the INTEGER {bits} is read as a REAL, and is none, in {_SHARED_WORD}")
        return value

    def shared_integer(self, address: int) -> int:
        """Return as an INTEGER a word that may have been stored as a REAL."""
        bits: int = self.integers[address]
        if bits == wrap(bits):
            return bits
        self._require_32_bits()
        return wrap(hexadecimal.word_of(self.reals[address]))

    def _require_32_bits(self) -> None:
        if not self._arithmetic.is_ibm:
            raise RunError(f"under double arithmetic, no meaning can be given to {_SHARED_WORD}")
