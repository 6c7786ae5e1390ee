"""Reading users' files within a size limit, whatever their encoding."""

import codecs
import os
import re
import sys
from typing import BinaryIO, NamedTuple

from hering.decks import arguments, catalog
from hering.decks.errors import Finding, InputError, printable

MIB = 1 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AS_TEXT = "Save it as plain text (.txt); in TextEdit, use Format > Make Plain Text."
# How a file begins, what it is, and how to get its text.
_NOT_TEXT = {
    rb"\{\\rtf": ("a document in Rich Text Format (RTF)", _SAVE_AS_TEXT),
    rb"PK\x03\x04.{0,4000}?(word/|opendocument\.text)": ("a word processor's file", _SAVE_AS_TEXT),
    rb"%PDF-": ("a PDF file", "Get its text with its columns, as `pdftotext -layout` does."),
    rb"%!PS": ("a PostScript file", "Get its text with `ps2pdf`, and then `pdftotext -layout`."),
    rb"(?i)\s{0,9}<(!doctype html|html)": ("a web page (HTML)", "Copy its text into a .txt file."),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0": ("an image", "Type its text, or have it scanned."),
    rb"\x1f\x8b\x08|\xfd7zXZ|BZh\d1AY": ("a compressed file", "Unpack it first."),
}
_WIDE_BLANKS = "[\xa0\u2000-\u200a\u202f\u205f\u3000]"

Source = str | os.PathLike[str]


class NotTextError(InputError):
    """A document or an image, where text is wanted."""


class File(NamedTuple):
    """A file's content, and its name for messages."""

    name: str
    data: bytes
    bundled: bool = False

    @property
    def title(self) -> str:
        """Its name without folders and ending."""
        return os.path.splitext(os.path.basename(self.name))[0]


def _up_to(stream: BinaryIO, limit: int) -> bytes:
    """Read to just past the limit. It goes by pieces, so no room is set aside for the limit."""
    data = bytearray()
    while wanted := min(1 << 16, limit + 1 - len(data)):
        data += (piece := stream.read(wanted))
        if len(piece) < wanted:
            break  # the end, which a terminal gives only once
    return bytes(data)


def read(source: Source, limit: int, any_kind: bool = False) -> File:
    """Read a path, `-` for standard input, or a bundled deck. A file wins over a name.

    Without `any_kind`, a document or an image is refused.
    """
    path = arguments.as_path("source", source)
    name = "standard input" if path == "-" else printable(path)
    if bundled := None if os.path.isfile(path) else catalog.find(path):
        path, name = str(catalog.path(bundled)), bundled
    try:
        if path == "-":
            data = _up_to(sys.stdin.buffer, limit) if sys.stdin else b""
        else:
            with open(path, "rb") as stream:
                data = _up_to(stream, limit)
    except FileNotFoundError:
        raise InputError(
            f"{name}: no such file, and no bundled deck of that name.\n"
            f"The bundled decks are {', '.join(catalog.NAMES)}."
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {cause(error)}.") from None
    for start, (kind, cure) in _NOT_TEXT.items():
        if not any_kind and re.match(start, data, re.DOTALL):
            raise NotTextError(f"{name}: this is {kind}, and not plain text. {cure}")
    require_within(File(name, data), limit)
    return File(name, data, bool(bundled))


def require_there(path: str) -> None:
    """Refuse a path at which there is nothing, where no bundled deck could be meant."""
    if path != "-" and not os.path.exists(path):
        raise InputError(f"{printable(path)}: no such file.")


def in_folder(folder: Source) -> list[str]:
    """Return the paths of a folder's own files, in order, without hidden ones."""
    visible = (path for path in all_in(folder) if not os.path.basename(path).startswith("."))
    return list(filter(os.path.isfile, visible))


def all_in(folder: Source) -> list[str]:
    """Return the paths of all that a folder holds, with its subfolders first."""
    try:
        with os.scandir(folder) as entries:
            return [path for _, path in sorted((e.is_file(), e.path) for e in entries)]
    except OSError as error:
        name = printable(os.fspath(folder))
        raise InputError(f"{name}: cannot be read: {cause(error)}.") from None


def require_within(file: File, limit: int) -> None:
    """Refuse a file of more than `limit` bytes."""
    if len(file.data) > limit:
        raise InputError(f"{file.name}: larger than the size limit of {limit // MIB} MiB.")


def wide_encoding(data: bytes) -> str | None:
    """Return UTF-16 or UTF-32 if a mark, or a zero byte in each character, shows it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for encoding, low, high in (("utf-16-le", 0, 1), ("utf-16-be", 1, 0)):
        if head and all(head[low::2]) and head[high::2].count(0) > 0.4 * len(head):
            return encoding
    return None


def is_in_a_code_page(data: bytes) -> bool:
    """Say whether text is in no encoding of Unicode."""
    return not wide_encoding(data) and data.decode(errors="replace").encode() != data


def code_page_warnings(file: File) -> list[Finding]:
    """Return the warning for a file whose encoding has to be guessed."""
    if not is_in_a_code_page(file.data):
        return []
    message = (
        f"{file.name} is not UTF-8, so names are read as Windows-1252, and may be wrong. Name the "
        "right one with --encoding, as in --encoding cp1251."
    )
    return [Finding("encoding", message)]


def recoded(file: File, encoding: str) -> File:
    """Return the file in UTF-8.

    One that begins with a byte order mark has said its own encoding.
    """
    try:
        b"a".decode(encoding, "ignore")
    except (LookupError, TypeError, ValueError):
        arguments.refuse("encoding", encoding, "give a name such as utf-8, cp1251 or shift_jis")
    if file.bundled or file.data.startswith((codecs.BOM_UTF8, *(mark for mark, _ in _MARKS))):
        return file
    try:
        return file._replace(data=file.data.decode(encoding).encode())
    except UnicodeError as error:
        line = file.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{file.name}: line {line} is not in {printable(encoding)}. Check --encoding."
        ) from None


def require_content(file: File, characters: str) -> None:
    """Refuse a file that holds only blanks."""
    if not characters or characters.isspace():
        raise InputError(f"{file.name}: the file is empty.")


def text(file: File) -> str:
    """Return the file's characters, with plain blanks and LF line ends, and without an end mark."""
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
        # EBCDIC's line end becomes this byte in Latin-1. To Windows it is an ellipsis.
        if file.data.count(0x85) > max(map(file.data.count, b"\n\r")):
            decoded = decoded.replace("\u2026", "\n")
    for end in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        decoded = decoded.replace(end, "\n")
    # Each pattern takes a second on the largest file, so it runs only where it can match.
    if not decoded.isascii():
        decoded = re.sub(_WIDE_BLANKS, " ", decoded)
    decoded = decoded.lstrip("\ufeff\f")
    if "\ufeff" in decoded or "\f" in decoded:
        decoded = re.sub("\n[\ufeff\f]+", "\n", decoded)
    if decoded.rstrip().endswith(("\x1a", "\0")):
        return decoded.rstrip("\x1a\0 \n")
    return decoded


def cause(error: Exception) -> str:
    """Return the system's reason for an error, for the end of a sentence."""
    return str(getattr(error, "strerror", None) or error).lower()
