"""Ending Python code that runs for too long, in any thread and on any system."""

import ctypes
import threading
import time

_POLL = 0.05  # seconds


class TooLongError(BaseException):
    """The time has run out. Like KeyboardInterrupt, it passes every handler of errors."""


class Watchdog:
    """Raises TooLongError in its block after so many seconds without a `feed`.

    The seconds are the processor's, so a busy machine does not set it off. It costs the watched
    code nothing, which a trace function would.
    """

    def __init__(self, seconds: float) -> None:
        self._seconds, self._done = seconds, threading.Event()
        self._target = ctypes.c_ulong(threading.get_ident())
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self.feed()

    def feed(self) -> None:
        """Start the time again."""
        self._deadline = time.process_time() + self._seconds

    def __enter__(self) -> "Watchdog":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def _watch(self) -> None:
        while not self._done.wait(_POLL):
            if time.process_time() > self._deadline:
                error = ctypes.py_object(TooLongError)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(self._target, error)
                return
