"""Computing the thesis's results again."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Literal, overload

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, no_effect, plural, printable
from hering.decks.result import Result
from hering.harness.cards import program_input
from hering.harness.compare import inventory
from hering.harness.compare.printouts import arrays, job_series, sections
from hering.harness.compare.printouts.expected import Expected
from hering.harness.compare.printouts.pairing import Choice
from hering.harness.compare.printouts.parsing import Printout
from hering.harness.emulator.arithmetic import ARITHMETICS
from hering.harness.emulator.computer import StoppedError
from hering.harness.running import emulated
from hering.harness.running.engines import Options, yardstick
from hering.harness.running.listings import Listing
from hering.harness.system import parallel
from hering.harness.system.files import Source
from hering.harness.thesis.reproduce import experiment, totals
from hering.harness.thesis.reproduce.experiment import Job
from hering.harness.thesis.reproduce.results import PrintedRun, PrinterFile, Reproduction


@overload
def reproduce(
    problems: str | Iterable[str] | None = None,
    *,
    tables: int | Iterable[int] | None = None,
    engine: str | None = None,
    arithmetic: str = "ieee",
    samples: int = 20,
    progress: bool = False,
    timings: bool = False,
    sweep: bool = False,
    jobs: int | None = None,
    against: Source | None = None,
    format: Literal["os360"],
    library: str | None = None,
    program: Source | None = None,
    printout: int | str | None = None,
) -> bytes: ...


@overload
def reproduce(
    problems: str | Iterable[str] | None = None,
    *,
    tables: int | Iterable[int] | None = None,
    engine: str | None = None,
    arithmetic: str = "ieee",
    samples: int = 20,
    progress: bool = False,
    timings: bool = False,
    sweep: bool = False,
    jobs: int | None = None,
    against: Source | None = None,
    format: None = None,
    library: str | None = None,
    program: Source | None = None,
    printout: int | str | None = None,
) -> Reproduction: ...


def reproduce(
    problems: str | Iterable[str] | None = None,
    *,
    tables: int | Iterable[int] | None = None,
    engine: str | None = None,
    arithmetic: str = "ieee",
    samples: int = 20,
    progress: bool = False,
    timings: bool = False,
    sweep: bool = False,
    jobs: int | None = None,
    against: Source | None = None,
    format: str | None = None,
    library: str | None = None,
    program: Source | None = None,
    printout: int | str | None = None,
) -> Reproduction | bytes:
    """Compute the thesis's published totals again.

    Parameters
    ----------
    problems
        Only these problems, such as S10-2. By default all 24.
    tables
        Only these tables: 10, 11, 12, 24, 25 or 26.
    engine
        Only this engine. By default the port, and the Fortran too if it is built.
    arithmetic
        "ieee" for single precision, "s360" for the System/360's, or "double".
    samples
        How many copies of each estimated deck to run with its estimates varied.
    progress
        Show progress on standard error.
    timings
        Measure today's run times, beside those that the thesis gives.
    sweep
        Also run 1 to 10 alternatives with 2, 3 and 6 decisions, and grade the claims.
    jobs
        The most processes to use. By default one for each core.
    against
        A printer file with the output of the jobs, to be graded beside the engines.
    format
        "os360" computes nothing, and writes the runs as jobs for an IBM system.
    library
        With "os360": the load library in which the jobs keep the program.
    program
        Fortran source, such as the thesis's listing. The totals are then computed by that, in the
        emulator.
    printout
        With `against`: take only one series of runs, from this number on or the "last".

    Returns
    -------
    Reproduction | bytes
        The tables' `cells` and their `summary`; or, with "os360", the jobs.

    Examples
    --------
    >>> [cell.computed for cell in hering.reproduce("M10-1").cells]
    [61.0, 61.0, 59.0, 59.0]
    """
    arguments.require_choice("format", format, ("os360",), optional=True)
    names, warnings = totals.select(problems, tables)
    if printout != "last":
        arguments.require_whole("printout", printout)
    if printout and against is None:
        warnings.append(no_effect("--printout", "there is no --against"))
    listing = None if program is None else Listing.read(program, "program")
    if format:
        if against is not None:
            raise InputError("Give --format os360 to write the jobs, or --against to grade them.")
        return experiment.job_stream(names, library, listing)
    if library is not None:
        raise InputError("--library belongs to the jobs for OS/360: add --format os360.")
    arguments.require_whole("jobs", jobs)
    arguments.require_choice("arithmetic", arithmetic, ARITHMETICS)
    if listing and (engine or sweep):
        raise InputError(
            "--program computes the published totals alone: drop --engine and --sweep."
        )
    runner = _runner(listing, names, arithmetic) if listing else None
    # First, so that a file that cannot be graded is refused before the long work.
    graded = None if against is None else _grade(against, names, arithmetic, printout, jobs)
    done = totals.reproduce(
        names, tables is None, engine, arithmetic, samples, progress, sweep, jobs, runner
    )
    if timings and not listing:
        done = replace(done, timings=tuple(totals.measure_times(done)))
    if graded:
        file, runs, file_warnings = graded
        warnings += file_warnings
        cells = [
            replace(cell, printer=runs[Job(cell.problem, cell.decisions, cell.alternatives)])
            for cell in done.cells
        ]
        done = replace(done, cells=tuple(cells), printer=file)
    return replace(done, warnings=tuple(warnings))


def problems_in(
    problems: Iterable[str], tables: Iterable[int] | None
) -> tuple[list[str], list[Finding]]:
    """Return the problems that these options select, and warnings of those that they leave out."""
    return totals.select(problems, tables)


def _runner(listing: Listing, names: list[str], arithmetic: str) -> totals.Program:
    """Return what runs the user's source, once it is known that it can make each run."""
    listing.translation(arithmetic)
    note = f"The totals are those of {listing.name}, run in the emulator."
    if any(job.decisions == 2 for job in experiment.jobs(names)):
        try:
            card = listing.third_decision()
        except InputError as error:
            raise InputError(f"{error} Tables 24, 25 and 26 need no such runs.") from None
        note += (
            f" For the runs of two decisions, its card {card} is changed to leave out the third."
        )
    return totals.Program(note, partial(_run, listing))


def _run(listing: Listing, deck: Deck, options: Options) -> Result:
    """Run the user's source on a deck, and read the plan from its pages."""
    alternatives, arithmetic = options.alternatives_for(deck), options.arithmetic
    cards = program_input.for_program(deck, alternatives, arithmetic, plain=False)
    place = f"{listing.name}, on {deck.name} with {plural(alternatives, 'alternative')}"
    with listing.computer(cards, arithmetic, options.decisions) as computer:
        try:
            code = computer.run(emulated.SECONDS)
        except StoppedError as stop:
            raise InputError(f"{place}: {stop}") from None
    printouts = [
        each for each in sections.split(listing.name, computer.units.records) if each.is_run
    ]
    if not code and len(printouts) == 1 and isinstance(pages := printouts[0].given, Printout):
        with suppress(ValueError, LookupError):
            return arrays.result_in(pages, deck.problem)
    ending = f"it ends with STOP {code}" if code else "its pages are not the 1970 program's"
    raise InputError(f"{place}: {ending}. `hering emulate` shows what it prints.")


def _right_result(arithmetic: str, job: Job) -> Result:
    return replace(job.result(yardstick(arithmetic), arithmetic), common=None)


def _grade(
    against: Source, names: list[str], arithmetic: str, choice: Choice, processes: int | None
) -> tuple[PrinterFile, dict[Job, PrintedRun], list[Finding]]:
    """Hold each job's printout to the Fortran's."""
    path = arguments.as_path("against", against, "give the path of a printer file")
    jobs = experiment.jobs(names)

    @cache
    def results() -> list[Result]:
        return list(parallel.in_parallel(partial(_right_result, arithmetic), jobs, 1, processes))

    def result_of(index: int) -> Result:
        return results()[index]

    expected = [Expected(job.name, partial(result_of, at)) for at, job in enumerate(jobs)]
    graded = job_series.grade(path, expected, choice)
    runs = {job: PrintedRun(at + 1, *graded.outcomes[at]) for at, job in enumerate(jobs)}
    all_agree = not graded.strays and all(run.status == "agrees" for run in runs.values())
    file = PrinterFile(
        printable(path),
        graded.repeats,
        tuple(graded.strays),
        inventory.problems(graded.inventory),
        inventory.set_aside(graded.inventory),
        tuple(graded.inventory),
        inventory.status(graded.inventory, all_agree),
    )
    return file, runs, graded.warnings
