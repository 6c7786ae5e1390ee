"""Comparing many decks in one go: the suite, files, folders and random decks."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import ArgumentError, Finding, InputError, no_effect, printable
from hering.decks.parts import COMPARED, PROBLEM, Part
from hering.harness.compare import against, folders, hints
from hering.harness.compare.comparison import Comparison
from hering.harness.compare.engines import checkout
from hering.harness.compare.engines.engines import ALWAYS, NEVER, WHERE_QUICK, Engines
from hering.harness.compare.grading import Grader
from hering.harness.compare.printouts import json_results, parsing
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.compare.programs import program as programs
from hering.harness.compare.programs.program import Program
from hering.harness.compare.programs.scratch import CannotRunError
from hering.harness.compare.random import campaign
from hering.harness.compare.report import Batch
from hering.harness.compare.sides import Entry, Respondent, Side
from hering.harness.compare.suite import cases
from hering.harness.compare.suite.diagnosis import diagnose
from hering.harness.running import loading
from hering.harness.running.engines import Options
from hering.harness.system import parallel, progress, signals
from hering.harness.system.files import Source

TIMEOUT = 30.0
SUITE_TIMEOUT = 4.0  # three of these still leave a quick verdict
_GAVE_UP = "the program had to be stopped three times, so it was not run again."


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
        timeout = request.timeout or TIMEOUT
        if request.command is not None:
            side = stack.enter_context(programs.from_command(request.command, timeout))
        elif _is_folder(request.against):
            side = folders.Printouts(
                arguments.as_path("against", request.against), request.printout
            )
        elif request.against is not None:
            side = stack.enter_context(
                against.open_file(request.against, timeout, request.printout)
            )
        else:
            checkout.require_current()
        return _Runner(request, side).run()


def _is_folder(source: object) -> bool:
    return isinstance(source, str | os.PathLike) and os.path.isdir(source)


def _validate(request: Request) -> None:
    """Refuse options that contradict each other."""
    arithmetic = request.options.arithmetic
    if not (request.sources or request.random or request.suite):
        raise ArgumentError("hering compare needs a deck, --suite or --random N.")
    if request.against is not None and request.command is not None:
        raise InputError("Give --against or --command, not both.")
    has_rival = request.against or request.command or request.engine == "literal"
    if arithmetic != "ieee" and not has_rival:
        raise InputError(
            f"Only the port has {arithmetic} arithmetic: give it --against or --command."
        )
    if request.has_suite and request.options.alternatives:
        raise InputError("Each deck of the suite has its own alternatives: drop --alternatives.")
    is_one_file = len(request.sources) == 1 and not (
        request.has_suite or _is_folder(request.sources[0])
    )
    if request.printout and request.against and not (is_one_file or _is_folder(request.against)):
        raise InputError("--printout picks the run of one deck or one stack: name just that file.")


def _idle_options(
    request: Request, side: Side | None, program: Program | None
) -> Iterator[Finding]:
    """Yield a warning for each option that changes nothing."""
    if request.seed is not None and not request.random:
        yield no_effect("--seed", "it belongs to --random")
    if request.timeout and not program:
        yield no_effect("--timeout", "no outside program is run")
    if request.printout and (program or not side):
        yield no_effect("--printout", "--against names no printouts")
    if request.exact and not side:
        yield no_effect("--exact", "our own engines are always compared exactly")
    if request.jobs and not (request.has_suite or request.random):
        yield no_effect("--jobs", "only the suite and random decks are spread over the cores")
    for flag, is_set in (("--sort", request.sort), ("--force", request.force)):
        if is_set and not request.sources:
            yield no_effect(flag, "no deck is named")


def _program_warnings(side: Program, with_suite: bool) -> Iterator[Finding]:
    """Yield what the user should know of how a program is run."""
    if linked := side.workspace.too_large:
        names = printable(", ".join(linked[:3]))
        if len(linked) > 3:
            names += " and more"
        message = "the working folder is too large to copy whole, so the program can change"
        yield Finding("linked", f"{message} {names}.")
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
        literal = {"literal": ALWAYS, "port": NEVER, None: NEVER if side else WHERE_QUICK}
        self._engines = Engines(request.options, literal[request.engine])
        self._grader = Grader(self._engines, request.exact)
        self._batch = Batch((*self._engines.names(), *([side.name] if side else [])))

    def run(self) -> Batch:
        """Compare the suite, the named decks and the random ones, in that order."""
        request, batch, program = self._request, self._batch, self._program
        if program:
            self._warn(program.name, tuple(_program_warnings(program, request.has_suite)))
        self._warn("hering compare", tuple(_idle_options(request, self._side, program)))
        suite = [c for c in cases.cases() if request.suite or c.group in request.groups]
        sources = (source for source in request.sources if not cases.group_named(source))
        named = [given for source in sources for given in self._load(source)]
        # Only stored printouts need the suite's decks here. The workers read them faster.
        paired = suite if self._side and not program else []
        decks = [(deck.name, deck) for deck in (case.deck() for case in paired)]
        decks += [(given.file, given.deck) for given in named if given.deck]
        respondents, outputs = self._pair(decks)
        if suite:
            self._suite(suite, [next(respondents) if paired else program for _ in suite])
        for given in named:
            self._named(given, next(respondents) if given.deck else None)
        batch.inventory += outputs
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
        return self._batch.stops >= campaign.MOST_STOPS

    def _load(self, source: Deck | Source, in_folder: bool = False) -> Iterator[_Given]:
        """Read a source's decks. A folder's other files are still read after a bad one."""
        request, batch = self._request, self._batch
        if _is_folder(source):
            paths, others = folders.decks(arguments.as_path("deck", source))
            batch.from_folder = True
            batch.inventory += others
            for part in (part for part in others if part.reason == folders.SKIPPED):
                self._warn(part.file, (Finding("skipped", part.reason),))
                batch.skipped.append(part.file)
            for path in paths:
                try:
                    yield from self._load(path, in_folder=True)
                except InputError as error:
                    yield _Given(path, None, error=str(error))
            return
        alternatives = request.options.alternatives
        for deck in loading.decks_in(source, request.sort, alternatives, request.force):
            self._warn(deck.name, deck.warnings)
            file = source.name if isinstance(source, Deck) else os.fsdecode(source)
            yield _Given(file, deck, in_folder)

    def _pair(
        self, decks: list[tuple[str, Deck]]
    ) -> tuple[Iterator[Respondent | None], list[Part]]:
        """Return the other side of each deck, and the other side's own parts."""
        if not (self._side and decks):
            return iter([None] * len(decks)), []
        entries = [Entry(deck, file, partial(self._right_printout, deck)) for file, deck in decks]
        respondents, parts = self._side.pair(entries)
        return iter(respondents), parts

    def _right_printout(self, deck: Deck) -> Printout:
        try:
            return parsing.read(self._engines.right_result(deck).records)
        except Exception:  # comparing the deck meets it again, and reports it
            return Printout()

    def _random(self, keys: frozenset[str]) -> campaign.Outcome:
        request, stops = self._request, self._batch.stops
        decks, seed = request.random, request.seed or 0
        if self._has_given_up():
            failure = self._engines.uncompared("the random decks", _GAVE_UP)
            return campaign.Outcome(decks, seed, 0, failure)
        outcome = campaign.run(decks, seed, self._grader, self._program, stops, request.jobs, keys)
        if outcome.failure is None:
            return outcome
        return outcome._replace(failure=hints.add([outcome.failure], request.options)[0])

    def _suite(self, suite: list[cases.Case], sides: list[Respondent | None]) -> None:
        """Compare the suite's decks, on all cores."""
        if self._program and not self._request.timeout:
            sides = [replace(self._program, timeout=SUITE_TIMEOUT)] * len(suite)
        work = partial(_compare, self._grader)
        pairs = list(zip(suite, sides, strict=True))
        # A program gets one deck at a time, so that one that hangs is given up soon.
        chunk = 1 if self._program else 6
        verdicts = parallel.in_parallel(work, pairs, chunk, self._request.jobs)
        with closing(verdicts), progress.bar(len(suite), "suite", "decks") as bar:
            for case in suite:
                name = f"suite/{case.name}"
                if self._has_given_up():
                    comparison = self._engines.uncompared(name, _GAVE_UP)
                else:
                    comparison = next(verdicts)
                self._batch.named.append(case.labelled(comparison))
                self._batch.inventory.append(Part(name, "deck", COMPARED))
                bar.update()

    def _named(self, given: _Given, side: Respondent | None) -> None:
        """Compare one of the user's decks, and enter its parts."""
        batch, deck, error = self._batch, given.deck, given.error
        grader = replace(self._grader, engines=replace(self._engines, shows_progress=True))
        if deck:
            try:
                if self._has_given_up():
                    batch.named.append(self._engines.uncompared(deck.name, _GAVE_UP))
                else:
                    batch.named.append(grader(deck, side))
                batch.inventory += deck.parts or [Part(deck.name, "deck", COMPARED)]
                return
            except InputError as refusal:
                if not given.in_folder or isinstance(refusal, CannotRunError):
                    raise
                error = str(refusal)
        name = deck.name if deck else printable(given.file)
        reason = error.removeprefix(f"{name}: ")
        batch.refused = True
        batch.named.append(self._engines.uncompared(name, reason))
        batch.inventory.append(Part(name, "deck" if deck else "file", PROBLEM, reason))
        batch.inventory += (part for part in (deck.parts if deck else ()) if part.kind != "deck")


def _compare(grader: Grader, pair: tuple[cases.Case, Respondent | None]) -> Comparison:
    return grader(pair[0].deck(), pair[1])
