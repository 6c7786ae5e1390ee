"""Runs of our own engines, kept for one pytest session and shared by its workers."""

import hashlib
import os
import pickle
import zlib


class RunStore:
    """Keeps each outcome in a file. COMMON at every iteration would fill gigabytes of memory."""

    def __init__(self, folder):
        self._folder = folder
        folder.mkdir(exist_ok=True)

    def outcome(self, key, run):
        """Return a copy of what `run()` gave for this key, and call it only the first time."""
        path = self._folder / hashlib.sha256(repr(key).encode()).hexdigest()
        if path.exists():
            return pickle.loads(zlib.decompress(path.read_bytes()))
        outcome = run()
        unfinished = path.with_suffix(f".{os.getpid()}")
        unfinished.write_bytes(zlib.compress(pickle.dumps(outcome), 1))
        unfinished.replace(path)
        return outcome
