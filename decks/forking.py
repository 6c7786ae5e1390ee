"""Keeping a fork from copying the process while another thread holds what the child needs."""

import os
import threading

# Held for a late import and for a run of the Fortran. A fork waits for it.
lock = threading.RLock()

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
    )
