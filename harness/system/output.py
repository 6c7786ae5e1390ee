"""Writing a file whole or not at all, and never over an input."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterable
from pathlib import Path

from hering.decks import catalog
from hering.decks.errors import InputError, printable
from hering.harness.system import files, shell

_DESCRIPTOR = re.compile(r"/(?:dev|proc/\d+(?:/task/\d+)?)/fd/(\d+)")


def require_target(target: str | None, sources: Iterable[str]) -> None:
    """Refuse, before any long work, an output that cannot be written or that is an input."""
    name = _name(target)
    if target is None or target == "-":
        if sys.stdout is None:
            raise InputError(f"{name}: cannot be written: it is closed.")
    elif os.path.isdir(target) or not os.path.isdir(os.path.dirname(target) or "."):
        cause = "it is a folder" if os.path.isdir(target) else "its folder does not exist"
        raise InputError(f"{name}: cannot be written: {cause}.")
    written = _identity(1 if target is None or target == "-" else target)
    if written and any(written == _identity(_read(source)) for source in sources):
        raise InputError(f"{name}: the output would replace the input. Choose another name.")


def _read(source: str) -> files.Source | int:
    """Return the path or the descriptor from which a source is read."""
    if source == "-":
        return 0
    if not os.path.isfile(source) and (bundled := catalog.find(source)):
        return catalog.path(bundled)
    return source


def _identity(file: files.Source | int) -> tuple[int, int] | str | None:
    """Identify a plain file that has something to lose, by whatever name it is reached."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    if not (stat.S_ISREG(status.st_mode) and status.st_size):
        return None
    if status.st_ino:
        return status.st_dev, status.st_ino
    # Some network drives give every file the number 0, so only its name is left.
    return None if isinstance(file, int) else os.path.normcase(os.path.realpath(file))


def write(target: files.Source | None, content: str | bytes) -> None:
    """Write to a file, or to standard output for None or `-`.

    A file keeps its old content until the new is complete. Devices and pipes are written in place.
    """
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        if target is None or target == "-":
            sys.stdout.flush()
            # An unbuffered stream may take only a part, and tells so only by its count.
            rest = memoryview(data)
            while rest:
                rest = rest[sys.stdout.buffer.write(rest) or 0 :]
            sys.stdout.buffer.flush()
        elif (descriptor := _descriptor(os.fspath(target))) is not None:
            # Opening it again by name would lose its place, and its mode of appending.
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif os.path.exists(target) and not os.path.isfile(target):
            Path(target).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(target)), data)
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        is_piped = target is None or target == "-"
        if shell.ON_WINDOWS and is_piped and getattr(error, "errno", 0) == errno.EINVAL:
            raise BrokenPipeError from None  # how Windows tells that the reader has gone
        raise InputError(f"{_name(target)}: cannot be written: {files.cause(error)}.") from None


def _name(target: files.Source | None) -> str:
    if target is None or target == "-":
        return "standard output"
    return printable(os.fspath(target))


def _descriptor(path: str) -> int | None:
    """Return the open file that a name such as /dev/stdout stands for, through any links."""
    for _ in range(40):
        folder, name = os.path.split(path)
        path = os.path.join(os.path.realpath(folder), name)
        is_ours = path.startswith(("/dev/", f"/proc/{os.getpid()}/"))
        if is_ours and (match := _DESCRIPTOR.fullmatch(path)):
            return int(match[1])
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None


def _replace(path: Path, data: bytes) -> None:
    """Write a draft beside the file, and put it in the file's place."""
    draft = path.with_name(f".hering-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            draft.chmod(stat.S_IMODE(path.stat().st_mode))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
