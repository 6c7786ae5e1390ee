"""Calling one routine of the 1970 program, on any engine and on a copy of COMMON."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import Any

from hering import legacy
from hering.decks.common import Arrays
from hering.decks.deck import Deck
from hering.decks.errors import InputError
from hering.harness.cards import program_input
from hering.harness.emulator import printer
from hering.harness.emulator.computer import Computer, StoppedError
from hering.harness.emulator.routine_code import Probes
from hering.harness.emulator.tree import Symbol, Type
from hering.harness.running import emulated, port_source
from hering.harness.running.engines import Options
from hering.legacy import source
from hering.port import bounds
from hering.port import engine as port
from hering.port.arithmetic import ARITHMETICS
from hering.port.machine import UNSET, Machine, UnsetError

READERS = ("CONTRL", "INPUT")  # the routines that read cards

Arguments = dict[str, Any]  # by the Fortran's names; an array is given as its name in COMMON
_CALLABLE = Probes(addresses=True)


@dataclass(frozen=True)
class Call:
    """What `hering.call` returns: all that one call of a routine leaves behind."""

    common: Arrays = field(repr=False)
    arguments: Arguments
    records: tuple[str, ...] = field(default=(), repr=False)


@cache
def stems() -> dict[str, str]:
    """Return each routine's file, from the main program down. BATCH is job control's."""
    files = {f"legacy/{stem}.f": stem for stem in source.STEMS}
    routines = emulated.program().routines.values()
    places = {routine.name: routine.statements[0].source.file for routine in routines}
    return {name: files[file] for name, file in places.items() if file in files}


def parameters(routine: str) -> tuple[Symbol, ...]:
    """Return a routine's dummy arguments."""
    return emulated.program().routines[routine].parameters


def changed(routine: str) -> list[str]:
    """Return the names of the variables among a routine's arguments that it may set."""
    links = emulated.translation("ieee", _CALLABLE).links
    return [
        each.name for each in parameters(routine) if each in links.changed and not each.dimensions
    ]


def interface(routine: str) -> port_source.Interface:
    """Return what a routine's port takes and returns."""
    return port_source.interface(port_source.module(stems()[routine]).functions[routine])


def results(routine: str) -> list[str]:
    """Return the arguments that a routine sets for its callers, which its port returns."""
    returned = interface(routine).returned
    return [name for name in changed(routine) if name in returned]


def cards_for(routine: str, deck: Deck | None, options: Options) -> Sequence[str]:
    """Return the cards that are in the reader when a routine is called."""
    if deck is None or routine not in READERS:
        return ()
    alternatives = options.alternatives_for(deck)
    cards = program_input.for_program(deck, alternatives, options.arithmetic, plain=True)
    return cards[READERS.index(routine) :]


def reads_for(routine: str, deck: Deck | None, options: Options) -> Iterable[Any]:
    """Return the same for the port, as the values of each READ."""
    if deck is None or routine not in READERS:
        return ()
    least_trips = ARITHMETICS[options.arithmetic].least_trips
    reads = port.reads(deck, options.alternatives_for(deck), least_trips)
    return islice(reads, READERS.index(routine), None)


def loaded(common: Arrays, cards: Sequence[str], arithmetic: str, probes: Probes) -> Computer:
    """Return the emulator, with a copy of COMMON and with these cards."""
    translation = emulated.translation(arithmetic, probes)
    computer = Computer(translation, emulated.hoppers_with(cards), as_our_build=True)
    for name, array in emulated.common_of(computer).items():
        array[...] = common[name]
    return computer


def passed(computer: Computer, routine: str, arguments: Arguments) -> list[Any]:
    """Put the arguments into the emulator's storage, and return their addresses."""
    addresses: list[Any] = []
    for address, dummy in enumerate(parameters(routine), computer.translation.spare):
        value = arguments[dummy.name]
        if dummy.dimensions:
            array = computer.common_extents()[value]
            addresses.append((array.start, array.end))
        else:
            store(computer, dummy.type, address, value)
            addresses.append(address)
    return addresses


def store(computer: Computer, kind: Type, address: int, value: Any) -> None:
    """Put a value into a word of the emulator."""
    computer.storage.words(kind)[address] = float(value) if kind is Type.REAL else int(value)


def fetch(computer: Computer, kind: Type, address: int) -> Any:
    """Return the value in a word of the emulator, in the type that the port has for it."""
    value = computer.storage.words(kind)[address]
    if kind is Type.REAL:
        return ARITHMETICS[computer.translation.arithmetic].word(value)
    return value


def in_fortran(
    routine: str, arguments: Arguments, common: Arrays, cards: Sequence[str], options: Options
) -> Call:
    """Call the compiled or the emulated routine. Nothing guards the compiled one."""
    if options.engine == "legacy":
        left, values, records = legacy.call(routine, arguments, common, cards)
        arrays = {dummy.name for dummy in parameters(routine) if dummy.dimensions}
        return Call(left, values | {name: arguments[name] for name in arrays}, tuple(records))
    with loaded(common, cards, options.arithmetic, _CALLABLE) as computer:
        return _in_the_emulator(computer, routine, arguments)


def _in_the_emulator(computer: Computer, routine: str, arguments: Arguments) -> Call:
    addresses = passed(computer, routine, arguments)
    try:
        with computer.guarded(emulated.SECONDS / 10):
            computer.routine(routine)(*addresses)
    except StoppedError as stop:
        raise emulated.refusal(routine, stop, computer.translation.arithmetic) from None
    values = {
        dummy.name: fetch(computer, dummy.type, address)
        for dummy, address in zip(parameters(routine), addresses, strict=True)
        if not dummy.dimensions
    }
    return Call(emulated.common_of(computer), arguments | values, tuple(computer.units.records))


def _vet(routine: str, arguments: Arguments, common: Arrays, cards: Sequence[str]) -> None:
    """Raise InputError for a call on which the compiled routine would stray or never end.

    Its locals do not last between calls, so here each call finds them zero, which is no subscript.
    """
    with loaded(common, cards, "ieee", _CALLABLE) as computer:
        addresses = computer.translation.layout.addresses

        def forgetful(function: Callable[..., Any], words: list[int]) -> Callable[..., Any]:
            def call(*values: Any) -> Any:
                for address in words:
                    computer.storage.integers[address] = 0
                return function(*values)

            return call

        for name, each in computer.translation.program.routines.items():
            symbols = (s for s in each.symbols.values() if s.block is None and not s.is_dummy)
            words = [addresses[symbol] for symbol in symbols]
            computer.replace(name, forgetful(computer.routine(name), words))
        _in_the_emulator(computer, routine, arguments)


def _in_python(
    routine: str, arguments: Arguments, common: Arrays, deck: Deck | None, options: Options
) -> Call:
    arithmetic = ARITHMETICS[options.arithmetic]
    c = Machine(arithmetic, reads_for(routine, deck, options), checked=True)
    for name, array in c.arrays.items():
        array[...] = common[name]
    taken = interface(routine)
    tables = {dummy.name for dummy in parameters(routine) if dummy.dimensions}
    values = [
        getattr(c, arguments[name]) if name in tables else arguments[name]
        for name in taken.parameters
    ]
    twins = port.twins_for(c, arguments.get("IROWS", 0)) if options.engine == "port" else {}
    program = port.link(twins)
    function = program[port_source.python_name(routine)]
    try:
        with bounds.stopping(routine):
            returned = function(c, *values) if taken.has_machine else function(*values)
    except (UnsetError, UnboundLocalError, IndexError, StopIteration, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{routine}: the port cannot run on this state: {error!r}.") from None
    ibm = options.arithmetic == "s360"
    records = [line for write in c.written for line in printer.records(*write, ibm)]
    return Call(c.arrays, arguments | named_results(routine, returned), tuple(records))


def named_results(routine: str, returned: Any) -> Arguments:
    """Return what a function of the port returned, by the Fortran's names."""
    values = returned if isinstance(returned, tuple) else (returned,)
    return dict(zip(results(routine), map(or_zero, values), strict=False))


def or_zero(value: Any) -> Any:
    """Return a value of the port. One that is unset is zero, as the Fortran is given it."""
    return 0 if value is UNSET else value


def call(
    routine: str, arguments: Arguments, common: Arrays, deck: Deck | None, options: Options
) -> Call:
    """Call a routine on the engine that `options` names. Raises InputError if it would stray."""
    cards = cards_for(routine, deck, options)
    if options.engine == "legacy":
        legacy.common()  # says first if the Fortran is not built
        _vet(routine, arguments, common, cards)
    if options.engine in ("legacy", "emulator"):
        done = in_fortran(routine, arguments, common, cards, options)
    else:
        done = _in_python(routine, arguments, common, deck, options)
    # What a routine sets and no caller reads has no value in the port.
    scratch = set(changed(routine)) - set(results(routine))
    kept = (dummy for dummy in parameters(routine) if dummy.name not in scratch)
    values = {dummy.name: _plain(dummy, done.arguments[dummy.name]) for dummy in kept}
    return Call(done.common, values, done.records)


def _plain(dummy: Symbol, value: Any) -> Any:
    if dummy.dimensions:
        return value
    return float(value) if dummy.type is Type.REAL else int(value)
