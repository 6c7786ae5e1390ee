"""Progress on standard error."""

import sys
import time
from contextlib import suppress
from typing import Any

_SECONDS_BETWEEN_LINES = 15


def is_live() -> bool:
    """Say whether standard error is a terminal."""
    return bool(sys.stderr) and sys.stderr.isatty()


def print_message(line: str) -> None:
    """Print a line on standard error."""
    # A full or closed standard error must not cost the result.
    with suppress(OSError):
        print(line, file=sys.stderr)


class _Log:
    """Counts as a bar does, and writes a plain line now and then."""

    def __init__(self, total: int | None, label: str, unit: str, shown: bool) -> None:
        self.n = self.last_print_n = 0
        self.total, self.unit, self._label, self._shown = total, unit, label, shown
        self._last = time.monotonic()

    def __enter__(self) -> "_Log":
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def set_description_str(self, label: str, refresh: bool) -> None:
        """Change the label, as tqdm's method of this name does."""
        self._label = label

    def update(self) -> None:
        """Count one more, and print a line if the last was long ago."""
        self.n += 1
        if self._shown and time.monotonic() - self._last > _SECONDS_BETWEEN_LINES:
            self._last = time.monotonic()
            print_message(
                f"{self._label}: {self.n}{f' of {self.total}' if self.total else ''}{self.unit}"
            )


def bar(total: int | None, label: str, unit: str, delay: float = 0.0, shown: bool = True) -> Any:
    """Return a tqdm bar on a terminal, and for a file or a pipe one that prints plain lines."""
    if not (shown and is_live()):
        return _Log(total, label, f" {unit}", shown)
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # no thread, because comparisons fork
    return tqdm(total=total, desc=label, unit=f" {unit}", delay=delay, miniters=1, leave=False)
