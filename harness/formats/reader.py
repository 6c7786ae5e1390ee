"""From a file in any format to the problems that it holds. Its content tells the format."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import Any, TypedDict

from hering.decks import arguments, thesis
from hering.decks.deck import Deck
from hering.decks.distances import ROUNDINGS
from hering.decks.errors import Finding, InputError, no_effect, printable
from hering.decks.problem import Problem, Truck, fleet_of
from hering.harness.cards import media
from hering.harness.cards import reader as cards
from hering.harness.formats import cordeau, cvrplib, free, json_file, numbers, orlib
from hering.harness.formats.matrices import with_scaled_limits
from hering.harness.formats.tables import delimited, fleets, json_rows, workbook
from hering.harness.formats.tables import reader as tables
from hering.harness.formats.tables.columns import choices
from hering.harness.formats.tables.sources import Sources
from hering.harness.system import files

FORMS = ("deck", "free", "csv", "json", "vrplib", "cordeau", "orlib", "xlsx")


class Options(TypedDict, total=False):
    """The options for reading a problem file."""

    form: str | None
    trucks: str | Sequence[Truck] | None
    rounding: str | None
    decimal: str | None
    sort: bool
    demands: files.Source | None
    sheet: str | int | None
    columns: Mapping[str, str] | Sequence[str] | None
    depots: files.Source | None
    depot: str | Sequence[str] | None
    encoding: str | None


OPTIONS = tuple(Options.__annotations__)
MOST_BYTES = 64 * files.MIB
MOST_LINES = 1_000_000
MARKS = {"point": ".", "comma": ","}

_TAKEN_FOR_FREE_FORMAT = Finding(
    "free-format",
    "this looks like a deck, but its numbers are not all in their columns, so it is read in free "
    "format: 2550 means 2550, and not 25.50. --from deck shows what is wrong with it as a deck, "
    "and --from free drops this warning.",
)

Trucks = files.Source | Sequence[Truck] | None


def problems_in(
    source: Problem | Deck | files.File | files.Source, **options: Any
) -> Sequence[Problem | Deck]:
    """Return what a file holds, read with the options of `parse`, or what is already read."""
    for key in options:
        arguments.require_choice("an option", key, OPTIONS)
    if isinstance(source, files.File):
        return parse(source, **options)
    if not isinstance(source, Problem | Deck):
        return parse(files.read(source, MOST_BYTES), **options)
    sources = _sources(options.get("columns"), options.get("decimal"))
    has_list = _is_a_path(options.get("trucks"))
    with sources.one_refusal(source.name) if has_list else nullcontext():
        fleet = _fleet(options.get("trucks"), options.get("encoding"), sources)
    used = ("trucks", "encoding", "columns", "decimal") if has_list else ("trucks",)
    idle = [key for key, value in options.items() if key not in used and value not in (None, False)]
    warnings = [no_effect(key, "the problem has been read already") for key in idle]
    return [_with(source, fleet, [*sources.findings(), *warnings])]


def _sources(columns: Mapping[str, str] | Sequence[str] | None, decimal: str | None) -> Sources:
    arguments.require_choice("decimal", decimal, MARKS, optional=True)
    return Sources(choices(columns), MARKS.get(decimal or ""))


def _is_a_path(trucks: Trucks) -> bool:
    """Say whether --trucks names a file. Text that reads as a fleet never does."""
    return isinstance(trucks, os.PathLike) or (
        isinstance(trucks, str) and not re.fullmatch(r"[-+0-9.,xXeE\s]*", trucks)
    )


def _fleet(trucks: Trucks, encoding: str | None, sources: Sources) -> tuple[Truck, ...]:
    if not isinstance(trucks, str | os.PathLike):
        return () if trucks is None else fleet_of(trucks)
    if isinstance(trucks, str) and not (_is_a_path(trucks) and os.path.exists(trucks)):
        return numbers.fleet(trucks)
    return fleets.read(sources.listing(_list("trucks", trucks, encoding), "vehicles"))


def _list(option: str, path: files.Source, encoding: str | None) -> files.File:
    """Read the file that an option names."""
    path = arguments.as_path(option, path, "give a path")
    if path != "-" and not os.path.lexists(path):
        raise InputError(f"{printable(path)}: no such file, for --{option}.")
    return decoded(files.read(path, MOST_BYTES), encoding)


def decoded(file: files.File, encoding: str | None) -> files.File:
    """Return a text file in UTF-8, if it has not too many lines. A workbook stays as it is."""
    if workbook.matches(file.data):
        return file
    if max(map(file.data.count, b"\n\r")) > MOST_LINES:
        raise InputError(f"{file.name}: more than the size limit of {MOST_LINES:,} lines.")
    if encoding is None:
        return file
    return files.recoded(file, encoding)


def _with(
    item: Problem | Deck, fleet: tuple[Truck, ...], warnings: list[Finding]
) -> Problem | Deck:
    """Give a problem another fleet, if there is one, and further warnings.

    A deck with another fleet loses its cards, and has to be punched again.
    """
    if not (fleet or warnings):
        return item
    problem = item.problem if isinstance(item, Deck) else item
    if fleet:
        problem = problem.with_trucks(fleet)
    problem = replace(problem, warnings=(*problem.warnings, *warnings))
    if not isinstance(item, Deck):
        return problem
    return replace(item, problem=problem, cards=() if fleet else item.cards)


def require_one(name: str, count: int, form: str) -> None:
    """Refuse a file of several problems, for an output that holds one."""
    if count > 1:
        raise InputError(f"{name}: the file holds {count} problems, and {form} takes one.")


def problem_of(item: Problem | Deck) -> Problem:
    """Return a deck's problem, or the problem itself, held to all the rules."""
    return (item.problem if isinstance(item, Deck) else item).vetted()


def parse(
    file: files.File,
    form: str | None = None,
    trucks: Trucks = None,
    rounding: str | None = None,
    decimal: str | None = None,
    sort: bool = False,
    demands: files.Source | None = None,
    sheet: str | int | None = None,
    columns: Mapping[str, str] | Sequence[str] | None = None,
    depots: files.Source | None = None,
    depot: str | Sequence[str] | None = None,
    encoding: str | None = None,
) -> Sequence[Problem | Deck]:
    """Read a file in any format. The options are those of `hering.read_problem`."""
    arguments.require_choice("form", form, FORMS, optional=True)
    arguments.require_choice("rounding", rounding, ROUNDINGS, optional=True)
    file, sources = decoded(file, encoding), _sources(columns, decimal)
    with sources.one_refusal(file.name):
        for_tables = tables.Options(
            fleet := _fleet(trucks, encoding, sources),
            rounding or "none",
            sheet,
            None if demands is None else _list("demands", demands, encoding),
            None if depots is None else _list("depots", depots, encoding),
            _depot_names(depot),
        )
        taken_for = form or form_of(file, sort)
        items = _parse(file, taken_for, form is not None, rounding, sort, for_tables, sources)
    for problem in map(problem_of, items):
        if rounding and problem.distances is not None:
            raise InputError(
                f"{problem.name}: rounding is for coordinates; this file has distances."
            )
    items = [item if isinstance(item, Deck) else _named(file, item) for item in items]
    warnings = sources.findings()
    if sort and not isinstance(items[0], Deck):
        warnings.append(no_effect("--sort", "the file is not a deck"))
    if decimal and taken_for not in ("csv", "free", "xlsx", "json") and not _is_a_path(trucks):
        warnings.append(no_effect("--decimal", "the file is not a table"))
    return [_with(item, fleet, warnings) for item in items]


def _depot_names(depot: str | Sequence[str] | None) -> tuple[str, ...]:
    names = [] if depot is None else depot if isinstance(depot, list | tuple) else [depot]
    if not all(isinstance(name, str | int) for name in names):
        arguments.refuse("depot", depot, "give a place's name, or a list of names")
    return tuple(map(str, names))


def _named(file: files.File, problem: Problem) -> Problem:
    title = problem.title or file.title + problem.name.removeprefix(file.name)
    return thesis.marked(replace(problem, title=title))


def _parse(
    file: files.File,
    form: str,
    is_named: bool,
    rounding: str | None,
    sort: bool,
    options: tables.Options,
    sources: Sources,
) -> Sequence[Problem | Deck]:
    """Hand a file to the reader of its format. `is_named` says that the user named the format."""
    name, text = file.name, _text_of(file)
    files.require_content(file, text)
    is_table = form == "xlsx" or (form == "json" and json_rows.matches(text))
    lists = options.demands or options.depots or options.depot
    if is_table or lists or sources.unmatched() or options.sheet is not None:
        if not is_table and form not in ("csv", "free"):
            raise InputError(
                f"{name}: --demands, --depots, --depot, --column and --sheet are for tables; this "
                f"is read as {form}."
            )
        return [tables.parse(file, options, sources)]
    match form:
        case "json":
            return json_file.parse(name, text, options.trucks, rounding)
        case "csv":
            # Free-format numbers may be as even as a table, or have a title like its headings.
            if not is_named and next(numbers.rows(text[: files.MIB]), None):
                with suppress(InputError):
                    return [_as_free_format(file, text)]
            return [tables.parse(file, options, sources)]
        case "vrplib":
            return [with_scaled_limits(cvrplib.parse(name, text, rounding))]
        case "cordeau":
            return [with_scaled_limits(cordeau.parse(name, text, options.rounding))]
        case "orlib":
            return [with_scaled_limits(orlib.parse(name, text, options.rounding))]
        case "free":
            return [free.parse(name, text) if is_named else _as_free_format(file, text)]
    return cards.parse(file, sort=sort, strict=False)


def _as_free_format(file: files.File, text: str) -> Problem:
    """Read free-format numbers, with a warning if the file looks like a deck."""
    resembles_a_deck = cards.recognise(file) == cards.Verdict.MISALIGNED
    try:
        problem = free.parse(file.name, text)
    except InputError as as_numbers:
        if resembles_a_deck:
            try:
                cards.parse(file, strict=False)
            except InputError as as_deck:
                raise InputError(f"{as_deck}\n\n{as_numbers}", as_deck.findings) from None
        raise
    if resembles_a_deck or free.is_in_card_columns(text):
        return replace(problem, warnings=(_TAKEN_FOR_FREE_FORMAT,))
    return problem


def _text_of(file: files.File) -> str:
    is_text = media.form_of(file.data) == "text" and not workbook.matches(file.data)
    return files.text(file) if is_text else "\0"


def form_of(file: files.File, sort: bool = False) -> str:
    """Tell a file's format from its content."""
    if workbook.matches(file.data):
        return "xlsx"
    text, verdict = _text_of(file), cards.recognise(file, sort)
    head = text[: files.MIB]
    if verdict == cards.Verdict.DECK or "\0" in text or not head.strip():
        return "deck"
    if json_file.matches(head):
        return "json"
    if cvrplib.matches(head):
        return "vrplib"
    if re.search("(?i)READY TIME +DUE DATE", head):
        raise InputError(f"{file.name}: this is Solomon's format; time windows are not supported.")
    if cordeau.matches(head):
        return "cordeau"
    if verdict == cards.Verdict.DAMAGED:
        return "deck"
    if orlib.matches(head):
        return "orlib"
    if delimited.is_headed(head):
        return "csv"
    is_table = verdict == cards.Verdict.OTHER and delimited.is_even(head)
    return "csv" if is_table else "free"
