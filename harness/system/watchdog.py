"""Ending Python code that runs for too long, in any thread and on any system."""

import ctypes
import sys
import threading
import time
import traceback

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
            if time.process_time() > self._deadline and not self._is_in_this_module():
                error = ctypes.py_object(TooLongError)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(self._target, error)
                self.feed()  # Python drops an error in a finalizer, so another may be needed

    def _is_in_this_module(self) -> bool:
        """Say whether the block is starting or stopping a watchdog, which an error would spoil."""
        stack = traceback.walk_stack(sys._current_frames()[self._target.value])
        return any(frame.f_globals is globals() for frame, _ in stack)
