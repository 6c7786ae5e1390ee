"""From a file's bytes to the printer's lines, however a system stored or sent them."""

import re
from collections.abc import Iterator

from hering.harness.cards import record_lengths
from hering.harness.system import files

_WIDTHS = (133, 121, 137, 132, 120)
_ROW = re.compile(r"(?s).{0,3}\(\s*\d+\)|.\s*PROBLEM OF")
_RETURN = "\x0e"  # stands for a carriage return within a line
_NEW_PAGE = 99
# IBM's machine codes: whether the record is printed, and how far the paper then moves.
_MACHINE = {
    **{0x01 + 8 * lines: (True, lines) for lines in range(4)},
    **{0x03 + 8 * lines: (False, lines) for lines in range(4)},
    0x89: (True, _NEW_PAGE),
    0x8B: (False, _NEW_PAGE),
}
# A transfer as text translates the codes with the rest.
_MACHINE |= {ord(bytes([code]).decode("cp037")): does for code, does in _MACHINE.items()}


def decoded(file: files.File) -> list[str]:
    """Return a printer file's lines. Machine carriage control becomes FORTRAN's own."""
    lines = _records(file)
    if not any(re.match(r"0 *\(", line) for line in lines):
        return lines
    # A record marked + prints over the one before.
    merged: list[str] = []
    for line in lines:
        if line.startswith("+") and merged:
            merged[-1] = (merged[-1][:1] or " ") + _all([merged[-1][1:], line[1:]])
        else:
            merged.append(line)
    return merged


def _records(file: files.File) -> list[str]:
    """Split a file into records, whatever its code page and its way of ending them."""
    data = file.data
    page = "cp037" if data.count(0x40) > data.count(0x20) else "latin-1"
    rows = record_lengths.split(data, may_be_cut=True)
    if rows is None and files.wide_encoding(data):
        return _lines(files.text(file))
    if rows is None:
        text = data.decode(page if files.is_in_a_code_page(data) or page == "cp037" else "utf-8")
        lines = _lines(text.replace("\x85", "\n"))
    else:
        lines = [row.decode(page) for row in rows]
    if _has_machine_codes(lines):
        return list(_as_asa(lines))
    if rows is None and page != "cp037":
        if b"\n" in data.strip():
            data = re.sub(rb"\r(?![\r\n])", _RETURN.encode(), data)
        lines = _lines(files.text(file._replace(data=data)))
    return [_struck(line.rstrip("\r")) for line in lines]


def _lines(text: str) -> list[str]:
    """Split text at its line ends or, without any, at the width that lines up the rows."""
    if "\n" in text.strip() or text.lstrip().startswith(("{", "[")):
        return text.replace("\f", "\n").split("\n")
    cuts = ([text[at : at + width] for at in range(0, len(text), width)] for width in _WIDTHS)
    return max(cuts, key=lambda lines: sum(bool(_ROW.match(line)) for line in lines))


def _has_machine_codes(lines: list[str]) -> bool:
    firsts = [ord(line[0]) for line in lines if line]
    codes = [code for code in firsts if code in _MACHINE]
    return len(set(codes)) > 1 and len(codes) > 0.9 * len(firsts)


def _as_asa(lines: list[str]) -> Iterator[str]:
    """Translate machine codes, which move the paper after a record, to FORTRAN's characters."""
    moved = _NEW_PAGE
    for line in filter(None, lines):
        prints, moves = _MACHINE.get(ord(line[0]), (True, 1))
        if prints and line[1:].strip():
            if moved < _NEW_PAGE:
                yield from [" "] * (moved - 3)
            yield ("1" if moved >= _NEW_PAGE else "+ 0-"[min(moved, 3)]) + line[1:]
            moved = 0
        moved += moves


def _overprinted(under: str, over: str) -> str:
    """Merge two lines printed in one place. Unlike characters become *, which fits no figure."""
    width = max(len(under), len(over))
    merged = ""
    for first, second in zip(under.ljust(width), over.ljust(width), strict=True):
        if second in (" ", "_", first):
            merged += first
        else:
            merged += second if first in " _" else "*"
    return merged


def _struck(line: str) -> str:
    """Return what stands on the paper after backspaces and carriage returns."""
    if "\b" in line:
        line = re.sub(r"(.)((?:\x08.)+)", lambda match: _all(match[0].split("\b")), line)
    if _RETURN in line:
        return _all(line.split(_RETURN))
    return line


def _all(layers: list[str]) -> str:
    seen = layers[0]
    for layer in layers[1:]:
        # No printer's line is longer, and a progress bar may have thousands of layers.
        seen = _overprinted(seen[:200], layer[:200])
    return seen
