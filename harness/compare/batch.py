"""Comparing many decks in one go: the suite, files, folders and random decks."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import ArgumentError, Finding, InputError, no_effect, printable
from hering.harness.compare import folders, reruns, sides, suite
from hering.harness.compare.comparison import Comparison
from hering.harness.compare.judge import Judge
from hering.harness.compare.printouts import json_results
from hering.harness.compare.printouts.recorded import Recorded
from hering.harness.compare.programs import program
from hering.harness.compare.programs.program import Program
from hering.harness.compare.programs.scratch import CannotRunError
from hering.harness.compare.random import campaign
from hering.harness.compare.report import Batch
from hering.harness.running import loading
from hering.harness.running.engines import Options
from hering.harness.system import parallel, progress, signals
from hering.harness.system.files import Source

TIMEOUT = 30.0
SUITE_TIMEOUT = 4.0  # three of these still leave a quick verdict
_GAVE_UP = "the program had to be stopped three times, so it was not run again. See --timeout."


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


def run(request: Request) -> Batch:
    """Compare all the decks that a request names."""
    _validate(request)
    with signals.unwind_on_termination(), ExitStack() as stack:
        judge = Judge(request.options, request.exact, engine=request.engine)
        timeout, printouts = request.timeout or TIMEOUT, None
        if request.command is not None:
            side = program.from_command(request.command, timeout)
            judge = replace(judge, side=stack.enter_context(side))
        elif _is_folder(request.against):
            printouts = folders.Printouts(arguments.as_path("against", request.against))
            # The side differs from deck to deck. This one lends the report its name.
            judge = replace(judge, side=Recorded(printouts.name, ()))
        elif request.against is not None:
            opened = stack.enter_context(sides.open_side(request.against, timeout))
            judge = replace(judge, side=opened)
        if request.random and isinstance(judge.side, Recorded):
            raise InputError(
                "Random decks have no printouts: --random needs a program or --command."
            )
        return _Runner(request, judge, printouts).run()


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
    if request.suite and request.options.alternatives:
        raise InputError("Each deck of the suite has its own alternatives: drop --alternatives.")
    is_one_file = len(request.sources) == 1 and not (
        request.suite or _is_folder(request.sources[0])
    )
    if request.printout and request.against and not (is_one_file or _is_folder(request.against)):
        raise InputError("--printout picks the run of one deck or one stack: name just that file.")


def _idle_options(request: Request, judge: Judge) -> Iterator[Finding]:
    """Yield a warning for each option that changes nothing."""
    if request.seed is not None and not request.random:
        yield no_effect("--seed", "it belongs to --random")
    if request.timeout and not isinstance(judge.side, Program):
        yield no_effect("--timeout", "no outside program is run")
    if request.printout and not isinstance(judge.side, Recorded):
        yield no_effect("--printout", "--against names no printouts")
    if request.exact and not judge.side:
        yield no_effect("--exact", "our own engines are always compared exactly")
    if request.jobs and not (request.suite or request.random):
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

    def __init__(self, request: Request, judge: Judge, printouts: folders.Printouts | None) -> None:
        self._request, self._judge, self._printouts = request, judge, printouts
        self._batch = Batch(judge.engines())
        self._judged: dict[int, Deck] = {}  # the decks, by the index of their comparison

    def run(self) -> Batch:
        """Compare the suite, the named decks and the random ones, in that order."""
        request, batch, side = self._request, self._batch, self._judge.side
        if isinstance(side, Program):
            self._warn(side.name, tuple(_program_warnings(side, request.suite)))
        self._warn("hering compare", tuple(_idle_options(request, self._judge)))
        if request.suite:
            self._suite()
        for source in request.sources:
            if _is_folder(source):
                self._folder(arguments.as_path("deck", source))
            else:
                self._file(source)
        if isinstance(side, Recorded) and not self._printouts:
            judged = [(deck, batch.named[at]) for at, deck in self._judged.items()]
            settled = reruns.judge_unused(self._judge, side, judged)
            for at, comparison in zip(self._judged, settled, strict=True):
                batch.named[at] = comparison
        keys = frozenset().union(*(comparison.keys for comparison in batch.named))
        batch.named = [json_results.require_keys(comparison, keys) for comparison in batch.named]
        if request.random:
            batch.random = self._random(keys)
        return batch

    def _warn(self, name: str, warnings: tuple[Finding, ...]) -> None:
        if warnings:
            self._batch.warnings.append((name, warnings))

    def _has_given_up(self) -> bool:
        return self._batch.stops >= campaign.MOST_STOPS

    def _add(self, deck: Deck, comparison: Comparison) -> None:
        self._judged[len(self._batch.named)] = deck
        self._batch.named.append(comparison)

    def _random(self, keys: frozenset[str]) -> campaign.Outcome:
        decks, seed = self._request.random, self._request.seed or 0
        if self._has_given_up():
            failure = self._judge.uncompared("the random decks", _GAVE_UP)
            return campaign.Outcome(decks, seed, 0, failure)
        return campaign.run(decks, seed, self._judge, self._batch.stops, self._request.jobs, keys)

    def _suite(self) -> None:
        """Compare the suite's decks, on all cores where that can be done."""
        request, judge, cases = self._request, self._judge, suite.cases()
        if isinstance(judge.side, Program):
            timeout = request.timeout or SUITE_TIMEOUT
            judge = replace(judge, side=replace(judge.side, timeout=timeout))
        # A file of printouts remembers which of them are taken, so it stays in one process.
        is_one_file = isinstance(judge.side, Recorded) and not self._printouts
        work = partial(_compare_case, judge, self._printouts, request.printout)
        verdicts = parallel.in_parallel(work, cases, 1, 1 if is_one_file else request.jobs)
        with closing(verdicts), progress.bar(len(cases), "suite", "decks") as bar:
            for case in cases:
                if self._has_given_up():
                    comparison = judge.uncompared(f"suite/{case.name}", _GAVE_UP)
                else:
                    comparison = next(verdicts)
                if is_one_file:
                    self._judged[len(self._batch.named)] = case.deck()
                self._batch.named.append(case.labelled(comparison))
                bar.update()

    def _folder(self, folder: str) -> None:
        """Compare a folder's decks. One bad deck does not keep the others from being compared."""
        paths, others = folders.decks(folder)
        for path in map(printable, others):
            self._warn(path, (Finding("skipped", "it is no deck and no printout."),))
            self._batch.skipped.append(path)
        self._batch.from_folder = True
        for path in paths:
            try:
                self._file(path)
            except CannotRunError:
                raise  # it would be the same for every deck
            except InputError as error:
                name = printable(path)
                reason = str(error).removeprefix(f"{name}: ")
                self._batch.refused = True
                self._batch.named.append(self._judge.uncompared(name, reason))

    def _file(self, source: Deck | Source) -> None:
        """Compare the decks of one file."""
        request, judge = self._request, replace(self._judge, shows_progress=True)
        decks = loading.decks_in(source, request.sort, request.options.alternatives, request.force)
        for deck in decks:
            self._warn(deck.name, deck.warnings)
        if self._printouts:
            name = source.name if isinstance(source, Deck) else os.fsdecode(source)
            self._batch.named += _against_folder(
                judge, self._printouts, request.printout, name, decks
            )
            return
        if isinstance(judge.side, Recorded) and request.printout:
            judge.side.pick(request.printout, [judge.right_printout(deck) for deck in decks])
        for deck in decks:
            self._add(
                deck, judge.uncompared(deck.name, _GAVE_UP) if self._has_given_up() else judge(deck)
            )


def _compare_case(
    judge: Judge, printouts: folders.Printouts | None, choice: int | str | None, case: suite.Case
) -> Comparison:
    deck = case.deck()
    if printouts:
        return _against_folder(judge, printouts, choice, deck.name, [deck])[0]
    return judge(deck)


def _against_folder(
    judge: Judge,
    printouts: folders.Printouts,
    choice: int | str | None,
    name: str,
    decks: list[Deck],
) -> list[Comparison]:
    """Compare one file's decks with the printout of the same name."""
    try:
        file = printouts.of(name)
    except folders.NoPrintoutError as error:
        return [judge.uncompared(deck.name, str(error)) for deck in decks]
    judge = replace(judge, side=file)
    if choice:
        file.pick(choice, [judge.right_printout(deck) for deck in decks])
    return reruns.judge_unused(judge, file, [(deck, judge(deck)) for deck in decks])
