"""The file forms that hold card images: telling them apart, reading and writing them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hering.decks.errors import InputError
from hering.harness.cards import files, hollerith

MOST_BYTES = 4 * files.MIB
MOST_CARDS = 25_000


@dataclass(frozen=True)
class Card:
    number: int  # its place in the file, which is its line in a text file
    text: str  # at least 80 columns
    tab: int = 0  # the column of a tab that has data after it

    @property
    def blank(self) -> bool:
        return self.text[:72].isspace()


def form_of(data: bytes) -> str:
    if files.wide_encoding(data):
        return "text"
    if data.startswith(b"H80") and (len(data) == 3 or b"\0\0" in data):
        return "h80"
    head = data[:8000]
    if b"\0\0" in head and not any(byte & 0x0F for byte in head[::2]):
        return "simh"
    if head.count(0x40) > head.count(0x20) and any(0xF0 <= byte <= 0xF9 for byte in head):
        return "ebcdic"
    return "text"


def read(file: files.File) -> tuple[str, list[Card]]:
    """The file's form and its cards."""
    files.require_within(file, MOST_BYTES)
    form = form_of(file.data)
    if form == "h80":
        lines = _h80(file)
    elif form == "simh":
        lines = _punched(_records(file, file.data, 160, "SIMH binary").view("<u2") >> 4)
    elif form == "ebcdic":
        lines = _lines(file, file.data.decode("cp037").replace("\x85", "\n").rstrip("\0\x1a"))
    else:
        lines = _lines(file, files.text(file))
    if len(lines) > MOST_CARDS:
        raise InputError(f"{file.name}: more than the size limit of {MOST_CARDS:,} cards.")
    return form, [
        Card(number, line.expandtabs().ljust(80), line.rstrip().find("\t") + 1)
        for number, line in enumerate(lines, 1)
    ]


def _lines(file: files.File, text: str) -> list[str]:
    if "\0" in text:
        raise InputError(
            f"{file.name}: binary data, but not a deck in EBCDIC, SIMH binary or H80 form. "
            "If it is an archive or a spreadsheet, unpack it or save it as text."
        )
    text = text.rstrip()
    if text.endswith("~") and text[-2:-1].isspace():
        text = text[:-1].rstrip()
    if "\n" not in text:
        return [text[at : at + 80] for at in range(0, len(text), 80)]
    return text.replace("\r", "").split("\n", MOST_CARDS)


def _records(file: files.File, data: bytes, size: int, form: str) -> np.ndarray:
    whole, spare = divmod(len(data), size)
    if spare:
        raise InputError(
            f"{file.name}: card {whole + 1} of this {form} deck has {spare} bytes of {size}. "
            "The file is cut short or damaged."
        )
    return np.frombuffer(data, np.uint8).reshape(whole, size)


def _h80(file: files.File) -> list[str]:
    triples = _records(file, file.data[3:], 123, "H80")[:, 3:].astype(np.uint16)
    a, b, c = (triples[:, at::3] for at in range(3))
    return _punched(np.stack([a << 4 | b >> 4, (b & 0x0F) << 8 | c], axis=2).reshape(-1, 80))


def _punched(cards: np.ndarray) -> list[str]:
    return [hollerith.characters(card) for card in cards.tolist()]


def _as_h80(cards: Sequence[str]) -> bytes:
    # The three cosmetic bytes before each card have their top bits set.
    data = bytearray(b"H80")
    for card in cards:
        holes = hollerith.columns(card)
        data += b"\x82\xa1\x80"
        for left, right in zip(holes[::2], holes[1::2], strict=True):
            data += (left << 12 | right).to_bytes(3, "big")
    return bytes(data)


def _as_simh(cards: Sequence[str]) -> bytes:
    return bytes((np.array([hollerith.columns(card) for card in cards]) << 4).astype("<u2"))


def _as_text(end: str, encoding: str) -> Callable[[Sequence[str]], bytes]:
    return lambda cards: "".join(card + end for card in cards).encode(encoding, "replace")


WRITERS: dict[str, Callable[[Sequence[str]], bytes]] = {
    "text": _as_text("\n", "ascii"),
    "crlf": _as_text("\r\n", "ascii"),
    "cr": _as_text("\r", "ascii"),
    "utf8-bom": _as_text("\r\n", "utf-8-sig"),
    "utf16": _as_text("\r\n", "utf-16"),
    "ascii": _as_text("", "ascii"),
    "ebcdic": _as_text("", "cp037"),
    "simh": _as_simh,
    "h80": _as_h80,
}
