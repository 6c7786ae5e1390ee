"""Progress on standard error."""

import sys
from typing import Any


def bar(total: int, label: str, unit: str, delay: float = 0.0, shown: bool = True) -> Any:
    """A tqdm bar. Into a file or a pipe it writes seldom."""
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # no thread, because comparisons fork
    live = bool(sys.stderr) and sys.stderr.isatty()
    return tqdm(
        total=total,
        desc=label,
        unit=f" {unit}",
        delay=delay,
        mininterval=0.1 if live else 5,
        miniters=1,
        disable=not shown,
        leave=not live,
    )
