"""The thesis's own listing as Fortran, made from the user's scanned text and our ledger."""

import re
import textwrap
from collections import defaultdict
from typing import Any

from hering.decks import thesis
from hering.harness.system import files
from hering.harness.thesis import locating


def transcribe(source: files.Source, decisions: int = 3) -> str:
    """Columns 73-80 give each card's line in the scan."""
    ledger = thesis.data("ledger")
    entries: dict[int, list[dict[str, Any]]] = defaultdict(list)
    for entry in ledger["entries"]:
        for number in entry["lines"]:
            entries[number].append(entry)

    def marked(number: int, kind: str) -> bool:
        return any(entry["kind"] == kind for entry in entries[number])

    stamped = {number for number in entries if marked(number, "stamp")}
    lines, cards = locating.listing(files.read(source, 4 * files.MIB), stamped), []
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
    """Cut at column 72 exactly, for Hollerith text runs across the cut."""
    body = text.lstrip("0123456789")
    label, body = text.removesuffix(body), body.lstrip()
    parts = re.findall(".{1,66}", body)
    return [f"{label:>5} {parts[0]}", *(f"     1{part}" for part in parts[1:])]
