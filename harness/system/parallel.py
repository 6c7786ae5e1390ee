"""Spreading work over the processor's cores."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType
from typing import Any, TypeVar

from hering.decks import forking
from hering.harness.system import signals

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_MOST_WORKERS_ON_WINDOWS = 61  # a process can wait for 64 handles, and the pool needs three
_BATCH = 5_000  # items handed to the pool at once; it holds them all in memory


def cores() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def count_workers(jobs: int | None, chunks: int) -> int:
    """Return how many processes to use for so many chunks of work. `jobs` is the user's wish."""
    workers = min(jobs or cores(), chunks)
    if sys.platform == "win32":
        workers = min(workers, _MOST_WORKERS_ON_WINDOWS)
    return workers


def in_parallel(
    work: Callable[[Item], Outcome], items: Sequence[Item], chunk: int = 4, jobs: int | None = None
) -> Generator[Outcome, None, None]:
    """Yield `work(item)` for each item, in order. Closing the generator cancels the rest.

    A worker takes `chunk` items at a time. `jobs` limits the number of workers.
    """
    workers = count_workers(jobs, len(items) // chunk)
    # A worker of the caller's own pool may not have children.
    if workers < 2 or multiprocessing.current_process().daemon:
        yield from map(work, items)
        return
    context = _context()
    cancel_flag = context.RawValue("b", 0)  # no lock, which a killed worker might hold
    pool = ProcessPoolExecutor(workers, context, signals.init_worker, (cancel_flag, os.getpid()))
    try:
        for start in range(0, len(items), _BATCH):
            yield from pool.map(work, items[start : start + _BATCH], chunksize=chunk)
    finally:
        cancel_flag.value = 1
        pool.shutdown(cancel_futures=True)


def _context() -> Any:
    """Fork where Python itself would, and otherwise start fresh interpreters."""
    default = multiprocessing.get_all_start_methods()[0]
    if (multiprocessing.get_start_method(allow_none=True) or default) == "fork":
        return multiprocessing.get_context("fork")
    return _FreshContext()


class _FreshProcess(SpawnProcess):
    """A spawned process that does not run the caller's script again.

    multiprocessing imports `__main__` in each child, which breaks a script that has no guard.
    Our workers need nothing from it, so it is hidden while the child starts.
    """

    def start(self) -> None:
        """Start the process while the caller's script is hidden."""
        with forking.lock:
            script = sys.modules["__main__"]
            sys.modules["__main__"] = ModuleType("__main__")
            try:
                super().start()
            finally:
                sys.modules["__main__"] = script


class _FreshContext(SpawnContext):
    """Spawns _FreshProcess."""

    Process = _FreshProcess
