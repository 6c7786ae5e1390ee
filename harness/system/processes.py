"""Running another program so that it can be ended, with all that it has started."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from hering.harness.system import signals

Child = subprocess.Popen[bytes]


def started(words: Sequence[str], folder: Path, **streams: Any) -> AbstractContextManager[Child]:
    """Start a program in a folder. Leaving the context kills it and its children.

    `streams` are Popen's stdin, stdout and stderr. Raises OSError if it cannot be started.
    """
    return _started(words, folder, env=os.environ | {"PWD": str(folder)}, **streams)


if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    _CREATE_SUSPENDED = 0x4
    _KILL_ON_JOB_CLOSE = 0x2000
    _EXTENDED_LIMIT_INFORMATION = 9
    _ACCESS = 0x0001 | 0x0100 | 0x0800  # to terminate it, put it in a job, and resume it

    class _JobLimits(ctypes.Structure):
        """JOBOBJECT_EXTENDED_LIMIT_INFORMATION. Only its flags are set."""

        _fields_ = (
            ("time_limits", ctypes.c_int64 * 2),
            ("flags", wintypes.DWORD),
            ("working_set", ctypes.c_size_t * 2),
            ("process_limit", wintypes.DWORD),
            ("affinity", ctypes.c_size_t),
            ("classes", wintypes.DWORD * 2),
            ("io_counters", ctypes.c_uint64 * 6),
            ("memory", ctypes.c_size_t * 4),
        )

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = wintypes.HANDLE

    @contextmanager
    def _started(words: Sequence[str], folder: Path, **options: Any) -> Iterator[Child]:
        """Run the program in a job object, which its children join, and which dies with us."""
        job = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
        limits = _JobLimits(flags=_KILL_ON_JOB_CLOSE)
        _kernel.SetInformationJobObject(
            job, _EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
        )
        try:
            # Suspended, so that it starts no child before it is in the job.
            child = subprocess.Popen(
                [_locate(words[0], folder), *words[1:]],
                cwd=folder,
                creationflags=_CREATE_SUSPENDED,
                **options,
            )
            try:
                process = wintypes.HANDLE(_kernel.OpenProcess(_ACCESS, False, child.pid))
                _kernel.AssignProcessToJobObject(job, process)
                ctypes.WinDLL("ntdll").NtResumeProcess(process)
                _kernel.CloseHandle(process)
                yield child
            finally:
                _kernel.TerminateJobObject(job, 1)
                child.kill()  # in case the system refused to put it in the job
                child.wait()
        finally:
            _kernel.CloseHandle(job)

else:

    @contextmanager
    def _started(words: Sequence[str], folder: Path, **options: Any) -> Iterator[Child]:
        """Run the program as the leader of a process group."""
        with ExitStack() as stack:
            # A signal between the start and these lines would leave the program running.
            with signals.postpone_termination():
                child = subprocess.Popen(words, cwd=folder, process_group=0, **options)
                kill = partial(_kill_family, child)
                signals.cleanups.add(kill)
                stack.callback(child.wait)
                stack.callback(signals.cleanups.discard, kill)
                stack.callback(kill)
            yield child

    def _kill_family(leader: Child) -> None:
        """Kill a process group and, on Linux, the descendants that have left the group."""
        if leader.returncode is None:
            for pid in _descendants(leader.pid):
                with suppress(OSError):
                    os.kill(pid, signal.SIGKILL)
        with suppress(OSError):
            os.killpg(leader.pid, signal.SIGKILL)


def _locate(program: str, folder: Path) -> str:
    """Find a program as cmd.exe would from `folder`: there first, then along PATH.

    Popen on Windows would look from our own folder, and try no ending but .exe.
    """
    for ending in ("", *os.environ.get("PATHEXT", ".EXE").split(";")):
        path = folder / (program + ending)
        if path.suffix and path.is_file():
            return str(path)
    return shutil.which(program) or program


def _descendants(pid: int) -> list[int]:
    """List a process's children, their children and so on. Without /proc there are none."""
    parents = {}
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):
            # The line is "pid (name) state parent ...", and the name may hold anything.
            after_name = (path / "stat").read_bytes().rpartition(b")")[2]
            parents[int(path.name)] = int(after_name.split()[1])
    family = [pid]
    for member in family:
        family += [child for child, parent in parents.items() if parent == member]
    return family[1:]
