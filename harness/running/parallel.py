"""Work on all cores."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import Any


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(work: Callable[[int], Any], jobs: int, chunk: int = 4) -> Iterator[Any]:
    """work(0), work(1) and so on, in order. Closing it early cancels the rest."""
    # A pool's own worker may not have children.
    if min(cores(), jobs // chunk) < 2 or multiprocessing.current_process().daemon:
        yield from map(work, range(jobs))
        return
    # Ctrl-C is the parent's to handle.
    pool = ProcessPoolExecutor(
        cores(), initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        for start in range(0, jobs, 5_000):
            yield from pool.map(work, range(start, min(jobs, start + 5_000)), chunksize=chunk)
    finally:
        pool.shutdown(cancel_futures=True)
