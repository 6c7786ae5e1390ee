"""Telling two printouts apart, in terms of their matrices and tables."""

import difflib
from collections.abc import Iterator
from itertools import zip_longest

from hering.decks.errors import Finding, plural, printable
from hering.harness.compare.comparison import Difference
from hering.harness.compare.printouts.arrays import NOTHING, STARS, Cell, arrays_in
from hering.harness.compare.printouts.parsing import Line, Printout, Token

_ORDER = ("heading", "DIST", "SAV", "links", "routes", "ROUTE", "TOTAL", "CAP", "total")
_TRUCK_MEANINGS = ("number allocated", "truck capacity", "assumed allocation")
_LINE_WIDTHS = (64, 72, 80, 96, 100, 120)  # of terminals and narrow printers


def _meaning(array: str, cell: Cell) -> str:
    """Say in words what a cell of an array is."""
    if array == "CAP":
        return f"truck table, {_TRUCK_MEANINGS[cell[0] - 1]} of size {cell[1]}"
    if array not in ("DIST", "SAV", "ROUTE", "TOTAL"):
        return ""
    if cell[1] > 1:
        what = {"DIST": "distance", "SAV": "saving"}.get(array, "route matrix, link")
        return f"{what} of points {cell[1] - 1} and {cell[0]}"
    what = {"ROUTE": "route matrix, load", "TOTAL": "terminal legs"}.get(array, "terminal distance")
    return f"{what} of point {cell[0]}"


def differences(side: str, ours: Printout, theirs: Printout, exact: bool) -> list[Difference]:
    """Return the first differing cell of each array. `exact` counts spelling and spacing too."""

    def difference(
        array: str, cell: Cell, our_value: str, their_value: str, cells: int = 1
    ) -> Difference:
        shown = printable(our_value.strip()[:200]), printable(their_value.strip()[:200])
        writer = "START" if array == "heading" else None
        if array in ("wording", "printer records") and cell and cell[0] <= len(ours.lines):
            writer = _writer_of(ours.lines[cell[0] - 1])
        meaning = _meaning(array, cell)
        return Difference(side, "printout", array, cell, *shown, cells, None, meaning, writer)

    unequal = [
        (at, a, b)
        for at, (a, b) in enumerate(zip_longest(ours.lines, theirs.lines), 1)
        if a is None or b is None or a.tokens != b.tokens
    ]
    result = [difference(*cell) for cell in _first_cells(ours, theirs)] if unequal else []
    if unequal and (reworded := _reworded(ours, theirs)):
        result.insert(0, difference("wording", *reworded))
    if not theirs.whole:
        lines = (
            plural(len(ours.lines), "line"),
            f"cut short after {plural(len(theirs.lines), 'line')}",
        )
        return [*result, difference("printout", (), *lines)]
    if not unequal and exact:
        unequal = list(_respelled(ours, theirs))
        result += [
            difference("printer records", (), NOTHING.shown, line) for line in theirs.foreign[:1]
        ]
    if unequal and not result:
        at, a, b = unequal[0]
        result.append(difference("printer records", (at,), *_shown(a, b), len(unequal)))
    return result


def _first_cells(ours: Printout, theirs: Printout) -> Iterator[tuple[str, Cell, str, str, int]]:
    """Yield each array that differs, with its first wrong cell, both values and the count."""
    our_value, their_value = arrays_in(ours), arrays_in(theirs)
    for array in _ORDER:
        # What a cut printout lacks is one difference, not one for each cell.
        cells = our_value[array] | their_value[array] if theirs.whole else their_value[array]
        pairs = [
            (c, our_value[array].get(c, NOTHING), their_value[array].get(c, NOTHING)) for c in cells
        ]
        if wrong := [(cell, a.shown, b.shown) for cell, a, b in pairs if a.meant != b.meant]:
            yield array, *wrong[0], len(wrong)


def _writer_of(line: Line) -> str:
    """Return the routine whose WRITE prints one of our lines."""
    if "PROBLEM" in line.words:
        return "START"
    is_of_matrix = "MATRIX" in line.words or line.words == ("DEMAND",)
    return "RIGHT" if is_of_matrix or line.text.lstrip().startswith("(") else "FINISH"


def _reworded(ours: Printout, theirs: Printout) -> tuple[Cell, str, str] | None:
    """Return the first title or label that they print otherwise: its line, ours and theirs."""
    # Which routes there are is no matter of wording.
    have_routes = all(sum(x.words == STARS for x in each.lines) > 1 for each in (ours, theirs))

    def labels(printout: Printout) -> list[tuple[tuple[Token, ...], int, str]]:
        firsts: dict[tuple[Token, ...], tuple[int, str]] = {}
        for at, line in enumerate(printout.lines, 1):
            words = (
                line.tokens
                if "MATRIX" in line.words
                else tuple(w for w in line.words if w.isalpha())
            )
            is_of_route = "MATRIX" not in words and {"ROUTE", "ROUTED"} & set(words)
            if words and (have_routes or not is_of_route):
                firsts.setdefault(words, (at, line.text))
        return [(words, *place) for words, place in firsts.items()]

    their_labels = labels(theirs)
    for right, other in zip_longest(labels(ours), their_labels):
        if right is None or (other is None and not theirs.foreign):
            break  # it is only cut short
        if other is None or right[0] != other[0]:
            is_lost = right[0] not in [words for words, _, _ in their_labels]
            unknown = difflib.get_close_matches(right[2].strip(), theirs.foreign[:200], 1)
            if is_lost and unknown:
                return (right[1],), right[2], unknown[0]
            return ((right[1],), right[2], other[2]) if other else None
    return None


def agree(ours: Printout, theirs: Printout) -> bool:
    """Say whether their printout is whole, and means the same as ours."""
    return theirs.whole and ours.meaning == theirs.meaning


def _respelled(ours: Printout, theirs: Printout) -> Iterator[tuple[int, Line | None, Line | None]]:
    for at, (a, b) in enumerate(zip(ours.lines, theirs.lines, strict=False), 1):
        # In spaced text, a new page is spelled in too many ways to be held to one.
        spaced_alike = a.skipped == b.skipped or (a.skipped is None and not theirs.has_control)
        if a.tokens == b.tokens and (a.text != b.text or not spaced_alike):
            yield at, a, b


def _shown(a: Line | None, b: Line | None) -> tuple[str, str]:
    """Describe two lines by their text or, if that is equal, by their spacing."""

    def shown(line: Line | None) -> str:
        if line is None:
            return NOTHING.shown
        if not (a and b and a.text == b.text):
            return f'"{line.text}"'
        skipped = line.skipped
        if skipped is None:
            return "on a new page"
        return f"after {plural(skipped, 'empty line')}"

    return shown(a), shown(b)


def notes(ours: Printout, theirs: Printout, exact: bool) -> Iterator[Finding]:
    """Yield notes on what differs without meaning anything else."""
    if respelled := [] if exact else list(_respelled(ours, theirs)):
        at, *pair = respelled[0]
        our_line, their_line = map(printable, _shown(*pair))
        yield Finding(
            "spelling",
            f"only spelling or spacing differs in {plural(len(respelled), 'line')}, which fails "
            f"with --exact. The first is line {at}:",
            f"ours    {our_line}\ntheirs  {their_line[:200]}",
        )
    if theirs.foreign and not exact:
        yield Finding(
            "foreign-lines",
            f"skipped {plural(len(theirs.foreign), 'line')} that the program does not print, "
            f'such as "{printable(theirs.foreign[0][:100])}".',
        )
    if theirs.shifted:
        yield Finding("shifted", "its pages stand too far to the right, and were moved back.")


def narrowing(ours: Printout, theirs: Printout) -> Finding | None:
    """Return a note if their long lines were cut or wrapped, as a terminal or a transfer does."""
    longest = max((len(line.text) for line in theirs.lines), default=0)
    width = next((w for w in _LINE_WIDTHS if w >= longest + theirs.has_control), None)
    if width is None:
        return None
    room = width - theirs.has_control
    starts = {line.text[:room].rstrip() for line in ours.lines if len(line.text) > room}
    if not any(line.text in starts for line in theirs.lines):
        return None
    is_wrapped = len(theirs.lines) + len(theirs.foreign) > len(ours.lines)
    return Finding(
        "narrow-printout",
        f"its long lines are {'wrapped' if is_wrapped else 'cut'} at column {width}, so its "
        "matrices and routes cannot be read. Save it again with lines of 133 columns.",
    )
