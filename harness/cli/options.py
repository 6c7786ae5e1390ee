"""Options that several commands share."""

import argparse
import math
from collections.abc import Callable, Collection
from functools import partial
from typing import TYPE_CHECKING, TypedDict, cast

import hering
from hering.decks.deck import Deck
from hering.decks.distances import ROUNDINGS

if TYPE_CHECKING:
    from hering.harness.formats import reader

Add = Callable[..., argparse.Action]

DECK = "a path, - for standard input, or a bundled name such as M10-1"
PROBLEM = f"a deck, CSV, .xlsx, JSON, free-format or benchmark file: {DECK}"


class Running(TypedDict):
    """The options for running a deck."""

    engine: str
    alternatives: int | None
    decisions: int
    arithmetic: str


def whole_number(least: int) -> Callable[[str], int]:
    """Return an argparse type for whole numbers from `least`."""

    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least}")
        return int(text)

    return parse


def positive_number(text: str) -> float:
    """Parse a number above zero, for argparse."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above zero")
    return value


def running(args: argparse.Namespace) -> Running:
    """Return the running options, as keyword arguments."""
    return cast(Running, {key: getattr(args, key) for key in Running.__annotations__})


def for_output(add: Add, formats: Collection[str] = ()) -> None:
    """Add -o, and --format if there are formats. The first is the default."""
    if formats:
        default = next(iter(formats))
        add("--format", choices=formats, default=default, help=f"default {default}")
    add("-o", "--output", metavar="FILE", help="write here, not to standard output")


def for_one_engine(add: Add, what: str = DECK) -> None:
    """Add DECK, and the options for running it on one engine."""
    add("deck", metavar="DECK", help=what)
    for_engine(add, "port", "default port")
    for_decks(add)


def for_engine(add: Add, default: str | None, otherwise: str) -> None:
    """Add --engine. `otherwise` tells the default in the help."""
    add(
        "--engine",
        choices=("port", "literal", "legacy", "emulator"),
        default=default,
        help="port is the Python with its six fast routines, literal the Python without them, "
        f"legacy the compiled Fortran, and emulator the Fortran with no compiler ({otherwise})",
    )


def for_alternatives(add: Add) -> None:
    """Add --alternatives."""
    add(
        "--alternatives",
        type=whole_number(1),
        metavar="N",
        help="how many links to look ahead from, 1 to 10; 1 is no look-ahead (default: "
        "as the deck's first card says)",
    )


def for_decks(add: Add) -> None:
    """Add the options for reading and running a deck."""
    for_alternatives(add)
    add(
        "--decisions",
        type=int,
        choices=(2, 3),
        default=3,
        help="how many links to look ahead: 3 is Hering's rule (default), and 2 "
        "Tillman and Cochran's",
    )
    for_arithmetic(add)
    add(
        "--force",
        action="store_true",
        help="run a deck that is refused, if the IBM System/360 would have read it",
    )
    for_sorting(add)


def for_arithmetic(add: Add) -> None:
    """Add --arithmetic."""
    add(
        "--arithmetic",
        choices=("ieee", "s360", "double"),
        default="ieee",
        help="ieee is today's single precision (default), s360 the IBM System/360's, and double "
        "is double precision",
    )


def for_problems(add: Add) -> None:
    """Add FILE, and the options for reading it."""
    add("file", metavar="FILE", help=PROBLEM)
    for_reading(add)
    for_sorting(add)


def for_reading(add: Add) -> None:
    """Add the options for reading problem files of any format."""
    from hering.harness.formats import reader

    add = partial(add, group="options for spreadsheets and other problem files")
    add(
        "--from",
        dest="form",
        choices=reader.FORMS,
        help="the file's format; without this it is told from the content",
    )
    add(
        "--trucks",
        metavar="100x3,50|FILE",
        help="the fleet: here 3 trucks that carry 100 and any number that carry 50; or a file that "
        "lists the vehicles",
    )
    add(
        "--rounding",
        choices=ROUNDINGS,
        help="how to round distances that are worked out from coordinates (default:"
        " as the format says)",
    )
    add("--decimal", choices=reader.MARKS, help="a CSV's decimal mark, if it is ambiguous")
    add(
        "--demands",
        metavar="FILE",
        help="a list of demands, to join to a matrix or a list of places",
    )
    add("--depots", metavar="FILE", help="a list of the depots, if the table does not hold them")
    add(
        "--depot",
        action="append",
        metavar="NAME",
        help="the row of this name is a depot; may be repeated",
    )
    add(
        "--encoding",
        metavar="NAME",
        help="the encoding of text files that are not Unicode, such as cp1251",
    )
    add("--sheet", metavar="NAME", help="the workbook's sheet of places, by name or number")
    add(
        "--column",
        dest="columns",
        action="append",
        metavar="demand=HEADING",
        help="which column means what; may be repeated",
    )


def reading(args: argparse.Namespace) -> "reader.Options":
    """Return the reading options, as keyword arguments."""
    from hering.harness.formats import reader

    return cast(reader.Options, {key: getattr(args, key) for key in reader.OPTIONS})


def decks(args: argparse.Namespace, any_format: bool = False) -> list[Deck]:
    """Read the decks that the DECK argument names. A file may hold a stack of them."""
    keywords: reader.Options = reading(args) if any_format else {"sort": args.sort}
    return hering.read_decks(
        args.deck,
        any_format=any_format,
        alternatives=args.alternatives,
        force=args.force,
        **keywords,
    )


def for_seed(add: Add, option: str) -> None:
    """Add --seed, which belongs to the option named."""
    add(
        "--seed",
        type=whole_number(0),
        metavar="S",
        help=f"the random seed for {option} (default 0)",
    )


def for_printout(add: Add) -> None:
    """Add --printout."""

    def parse(text: str) -> int | str:
        return "last" if text.lower() == "last" else whole_number(1)(text)

    add(
        "--printout",
        type=parse,
        metavar="N|last",
        help="take one run for each deck, from run N on or from the end, and leave out all else",
    )


def for_jobs(add: Add) -> None:
    """Add --jobs."""
    add(
        "--jobs",
        type=whole_number(1),
        metavar="N",
        help="use at most N processes (default: one a core)",
    )


def for_sorting(add: Add) -> None:
    add(
        "--sort",
        action="store_true",
        help="put the cards in order by their numbers in columns 73-80",
    )


def inputs(problem: str, args: argparse.Namespace) -> list[str]:
    """Return the files that a problem is read from, which the output must not overwrite."""
    return [problem, *filter(None, (args.demands, args.depots, args.trucks))]
