"""Stopping in good order when a signal arrives, in the main process and in a pool's workers."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

# Windows has no SIGHUP.
_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_SECONDS_BETWEEN_LOOKS = 0.1

# What a worker must do before a signal ends it, such as killing the program that it runs.
cleanups: set[Callable[[], None]] = set()
_cancel_flag: Any = None  # set only in a pool's worker


class Stopped(BaseException):
    """The work was told to stop. Like KeyboardInterrupt, it passes every handler of errors."""


@contextmanager
def unwind_on_termination() -> Iterator[None]:
    """Make SIGTERM and SIGHUP unwind the stack, as Ctrl-C does, before they end the process."""
    received: list[int] = []

    def unwind(number: int, _: object) -> None:
        received.append(number)
        if len(received) == 1:
            raise Stopped

    handled = []
    if threading.current_thread() is threading.main_thread():
        handled = [each for each in _ENDING_SIGNALS if signal.getsignal(each) == signal.SIG_DFL]
    for number in handled:
        signal.signal(number, unwind)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])


@contextmanager
def defer_interrupt(interrupts: list[int]) -> Iterator[None]:
    """Note the first Ctrl-C in `interrupts`, and let only the second raise KeyboardInterrupt."""

    def note(number: int, _: object) -> None:
        if interrupts:
            raise KeyboardInterrupt
        interrupts.append(number)

    previous = signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def postpone_termination() -> Iterator[None]:
    """Hold SIGTERM and SIGHUP back from our own handlers until the block has ended."""
    received: list[int] = []
    handlers = {}
    if threading.current_thread() is threading.main_thread():
        for number in _ENDING_SIGNALS:
            if callable(signal.getsignal(number)):
                handlers[number] = signal.signal(number, lambda each, _: received.append(each))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in received:
            signal.raise_signal(number)


def init_worker(cancel_flag: Any, parent: int) -> None:
    """Set up a pool's worker. It leaves Ctrl-C to its parent, which then sets `cancel_flag`."""
    global _cancel_flag
    _cancel_flag = cancel_flag

    def end(number: int, _: object) -> None:
        for cleanup in list(cleanups):
            cleanup()
        os._exit(128 + number)

    # Not SIG_IGN, which the programs that it runs would inherit.
    signal.signal(signal.SIGINT, lambda *_: None)
    for number in _ENDING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, end)

    def follow_parent() -> None:
        """End with the parent, however that ends. An orphan is given another parent."""
        while os.getppid() == parent:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        end(signal.SIGTERM, None)

    if os.name == "posix":
        threading.Thread(target=follow_parent, daemon=True).start()


def raise_if_cancelled() -> None:
    """Raise Stopped in a worker whose parent no longer wants its result."""
    if _cancel_flag is not None and _cancel_flag.value:
        raise Stopped
