"""From a problem to a deck's cards, and from cards to a file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import dropwhile, islice
from typing import NamedTuple

import numpy as np

from hering.decks import arguments, limits
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, format_number, plural
from hering.decks.problem import Problem, Truck
from hering.harness.cards import fields, hollerith, job_writer, media, program_input, reader
from hering.harness.cards.layout import data_cards
from hering.harness.system import files

JOBS = ("os360", "watfor")
FORMS = (*media.WRITERS, *JOBS)
# No card holds these, but a page about the deck can show them.
_KEPT_BESIDE = ("name", "title", "names", "terminal_names")
_UNPUNCHABLE = {
    "max_distance": "a route-length limit",
    "max_duration": "a route-length limit",
    "service_times": "service times",
}


class Stack(NamedTuple):
    """Decks as punched, with the label of their sequence numbers, if any."""

    decks: tuple[Deck, ...]
    sequence: str | None
    program: Sequence[str] = ()  # the source cards, for a job that compiles
    library: str | None = None

    def cards(self, form: str = "text") -> list[str]:
        """Return all the decks' cards, numbered if that was asked for."""
        is_for_the_360 = form == "os360" or bool(self.program)
        cards = [
            card
            for deck in self.decks
            for card in (
                program_input.add_spare_distance_card(deck) if is_for_the_360 else deck.cards
            )
        ]
        if self.sequence is None:
            return cards
        return numbered(cards, self.sequence)

    def encoded(self, form: str) -> bytes:
        """Return the bytes of a file that holds the decks in this form."""
        if form not in JOBS:
            return encode(self.cards(form), form)
        # The program reads one deck, so each gets a job of its own.
        names = job_writer.names((deck, deck.control[3]) for deck in self.decks)
        jobs = (self._job(*pair, form) for pair in zip(names, self.decks, strict=True))
        return b"".join(map(encode, jobs))

    def _job(self, name: str, deck: Deck, form: str) -> list[str]:
        cards = self._replace(decks=(deck,)).cards(form)
        if form == "watfor":
            return job_writer.watfor(name, cards, self.program)
        if self.program:
            return job_writer.os360_with_source(name, cards, self.program, self.library)
        return job_writer.os360(name, cards, self.library)


def stack(
    items: Iterable[Problem | Deck],
    alternatives: int | None,
    round: bool,
    scale: float,
    scale_loads: float,
    sequence: str | None,
    program: Sequence[str] = (),
    library: str | None = None,
) -> Stack:
    """Punch each problem as a deck. The options are those of `hering.punch`."""
    arguments.require_whole("alternatives", alternatives)
    for name, factor in (("scale", scale), ("scale_loads", scale_loads)):
        arguments.require_positive(name, factor or 0)
    if not isinstance(sequence, str | None):
        arguments.refuse("sequence", sequence, "give a label, which may be empty")
    decks = []
    for item in items:
        problem = scaled(
            (item.problem if isinstance(item, Deck) else item).vetted(), scale, scale_loads
        )
        problem = replace(problem, alternatives=alternatives or problem.alternatives)
        decks.append(punch(problem, round=round, squeeze=isinstance(item, Deck) and not round))
    return Stack(tuple(decks), sequence, program, library)


def scaled(problem: Problem, distances: float, loads: float) -> Problem:
    """Return the problem with its distances and its loads multiplied by these factors."""

    def times(values: np.ndarray | float, factor: float) -> np.ndarray:
        if factor == 1:
            return np.asarray(values)
        # Twelve digits drop the product's last-bit error, which would not fit six columns.
        tidy = np.vectorize(lambda product: float(f"{product:.12g}"))
        return np.asarray(tidy(np.multiply(values, factor)))

    _require_fit(problem)
    return replace(
        problem,
        distances=times(problem.matrix(), distances),
        terminal_distances=times(problem.terminal_distances, distances),
        demands=times(problem.demands, loads),
        trucks=tuple(Truck(float(times(t.capacity, loads)), t.count) for t in problem.trucks),
    )


def punch(
    problem: Problem, *, round: bool = False, squeeze: bool = False, force: bool = False
) -> Deck:
    """Return a deck that the 1970 program can run. By default it asks for 3 alternatives.

    A value that does not fit is an error, unless `round` is set. `squeeze` allows implied points.
    """
    _require_fit(problem)
    *larger, smallest = problem.trucks
    # The 1970 program cannot run with no truck of the largest size. Other empty sizes stay.
    trucks = (*dropwhile(lambda truck: truck.count == 0, larger), smallest)
    draft = Deck((), replace(problem, trucks=trucks, alternatives=problem.alternatives or 3))
    limits.require_control(problem.name, *draft.control)
    values = iter(_values(draft))
    cards = ["".join(f"{value:10}" for value in draft.control)]
    misfits = []
    for slot in data_cards(*draft.control[:3]):
        card = ""
        for at, value in enumerate(islice(values, slot.size), slot.start + 1):
            if text := _spelled(value, squeeze, force):
                # The thesis puts the point in column 4 of a truck field, and in 5 of the others.
                card += text.rjust(4 if slot.kind == "trucks" else 5).ljust(6)
                continue
            misfits.append(f"the {slot.meaning(at)} is {format_number(value)}")
            if round:
                card += _rounded(problem.name, misfits[-1], value).rjust(6)
        cards.append(card)
    warnings = [*problem.warnings]
    if misfits and not round:
        raise InputError(
            f"{problem.name}: {misfits[0]}, which does not fit six columns with its point "
            f"({plural(len(misfits), 'such value')} in all).\n"
            "Use --round to round, or --scale and --scale-loads to change the units."
        )
    if misfits:
        message = f"{plural(len(misfits), 'value')} rounded to fit six columns; {misfits[0]}."
        warnings.append(Finding("rounded", message))
    if problem.terminal_vehicles:
        is_the_fleet = [truck.count for truck in problem.trucks] == [sum(problem.terminal_vehicles)]
        kept_of_it = "only their sum is punched" if is_the_fleet else "those limits are left out"
        message = f"a deck has no limit on each terminal's vehicles; {kept_of_it}."
        warnings.append(Finding("terminal-vehicles", message))
    deck = _read_back(problem.name, cards, force)
    kept = {key: getattr(problem, key) for key in _KEPT_BESIDE}
    return replace(deck, problem=replace(deck.problem, warnings=tuple(warnings), **kept))


def _spelled(value: float, squeeze: bool, force: bool) -> str | None:
    """Return a value in at most six columns, or None if no card can hold it exactly."""
    if value and not force and not limits.SMALLEST <= value <= limits.LARGEST:
        return None
    return fields.punched(value) or (fields.squeezed(value) if squeeze else None)


def _read_back(name: str, cards: list[str], force: bool) -> Deck:
    """Read new cards, which refuses what the 1970 program could not run. One error is shown."""
    file = files.File(f"{name}, as punched", "\n".join(cards).encode())
    try:
        deck = reader.parse(file, marked=False, force=force)[0]
    except InputError as error:
        if len(error.findings) < 2:
            raise
        count = f"({plural(len(error.findings), 'error')} in all)"
        raise InputError(f"{file.name}: {error.findings[0]} {count}", error.findings) from None
    return replace(deck, lines=deck.cards)


def _require_fit(problem: Problem) -> None:
    """Refuse a problem that has something which no deck can hold."""
    limits.require_control(problem.name, problem.points, problem.terminals, 2, 1)
    if problem.asymmetric:
        raise InputError(
            f"{problem.name}: a deck cannot hold asymmetric distances. Use `hering solve`."
        )
    for key, what in _UNPUNCHABLE.items():
        if getattr(problem, key) is not None:
            raise InputError(f"{problem.name}: a deck cannot hold {what}. Use `hering solve`.")


def _values(deck: Deck) -> list[float]:
    """Return a deck's values in the order of its cards."""
    problem = deck.problem
    rows = [deck.distance_row(point) for point in range(2, problem.points + 1)]
    lists: list[Iterable[float]] = [
        *deck.fleet,
        *rows,
        *problem.terminal_distances,
        problem.demands,
    ]
    return [float(value) for values in lists for value in values]


def _rounded(name: str, what: str, value: float) -> str:
    for decimals in range(5, -1, -1):
        if text := fields.punched(round(value, decimals)):
            return text
    raise InputError(
        f"{name}: {what}, too large for six columns even when rounded. "
        "Use --scale or --scale-loads to change the units."
    )


def numbered(cards: Sequence[str], label: str = "") -> list[str]:
    """Return the cards with a label and a sequence number in columns 73-80."""
    digits = max(4, len(str(10 * len(cards))))
    label = hollerith.keyed(label)[: 8 - digits]
    return [f"{card[:72]:72}{label}{10 * at:0{8 - len(label)}}" for at, card in enumerate(cards, 1)]


def encode(cards: Sequence[str], form: str = "text") -> bytes:
    """Return cards as the bytes of a file in one of the forms that are no job."""
    return media.WRITERS[form](cards)
