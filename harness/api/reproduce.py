"""Computing the thesis's results again."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, overload

from hering.decks import arguments, catalog
from hering.decks.errors import Finding, InputError, printable
from hering.harness.compare import inventory
from hering.harness.compare.printouts import job_series, parsing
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
    if format:
        if against is not None:
            raise InputError("Give --format os360 to write the jobs, or --against to grade them.")
        return experiment.job_stream(names, library)
    if library is not None:
        raise InputError("--library belongs to the jobs for OS/360: add --format os360.")
    arguments.require_whole("jobs", jobs)
    # First, so that a file that cannot be graded is refused before the long work.
    graded = None if against is None else _grade(against, names, jobs)
    done = totals.reproduce(
        names, tables is None, engine, arithmetic, samples, progress, sweep, jobs
    )
    if timings:
        done = replace(done, timings=tuple(totals.measure_times(done)))
    if graded:
        file, runs = graded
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


def _grade(
    against: Source, names: list[str], processes: int | None
) -> tuple[PrinterFile, dict[Job, PrintedRun]]:
    """Hold each job's printout to the port under System/360 arithmetic."""
    path = arguments.as_path("against", against, "give the path of a printer file")
    jobs = experiment.jobs(names)
    plain = [Job(name, 1, 1) for name in catalog.PROBLEMS]
    needed = list(dict.fromkeys([*jobs, *plain]))
    records = parallel.in_parallel(Job.records, needed, jobs=processes)
    printouts = dict(zip(needed, map(parsing.read, records), strict=True))
    graded = job_series.grade(
        path,
        [job_series.Expected(job.problem, printouts[job]) for job in jobs],
        {job.problem: printouts[job] for job in plain},
    )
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
    return file, runs
