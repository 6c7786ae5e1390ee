"""Which run of a file belongs to which deck, and what becomes of the rest.

A run is paired by its job's name, or else by being equal to what a deck should give. Order and
likeness only choose which deck a wrong or a failed run is shown with, for it fails with any.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from hering.decks.errors import Finding, InputError, plural
from hering.decks.parts import Part, Reason, part
from hering.harness.cards.job_writer import SHARED_NAME
from hering.harness.compare.printouts.expected import Echo, Expected
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.printouts.sections import Kind, Section

Choice = int | str | None  # that of --printout

_PART_KINDS = {Kind.PAGES: "printout", Kind.ANSWER: "printout", Kind.UNKNOWN: "text"}
CURE = "--printout N or --printout last leaves it out."
_MESSAGES = {
    Reason.NO_RUN: "it is no run of the program.",
    Reason.OTHER_DISTANCES: "it is the printout of another deck.",
    Reason.LEFT_OUT_BY_OPTION: "--printout picks another.",
    Reason.REPEATED_UNEVENLY: (
        "this run stands more often than those of other decks, so it may be a wrong run of one of "
        f"them. {CURE}"
    ),
}


class Pairing(NamedTuple):
    """For each deck its runs and, if it has none, what is shown in their place."""

    runs: list[list[Section]]
    stand_ins: list[Section | None]
    parts: list[Part]
    warnings: list[Finding]


def pair(
    sections: Sequence[Section], decks: Sequence[Expected], choice: Choice, is_series: bool = True
) -> Pairing:
    """Share a file's runs out. Unless it `is_series`, it need not have a run of each deck."""
    picked = pick(sections, choice, len(decks))
    judge = _Judge(picked, decks, is_series)
    reasons = dict(zip(map(id, picked), judge.reasons, strict=True))
    parts = [part_of(each, reasons.get(id(each), _left_out(each))) for each in sections]
    runs = [[picked[at] for at in sorted(indices)] for indices in judge.runs]
    return Pairing(runs, judge.stand_ins(), parts, judge.warnings())


def _left_out(section: Section) -> Reason:
    return Reason.NO_RUN if section.kind is Kind.OTHER else Reason.LEFT_OUT_BY_OPTION


def pick(sections: Sequence[Section], choice: Choice, decks: int) -> Sequence[Section]:
    """Obey --printout: take as many runs as there are decks, from a number on or from the end."""
    if choice is None:
        return sections
    runs = [section for section in sections if section.is_run]
    if not isinstance(choice, int):
        return [section for section in sections if section.is_attempt][-decks:]
    if choice > len(runs) > 0:
        count = plural(len(runs), "printout")
        raise InputError(f"{runs[0].file}: --printout {choice}, but the file holds {count}.")
    return runs[choice - 1 :][:decks]


def part_of(section: Section, why: Reason) -> Part:
    """Return a section's entry in the inventory."""
    failure = section.failure or "this printout is cut short"
    if not failure.endswith((".", ")")):
        failure += "."
    message = _MESSAGES.get(why, "")
    if why is Reason.RUN_AGAIN:
        message = f"a later run replaces it: {failure}"
    elif why is Reason.UNKNOWN_TEXT:
        message = f"{failure} --printout N takes the runs alone."
    elif why is Reason.FAILED:
        message = f"{failure} {CURE}"
    return part(section.file, _PART_KINDS.get(section.kind, "job"), why, message, line=section.line)


class _Judge:
    """Works out one file. Sections and decks are known by their indices."""

    def __init__(
        self, sections: Sequence[Section], decks: Sequence[Expected], is_series: bool
    ) -> None:
        self._sections, self._decks = sections, decks
        self._named = {deck.job: index for index, deck in enumerate(decks)}
        self._echoes: dict[int, Echo] = {}
        self._equal: dict[int, list[int]] = {}
        self._by_meaning: dict[object, list[int]] = defaultdict(list)
        self.runs: list[list[int]] = [[] for _ in decks]
        self.reasons = [Reason.READ] * len(sections)
        self._right: dict[int, int] = {}  # the deck of each run that is right
        attempts = [at for at, section in enumerate(sections) if section.is_attempt]
        if is_series and len(decks) == len(attempts) == 1 and sections[attempts[0]].is_finished:
            self.runs[0] = attempts  # nothing is in doubt, so the deck need not be run for this
            attempts = []
        self._attempts = [at for at in attempts if not self._is_of_another_deck(at)]
        # A run that misread its distances keeps its turn, if the series is whole only with it.
        is_short = len(self._attempts) % len(decks) != 0 and len(attempts) % len(decks) == 0
        in_turn = attempts if is_short else self._attempts
        self._turns = {at: turn % len(decks) for turn, at in enumerate(in_turn)}
        self._pair()
        self._judge_the_rest(is_series)

    def _echo(self, at: int) -> Echo:
        printout = self._sections[at].given
        assert isinstance(printout, Printout)
        if id(printout) not in self._echoes:  # equal pages are one object
            self._echoes[id(printout)] = Echo(printout)
        return self._echoes[id(printout)]

    def _equal_decks(self, at: int) -> list[int]:
        """Return the decks that should give just what a finished run gives."""
        given, decks = self._sections[at].given, self._decks
        if id(given) in self._equal:
            return self._equal[id(given)]
        if isinstance(given, Printout):
            if not self._by_meaning:
                for index, deck in enumerate(decks):
                    self._by_meaning[deck.printout.meaning].append(index)
            equal = self._by_meaning.get(given.meaning, [])
        else:
            equal = [index for index, deck in enumerate(decks) if deck.is_met_by(given or {})]
        return self._equal.setdefault(id(given), equal)

    def _is_of_another_deck(self, at: int) -> bool:
        """Say whether a run prints a distance matrix that is no given deck's, and mark it so."""
        section = self._sections[at]
        if section.kind is not Kind.PAGES or section.job in self._named:
            return False
        if section.is_finished and self._equal_decks(at):
            return False
        if any(self._echo(at).may_be_of(deck.echo) for deck in self._decks):
            return False
        self.reasons[at] = Reason.OTHER_DISTANCES
        return True

    def _pair(self) -> None:
        """Give each finished run a deck: by name, then by equality, and then the wrong ones."""
        finished = [at for at in self._attempts if self._sections[at].is_finished]
        unnamed = [at for at in finished if self._sections[at].job not in self._named]
        counts = Counter[tuple[int, Kind]]()

        def give(at: int, candidates: Sequence[int]) -> None:
            kind, turn = self._sections[at].kind, self._turns[at]
            deck = min(candidates, key=lambda each: (counts[each, kind], each != turn))
            counts[deck, kind] += 1
            self.runs[deck].append(at)
            if deck in self._equal_decks(at):
                self._right[at] = deck

        for at in finished:
            if (deck := self._named.get(self._sections[at].job)) is not None:
                give(at, [deck])
        # A name counts once, however often its job was run.
        counts = Counter(dict.fromkeys(counts, 1))
        for at in unnamed:
            if self._equal_decks(at):
                give(at, self._equal_decks(at))
        for at in unnamed:
            if not self._equal_decks(at):
                give(at, self._nearest_decks(at))

    def _nearest_decks(self, at: int) -> Sequence[int]:
        if self._sections[at].kind is not Kind.PAGES:
            return range(len(self._decks))
        likeness = [self._echo(at).likeness(deck.echo) for deck in self._decks]
        best = max(likeness)
        return [index for index, each in enumerate(likeness) if each == best]

    def _judge_the_rest(self, is_series: bool) -> None:
        for at, section in enumerate(self._sections):
            if section.kind is Kind.OTHER:
                self.reasons[at] = Reason.NO_RUN
            elif section.kind is Kind.UNKNOWN:
                self.reasons[at] = Reason.UNKNOWN_TEXT
        series_start, last_success = self._start_of_last_series(), self._last_successes()
        for at in (at for at in self._attempts if not self._sections[at].is_finished):
            section = self._sections[at]
            is_mended = at < max(series_start, last_success.get(section.job, -1))
            is_a_job = section.kind is not Kind.BAD_JSON
            self.reasons[at] = Reason.RUN_AGAIN if is_mended and is_a_job else Reason.FAILED
        for kind in (Kind.PAGES, Kind.ANSWER) if is_series else ():
            for at in self._uneven(kind):
                self.reasons[at] = Reason.REPEATED_UNEVENLY

    def _start_of_last_series(self) -> int:
        """Return the last index from which each deck has a right run, or -1."""
        waiting = set(range(len(self._decks)))
        for at in sorted(self._right, reverse=True):
            # Decks that print the same cannot be told apart, so the run serves any of them.
            is_named = self._sections[at].job in self._named
            served = waiting.intersection([self._right[at]] if is_named else self._equal_decks(at))
            waiting -= set(sorted(served)[:1])
            if not waiting:
                return at
        return -1

    def _last_successes(self) -> dict[str, int]:
        """Return the last right run under each name that stands for one job only."""
        decks_of: dict[str, set[int]] = defaultdict(set)
        for deck, indices in enumerate(self.runs):
            for at in indices:
                decks_of[self._sections[at].job].add(deck)
        last = {self._sections[at].job: at for at in sorted(self._right)}
        return {
            name: at
            for name, at in last.items()
            if name not in ("", SHARED_NAME) and len(decks_of[name]) == 1
        }

    def _uneven(self, kind: Kind) -> list[int]:
        """Return the runs without a name by which some decks are repeated more than others."""
        sections, unnamed, counts = self._sections, [], []
        for indices in self.runs:
            of_kind = sorted(at for at in indices if sections[at].kind is kind)
            unnamed.append([at for at in of_kind if sections[at].job not in self._named])
            has_named_run = len(unnamed[-1]) < len(of_kind)
            counts.append(len(unnamed[-1]) + has_named_run)
        least = max(min(counts), 1)
        if self._failures_fill_the_gaps():
            return []
        surplus = (
            runs[len(runs) - (count - least) :]
            for runs, count in zip(unnamed, counts, strict=True)
            if count > least
        )
        return [at for runs in surplus for at in runs if at in self._right]

    def _failures_fill_the_gaps(self) -> bool:
        """Say whether the file is whole series in order, with failed jobs in the gaps."""
        return len(self._attempts) % len(self._decks) == 0 and all(
            not self._sections[at].is_finished or self._turns[at] in self._equal_decks(at)
            for at in self._attempts
        )

    def stand_ins(self) -> list[Section | None]:
        """Return, for each deck without a run, a failed job or the printout most like it."""
        failed = [at for at in self._attempts if self.reasons[at] is Reason.FAILED]
        others = [at for at, why in enumerate(self.reasons) if why is Reason.OTHER_DISTANCES]
        stand_ins: list[Section | None] = []
        for index, (deck, runs) in enumerate(zip(self._decks, self.runs, strict=True)):
            chosen = None
            if not runs:
                fitting = [at for at in failed if self._may_be_a_try_of(at, index)]
                chosen = min(fitting, key=lambda at: self._turns[at] != index, default=None)
            if chosen is not None:
                failed.remove(chosen)
            elif not runs and others:
                chosen = max(others, key=lambda at: self._echo(at).likeness(deck.echo))
            stand_ins.append(None if chosen is None else self._sections[chosen])
        return stand_ins

    def _may_be_a_try_of(self, at: int, deck: int) -> bool:
        section = self._sections[at]
        if section.job in self._named:
            return self._named[section.job] == deck
        return section.kind is not Kind.PAGES or self._echo(at).may_be_of(self._decks[deck].echo)

    def warnings(self) -> list[Finding]:
        """Warn if the newest run is set aside for its distances, but has a deck's heading."""
        newest = max((at for at, each in enumerate(self._sections) if each.is_run), default=None)
        if newest is None or self.reasons[newest] is not Reason.OTHER_DISTANCES:
            return []
        if not any(self._echo(newest).heading == deck.echo.heading for deck in self._decks):
            return []
        section = self._sections[newest]
        message = (
            f"{section.file}, line {section.line}: the newest run has a given deck's heading but "
            "other distances, and is set aside as another deck's. If it misread its cards, "
            "--printout last shows how."
        )
        return [Finding("newest-set-aside", message)]
