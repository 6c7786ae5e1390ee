"""Comparing many random decks on all cores, and keeping the first that fails."""

import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from hering.decks.problem import Deck
from hering.harness.cards import files
from hering.harness.compare import generate
from hering.harness.running import progress
from hering.harness.cards import punch
from hering.harness.compare.comparison import Comparison, compare


class Outcome(NamedTuple):
    agreed: int
    failure: Comparison | None = None  # of the shrunk deck
    saved: Path | None = None


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(work: Callable[[int], Any], jobs: int, chunk: int = 4) -> Iterator[Any]:
    """work(0), work(1) and so on, in order. Closing it early cancels the rest."""
    if min(cores(), jobs // chunk) < 2:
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


def _agrees(seed: int, options: dict[str, Any], index: int) -> bool:
    return compare(generate.random_deck(seed, index), **options).equal


def run(decks: int, seed: int, **options: Any) -> Outcome:
    """`options` are those of `compare`."""
    verdicts: Any = in_parallel(partial(_agrees, seed, options), decks)
    with closing(verdicts), progress.bar(decks, "random decks", "decks") as bar:
        for agrees in verdicts:
            if not agrees:
                break
            bar.update()
        agreed = int(bar.n)
    if agreed == decks:
        return Outcome(decks)
    deck = generate.shrink(generate.random_deck(seed, agreed), lambda d: not compare(d, **options))
    return Outcome(agreed, compare(deck, **options), _save(deck, f"failure-{seed}-{agreed}"))


def _save(deck: Deck, stem: str) -> Path:
    names = (Path(f"{stem}-{at}.deck" if at > 1 else f"{stem}.deck") for at in count(1))
    path = next(name for name in names if not os.path.lexists(name))
    files.write(path, punch.encode(deck.cards))
    return path
