"""`hering emulate`: one run of any FORTRAN IV program, and what it shows of itself."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hering.decks.common import Arrays
from hering.decks.errors import Finding, InputError, no_effect, printable
from hering.harness.cards import job_source, media
from hering.harness.emulator import parser
from hering.harness.emulator.computer import Computer, StoppedError
from hering.harness.emulator.routine_code import Probes
from hering.harness.emulator.stops import Reason
from hering.harness.emulator.storage import Extent
from hering.harness.emulator.translation import Translation
from hering.harness.emulator.tree import Statement, Type
from hering.harness.emulator.units import Hopper
from hering.harness.running import listings
from hering.harness.system import files

SECONDS = 60.0
MOST_STORES = 200_000


class Store(NamedTuple):
    """One store into something that is watched."""

    card: int
    routine: str
    name: str  # as that routine spells it, with the subscripts' values
    value: int | float | bool


@dataclass(frozen=True)
class Emulation:
    """What `hering.emulate` returns: all that a program printed, did and left behind."""

    records: tuple[str, ...] = field(repr=False)  # with carriage control in column 1
    counts: dict[int, int] = field(repr=False)  # how often each statement ran, by its first card
    common: Arrays = field(repr=False)
    stores: tuple[Store, ...] = field(repr=False)
    cards: dict[int, str] = field(repr=False)  # the source, by each card's place in its file
    arithmetic: str
    stop_code: int  # the number of the STOP at which it ended, or 0
    warnings: tuple[Finding, ...]

    @property
    def pages(self) -> tuple[tuple[str, ...], ...]:
        """The records, page by page. A 1 in column 1 begins a page."""
        pages: list[list[str]] = []
        for record in self.records:
            if not pages or record.startswith("1"):
                pages.append([])
            pages[-1].append(record)
        return tuple(map(tuple, pages))


class RunStoppedError(InputError):
    """A program has been stopped. `emulation` has what it had printed and stored until then."""

    emulation: Emulation


class _Watch:
    """Keeps each store into the names that are watched, under whatever name it is made."""

    def __init__(self, computer: Computer, names: Sequence[str], file: str) -> None:
        self.stores: list[Store] = []
        self.unkept = 0
        self._computer, self._names = computer, set(names)
        translation = computer.translation
        routines = translation.program.routines.values()
        self._routine_of = {
            each: routine.name for routine in routines for each in routine.statements
        }
        symbols = [each for routine in routines for each in routine.symbols.values()]
        for name in sorted(self._names - {symbol.name for symbol in symbols}):
            raise InputError(f"{file}: no variable or array is called {printable(name)} (--watch).")
        watched = (each for each in symbols if each.name in self._names and not each.is_dummy)
        extents = map(translation.values.extent_of, watched)
        self._spans = {range(extent.start, extent.end) for extent in extents}

    def __call__(self, statement: Statement, extent: Extent, address: int) -> None:
        if extent.name not in self._names and not any(address in span for span in self._spans):
            return
        if len(self.stores) == MOST_STORES:
            self.unkept += 1
            return
        value = self._computer.storage.words(extent.type)[address]
        if extent.type is Type.LOGICAL:
            value = bool(value)
        routine = self._routine_of[statement]
        self.stores.append(
            Store(statement.source.number, routine, extent.element_at(address), value)
        )


def emulate(
    source: files.File,
    deck: files.File | None,
    arithmetic: str,
    watched: Sequence[str],
    seconds: float,
) -> Emulation:
    """Run a program or a job. Raises InputError before the run, and RunStoppedError during it."""
    job = job_source.only(source.name, media.read(source)[1])
    program = parser.parse([(source.name, job.source)])
    translation = Translation(program, arithmetic, Probes(counts=True, stores=bool(watched)))
    warnings = [*job.warnings, *program.warnings]
    hoppers = _hoppers(source.name, job, deck, warnings)
    waiting = sum(len(hopper.cards) for hopper in hoppers.values())
    with Computer(translation, hoppers) as computer:
        computer.report_stores(watch := _Watch(computer, watched, source.name))
        stop_code, stop = 0, None
        try:
            stop_code = computer.run(seconds)
        except StoppedError as error:
            stop = error
    if deck and not stop and waiting == sum(len(hopper.cards) for hopper in hoppers.values()):
        warnings.append(no_effect("--cards", "the program has read no card"))
    if stop_code:
        warnings.append(Finding("stop-code", f"the program has ended with STOP {stop_code}."))
    if watch.unkept:
        message = f"only the first {MOST_STORES:,} stores are kept, and {watch.unkept:,} are not."
        warnings.append(Finding("many-stores", message))
    counted = translation.counted.items()
    emulation = Emulation(
        records=tuple(computer.units.records),
        counts={statement.source.number: computer.counts[at] for statement, at in counted},
        common=computer.common(),
        stores=tuple(watch.stores),
        cards={card.number: card.text.rstrip() for card in job.source},
        arithmetic=arithmetic,
        stop_code=stop_code,
        warnings=(*warnings, *computer.units.warnings),
    )
    if stop:
        raise _stopped(source.name, stop, emulation)
    return emulation


def _hoppers(
    name: str, job: job_source.Job, deck: files.File | None, warnings: list[Finding]
) -> dict[int, Hopper]:
    """Return the cards that the program gets: those of --cards, or else the job's."""
    if deck is None:
        if not job.data:
            name = "the reader, which is empty without --cards"
        return listings.hoppers_for(name, job.data)
    if any(job.data.values()):
        warnings.append(Finding("not-read", "--cards takes the place of the job's own data."))
    cards = media.read(deck)[1]
    if job_source.is_job(cards):
        return listings.hoppers_for(deck.name, job_source.only(deck.name, cards).data)
    return listings.hoppers_for(deck.name, {5: cards})


def _stopped(name: str, stop: StoppedError, emulation: Emulation) -> RunStoppedError:
    message = f"{name}: {stop}"
    if stop.reason is Reason.TIME:
        message += "\n--timeout gives it longer."
    error = RunStoppedError(message, [Finding("stopped", str(stop))])
    error.emulation = emulation
    return error
