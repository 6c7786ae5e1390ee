"""Finding the routine and the statement at which a port first leaves the Fortran.

It goes from the main program down. Each call that the Python makes is first checked against the
Fortran's own CALL, so the Fortran routine is only ever given what it would have got anyway. The
first call whose effects differ is run again statement by statement, and so on down.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from types import FrameType
from typing import Any

from hering.decks.deck import Deck
from hering.decks.errors import printable
from hering.harness.compare.comparison import Fault
from hering.harness.compare.engines import calls, statement_pairs
from hering.harness.compare.engines.calls import Effect
from hering.harness.compare.engines.stepping import PartedError, Stepper
from hering.harness.emulator import printer, tree
from hering.harness.running import emulated, routines
from hering.harness.running.engines import Options, yardstick
from hering.harness.running.port_source import python_name
from hering.harness.system import watchdog
from hering.port import engine

Function = Callable[..., Any]
_RETURNS = "returns"
_TWINS_SECONDS = 1.0


class _FoundError(BaseException):
    """Ends the search."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


def locate(deck: Deck, options: Options, patience: float) -> Fault | None:
    """Return the innermost first call of a port that differs from the Fortran's, if there is one.

    A call that takes more than `patience` seconds is taken apart, in case it never ends.
    """
    try:
        _Search(deck, options, patience).run()
    except _FoundError as found:
        return found.fault
    return None


class _Search:
    """One run of the port, in which each call of the routine that is being stepped is checked."""

    def __init__(self, deck: Deck, options: Options, patience: float) -> None:
        self._deck, self._options, self._patience = deck, options, patience
        self._fortran = replace(options, engine=yardstick(options.arithmetic))
        alternatives = options.alternatives_for(deck)
        self._c = engine.machine(deck, alternatives, options.decisions, options.arithmetic)
        self._literal = engine.link({})
        self._plain = engine.link(engine.twins() if options.engine == "port" else {})
        self._routines = {name: python_name(name) for name in routines.stems()}
        self._checked = engine.link({n: partial(self._call, r) for r, n in self._routines.items()})
        self._stack: list[tuple[str, Stepper]] = []

    def run(self) -> None:
        """Step through the main program. Raises _FoundError."""
        self._stepped("MAIN", (self._c,), ("its end", _RETURNS, _RETURNS))

    def _call(self, routine: str, *values: Any) -> Any:
        """Stand in for a routine: check its arguments, run it on both sides, and compare."""
        c, name, (_, caller) = self._c, self._routines[routine], self._stack[-1]
        arguments = calls.named_arguments(self._literal[name], c, values)
        caller.calling(routine, arguments)
        before, written = calls.copied(c.arrays), len(c.written)
        right = self._in_fortran(routine, arguments)
        returned, effect = self._in_python(routine, self._plain[name], values)
        if difference := calls.first_difference(right, effect):
            for key, array in before.items():
                c.arrays[key][...] = array
            del c.written[written:]
            returned = self._stepped(routine, values, difference, right)
        caller.returned(right.results)
        return returned

    def _in_fortran(self, routine: str, arguments: dict[str, Any]) -> Effect:
        cards = routines.cards_for(routine, self._deck, self._options)
        given = calls.with_the_rest(routine, arguments)
        call = routines.in_fortran(routine, given, self._c.arrays, cards, self._fortran)
        results = {name: call.arguments[name] for name in routines.results(routine)}
        return Effect(call.common, results, call.records)

    def _in_python(self, routine: str, function: Function, values: Any) -> tuple[Any, Effect]:
        c, written = self._c, len(self._c.written)
        self._rewind_cards(routine)
        try:
            # A twin has no statements by which to tell slow from endless.
            with watchdog.Watchdog(_TWINS_SECONDS if self._is_twin(routine) else self._patience):
                returned = function(*values)
            return returned, self._effect(routine, returned, written)
        except watchdog.TooLongError:
            return None, Effect(c.arrays, {}, [], "never ends")
        except (Exception, SystemExit) as error:
            return None, Effect(c.arrays, {}, [], _raises(error))

    def _is_twin(self, routine: str) -> bool:
        name = self._routines[routine]
        return self._plain[name].__code__ is not self._literal[name].__code__

    def _effect(self, routine: str, returned: Any, written: int) -> Effect:
        # A function that has lost its `return` is at fault, though only its caller fails.
        if returned is None and routines.interface(routine).promises_values:
            return Effect(self._c.arrays, {}, [], "hands nothing back")
        is_ibm, writes = self._options.arithmetic == "s360", self._c.written[written:]
        records = [line for write in writes for line in printer.records(*write, is_ibm)]
        return Effect(self._c.arrays, routines.named_results(routine, returned), records)

    def _rewind_cards(self, routine: str) -> None:
        """Put the Python's reader at the routine's first card."""
        if routine in routines.READERS:
            self._c.reads = iter(routines.reads_for(routine, self._deck, self._options))

    def _stepped(
        self,
        routine: str,
        values: Any,
        difference: tuple[str, str, str],
        right: Effect | None = None,
    ) -> Any:
        """Run the literal routine a statement at a time. Raises _FoundError, unless it is right."""
        c, name, written = self._c, self._routines[routine], len(self._c.written)
        literal = self._literal[name]
        arguments = calls.named_arguments(literal, c, values)
        code = literal.__code__
        names = code.co_varnames + code.co_cellvars + code.co_names
        defaults = (literal.__defaults__ or ())[len(values) - literal.__code__.co_argcount :]
        at_entry = calls.named_arguments(literal, c, (*values, *defaults))
        self._rewind_cards(routine)
        cards = routines.cards_for(routine, self._deck, self._options)
        stepper = Stepper(routine, at_entry, c, names, cards, self._options.arithmetic)
        callers = tuple((caller, its.label) for caller, its in self._stack)
        fault = Fault(routine, (), callers, _shown(arguments), *difference)
        self._stack.append((routine, stepper))
        try:
            returned = _traced(engine.relinked(literal, self._checked), values, stepper)
        except PartedError as parted:
            raise _found(fault, parted.statements, (parted.fortran, parted.python)) from None
        finally:
            self._stack.pop()
        if right is None:
            return returned
        if still := calls.first_difference(right, self._effect(routine, returned, written)):
            # Each statement did as the Fortran's, so the results were handed back wrongly.
            setter = stepper.last_stores.get(still[0], 0)
            statements = emulated.program().routines[routine].executable
            returns = (each for each in statements if isinstance(each.action, tree.Return))
            if any(each.label == stepper.last_label for each in returns):
                raise _found(fault, (stepper.last_label, setter))
            raise _found(fault, (setter,), has_return=True)
        if self._is_twin(routine):
            raise _found(fault._replace(twin=True), (stepper.last_stores.get(difference[0], 0),))
        return returned  # it was only slow


def _traced(function: Function, values: Any, stepper: Stepper) -> Any:
    """Call a function while the stepper watches its lines. Raises PartedError."""

    def watch(frame: FrameType, *_: Any) -> Any:
        return (
            stepper.trace
            if frame.f_globals is function.__globals__ and frame.f_code is function.__code__
            else None
        )

    previous = sys.gettrace()
    sys.settrace(watch)
    try:
        returned = function(*values)
    except (Exception, SystemExit) as error:
        stepper.fail(_raises(error))
    finally:
        sys.settrace(previous)
    stepper.end()
    return returned


def _raises(error: BaseException) -> str:
    return f"raises {printable(repr(error)[:100])}"


def _shown(arguments: dict[str, Any]) -> tuple[str, ...]:
    return tuple(f"{name} = {calls.shown(value)}" for name, value in arguments.items())


def _found(
    fault: Fault,
    labels: tuple[int, ...],
    deeds: tuple[str, str] | None = None,
    has_return: bool = False,
) -> _FoundError:
    """Complete a fault with the text of its statements."""
    labels = tuple(dict.fromkeys(filter(None, labels)))
    sources = [statement_pairs.source_of(fault.routine, label, fault.twin) for label in labels]
    if has_return or not sources:
        sources.append(statement_pairs.source_of(fault.routine, None, fault.twin))
    return _FoundError(fault._replace(statements=labels, deeds=deeds, sources=tuple(sources)))
