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
    """Compute the thesis's published totals again: all, or some problems' or tables'.

    `timings` also measures today's run times, beside those that the thesis gives. `sweep` also
    runs 1 to 10 alternatives with two, three and six decisions, and grades the thesis's claims.
    """
    done = reproducing.reproduce(
        problems, tables, engine, arithmetic, samples, progress, sweep, jobs
    )
    return replace(done, timings=tuple(reproducing.measure_times(done))) if timings else done
