"""`hering reproduce`."""

import os
from argparse import Namespace
from collections.abc import Callable

import hering
from hering.decks.errors import no_effect
from hering.harness.api.reproduce import problems_in
from hering.harness.cli import messages, options
from hering.harness.formats import json_file
from hering.harness.render import pages, tables
from hering.harness.system import files, output
from hering.harness.system.progress import print_message

FORMATS: dict[str, Callable[["hering.Reproduction"], str]] = {
    "text": tables.text,
    "json": lambda done: json_file.dumps(done.to_dict()),
    "csv": tables.spreadsheet,
    "html": pages.of_reproduction,
}
_SAMPLES = 20


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, [*FORMATS, "os360"])
    add("problems", metavar="PROBLEM", nargs="*", help="only these, such as S10-2")
    add(
        "--table",
        dest="tables",
        type=options.whole_number(1),
        action="append",
        metavar="N",
        help="only this table: 10, 11, 12, 24, 25 or 26; may be repeated",
    )
    add(
        "--sweep",
        action="store_true",
        help="also run 1 to 10 alternatives with 2, 3 and 6 decisions, and grade the "
        "thesis's claims",
    )
    add(
        "--against",
        metavar="FILE",
        help="grade a printer file: the output of the jobs that --format os360 writes",
    )
    options.for_printout(add)
    add(
        "--program",
        metavar="SOURCE",
        help="compute the totals from this Fortran, such as the thesis's listing, in the emulator",
    )
    add(
        "--library",
        metavar="DSNAME",
        help="with os360: the load library for the program (default HERING.LOADLIB)",
    )
    options.for_engine(add, None, "default: port, and legacy too if it is built")
    add(
        "--samples",
        type=options.whole_number(0),
        default=_SAMPLES,
        metavar="N",
        help="how many copies of each estimated deck to run with its estimates varied (default 20)",
    )
    options.for_arithmetic(add)
    options.for_jobs(add)


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    inputs = [args.against] if args.against else []
    if args.against and os.path.isdir(args.against):
        inputs = files.in_folder(args.against)
    output.require_target(args.output, [*inputs, *filter(None, [args.program])])
    if args.format == "os360":
        return _write_jobs(args)
    done = hering.reproduce(
        args.problems,
        progress=True,
        against=args.against,
        library=args.library,
        timings=args.format == "html",
        tables=args.tables,
        engine=args.engine,
        arithmetic=args.arithmetic,
        samples=args.samples,
        sweep=args.sweep,
        program=args.program,
        printout=args.printout,
        jobs=args.jobs,
    )
    messages.warn("hering reproduce", done.warnings)
    if done.program and args.format == "csv":
        print_message(done.program)  # a table has no place for it
    if done.engines == ("port",) and not args.engine:
        print_message("Only the port runs here. --engine emulator runs the Fortran, more slowly.")
    if args.program and args.samples != _SAMPLES:
        messages.warn("hering reproduce", [no_effect("--samples", "--program varies no decks")])
    output.write(args.output, FORMATS[args.format](done))
    return max(int(done.missed), done.printer.status if done.printer else 0)


def _write_jobs(args: Namespace) -> int:
    stream = hering.reproduce(
        args.problems,
        format="os360",
        tables=args.tables,
        against=args.against,
        library=args.library,
        program=args.program,
    )
    _, warnings = problems_in(args.problems, args.tables)
    is_set = {
        "--sweep": args.sweep,
        "--engine": args.engine,
        "--jobs": args.jobs,
        "--printout": args.printout,
        "--samples": args.samples != _SAMPLES,
        "--arithmetic": args.arithmetic != "ieee",
    }
    warnings += [
        no_effect(flag, "the jobs are the published runs") for flag in is_set if is_set[flag]
    ]
    messages.warn("hering reproduce", warnings)
    output.write(args.output, stream)
    return 0
