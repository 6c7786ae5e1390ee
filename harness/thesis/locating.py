"""Finding the thesis's listing in a text, whatever its line ends, wrapping and front matter.

The project holds no line of the listing. For each one, data/listing.json has a checksum of its
visible characters, and the lengths of its runs of those and of blanks.
"""

import re
import zlib
from bisect import bisect_right
from collections.abc import Collection
from itertools import accumulate
from typing import NamedTuple

from hering.decks import thesis
from hering.decks.errors import InputError, printable
from hering.harness.system import files

_VISIBLE = re.compile(r"[^\s`]+")  # backticks fence the listing in Markdown
_ANCHORS, _ANCHOR_LENGTH = 4, 30
_LONGEST_STAMP = 400


class Line(NamedTuple):
    number: int  # in the scan that the ledger was made from
    checksum: int
    runs: list[int]

    @property
    def length(self) -> int:
        return sum(self.runs[::2])

    def stands_at(self, stream: str, at: int) -> bool:
        return _checksum(stream[at : at + self.length]) == self.checksum

    def spaced(self, visible: str) -> str:
        ends = list(accumulate(self.runs[::2]))
        words = (visible[a:b] for a, b in zip([0, *ends], ends, strict=False))
        return "".join(
            word + " " * gap for word, gap in zip(words, [*self.runs[1::2], 0], strict=True)
        )


def _checksum(visible: str) -> int:
    return zlib.crc32(visible.encode())


def outline(lines: list[str], first: int, last: int) -> dict[str, str]:
    """What data/listing.json holds for these lines of a scan."""
    found = {}
    for number in range(first, last + 1):
        if text := lines[number - 1].strip().strip("`"):
            runs = " ".join(str(len(run)) for run in re.split(r"(\s+)", text))
            found[str(number)] = f"{_checksum(''.join(text.split())):08x} {runs}"
    return found


def listing(file: files.File, stamped: Collection[int]) -> dict[int, str]:
    """Its lines by their numbers in the scan. The `stamped` lines may be missing from the text."""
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
            "is not in it. The thesis is held by the libraries of Kansas State University."
        )
    found, at = max(tries, key=lambda each: len(each[0]))
    if len(found) == len(lines):
        return found
    place = f"line {lines[len(found)].number} of the scan that the ledger mends"
    if at >= len(stream):
        raise InputError(f"{file.name}: the text ends within the listing, before {place}.")
    begins = words[bisect_right(starts, at) - 1].start()
    own, shown = text.count("\n", 0, begins) + 1, text[begins : begins + 72].partition("\n")[0]
    raise InputError(
        f"{file.name}: line {own}: the listing first differs here from {place}.\n"
        f"  {printable(shown)}\nThe ledger's mends fit only that reading of the pages."
    )


def _beginnings(lines: list[Line], stream: str, starts: list[int]) -> list[int]:
    """Where the listing would begin, by the first of its long lines that is in the text."""
    offsets = accumulate((line.length for line in lines), initial=0)
    long = [pair for pair in zip(lines, offsets, strict=False) if pair[0].length >= _ANCHOR_LENGTH]
    for line, offset in long[:_ANCHORS]:
        if found := [max(at - offset, 0) for at in starts if line.stands_at(stream, at)]:
            return found[:100]
    return []


def _followed(
    lines: list[Line], stream: str, at: int, stamped: Collection[int]
) -> tuple[dict[int, str], int]:
    """The lines that follow each other from here, and where the next should have stood."""
    found, before = {}, lines[0].number
    for line in lines:
        slack = _LONGEST_STAMP * any(number in stamped for number in range(before, line.number))
        start = next((a for a in range(at, at + slack + 1) if line.stands_at(stream, a)), None)
        if start is None:
            break
        at, before = start + line.length, line.number
        found[line.number] = line.spaced(stream[start:at])
    return found, at
