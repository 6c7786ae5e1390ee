"""The thesis's own listing as Fortran, made from the user's scanned text and our ledger.

The project holds no line of the listing. For each one, data/listing.json has a checksum of its
visible characters, and the lengths of its runs of those and of blanks. So the listing is found
whatever the text's line ends, wrapping and front matter.
"""

import re
import textwrap
import zlib
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection
from itertools import accumulate
from typing import Any, NamedTuple

from hering.decks import thesis
from hering.decks.errors import InputError, printable
from hering.harness.system import files

_VISIBLE = re.compile(r"[^\s`]+")  # backticks fence the listing in Markdown
_ANCHORS, _ANCHOR_LENGTH = 4, 30
_LONGEST_STAMP = 400


def transcribe(source: files.Source, decisions: int = 3) -> str:
    """Return the listing as card images. Columns 73-80 give each card's line in the scan."""
    ledger = thesis.data("ledger")
    entries: dict[int, list[dict[str, Any]]] = defaultdict(list)
    for entry in ledger["entries"]:
        for number in entry["lines"]:
            entries[number].append(entry)

    def marked(number: int, kind: str) -> bool:
        return any(entry["kind"] == kind for entry in entries[number])

    stamped = {number for number in entries if marked(number, "stamp")}
    lines, cards = _find_listing(files.read(source, 4 * files.MIB), stamped), []
    for number, text in lines.items():
        if marked(number, "continuation"):
            continue
        unmarked = re.sub(r"^C(\s+|$)", "", text)
        is_comment = marked(number, "comment") or (
            text != unmarked and not marked(number, "statement")
        )
        if is_comment or (number == ledger["third_decision"] and decisions == 2):
            images = [f"C     {part}" for part in textwrap.wrap(unmarked, 66) or [""]]
        else:
            rest = lines[number + 1][1:] if marked(number + 1, "continuation") else ""
            images = _statement(_mended(unmarked + rest, entries[number]))
        cards += [f"{image:72}{number:08}\n" for image in images]
    return "".join(cards)


def _mended(text: str, entries: list[dict[str, Any]]) -> str:
    for entry in entries:
        if entry["kind"] == "name":
            text = re.sub(rf"\b{entry['reading']}\b", entry["mend"], text)
        elif entry["kind"] == "text":
            text = text.replace(entry["reading"], entry["mend"])
    return text


def _statement(text: str) -> list[str]:
    """Cut a statement into cards at column 72 exactly, for Hollerith text runs across the cut."""
    body = text.lstrip("0123456789")
    label, body = text.removesuffix(body), body.lstrip()
    parts = re.findall(".{1,66}", body)
    return [f"{label:>5} {parts[0]}", *(f"     1{part}" for part in parts[1:])]


class Line(NamedTuple):
    """What we keep of one line of the listing."""

    number: int  # in the scan that the ledger was made from
    checksum: int
    runs: list[int]

    @property
    def length(self) -> int:
        """Its number of visible characters."""
        return sum(self.runs[::2])

    def stands_at(self, stream: str, at: int) -> bool:
        """Say whether the line starts at this place in a text without blanks."""
        return _checksum(stream[at : at + self.length]) == self.checksum

    def spaced(self, visible: str) -> str:
        """Put the line's blanks back among its visible characters."""
        ends = list(accumulate(self.runs[::2]))
        words = (visible[a:b] for a, b in zip([0, *ends], ends, strict=False))
        return "".join(
            word + " " * gap for word, gap in zip(words, [*self.runs[1::2], 0], strict=True)
        )


def _checksum(visible: str) -> int:
    return zlib.crc32(visible.encode())


def _find_listing(file: files.File, stamped: Collection[int]) -> dict[int, str]:
    """Return the listing's lines by their numbers in the scan. `stamped` ones may be missing."""
    lines = []
    for number, entry in thesis.data("listing").items():
        checksum, *runs = entry.split()
        if int(number) not in stamped:
            lines.append(Line(int(number), int(checksum, 16), list(map(int, runs))))
    text = files.text(file)
    words = list(_VISIBLE.finditer(text))
    stream = "".join(word[0] for word in words)
    starts = list(accumulate((len(word[0]) for word in words), initial=0))
    tries = [_followed(lines, stream, at, stamped) for at in _beginnings(lines, stream, starts)]
    if not tries:
        raise InputError(
            f"{file.name}: this is not the scanned text of the thesis: the listing of Appendix I "
            "is not in it. The thesis is held by the libraries of Kansas State University. "
            f"The scan that we used has the SHA-256 {thesis.SCAN}."
        )
    matched, at = max(tries, key=lambda each: len(each[0]))
    if len(matched) == len(lines):
        return matched
    place = f"line {lines[len(matched)].number} of the scan that the ledger mends"
    if at >= len(stream):
        raise InputError(f"{file.name}: the text ends within the listing, before {place}.")
    begins = words[bisect_right(starts, at) - 1].start()
    line_number, shown = (
        text.count("\n", 0, begins) + 1,
        text[begins : begins + 72].partition("\n")[0],
    )
    raise InputError(
        f"{file.name}: line {line_number}: the listing first differs here from {place}.\n"
        f"  {printable(shown)}\nThe ledger's mends fit only that reading of the pages."
    )


def _beginnings(lines: list[Line], stream: str, starts: list[int]) -> list[int]:
    """Return where the listing would begin, by the first of its long lines that is in the text."""
    offsets = accumulate((line.length for line in lines), initial=0)
    long = [pair for pair in zip(lines, offsets, strict=False) if pair[0].length >= _ANCHOR_LENGTH]
    for line, offset in long[:_ANCHORS]:
        if places := [max(at - offset, 0) for at in starts if line.stands_at(stream, at)]:
            return places[:100]
    return []


def _followed(
    lines: list[Line], stream: str, at: int, stamped: Collection[int]
) -> tuple[dict[int, str], int]:
    """Return the lines that follow each other from here, and where the next should have stood."""
    matched, before = {}, lines[0].number
    for line in lines:
        follows_stamp = any(number in stamped for number in range(before, line.number))
        slack = _LONGEST_STAMP if follows_stamp else 0
        start = next((a for a in range(at, at + slack + 1) if line.stands_at(stream, a)), None)
        if start is None:
            break
        at, before = start + line.length, line.number
        matched[line.number] = line.spaced(stream[start:at])
    return matched, at
