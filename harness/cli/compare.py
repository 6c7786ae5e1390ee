"""`hering compare`."""

import os
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress

import hering
from hering.decks.errors import InputError, no_effect
from hering.harness.api.compare import inputs_in
from hering.harness.cli import messages, options
from hering.harness.formats import json_file
from hering.harness.render import comparisons, junit
from hering.harness.system import output, shell

FORMATS: dict[str, Callable[["hering.Batch"], str]] = {
    "text": lambda batch: f"{batch}\n",
    "json": lambda batch: json_file.dumps(batch.to_dict()),
    "junit": junit.xml,
    "html": comparisons.html,
}


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, FORMATS)
    add(
        "decks",
        metavar="DECK",
        nargs="*",
        help=f"{options.DECK}; a folder of decks; or a group, as suite/control",
    )
    add(
        "--show",
        action="store_true",
        help="print the route matrix and the truck table of both sides, and mark what differs",
    )
    add(
        "--suite",
        action="store_true",
        help="use the suite that comes with hering: small decks, each about one rule",
    )
    add(
        "--random",
        type=options.whole_number(0),
        default=0,
        metavar="N",
        help="also compare N generated decks",
    )
    options.for_seed(add, "--random")
    add(
        "--against",
        metavar="OTHER",
        help="compare with a printout, a folder of them, an executable that reads fort.1, or "
        "Fortran source",
    )
    add(
        "--command",
        metavar='"PROGRAM ARGS"',
        help="run this port, which gets the deck on standard input and as fort.1",
    )
    add("--exact", action="store_true", help="fail on differences of spelling and spacing too")
    add(
        "--timeout",
        type=options.positive_number,
        metavar="SECONDS",
        help="the time that a program has for one deck (default 30, and 4 in the suite)",
    )
    options.for_printout(add)
    add(
        "--engine",
        choices=("port", "literal", "emulator"),
        help="literal runs the line-for-line port on every deck, and port on none (default: where "
        "it is quick, if there is no other side); emulator adds the emulated Fortran",
    )
    add(
        "--common",
        action="store_true",
        help="with Fortran source: compare blank COMMON too, bit for bit, at each iteration",
    )
    options.for_jobs(add)
    options.for_decks(add)


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    if not (args.decks or args.random or args.suite):
        raise InputError("hering compare needs a DECK, --suite or --random N.")
    inputs = [*args.decks, *filter(None, [args.against])]
    inputs += [path for each in inputs if os.path.isdir(each) for path in inputs_in(each)]
    with suppress(ValueError):  # the comparison says what is wrong with a command
        inputs += filter(os.path.isfile, shell.split(args.command or ""))
    output.require_target(args.output, inputs)
    decks: list[str] = args.decks
    batch = hering.compare(
        decks,
        random=args.random,
        seed=args.seed,
        against=args.against,
        command=args.command,
        exact=args.exact,
        sort=args.sort,
        force=args.force,
        suite=args.suite,
        timeout=args.timeout,
        printout=args.printout,
        jobs=args.jobs,
        show=args.show or (args.format == "html" and bool(decks)),
        common=args.common,
        **options.running(args),
    )
    for name, warnings in batch.warnings:
        messages.warn(name, warnings)
    if args.show and args.format in ("json", "junit"):
        messages.warn("hering compare", [no_effect("--show", "it is for text and HTML")])
    output.write(args.output, FORMATS[args.format](batch))
    return batch.status
