"""Reading users' files within a size limit, and writing files whole or not at all."""

import codecs
import os
import re
import stat
import sys
from pathlib import Path
from typing import NamedTuple

from hering.decks import catalog
from hering.decks.errors import InputError, printable

MIB = 1 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WIDE_BLANKS = "[\xa0\u2000-\u200a\u202f\u205f\u3000]"

Source = str | os.PathLike[str]


class File(NamedTuple):
    name: str
    data: bytes
    bundled: bool = False


def read(source: Source, limit: int) -> File:
    """A path, `-` for standard input, or a bundled deck's name. A file wins over a name."""
    path = os.fspath(source)
    name = "standard input" if path == "-" else printable(path)
    if bundled := None if os.path.isfile(path) else catalog.find(path):
        path, name = str(catalog.path(bundled)), bundled
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as stream:
                data = stream.read(limit + 1)
    except FileNotFoundError:
        raise InputError(
            f"{name}: no such file, and no bundled deck of that name.\n"
            f"The bundled decks are {', '.join(catalog.NAMES)}."
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {_cause(error)}.") from None
    require_within(File(name, data), limit)
    return File(name, data, bool(bundled))


def require_within(file: File, limit: int) -> None:
    if len(file.data) > limit:
        raise InputError(f"{file.name}: larger than the size limit of {limit // MIB} MiB.")


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero byte in each plain character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for encoding, low, high in (("utf-16-le", 0, 1), ("utf-16-be", 1, 0)):
        if head and all(head[low::2]) and head[high::2].count(0) > 0.4 * len(head):
            return encoding
    return None


def text(file: File) -> str:
    """The file's characters, with plain blanks and LF line ends, and without an end mark."""
    wide = wide_encoding(file.data)
    try:
        decoded = file.data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise InputError(
                f"{file.name}: this {wide.upper()} text is cut or damaged at byte {error.start}."
            ) from None
        # The Windows code pages agree on every character that a number can hold.
        decoded = file.data.decode("cp1252", "replace")
    decoded = re.sub(r"\r{0,2}\n|[\r\x85\u2028]", "\n", decoded)
    decoded = re.sub("(?m)^[\ufeff\f]+", "", re.sub(_WIDE_BLANKS, " ", decoded))
    return decoded.rstrip("\x1a\0 \n") if decoded.rstrip().endswith(("\x1a", "\0")) else decoded


def require_target(target: str, sources: list[str]) -> None:
    """Refuse, before any long work, an output that cannot be written or that is an input."""
    name = printable(target)
    if target == "-":
        return
    if os.path.isdir(target) or not os.path.isdir(os.path.dirname(target) or "."):
        cause = "it is a folder" if os.path.isdir(target) else "its folder does not exist"
        raise InputError(f"{name}: cannot be written: {cause}.")
    for source in sources:
        if os.path.isfile(source) and os.path.isfile(target) and os.path.samefile(source, target):
            raise InputError(f"{name}: the output would replace the input. Choose another name.")


def write(target: Source | None, content: str | bytes) -> None:
    """To standard output, or to a file that holds its old content until the new is complete."""
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        if target is None or target == "-":
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif os.path.exists(target) and not os.path.isfile(target):
            Path(target).write_bytes(data)  # a device or a pipe cannot be replaced
        else:
            _replace(Path(os.path.realpath(target)), data)
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        name = printable(os.fspath(target or "standard output"))
        raise InputError(f"{name}: cannot be written: {_cause(error)}.") from None


def _replace(path: Path, data: bytes) -> None:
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


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
