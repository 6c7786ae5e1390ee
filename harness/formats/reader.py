"""From a file in any format to the problems that it holds. Its content tells the format."""

import re
from collections.abc import Sequence

from hering.decks.errors import InputError
from hering.decks.problem import Deck, Problem, Truck
from hering.harness.cards import files
from hering.harness.cards import job, media
from hering.harness.cards import reader as cards
from hering.harness.formats import cordeau
from hering.harness.formats import csv_file
from hering.harness.formats import cvrplib
from hering.harness.formats import free
from hering.harness.formats import json_file
from hering.harness.formats import numbers

FORMS = ("deck", "free", "csv", "json", "vrplib", "cordeau")
MOST_BYTES = 64 * files.MIB
MOST_LINES = 1_000_000
_MARKS = {None: None, "point": ".", "comma": ","}


def read_problem(
    source: files.Source,
    *,
    form: str | None = None,
    trucks: str | Sequence[Truck] | None = None,
    rounding: str | None = None,
    decimal: str | None = None,
    sort: bool = False,
) -> Problem:
    """The problem in a deck, or in a CSV, JSON, free-format, VRPLIB or Cordeau file.

    `form` names the format if the content misleads. `trucks` replaces the file's fleet.
    `rounding` is for distances from coordinates, and `decimal` is a CSV's "point" or "comma".
    """
    first, *more = parse(files.read(source, MOST_BYTES), form, trucks, rounding, decimal, sort)
    if more:
        raise InputError(f"{first.name}: the file holds {len(more) + 1} problems, not one.")
    return problem_of(first)


def problem_of(item: Problem | Deck) -> Problem:
    return item.problem if isinstance(item, Deck) else item


def parse(
    file: files.File,
    form: str | None = None,
    trucks: str | Sequence[Truck] | None = None,
    rounding: str | None = None,
    decimal: str | None = None,
    sort: bool = False,
) -> Sequence[Problem | Deck]:
    if form not in (None, *FORMS):
        raise InputError(f"form is {form!r}; use one of {', '.join(FORMS)}.")
    if decimal not in _MARKS:
        raise InputError(f"decimal is {decimal!r}; use point or comma.")
    fleet = numbers.fleet(trucks) if isinstance(trucks, str) else tuple(trucks or ())
    found = _parse(file, form, fleet, rounding, _MARKS[decimal], sort)
    for problem in map(problem_of, found):
        if rounding and problem.distances is not None:
            raise InputError(
                f"{problem.name}: rounding is for coordinates; this file has distances."
            )
    return [problem_of(item).with_trucks(fleet) for item in found] if fleet else found


def _parse(
    file: files.File,
    form: str | None,
    fleet: tuple[Truck, ...],
    rounding: str | None,
    mark: str | None,
    sort: bool,
) -> Sequence[Problem | Deck]:
    name = file.name
    text = files.text(file) if media.form_of(file.data) == "text" else "\0"
    if text.count("\n") > MOST_LINES:
        raise InputError(f"{name}: more than the size limit of {MOST_LINES:,} lines.")
    match form or _form_of(file, text):
        case "json":
            return json_file.parse(name, text, fleet, rounding)
        case "csv":
            return [csv_file.parse(name, text, fleet, rounding or "none", mark)]
        case "vrplib":
            return [cvrplib.parse(name, text, rounding)]
        case "cordeau":
            return [cordeau.parse(name, text, rounding or "none")]
        case "free":
            return [free.parse(name, text)]
    try:
        return cards.parse(file, sort=sort, strict=False)
    except InputError as error:
        # A well-placed control card may stand above free-format numbers.
        if form or not any(found.code in ("comma", "free-format") for found in error.findings):
            raise
        try:
            return [free.parse(name, text)]
        except InputError as second:
            raise InputError(f"{error}\n\n{second}", error.findings) from None


def _form_of(file: files.File, text: str) -> str:
    head = text[: files.MIB]
    if "\0" in text or not head.strip():
        return "deck"
    if json_file.matches(head):
        return "json"
    if cvrplib.matches(head):
        return "vrplib"
    if re.search("(?i)READY TIME +DUE DATE", head):
        raise InputError(f"{file.name}: this is Solomon's format; time windows are not supported.")
    if csv_file.matches(head):
        return "csv"
    if cordeau.matches(head):
        return "cordeau"
    if any(map(job.is_control, media.read(files.File(file.name, head[:200_000].encode()))[1])):
        return "deck"
    return "free"
