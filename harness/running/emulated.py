"""The engine `emulator`: legacy/*.f, run by harness/emulator/."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from hering.decks import limits
from hering.decks.common import BLANK, RECORD, Arrays, Ending, Watcher
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError
from hering.harness.cards import program_input
from hering.harness.cards.media import Card
from hering.harness.emulator import parser
from hering.harness.emulator.computer import Computer, StoppedError
from hering.harness.emulator.routine_code import Probes
from hering.harness.emulator.stops import Reason
from hering.harness.emulator.translation import Translation
from hering.harness.emulator.tree import Program
from hering.harness.emulator.units import Hopper
from hering.legacy import source

SECONDS = 300.0  # for one deck, in case the Fortran was changed and never ends

_STAGES = {"INPUT": "reading", "START": "set-up", "STEP": "iteration", "FINISH": "printing"}
# It stands for job control, as legacy/units.f90 does. Each run puts its own in this one's place.
_BATCH = ("      SUBROUTINE BATCH(NDEC)", "   10 NDEC = 3", "      END")


def as_cards(lines: Iterable[str]) -> list[Card]:
    """Return lines as numbered cards."""
    return [Card(number, line.expandtabs().ljust(80)) for number, line in enumerate(lines, 1)]


def hoppers_with(cards: Sequence[str]) -> dict[int, Hopper]:
    """Return units 1 and 5, both with this deck."""
    hopper = Hopper("the deck", deque(as_cards(cards)))
    return {1: hopper, 5: hopper}


def parsed(texts: Mapping[str, str]) -> Program:
    """Read the program from the text of each of its files, by their stems."""
    files = [(f"legacy/{stem}.f", as_cards(text.splitlines())) for stem, text in texts.items()]
    return parser.parse([*files, ("job control", as_cards(_BATCH))])


@cache
def program() -> Program:
    """Return the syntax tree of legacy/*.f."""
    return parsed({stem: source.text(stem) for stem in source.STEMS})


@cache
def translation(arithmetic: str, probes: Probes | None = None) -> Translation:
    """Return the program, ready to run."""
    return Translation(program(), arithmetic, probes)


def cards_of(deck: Deck, alternatives: int, arithmetic: str) -> Sequence[str]:
    """Return the cards for the Fortran. For gfortran's reading, odd ones are respelled."""
    if deck.forced and arithmetic != "s360":
        return program_input.plainly_spelled(deck, alternatives)
    lines = program_input.for_program(deck, alternatives, arithmetic, plain=False)
    return [line.upper() for line in lines]


def common_of(computer: Computer) -> Arrays:
    """Return the live arrays of COMMON, and refuse a layout that the harness does not know."""
    arrays = computer.common()
    for name, (shape, _) in (BLANK | RECORD).items():
        if name not in arrays or arrays[name].shape != shape:
            raise InputError(f"The Fortran's {name} is not as decks/common.py lays COMMON out.")
    return {name: arrays[name] for name in BLANK | RECORD}


def run(
    deck: Deck, alternatives: int, decisions: int, arithmetic: str, watch: Watcher | None = None
) -> tuple[Ending, list[str]]:
    """Run a deck's cards through the main program. Return the final state and the records."""
    points, terminals, sizes, _ = deck.control
    limits.require_control(deck.guard, points, terminals, sizes, alternatives)
    hoppers = hoppers_with(cards_of(deck, alternatives, arithmetic))
    with Computer(translation(arithmetic), hoppers, as_our_build=True) as computer:
        arrays = common_of(computer)

        def watched(routine: Callable[..., Any], stage: str) -> Callable[..., Any]:
            def call(*arguments: Any) -> Any:
                returned = routine(*arguments)
                if stage == "reading":
                    limits.require_data(deck.guard, arrays, points, sizes)
                if watch:
                    watch(stage, arrays)
                return returned

            return call

        computer.replace("BATCH", lambda _: decisions)
        for name, stage in _STAGES.items():
            computer.replace(name, watched(computer.routine(name), stage))
        try:
            code = computer.run(SECONDS)
        except StoppedError as stop:
            raise refusal(deck.name, stop, arithmetic) from None
        if code:
            raise InputError(f"{deck.name}: the Fortran ends with STOP {code} on these cards.")
        return Ending(arrays, computer.variable("MAIN", "TOTDST")), computer.units.records


def refusal(name: str, stop: StoppedError, arithmetic: str) -> InputError:
    """Return the error for a run of our program that has stopped."""
    routine, *callers = (frame.routine.name for frame in stop.frames)
    caller = f", called by {callers[0]}" if callers and callers[0] != "MAIN" else ""
    message = f"the run stops in {routine}{caller}: {stop.cause}."
    if stop.reason is Reason.SUBSCRIPT:
        message += " The 360 went on into other storage; hering stops here."
    elif stop.reason is Reason.OVERFLOW and arithmetic == "ieee":
        message += " --arithmetic s360 reaches further."
    return InputError(f"{name}: {message}", [Finding("stopped", message)])
