"""Ending Python code that runs for too long."""

import time
from contextlib import suppress

import pytest

from hering.harness.system.watchdog import TooLongError, Watchdog


def spin(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass


def test_a_block_that_loses_the_error_gets_it_again():
    """Python drops an error that is raised while a finalizer runs."""
    with pytest.raises(TooLongError), Watchdog(0.05):
        with suppress(TooLongError):
            spin(10)
        spin(10)


def test_no_error_comes_while_a_block_is_being_left(monkeypatch):
    watchdog = Watchdog(3600)
    done = watchdog._done.set

    def run_out_of_time_first():
        watchdog._deadline = 0
        spin(0.3)
        done()

    monkeypatch.setattr(watchdog._done, "set", run_out_of_time_first)
    with watchdog:
        pass
    assert not watchdog._thread.is_alive()
