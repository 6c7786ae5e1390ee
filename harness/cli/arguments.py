"""The command line's commands and options."""

import argparse
import math
from collections.abc import Callable
from typing import Any

import hering

_DECK = "a path, - for standard input, or a bundled name such as M10-1"
DECK_FORMS = (
    "text",
    "crlf",
    "cr",
    "utf8-bom",
    "utf16",
    "ascii",
    "ebcdic",
    "simh",
    "h80",
    "os360",
    "watfor",
)


def _whole(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least}")
        return int(text)

    return parse


def _amount(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above zero")
    return value


def _decisions(text: str) -> int | str:
    return "all" if text.lower() == "all" else _whole(1)(text)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="hering",
        description="The truck-routing program of R. W. Hering's 1970 thesis, restored.",
        epilog="Try `hering run M10-1`. Exit status: 0 done, 1 a difference was found, 2 "
        "bad input or usage.",
    )
    top.add_argument("--version", action="version", version=f"hering {hering.__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, purpose: str, *formats: str) -> Callable[..., Any]:
        own = commands.add_parser(name, help=purpose, description=purpose)
        if formats:
            own.add_argument(
                "--format", choices=formats, default=formats[0], help=f"default {formats[0]}"
            )
        if name != "rebuild":
            own.add_argument(
                "-o", "--output", metavar="FILE", help="write here, not to standard output"
            )
        return own.add_argument

    for name, purpose, formats in (
        ("run", "run the 1970 program on a deck", ("listing", "asa", "json", "html")),
        ("check", "explain a deck, audit its result, and name the 1970 faults", ("text", "json")),
        ("trace", "show each iteration's alternatives, branches and link", ("text", "json")),
    ):
        add = command(name, purpose, *formats)
        add("deck", metavar="DECK", help=_DECK)
        add(
            "--engine",
            choices=("port", "legacy"),
            default="port",
            help="Python (default) or Fortran",
        )
        add("--arithmetic", choices=("ieee", "s360"), default="ieee", help="s360 needs the port")
        _deck_options(add)

    add = command("compare", "run the engines and show where they first differ", "text", "json")
    add("decks", metavar="DECK", nargs="*", help=_DECK)
    add("--random", type=_whole(0), default=0, metavar="N", help="also compare N generated decks")
    add("--seed", type=_whole(0), default=0, metavar="S", help="for --random (default 0)")
    add(
        "--against",
        metavar="PROGRAM",
        help="an executable or .f file that reads fort.1 and writes fort.3",
    )
    _deck_options(add)

    add = command("reproduce", "compute the thesis's tables again", "text", "json", "html")
    add("problems", metavar="PROBLEM", nargs="*", help="only these, such as S10-2")
    add("--engine", choices=("port", "legacy"), help="default: both, if the Fortran is built")
    add(
        "--samples",
        type=_whole(0),
        default=20,
        metavar="N",
        help="varied copies of each estimated deck (default 20)",
    )

    add = command("transcribe", "write the thesis's own listing from your copy of its scanned text")
    add("thesis", metavar="THESIS", help="the scanned text")
    add("--decisions", type=int, choices=(2, 3), default=3, help="2 leaves out the third decision")

    add = command("punch", "write a deck from another form", *DECK_FORMS, "svg", "json", "csv")
    _file_options(add)
    add(
        "--alternatives",
        type=_whole(1),
        metavar="N",
        help="for the control card (default: the file's, or 3)",
    )
    add("--round", action="store_true", help="round values that do not fit six columns")
    add("--scale", type=_amount, default=1.0, metavar="F", help="multiply the distances by F")
    add(
        "--scale-loads",
        type=_amount,
        default=1.0,
        metavar="F",
        help="multiply demands and capacities by F",
    )
    add(
        "--sequence", nargs="?", const="", metavar="LABEL", help="number the cards in columns 73-80"
    )

    add = command(
        "solve", "run the extended engine on a problem of any size", "text", "json", "sol", "html"
    )
    _file_options(add)
    add(
        "--alternatives",
        type=_whole(1),
        metavar="N",
        help="links tried at each step; 1 is no look-ahead",
    )
    add("--decisions", type=_decisions, metavar="N|all", help="links looked ahead (default 3)")
    add("--branches", type=_whole(1), metavar="N", help="second links tried under each (default 3)")
    add(
        "--rules",
        choices=("sound", "1970"),
        default="sound",
        help="1970 keeps the program's faults",
    )
    add("--max-distance", type=_amount, metavar="D", help="the longest route allowed")
    add("--time-limit", type=_amount, metavar="SECONDS", help="then give the best plan so far")

    add = command("rebuild", "make the bundled decks again from the thesis's figures (needs SciPy)")
    add(
        "folder",
        metavar="FOLDER",
        nargs="?",
        help="write them here; without it, compare with the bundled decks",
    )
    return top


def _sort_option(add: Callable[..., Any]) -> None:
    add("--sort", action="store_true", help="put a dropped deck in the order of columns 73-80")


def _deck_options(add: Callable[..., Any]) -> None:
    add("--alternatives", type=_whole(1), metavar="N", help="1 to 10; overrides the control card")
    add("--decisions", type=int, choices=(2, 3), default=3, help="2 is Tillman and Cochran's rule")
    _sort_option(add)


def _file_options(add: Callable[..., Any]) -> None:
    add(
        "file",
        metavar="FILE",
        help=f"a deck, CSV, JSON, free-format, VRPLIB or Cordeau file: {_DECK}",
    )
    forms = ("deck", "free", "csv", "json", "vrplib", "cordeau")
    add("--from", dest="form", choices=forms, help="the file's format, if its content misleads")
    add("--trucks", metavar="100x3,50", help="the fleet: 3 trucks of 100, and any number of 50")
    roundings = ("none", "nearest", "down", "up", "thousandths")
    add(
        "--rounding",
        choices=roundings,
        help="of distances from coordinates (default: as the format says)",
    )
    add("--decimal", choices=("point", "comma"), help="a CSV's decimal mark, if it is ambiguous")
    _sort_option(add)
