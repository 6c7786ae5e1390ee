"""Computing the thesis's results again."""

from collections.abc import Iterable
from dataclasses import replace

from hering.harness.thesis.reproduce import totals as reproducing
from hering.harness.thesis.reproduce.results import Reproduction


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
) -> Reproduction:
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

    Returns
    -------
    Reproduction
        The tables' `cells`, and their `summary`.

    Examples
    --------
    >>> [cell.computed for cell in hering.reproduce("M10-1").cells]
    [61.0, 61.0, 59.0, 59.0]
    """
    done = reproducing.reproduce(
        problems, tables, engine, arithmetic, samples, progress, sweep, jobs
    )
    if timings:
        return replace(done, timings=tuple(reproducing.measure_times(done)))
    return done
