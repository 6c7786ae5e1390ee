"""Comparing many decks in one go: the suite, files, folders and random decks."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from hering.decks import arguments, forking
from hering.decks.deck import Deck
from hering.decks.errors import ArgumentError, Finding, InputError, no_effect, plural, printable
from hering.decks.parts import Reason, part
from hering.harness.cards import job_writer
from hering.harness.compare import against, folders, hints
from hering.harness.compare.comparison import Comparison
from hering.harness.compare.engines import checkout
from hering.harness.compare.engines.engines import ALWAYS, NEVER, WHERE_QUICK, Engines
from hering.harness.compare.grading import Grader
from hering.harness.compare.printouts import json_results
from hering.harness.compare.programs import commands
from hering.harness.compare.programs.program import Program, Settings
from hering.harness.compare.programs.scratch import CannotRunError
from hering.harness.compare.programs.sources import Emulated
from hering.harness.compare.random import campaign
from hering.harness.compare.report import Batch
from hering.harness.compare.sides import Entry, Paired, Respondent, Side
from hering.harness.compare.suite import cases, settings
from hering.harness.compare.suite.diagnosis import diagnose
from hering.harness.running import loading
from hering.harness.running.engines import Options
from hering.harness.system import parallel, progress, signals
from hering.harness.system.files import Source

_GAVE_UP = "the program had to be stopped three times, so it was not run again."
_IF_NO_DECK = "If it is no deck, move it out of the folder, or name the decks one by one."
_MOST_NAMES_SHOWN = 3


@dataclass(frozen=True)
class Request:
    """The arguments of `hering.compare`, which explains them."""

    sources: Sequence[Deck | Source]
    options: Options
    against: Source | None
    command: str | Sequence[Source] | None
    engine: str | None
    exact: bool
    sort: bool
    force: bool
    random: int
    seed: int | None
    suite: bool
    timeout: float | None
    printout: int | str | None
    jobs: int | None
    show: bool
    common: bool

    @property
    def groups(self) -> list[str]:
        """The groups of the suite that its sources name."""
        return list(filter(None, map(cases.group_named, self.sources)))

    @property
    def has_suite(self) -> bool:
        """Whether it asks for the suite, or for a group of it."""
        return self.suite or bool(self.groups)


class _Given(NamedTuple):
    """A deck that the user named or, with `error`, a file of a folder that cannot be read."""

    file: str
    deck: Deck | None
    in_folder: bool = False
    error: str = ""


def run(request: Request) -> Batch:
    """Compare all the decks that a request names."""
    _validate(request)
    with signals.unwind_on_termination(), ExitStack() as stack:
        side: Side | None = None
        given = Settings(request.timeout, request.printout)
        if request.command is not None:
            side = stack.enter_context(commands.from_command(request.command, given))
        elif _is_folder(request.against):
            side = folders.Printouts(arguments.as_path("against", request.against), given.choice)
        elif request.against is not None:
            opened = against.open_file(request.against, given, request.options, request.common)
            side = stack.enter_context(opened)
        else:
            checkout.require_current()
        if request.common and not isinstance(side, Emulated):
            raise InputError("--common looks into Fortran source: name that with --against.")
        return _Runner(request, side).run()


def _is_folder(source: object) -> bool:
    return isinstance(source, str | os.PathLike) and os.path.isdir(source)


def _validate(request: Request) -> None:
    """Refuse options that contradict each other."""
    if not (request.sources or request.random or request.suite):
        raise ArgumentError("hering compare needs a deck, --suite or --random N.")
    if request.against is not None and request.command is not None:
        raise InputError("Give --against or --command, not both.")
    if request.has_suite and request.options.alternatives:
        raise InputError("Each deck of the suite has its own alternatives: drop --alternatives.")


def _idle_options(
    request: Request, side: Side | None, program: Program | None
) -> Iterator[Finding]:
    """Yield a warning for each option that changes nothing."""
    if request.seed is not None and not request.random:
        yield no_effect("--seed", "it belongs to --random")
    if request.timeout and not program:
        yield no_effect("--timeout", "no outside program is run")
    if request.printout and not side:
        yield no_effect("--printout", "there is no --against and no --command")
    if request.show and all(map(cases.group_named, request.sources)):
        yield no_effect("--show", "no single deck is named")
    if request.exact and not side:
        yield no_effect("--exact", "our own engines are always compared exactly")
    if request.jobs and not (request.has_suite or request.random):
        yield no_effect("--jobs", "only the suite and random decks are spread over the cores")
    for flag, is_set in (("--sort", request.sort), ("--force", request.force)):
        if is_set and not request.sources:
            yield no_effect(flag, "no deck is named")


def _program_warnings(side: Program, with_suite: bool) -> Iterator[Finding]:
    """Yield what the user should know of how a program is run."""
    yield from side.warnings()
    if with_suite and side.gets_plain_cards:
        yield Finding(
            "plain-cards",
            "under --against it gets plainly spelled cards, so its reading of odd ones is not "
            "tested. --command gives them as punched.",
        )


class _Runner:
    """Goes through a request's decks, and fills a batch."""

    def __init__(self, request: Request, side: Side | None) -> None:
        self._request, self._side = request, side
        self._program = side if isinstance(side, Program) else None
        if request.random and side and not self._program:
            raise InputError(
                "Random decks have no printouts: --random needs a program or --command."
            )
        literal = NEVER if side else WHERE_QUICK
        if request.engine in ("port", "literal"):
            literal = ALWAYS if request.engine == "literal" else NEVER
        self._engines = Engines(
            request.options, literal, with_emulator=request.engine == "emulator"
        )
        self._grader = Grader(self._engines, request.exact)
        self._batch = Batch((*self._engines.names(), *([side.name] if side else [])))
        self._stops = 0  # runs that seemed endless

    def run(self) -> Batch:
        """Compare the suite, the named decks and the random ones, in that order."""
        request, batch, program = self._request, self._batch, self._program
        if program:
            self._warn(program.name, tuple(_program_warnings(program, request.has_suite)))
        self._warn("hering compare", tuple(_idle_options(request, self._side, program)))
        groups = request.groups
        suite = [case for case in cases.cases() if request.suite or case.group in groups]
        sources = (source for source in request.sources if not cases.group_named(source))
        named = [given for source in sources for given in self._load(source)]
        # Only stored printouts need the suite's decks here. The workers read them faster.
        stored = suite if self._side and not program else []
        decks = [(deck.name, deck) for deck in (case.deck() for case in stored)]
        decks += [(given.file, given.deck) for given in named if given.deck]
        paired = self._pair(decks)
        respondents = iter(paired.respondents if paired else [None] * len(decks))
        if suite:
            self._suite(suite, [next(respondents) if stored else program for _ in suite])
        for given in named:
            self._named(given, next(respondents) if given.deck else None)
        if paired:
            batch.inventory += paired.parts
            self._warn("hering compare", tuple(paired.warnings))
        if request.suite and not self._side:
            self._look_further()
        keys = frozenset().union(*(comparison.keys for comparison in batch.named))
        batch.named = [json_results.require_keys(comparison, keys) for comparison in batch.named]
        batch.named = hints.add(batch.named, request.options)
        batch.diagnosis = diagnose(batch.suite)
        if request.random:
            batch.random = self._random(keys)
        return batch

    def _warn(self, name: str, warnings: tuple[Finding, ...]) -> None:
        if warnings:
            self._batch.warnings.append((name, warnings))

    def _has_given_up(self) -> bool:
        return self._stops >= campaign.MOST_STOPS

    def _load(self, source: Deck | Source, in_folder: bool = False) -> Iterator[_Given]:
        """Read a source's decks. A folder's other files are still read after a bad one."""
        request = self._request
        if _is_folder(source):
            for path in self._decks_in(arguments.as_path("deck", source)):
                try:
                    yield from self._load(path, in_folder=True)
                except InputError as error:
                    yield _Given(path, None, error=f"{error}\n{_IF_NO_DECK}")
            return
        alternatives = request.options.alternatives
        for deck in loading.decks_in(source, request.sort, alternatives, request.force):
            self._warn(deck.name, deck.warnings)
            file = source.name if isinstance(source, Deck) else os.fsdecode(source)
            yield _Given(file, deck, in_folder)

    def _decks_in(self, folder: str) -> list[str]:
        """Return the files of a folder that may be decks, and account for the others."""
        contents, batch = folders.contents(folder), self._batch
        batch.from_folder = True
        batch.inventory += contents.others
        for other in (each for each in contents.others if each.why is Reason.OTHER_FILE):
            self._warn(other.file, (Finding("skipped", other.reason),))
            batch.skipped.append(other.file)
        if contents.printouts and self._request.against is None:
            names = ", ".join(contents.printouts[:_MOST_NAMES_SHOWN])
            if len(contents.printouts) > _MOST_NAMES_SHOWN:
                names += " and more"
            count = plural(len(contents.printouts), "printout")
            message = f"without --against, nothing is held to its {count}: {names}."
            self._warn(printable(folder), (Finding("printouts-unused", message),))
        return contents.decks

    def _pair(self, decks: list[tuple[str, Deck]]) -> Paired[Respondent] | None:
        """Return the other side of each deck, and the other side's own parts."""
        if not (self._side and decks):
            return None
        options = self._request.options
        jobs = job_writer.names((deck, options.alternatives_for(deck)) for _, deck in decks)
        entries = [
            Entry(deck, file, self._grader.expected(deck, job))
            for (file, deck), job in zip(decks, jobs, strict=True)
        ]
        return self._side.pair(entries)

    def _random(self, keys: frozenset[str]) -> campaign.Outcome:
        request, stops = self._request, self._stops
        decks, seed = request.random, request.seed or 0
        if self._has_given_up():
            failure = self._grader.uncompared("the random decks", _GAVE_UP)
            return campaign.Outcome(decks, seed, 0, failure)
        outcome = campaign.run(decks, seed, self._grader, self._program, stops, request.jobs, keys)
        if outcome.failure is None:
            return outcome
        return outcome._replace(failure=hints.add([outcome.failure], request.options)[0])

    def _suite(self, suite: list[cases.Case], sides: list[Respondent | None]) -> None:
        """Compare the suite's decks, on all cores."""
        program = self._program
        if program and not self._request.timeout:
            sides = [program.with_timeout(program.SECONDS_IN_THE_SUITE)] * len(suite)
        pairs = list(zip(suite, sides, strict=True))
        is_emulated = self._engines.yardstick == "emulator" or self._engines.with_emulator
        if is_emulated and not program:
            # Two decks take most of the time, so they begin at once and on different cores.
            pairs.sort(key=lambda pair: pair[0].size, reverse=True)
        # A program gets one deck at a time, so that one that hangs is given up soon.
        chunk = 1 if program or is_emulated else 6
        work = partial(_compare, self._grader)
        verdicts = parallel.in_parallel(work, pairs, chunk, self._request.jobs)
        compared = {}
        with closing(verdicts), progress.bar(len(suite), "suite", "decks") as bar:
            for case, _ in pairs:
                if self._has_given_up():
                    compared[case] = self._grader.uncompared(f"suite/{case.name}", _GAVE_UP)
                else:
                    compared[case] = next(verdicts)
                self._stops += compared[case].stopped
                bar.update()
        self._batch.named += (case.labelled(compared[case]) for case in suite)
        self._batch.inventory += (part(f"suite/{case.name}", "deck", Reason.READ) for case in suite)

    def _look_further(self) -> None:
        """If our engines agree on the suite, try other settings, and then their statements."""
        batch, request = self._batch, self._request
        if all(batch.suite) and request.options == Options():
            work = partial(_compare_under, self._grader)
            verdicts = parallel.in_parallel(work, settings.runs(), 4, request.jobs)
            with closing(verdicts):
                for comparison in verdicts:
                    batch.other_settings.append(comparison)
                    if comparison.stopped:
                        break
        if not all(batch.decks):
            return
        with forking.lock:  # late, so that no other comparison pays for it
            from hering.harness.compare.engines.check import program_check

        if mismatches := program_check.check().mismatches:
            source = mismatches[0].source
            message = (
                f"the decks agree, but the port differs from the Fortran in "
                f"{plural(len(mismatches), 'place')}, the first at "
                f"{source.python_place or source.fortran_place}. `hering source --check` shows how."
            )
            self._warn("hering compare", (Finding("source-check", message),))

    def _named(self, given: _Given, side: Respondent | None) -> None:
        """Compare one of the user's decks, and enter its parts."""
        batch, deck, error = self._batch, given.deck, given.error
        engines = replace(self._engines, shows_progress=True)
        grader = replace(self._grader, engines=engines, show=self._request.show)
        if deck:
            try:
                if self._has_given_up():
                    batch.named.append(grader.uncompared(deck.name, _GAVE_UP))
                else:
                    batch.named.append(grader(deck, side))
                self._stops += batch.named[-1].stopped
                batch.inventory += deck.parts or [part(deck.name, "deck", Reason.READ)]
                return
            except InputError as refusal:
                if not given.in_folder or isinstance(refusal, CannotRunError):
                    raise
                error = str(refusal)
        name = deck.name if deck else printable(given.file)
        reason = error.removeprefix(f"{name}: ")
        batch.refused = True
        batch.named.append(grader.uncompared(name, reason))
        batch.inventory.append(part(name, "deck" if deck else "file", Reason.DECK_REFUSED, reason))
        batch.inventory += (each for each in (deck.parts if deck else ()) if each.kind != "deck")


def _compare(grader: Grader, pair: tuple[cases.Case, Respondent | None]) -> Comparison:
    return grader(pair[0].deck(), pair[1])


def _compare_under(grader: Grader, run: settings.Run) -> Comparison:
    engines = replace(grader.engines, options=settings.SETTINGS[run.setting])
    return replace(replace(grader, engines=engines)(cases.deck_named(run.deck)), deck=run.name)
