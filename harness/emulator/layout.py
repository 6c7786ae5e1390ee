"""Where each variable lives: in a word of storage, or in a variable of Python.

Every argument behaves as if it were passed by reference. Where nothing can tell the difference, its
value is passed in and handed back instead, which is faster.
"""

import math
from collections import Counter, defaultdict

import numpy as np

from hering.harness.emulator.declarations import constant_dimensions
from hering.harness.emulator.fixed_form import Text
from hering.harness.emulator.linking import Argument, Links
from hering.harness.emulator.tree import Kind, Place, Routine, Symbol, Type

MOST_WORDS = 1 << 22  # the 16 MiB that a System/360 could address

_REAL_WORD, _OTHER_WORD = 1, 2


def size_of(symbol: Symbol) -> int:
    """Return the number of words of a variable or an array that is no argument."""
    return math.prod(constant_dimensions(symbol))


class _Area:
    """Symbols at fixed distances from each other: a COMMON block, or what EQUIVALENCE ties."""

    def __init__(self, block: str | None = None) -> None:
        self.block = block
        self.offsets: dict[Symbol, int] = {}


class Layout:
    """The storage of one program. With `all_in_storage`, every variable has an address."""

    def __init__(self, links: Links, all_in_storage: bool) -> None:
        self._links = links
        self.addresses: dict[Symbol, int] = {}
        self.blocks: dict[str, range] = {}  # the addresses of each COMMON block
        self.words = 0
        routines = list(links.program.routines.values())
        self._place_areas(routines)
        # The dummies that get an address. What they stand for may have another name too.
        self.by_address: set[Symbol] = set()
        self._shared = set(self.addresses)
        self._needing_a_word: set[Symbol] = set()
        symbols = [symbol for routine in routines for symbol in routine.symbols.values()]
        for symbol in symbols:
            if all_in_storage or symbol.dimensions:
                self._give_address(symbol)
        self._follow_calls()
        for symbol in symbols:
            if symbol in self._needing_a_word and symbol not in self.addresses:
                self.addresses[symbol] = self.reserve(size_of(symbol), symbol.source)
        self.mixed = self._mixed()  # whose words are REAL under one name, and not under another

    def reserve(self, words: int, source: Text) -> int:
        """Set some words aside, and return the address of the first."""
        self.words += words
        if self.words > MOST_WORDS:
            cause = f"with this, the program needs more than the limit of {MOST_WORDS:,} words."
            raise source.error(cause)
        return self.words - words

    def is_in_storage(self, symbol: Symbol) -> bool:
        """Say whether a symbol has an address, of its own or from its caller."""
        return symbol in self.addresses or symbol in self.by_address

    def _place_areas(self, routines: list[Routine]) -> None:
        """Give addresses to all that is in COMMON or in an EQUIVALENCE."""
        blocks: dict[str, dict[Symbol, int]] = defaultdict(dict)
        for routine in routines:
            for area in _areas(routine):
                if area.block is None:
                    self._place(area.offsets)
                else:
                    blocks[area.block] |= area.offsets
        for block, offsets in blocks.items():
            self.blocks[block] = self._place(offsets)

    def _place(self, offsets: dict[Symbol, int]) -> range:
        first = min(offsets.values())
        last = max(offsets, key=lambda symbol: offsets[symbol] + size_of(symbol))
        start = self.reserve(offsets[last] + size_of(last) - first, last.source)
        self.addresses |= {symbol: start + offset - first for symbol, offset in offsets.items()}
        return range(start, self.words)

    def _give_address(self, symbol: Symbol) -> None:
        if symbol.is_dummy:
            self.by_address.add(symbol)
        else:
            self._needing_a_word.add(symbol)

    def _follow_calls(self) -> None:
        """Find the arguments that need an address, until no call adds one."""
        count = -1
        while count < (count := len(self.by_address) + len(self._needing_a_word)):
            for callee, arguments in self._links.calls:
                self._follow(callee, arguments)

    def _follow(self, callee: Routine, arguments: list[Argument]) -> None:
        times_passed = Counter(argument.symbol for argument in arguments)
        changed = {each.symbol for each in arguments if each.dummy in self._links.changed}
        for argument in arguments:
            symbol, dummy = argument.symbol, argument.dummy
            is_set = dummy in self._links.changed
            if is_set and (symbol is None or callee.kind is Kind.FUNCTION):
                self.by_address.add(dummy)  # its value cannot be handed back
            if symbol is None:
                continue
            has_other_name = symbol in self._shared or symbol in self.by_address
            is_passed_twice = times_passed[symbol] > 1 and symbol in changed
            if has_other_name or is_passed_twice or symbol.dimensions:
                self.by_address.add(dummy)
            if is_set and dummy in self.by_address:
                self._give_address(symbol)

    def _mixed(self) -> set[Symbol]:
        spans: dict[tuple[int, int, bool], list[Symbol]] = defaultdict(list)
        for symbol in self._shared:
            start = self.addresses[symbol]
            spans[start, start + size_of(symbol), symbol.type is Type.REAL].append(symbol)
        kinds = np.zeros(self.words, np.uint8)
        for start, end, is_real in spans:
            kinds[start:end] |= _REAL_WORD if is_real else _OTHER_WORD
        mixed = set()
        for (start, end, _), symbols in spans.items():
            if kinds[start:end].max() == _REAL_WORD | _OTHER_WORD:
                mixed.update(symbols)
        # Callers come before their callees here, so one pass reaches the innermost dummy.
        for _, arguments in reversed(self._links.calls):
            mixed.update(each.dummy for each in arguments if each.symbol in mixed)
        return mixed


def _areas(routine: Routine) -> list[_Area]:
    """Return a routine's COMMON blocks, and the groups that its EQUIVALENCEs tie together."""
    area_of: dict[Symbol, _Area] = {}
    for block, symbols in routine.blocks.items():
        area, offset = _Area(block), 0
        for symbol in symbols:
            area_of[symbol], area.offsets[symbol] = area, offset
            offset += size_of(symbol)
    for source, places in routine.equivalences:
        for symbol, _ in places:
            if symbol not in area_of:
                area_of[symbol] = _Area()
                area_of[symbol].offsets[symbol] = 0
        for place in places[1:]:
            _tie(area_of, places[0], place, source)
    return list(dict.fromkeys(area_of.values()))


def _tie(area_of: dict[Symbol, _Area], fixed: Place, moved: Place, source: Text) -> None:
    """Make two places one word, by moving the area of one into that of the other."""

    def weight(place: Place) -> tuple[bool, int]:
        return area_of[place.symbol].block is not None, len(area_of[place.symbol].offsets)

    if weight(moved) > weight(fixed):
        fixed, moved = moved, fixed
    kept, joined = area_of[fixed.symbol], area_of[moved.symbol]
    shift = kept.offsets[fixed.symbol] + fixed.offset - joined.offsets[moved.symbol] - moved.offset
    names = f"{fixed.symbol.name} and {moved.symbol.name}"
    if kept is joined and not shift:
        return
    if kept is joined or joined.block is not None:
        raise source.error(f"{names} have their places already, and cannot share this word.")
    for symbol, offset in joined.offsets.items():
        if kept.block is not None and offset + shift < 0:
            raise source.error(f"to tie {names} would put {symbol.name} before COMMON's start.")
        area_of[symbol], kept.offsets[symbol] = kept, offset + shift
