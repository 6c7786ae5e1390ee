"""The file forms that hold card images: telling them apart, reading and writing them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from hering.decks.errors import InputError
from hering.harness.cards import hollerith, record_lengths
from hering.harness.system import files

MOST_BYTES = 4 * files.MIB
MOST_CARDS = 25_000

_OBJECT_CARD = "\ufffd (an object card)".ljust(80)
_END_MARKS = (0o7, 0o15, 0o17)  # rows 7-8-9, 6-7-9 and 6-7-8-9 in column 1


@dataclass(frozen=True)
class Card:
    """One card image."""

    number: int  # its place in the file, which is its line in a text file
    text: str  # at least 80 columns
    tab: int = 0  # the column of a tab that has data after it
    ends_file: bool = False
    length: int = 80  # of its line in the file

    @property
    def line(self) -> str:
        """Its text as the file has it, without the padding."""
        return self.text[: min(self.length, 80)]

    @property
    def blank(self) -> bool:
        """Whether the columns that are read are empty."""
        return self.text[:72].isspace()

    @property
    def holds_no_statement(self) -> bool:
        """Whether a compiler passes over it: it is blank, or marked as a comment."""
        return self.blank or self.text[0] in "Cc*!"


def form_of(data: bytes) -> str:
    """Tell from a file's bytes in which form it holds cards."""
    if files.wide_encoding(data):
        return "text"
    if data[:3] in (b"H80", b"H82") and (len(data) == 3 or b"\0\0" in data):
        return data[:3].decode().lower()
    if len(data) <= MOST_BYTES and len(record_lengths.split(data) or ()) > 1:
        return "ebcdic"
    head = data[:8000]
    if _is_cbn(head):
        return "cbn"
    if b"\0\0" in head and not any(byte & 0x0F for byte in head[::2]):
        return "simh"
    # A job may begin with many object cards, which are neither blanks nor digits.
    is_job = head.startswith(b"\x61\x61") and b"\x40" * 8 in head[:80]
    if is_job or (head.count(0x40) > head.count(0x20) and re.search(b"[\xf0-\xf9]", head)):
        return "ebcdic"
    return "text"


def _is_cbn(head: bytes) -> bool:
    """Say whether this is SIMH's CBN, by its odd parity and its marks at each card's start."""
    if len(head) < 2 or head[0] < 0x80:
        return False
    even = sum(not (byte & 0x7F).bit_count() % 2 for byte in head)
    in_step = all(at % 160 == 0 for at, byte in enumerate(head) if byte >= 0x80)
    return even <= (len(head) // 50 if in_step else 0)


def read(file: files.File) -> tuple[str, list[Card]]:
    """Return the file's form and its cards."""
    files.require_within(file, MOST_BYTES)
    form = form_of(file.data)
    lines = _READERS[form](file)
    if len(lines) > MOST_CARDS:
        raise InputError(f"{file.name}: more than the size limit of {MOST_CARDS:,} cards.")
    return form, [_card(file, number, line) for number, line in enumerate(lines, 1)]


def _card(file: files.File, number: int, line: str) -> Card:
    """Make a card of a line. SIMH's text files spell end marks and raw holes after a tilde."""
    if re.fullmatch(r"(?i)~(eo[fri])?\s*", line):
        return Card(number, " " * 80, ends_file=True)
    if line[:4].lower() == "~raw":
        if not re.fullmatch(r"([0-7]{4}){0,80}", digits := line[4:].rstrip()):
            raise InputError(
                f"{file.name}: card {number}: ~raw takes four octal digits for each of up to 80 "
                "columns."
            )
        line = hollerith.characters(
            [int(digits[at : at + 4], 8) for at in range(0, len(digits), 4)]
        )
    text = line.expandtabs()
    return Card(number, text.ljust(80), tab=line.rstrip().find("\t") + 1, length=len(text))


def _text(file: files.File) -> list[str]:
    return _lines(file, files.text(file))


def _ebcdic(file: files.File) -> list[str]:
    """Return the lines of an EBCDIC file, whether it has lengths, line ends or neither."""
    if counted := record_lengths.split(file.data):
        page = "cp037" if file.data.count(0x40) > file.data.count(0x20) else "latin-1"
        lines = (_OBJECT_CARD if each[:1] == b"\x02" else each.decode(page) for each in counted)
        return _lines(file, "".join(f"{line}\n" for line in lines))
    text = file.data.decode("cp037")
    records = [text[at : at + 80] for at in range(0, len(text), 80)]
    # An object card holds any bytes, so only the other cards can show that there are line ends.
    plain = "".join(_OBJECT_CARD if record[0] == "\x02" else record for record in records)
    if not re.search("[\n\x85]", plain.rstrip()):
        text = plain
    return _lines(file, text.replace("\x85", "\n").rstrip("\0\x1a"))


def _lines(file: files.File, text: str) -> list[str]:
    """Split text into cards: at line ends if it has any, and otherwise every 80 columns."""
    if "\n" in text.rstrip():
        text = re.sub("(?m)^\x02.*$", _OBJECT_CARD, text)
    if "\0" in text.partition("\x1a")[0]:
        raise InputError(
            f"{file.name}: binary data, but not a deck in EBCDIC, SIMH binary, CBN, H80 or H82 "
            "form. If it is an archive or a spreadsheet, unpack it or save it as text."
        )
    if "\n" not in text.rstrip():
        text = text.rstrip("\r\n")
        return [text[at : at + 80] for at in range(0, len(text), 80)]
    # 0x1A ends a file, but a deck that was joined on after it is still read.
    text = re.sub("\n?\x1a+", "\n~\n", text.replace("\r", "")).removesuffix("\n")
    return text.split("\n", MOST_CARDS)


def _records(file: files.File, data: bytes, size: int, form: str) -> np.ndarray:
    whole, spare = divmod(len(data), size)
    if spare:
        raise InputError(
            f"{file.name}: card {whole + 1} of this {form} deck has {spare} bytes of {size}. "
            "The file is cut short or damaged."
        )
    return np.frombuffer(data, np.uint8).reshape(whole, size)


def _simh(file: files.File) -> list[str]:
    return _punched(_records(file, file.data, 160, "SIMH binary").view("<u2") >> 4)


def _cbn(file: files.File) -> list[str]:
    """Read CBN. Each card begins at a marked byte, and may leave out its last blank columns."""
    cards = re.findall(b"[\x80-\xff][\0-\x7f]*", file.data)[: MOST_CARDS + 1]
    is_cut = len(cards[-1]) < 160 and all(len(card) == 160 for card in cards[:-1])
    for number, card in enumerate(cards, 1):
        if len(card) % 2 or len(card) > 160 or (is_cut and number == len(cards)):
            raise InputError(
                f"{file.name}: card {number} of this CBN deck has {len(card)} bytes of 160. "
                "The file is cut short or damaged."
            )
    halves = _records(file, b"".join(card.ljust(160, b"\x40") for card in cards), 160, "CBN")
    if len(even := np.argwhere(np.bitwise_count(halves & 0x7F) % 2 == 0)):
        raise InputError(
            f"{file.name}: card {even[0][0] + 1}, column {even[0][1] // 2 + 1} of this CBN deck "
            "has the wrong parity. The file is damaged."
        )
    rows = (halves & 0x3F).astype(np.uint16)
    return _punched(rows[:, ::2] << 6 | rows[:, 1::2])


def _jones(columns: int, file: files.File) -> list[str]:
    """Read Jones's H80 or H82. H82 has a column 0 and a column 81, which no reader saw."""
    records = _records(file, file.data[3:], 3 + columns * 3 // 2, f"H{columns}")
    a, b, c = (records[:, at::3].astype(np.uint16) for at in range(3, 6))
    holes = np.stack([a << 4 | b >> 4, (b & 0x0F) << 8 | c], axis=2).reshape(-1, columns)
    return _punched(holes[:, (columns - 80) // 2 :][:, :80])


def _punched(cards: np.ndarray) -> list[str]:
    return [
        "~" if card[0] in _END_MARKS and not any(card[1:]) else hollerith.characters(card)
        for card in cards.tolist()
    ]


def _as_jones(columns: int, cards: Sequence[str]) -> bytes:
    data, margin = bytearray(b"H%d" % columns), [0] * ((columns - 80) // 2)
    for card in cards:
        holes = margin + hollerith.columns(card) + margin
        data += b"\x82\xa1\x80"  # three cosmetic bytes, with their top bits set
        for left, right in zip(holes[::2], holes[1::2], strict=True):
            data += (left << 12 | right).to_bytes(3, "big")
    return bytes(data)


def _as_cbn(cards: Sequence[str]) -> bytes:
    holes = np.array([hollerith.columns(card) for card in cards])
    halves = np.stack([holes >> 6, holes & 0x3F], axis=2).reshape(-1, 160).astype(np.uint8)
    halves[np.bitwise_count(halves) % 2 == 0] |= 0x40
    halves[:, 0] |= 0x80
    return halves.tobytes()


def _as_simh(cards: Sequence[str]) -> bytes:
    return bytes((np.array([hollerith.columns(card) for card in cards]) << 4).astype("<u2"))


def _as_text(end: str, encoding: str) -> Callable[[Sequence[str]], bytes]:
    return lambda cards: "".join(card + end for card in cards).encode(encoding, "replace")


_READERS: dict[str, Callable[[files.File], list[str]]] = {
    "text": _text,
    "ebcdic": _ebcdic,
    "simh": _simh,
    "cbn": _cbn,
    "h80": partial(_jones, 80),
    "h82": partial(_jones, 82),
}
WRITERS: dict[str, Callable[[Sequence[str]], bytes]] = {
    "text": _as_text("\n", "ascii"),
    "crlf": _as_text("\r\n", "ascii"),
    "cr": _as_text("\r", "ascii"),
    "utf8-bom": _as_text("\r\n", "utf-8-sig"),
    "utf16": _as_text("\r\n", "utf-16"),
    "ascii": _as_text("", "ascii"),
    "ebcdic": _as_text("", "cp037"),
    "simh": _as_simh,
    "cbn": _as_cbn,
    "h80": partial(_as_jones, 80),
    "h82": partial(_as_jones, 82),
}
