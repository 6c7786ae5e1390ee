"""Deciding which column means what."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from hering.decks import arguments
from hering.decks.errors import Finding, InputError, noun_for, printable
from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import headings
from hering.harness.formats.tables.grid import Row, is_error, is_number, key
from hering.harness.formats.tables.headings import MAY_FIT, PLAIN
from hering.harness.system import shell

_IGNORE = "ignore"
_SYNONYMS = {"latitude": "lat", "longitude": "lon", "lng": "lon", "type": "kind", "id": "name"}
_SYNONYMS |= {"lat_lon": "latlon", "latlng": "latlon", "lon_lat": "lonlat"}
Choices = list[tuple[str, str]]


class Obstacle(NamedTuple):
    """Why a column cannot be read as it stands, and the choice that would get round it."""

    place: str
    cause: str
    options: tuple[str, ...]


def choices(given: Mapping[str, str] | Sequence[str] | None) -> Choices:
    """Read --column choices from a mapping, or from words such as demand=Pallets."""
    cure = f"give MEANING=HEADING, with a meaning from {', '.join((*headings.MEANINGS, _IGNORE))}"
    items: Any = [given] if isinstance(given, str) else given or ()
    try:
        if isinstance(items, Mapping):
            pairs: Any = items.items()
        else:
            pairs = (each.split("=", 1) for each in items)
        chosen = [(meaning.strip().lower(), heading.strip()) for meaning, heading in pairs]
    except (AttributeError, TypeError, ValueError):
        arguments.refuse("columns", given, cure)
    chosen = [(_SYNONYMS.get(meaning, meaning), heading) for meaning, heading in chosen]
    if any(meaning not in (*headings.MEANINGS, _IGNORE) for meaning, _ in chosen):
        arguments.refuse("columns", given, cure)
    return chosen


def option(meaning: str, heading: str) -> str:
    """Return a choice as it is typed in a shell."""
    return f"--column {shell.quote(printable(f'{meaning}={heading}'))}"


class Columns:
    """Meanings are settled as they are asked for, so a column that none needs can do no harm."""

    def __init__(self, place: str, head: Row, body: Sequence[Row], chosen: Choices) -> None:
        self._place, self._body, self.titles = place, body, head.cells
        self._free = set(range(len(self.titles)))
        self._taken: dict[str, int | None] = {}
        self._guessed: list[str] = []
        self._rivals: dict[int, str] = {}
        self._cells: dict[int, list[str]] = {}
        self.undecided: list[Obstacle] = []
        self.found: set[tuple[str, str]] = set()  # the choices that named one of these columns
        self.forced: set[str] = set()
        for meaning, heading in chosen:
            same = [
                at for at, title in enumerate(self.titles) if title.casefold() == heading.casefold()
            ]
            same = same or [
                at
                for at, title in enumerate(self.titles)
                if headings.words(title) == headings.words(heading)
            ]
            if meaning == _IGNORE:
                # Said twice, it sets aside two columns of one heading.
                same.sort(key=lambda at: at not in self._free)
            for at in same[:1]:
                self._taken[meaning] = at
                self._free.discard(at)
                self.found.add((meaning, heading))
                self.forced.add(meaning)
        self.places: dict[str, int] = {}  # a matrix's columns, by the key of a row's name
        self.labels = self._matrix()

    def listed(self) -> str:
        """Return the first headings, for a message."""
        shown = ", ".join(map(quoted, self.titles[:12]))
        return shown + (", ..." if len(self.titles) > 12 else "")

    def cells(self, at: int) -> list[str]:
        """Return a column's filled cells."""
        if at not in self._cells:
            self._cells[at] = [cell for row in self._body if (cell := row.cell(at))]
        return self._cells[at]

    def free(self) -> list[int]:
        """Return the columns that have no meaning so far."""
        return sorted(self._free)

    def chosen(self, meaning: str) -> int | None:
        """Return the column that the user gave this meaning."""
        if meaning in self.forced:
            return self._taken[meaning]
        return None

    def use(self, at: int) -> None:
        """Keep a column from being called unused."""
        self._free.discard(at)

    def _matrix(self) -> int | None:
        """Find the columns of a distance matrix. Return the column whose cells head them."""
        titles = [key(title) for title in self.titles]
        candidates = [
            at
            for at, title in enumerate(self.titles)
            if at < 3 or not title or "name" in headings.fits(title)
        ]
        named = {
            at: {key(cell) for cell in self.cells(at)} & {*titles}
            for at in candidates[:8]
            if self._may_label(at)
        }
        labels = max(named, key=lambda at: len(named[at]), default=None)
        if labels is None:
            return None
        meant: set[str] = set()
        for at in sorted(self._free - {labels}):
            plain = [m for m, grade in headings.fits(self.titles[at]).items() if grade == PLAIN]
            # A place may be called X, or Type. The first column so headed is no place.
            if plain and plain[0] not in meant and not (plain[0] in ("x", "y") and self.places):
                meant.add(plain[0])
            elif titles[at] in named[labels] and self.places.setdefault(titles[at], at) != at:
                raise InputError(
                    f"{self._place}: the column {quoted(self.titles[at])} stands twice."
                )
        self._free -= set(self.places.values())
        return labels if self.places else None

    def _may_label(self, at: int) -> bool:
        """Say whether a column could hold the names of a matrix's rows."""
        return not headings.fits(self.titles[at]).keys() & {
            "demand",
            "x",
            "y",
            "lat",
            "lon",
            "capacity",
        }

    def is_numeric(self, at: int) -> bool:
        """Say whether most of a column's first cells are numbers."""
        filled = (cell for row in self._body if (cell := row.cell(at)))
        sample = list(islice(filled, 200))
        cells = [
            c for c in sample if is_number(c) or not (is_error(c) or headings.says_only_depot(c))
        ]
        return sum(map(is_number, cells)) > len(cells) / 2

    def fitting(self, meaning: str, numeric: bool = True) -> list[int]:
        """Return the free columns that fit best. A doubtful heading counts only over numbers."""
        if (taken := self._taken.get(meaning)) is not None:
            return [taken]
        grades = {
            at: headings.fits(self.titles[at]).get(meaning, 0)
            for at in sorted(self._free - {self.labels})
        }
        grades = {
            at: g
            for at, g in grades.items()
            if g == PLAIN or (g and (not numeric or self.is_numeric(at)))
        }
        best = max(grades.values(), default=0)
        self._rivals |= {at: meaning for at, grade in grades.items() if MAY_FIT < grade < best}
        return [at for at, grade in grades.items() if grade == best]

    def take(self, meaning: str, numeric: bool = True) -> int | None:
        """Settle the column that fits a meaning best, and return it."""
        if meaning in self._taken:
            return self._taken[meaning]
        return self.pick(meaning, self.fitting(meaning, numeric))

    def pick(self, meaning: str, candidates: Sequence[int], is_guess: bool = True) -> int | None:
        """Settle the first of the columns that fit. Several are an obstacle.

        The first stands in so that one refusal can name all such cases. Unless `is_guess`, no
        warning calls the column a guess.

        Unless `told`, no warning calls the column a guess.
        """
        if len(candidates) > 1:
            first, *others = (self.titles[at] for at in candidates)
            if first.casefold() in map(str.casefold, others):
                raise InputError(f"{self._place}: the column {quoted(first)} stands twice.")
            rivals = " and ".join(map(quoted, (first, *others[:5])))
            cause = f"{rivals} could each be the {meaning}. Say which."
            self.undecided.append(Obstacle(self._place, cause, (option(meaning, first),)))
        if candidates and not is_guess:
            self.use(candidates[0])
        return self.settle(meaning, candidates[0] if candidates else None)

    def settle(self, meaning: str, at: int | None) -> int | None:
        """Give a column its meaning, unless the meaning has a column.

        Return the one that has it.
        """
        if self._taken.setdefault(meaning, at) == at and at in self._free:
            self._free.discard(at)
            if self.titles[at] and headings.fits(self.titles[at]).get(meaning) != PLAIN:
                self._guessed.append(f"{quoted(self.titles[at])} for {meaning}")
        return self._taken[meaning]

    def to_terminals(self) -> list[int]:
        """Take the columns of distances to a terminal that has no row of its own."""
        named = [
            at
            for at in sorted(self._free)
            if headings.says_depot(self.titles[at]) and self.is_numeric(at)
        ]
        self._free -= set(named)
        # Between two places a cost may be a distance. Beside a demand it is more likely a price.
        plain = [
            at
            for at in self.fitting("distance")
            if not re.search("cost|length", headings.words(self.titles[at]))
        ]
        if named or not (plain or "distance" in self.forced):
            return named
        return [at for at in [self.take("distance")] if at is not None]

    def naming(self) -> list[int]:
        """Return the columns that may name a row, likeliest first: words before numbers."""

        def merit(at: int) -> tuple[bool, ...]:
            title, cells = self.titles[at], self.cells(at)
            grade = headings.fits(title).get("name", 0)
            says_name, is_unique = "name" in headings.words(title), len({*cells}) == len(cells)
            return says_name, is_unique, not self.is_numeric(at), grade > MAY_FIT, grade > 0

        filled = [at for at in sorted(self._free) if any(row.cell(at) for row in self._body)]
        candidates = [
            at
            for at in filled
            if at == self.labels
            or "name" in headings.fits(self.titles[at])
            or not self.titles[at].strip("#")
        ]
        if all(map(self.is_numeric, candidates)):
            wordy = (at for at in filled if not self.is_numeric(at))
            candidates += islice(
                (at for at in wordy if len({*self.cells(at)}) == len(self._body)), 1
            )
        candidates.sort(key=merit, reverse=True)
        first = self.settle("name", candidates[0] if candidates else None)
        self._free -= {
            at
            for at in candidates
            if at == self.labels
            or not self.titles[at]
            or headings.fits(self.titles[at]).get("name") == PLAIN
        }
        return list(dict.fromkeys(at for at in (first, *candidates) if at is not None))

    def obstacles(self) -> list[Obstacle]:
        """Return the meanings that several columns fit, and any time windows."""
        windows = [
            self.titles[at] for at in self.free() if headings.is_time_window(self.titles[at])
        ]
        if not windows:
            return self.undecided
        titles = " and ".join(map(quoted, windows))
        place = f"{self._place}, {noun_for(len(windows), 'column')} {titles}"
        ignored = tuple(option(_IGNORE, title) for title in windows)
        return [*self.undecided, Obstacle(place, "time windows are not supported.", ignored)]

    def findings(self) -> list[Finding]:
        """Return warnings of what was guessed, and of the columns that are not used."""
        warnings = []
        if self._guessed:
            message = f"took {', '.join(self._guessed)}. --column MEANING=HEADING says otherwise."
            warnings.append(Finding("columns", message))
        for at in sorted(self._free):
            title = self.titles[at]
            message = f"the column {quoted(title)} is not used."
            if (meaning := self._rivals.get(at)) and (used := self._taken.get(meaning)) is not None:
                message += f" {quoted(self.titles[used])} is the {meaning}, unless you add "
                message += f"{option(meaning, title)}."
            if title:
                warnings.append(Finding("ignored", message))
        return warnings
