"""Running a translated program: its storage, its units, and the report of why it stopped."""

import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from types import FrameType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hering.decks.common import Arrays
from hering.decks.errors import plural, printable
from hering.harness.emulator import arithmetic as numbers
from hering.harness.emulator import printer, stops
from hering.harness.emulator.stops import Reason, RunError
from hering.harness.emulator.storage import Extent, Storage
from hering.harness.emulator.translation import Translation
from hering.harness.emulator.tree import Routine, Statement, Symbol, Type
from hering.harness.emulator.units import Hopper, Units
from hering.harness.system.watchdog import TooLongError, Watchdog

_MOST_CALLERS_SHOWN = 20
# The only name that the code can find unset is that of a loop's limits.
_NOT_BEGUN = "a jump has led into a DO loop that has not begun"


class Frame(NamedTuple):
    """A statement that is under way."""

    routine: Routine
    statement: Statement


class StoppedError(Exception):
    """A run has stopped before its end. `frames` has the statement, and then its callers."""

    def __init__(self, cause: str, reason: Reason, frames: Sequence[Frame]) -> None:
        super().__init__(cause)
        self.cause, self.reason, self.frames = cause, reason, frames

    def __str__(self) -> str:
        (routine, statement), *callers = self.frames
        source = statement.source
        lines = [f"card {source.number}: the run stops in {routine.name}: {self.cause}."]
        lines += (f"    {printable(line)}" for line in source.lines)
        for routine, statement in callers[:_MOST_CALLERS_SHOWN]:
            lines.append(f"  called by {routine.name}, on card {statement.source.number}")
        return "\n".join(lines)


class Computer:
    """One run of a program. Storage starts as zero, but for what DATA sets.

    With `as_our_build`, fields are read and zeros printed as by our build of the 1970 program,
    which asks gfortran for BLANK='ZERO' and -fno-sign-zero.
    """

    def __init__(
        self, translation: Translation, hoppers: Mapping[int, Hopper], as_our_build: bool = False
    ) -> None:
        self.translation = translation
        self.arithmetic = numbers.ARITHMETICS[translation.arithmetic](not as_our_build)
        self.storage = Storage(translation.words, self.arithmetic)
        self.units = Units(hoppers, self.arithmetic, blanks_are_zeros=as_our_build)
        self.counts = [0] * len(translation.counted)
        self._names = self._support() | translation.values.constants
        for code_name, name in translation.values.library.items():
            self._names[code_name] = self.arithmetic.function(name)
        for thing, code_name in translation.values.names.items():
            if isinstance(thing, Symbol):
                self._names[code_name] = 0.0 if thing.type is Type.REAL else 0
        for code in translation.functions:
            exec(code, self._names)  # the code is ours, and holds no text of the program's
        for (place, words, _, _), value in translation.initial_values:
            self._initialise(place.symbol, place.offset, words, value)

    def _support(self) -> dict[str, Any]:
        """Return all that the code may use, by the names that it has there."""
        arithmetic, storage = self.arithmetic, self.storage
        least_trips = int(arithmetic.is_ibm)  # the 360 tested a loop only at its end
        return {
            "__builtins__": {
                each.__name__: each for each in (abs, bool, float, int, len, max, min, range)
            },
            "reals": storage.reals,
            "integers": storage.integers,
            "shared_real": storage.shared_real,
            "shared_integer": storage.shared_integer,
            "Extent": Extent,
            "put": _put,
            "unchanged": _unchanged,
            "unassigned": _unassigned,
            "wrap": numbers.wrap,
            "quotient": numbers.quotient,
            "integer_power": numbers.integer_power,
            "fit": arithmetic.fit,
            "add": arithmetic.add,
            "whole_power": arithmetic.whole_power,
            "real_power": arithmetic.real_power,
            "begin_loop": self._begin_loop,
            "least_trips": lambda trips: (trips.start,) * least_trips,
            "after_least_trips": lambda trips: trips.start + trips.step * least_trips,
            "read": self.units.read,
            "write": self.units.write,
            "require_room": printer.require_room,
            "counts": self.counts,
            "Halt": stops.Halt,
            "EndOfCardsError": stops.EndOfCardsError,
            "BadFieldError": stops.BadFieldError,
        }

    def _begin_loop(self, first: int, last: int, step: int) -> tuple[int, tuple[int, int], bool]:
        """Return a loop's first value, its limits, and whether it makes a trip."""
        if step == 0 or (step < 0 and self.arithmetic.is_ibm):
            raise RunError(f"the step of a DO is {step}, and FORTRAN IV needs one above zero")
        has_trip = first <= last if step > 0 else first >= last
        return first, (last, step), has_trip or self.arithmetic.is_ibm

    def _initialise(self, symbol: Symbol, offset: int, words: int, value: int | float) -> None:
        if not self.translation.layout.is_in_storage(symbol):
            self._names[self.translation.values.name(symbol)] = value
            return
        array = self.storage.array(self.translation.values.extent_of(symbol))
        array.reshape(-1, order="F")[offset : offset + words] = value

    def routine(self, name: str) -> Callable[..., Any]:
        """Return a routine's function."""
        function: Callable[..., Any] = self._names[self._code_name(name)]
        return function

    def replace(self, name: str, function: Callable[..., Any]) -> None:
        """Send the program's calls of a routine to this function."""
        self._names[self._code_name(name)] = function

    def _code_name(self, routine: str) -> str:
        return self.translation.values.names[self.translation.program.routines[routine]]

    def report_stores(self, listener: Callable[[Statement, Extent, int], None]) -> None:
        """Have each store reported, with its statement, what it names and its address."""
        self._names["stored"] = listener

    def variable(self, routine: str, name: str) -> Any:
        """Return the value of a variable that is no argument."""
        symbol = self.translation.program.routines[routine].symbols[name]
        if self.translation.layout.is_in_storage(symbol):
            return self.storage.words(symbol.type)[self.translation.layout.addresses[symbol]]
        return self._names[self.translation.values.name(symbol)]

    def common_extents(self) -> dict[str, Extent]:
        """Return what is in COMMON, by name. Where a name has two meanings, one is ROUTINE.NAME."""
        extents: dict[str, Extent] = {}
        for routine in self.translation.program.routines.values():
            for symbol in (symbol for block in routine.blocks.values() for symbol in block):
                extent = self.translation.values.extent_of(symbol)
                if extents.setdefault(symbol.name, extent) != extent:
                    extents[f"{routine.name}.{symbol.name}"] = extent
        return extents

    def common(self) -> Arrays:
        """Return live views of what is in COMMON."""
        return {name: self.storage.array(each) for name, each in self.common_extents().items()}

    def blank_common(self) -> NDArray[Any]:
        """Return a copy of the bits of blank COMMON, a word to each element."""
        words = self.translation.layout.blocks.get("", range(0))
        return np.array(self.storage.integers[words.start : words.stop])

    def run(self, seconds: float | None) -> int:
        """Run the main program, and return the number of its STOP. Raises StoppedError."""
        try:
            with self.guarded(seconds):
                self.routine("MAIN")()
        except stops.Halt as halt:
            return halt.code
        return 0

    def __enter__(self) -> "Computer":
        return self

    def __exit__(self, *_: object) -> None:
        # The code's functions refer to it, and would hold the storage until the next collection.
        self._names.clear()

    @contextmanager
    def guarded(self, seconds: float | None) -> Iterator[None]:
        """Turn what goes wrong in the program's code into StoppedError."""
        try:
            with Watchdog(seconds) if seconds else nullcontext():
                yield
        except TooLongError as error:
            if not seconds:
                raise  # it is from a watchdog of the caller's
            cause = f"it has run for {plural(seconds, 'second')}, which is the limit"
            raise self._stopped(error, RunError(cause, Reason.TIME)) from None
        except RunError as error:
            raise self._stopped(error, error) from None
        except ZeroDivisionError as error:
            raise self._stopped(error, RunError("a division by zero")) from None
        except RecursionError as error:
            raise self._stopped(error, RunError("calls are nested too deeply")) from None
        except (KeyError, NameError) as error:
            innermost, line = [*traceback.walk_tb(error.__traceback__)][-1]
            if innermost.f_globals is not self._names:
                raise
            if isinstance(error, NameError):
                raise self._stopped(error, RunError(_NOT_BEGUN)) from None
            raise self._stopped(error, self._stray_subscript(innermost, line, error)) from None

    def _frame(self, frame: FrameType, line: int | None) -> Frame:
        routine, lines = self.translation.origins[frame.f_code.co_filename]
        return Frame(routine, lines[(line or 1) - 1].statement)

    def _stopped(self, raised: BaseException, error: RunError) -> StoppedError:
        steps = traceback.walk_tb(raised.__traceback__)
        frames = [self._frame(*step) for step in steps if step[0].f_globals is self._names]
        main = self.translation.program.routines["MAIN"]
        frames = frames[::-1] or [Frame(main, main.statements[0])]
        return StoppedError(str(error), error.reason, frames)

    def _stray_subscript(self, frame: FrameType, line: int, error: KeyError) -> RunError:
        """Find the element whose subscript was in no table, by working each out again."""
        statement = self._frame(frame, line).statement
        for extent, codes in self.translation.values.elements[statement]:
            subscripts = []
            # The statement may not have come as far as this element.
            with suppress(KeyError, ArithmeticError, RunError):
                subscripts = [eval(code, self._names, dict(frame.f_locals)) for code in codes]
            try:
                if error.args[0] in subscripts:
                    extent.address(*subscripts)
            except RunError as outside:
                return outside
        return RunError(f"the subscript {error.args[0]} is outside its array", Reason.SUBSCRIPT)


def _put(words: Any, address: int, value: int | float) -> int:
    """Store an argument that has no word of its own, and return its address."""
    words[address] = value
    return address


def _unchanged(result: Any, now: int | float, constant: int | float) -> Any:
    """Return a call's result, unless the call has changed a constant."""
    if now != constant:
        raise RunError(f"the call stores {now:.7g} into its argument, the constant {constant:.7g}")
    return result


def _unassigned(label: int) -> None:
    raise RunError(f"the variable of this GO TO holds {label}, which is not in its list")
