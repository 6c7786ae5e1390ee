"""From a file in any format to the problems that it holds. Its content tells the format."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hering.decks import arguments, thesis
from hering.decks.errors import InputError
from hering.decks.problem import ROUNDINGS, Deck, Problem, Truck, fleet_of
from hering.harness.cards import files, job, media
from hering.harness.cards import reader as cards
from hering.harness.formats import cordeau, csv_file, cvrplib, free, json_file, numbers

FORMS = ("deck", "free", "csv", "json", "vrplib", "cordeau")
OPTIONS = ("form", "trucks", "rounding", "decimal", "sort")
MOST_BYTES = 64 * files.MIB
MOST_LINES = 1_000_000
MARKS = {"point": ".", "comma": ","}


def problems_in(
    source: Problem | Deck | files.File | files.Source, **options: Any
) -> Sequence[Problem | Deck]:
    """What a file holds, read with the options of `parse`; or what is already read."""
    for key in options:
        arguments.choice("an option", key, OPTIONS)
    if isinstance(source, files.File):
        return parse(source, **options)
    if not isinstance(source, Problem | Deck):
        return parse(files.read(source, MOST_BYTES), **options)
    fleet = _fleet(options.get("trucks"))
    return [problem_of(source).with_trucks(fleet) if fleet else source]


def _fleet(trucks: str | Sequence[Truck] | None) -> tuple[Truck, ...]:
    if isinstance(trucks, str):
        return numbers.fleet(trucks)
    return () if trucks is None else fleet_of(trucks)


def require_one(name: str, count: int, form: str) -> None:
    if count > 1:
        raise InputError(f"{name}: the file holds {count} problems, and {form} takes one.")


def problem_of(item: Problem | Deck) -> Problem:
    return (item.problem if isinstance(item, Deck) else item).vetted()


def parse(
    file: files.File,
    form: str | None = None,
    trucks: str | Sequence[Truck] | None = None,
    rounding: str | None = None,
    decimal: str | None = None,
    sort: bool = False,
) -> Sequence[Problem | Deck]:
    arguments.choice("form", form, FORMS, optional=True)
    arguments.choice("decimal", decimal, MARKS, optional=True)
    arguments.choice("rounding", rounding, ROUNDINGS, optional=True)
    fleet = _fleet(trucks)
    found = _parse(file, form, fleet, rounding, MARKS.get(decimal or ""), sort)
    for problem in map(problem_of, found):
        if rounding and problem.distances is not None:
            raise InputError(
                f"{problem.name}: rounding is for coordinates; this file has distances."
            )
    found = [item if isinstance(item, Deck) else _named(file, item) for item in found]
    return [problem_of(item).with_trucks(fleet) for item in found] if fleet else found


def _named(file: files.File, problem: Problem) -> Problem:
    title = problem.title or file.title + problem.name.removeprefix(file.name)
    return thesis.marked(replace(problem, title=title))


def _parse(
    file: files.File,
    form: str | None,
    fleet: tuple[Truck, ...],
    rounding: str | None,
    mark: str | None,
    sort: bool,
) -> Sequence[Problem | Deck]:
    name = file.name
    text = _text_of(file)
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


def _text_of(file: files.File) -> str:
    return files.text(file) if media.form_of(file.data) == "text" else "\0"


def may_be_a_deck(file: files.File) -> bool:
    return _form_of(file, _text_of(file)) in ("deck", "free")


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
