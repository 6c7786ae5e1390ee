"""`hering punch`."""

from argparse import Namespace

import hering
from hering.harness.cli import messages, options
from hering.harness.render.decks import WRITERS
from hering.harness.system import output


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, WRITERS)
    options.for_problems(add)
    add(
        "--alternatives",
        type=options.whole_number(1),
        metavar="N",
        help="the number of alternatives to put on the first card (default: the file's, or 3)",
    )
    add("--round", action="store_true", help="round values that do not fit six columns")
    for flag, what in (("--scale", "the distances"), ("--scale-loads", "demands and capacities")):
        add(
            flag,
            type=options.positive_number,
            default=1.0,
            metavar="F",
            help=f"multiply {what} by F",
        )
    add(
        "--sequence", nargs="?", const="", metavar="LABEL", help="number the cards in columns 73-80"
    )
    add(
        "--source",
        dest="with_source",
        action="store_true",
        help="with os360: a job that compiles, links and runs the program",
    )
    add(
        "--program",
        metavar="SOURCE",
        help="with os360 or watfor: put this Fortran into the job, such as the thesis's listing",
    )
    add(
        "--decisions",
        type=int,
        choices=(2, 3),
        default=3,
        help="with --source or --program: 2 compiles the program without its third decision",
    )
    add(
        "--library",
        metavar="DSNAME",
        help="with os360: the load library that holds the program (default HERING.LOADLIB), or "
        "with --source the one in which to keep it",
    )


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    inputs = [*options.inputs(args.file, args), *filter(None, [args.program])]
    output.require_target(args.output, inputs)
    cards = hering.punch(
        args.file,
        alternatives=args.alternatives,
        round=args.round,
        scale=args.scale,
        scale_loads=args.scale_loads,
        sequence=args.sequence,
        format=args.format,
        with_source=args.with_source,
        library=args.library,
        decisions=args.decisions,
        program=args.program,
        warn=messages.warn,
        **options.reading(args),
    )
    output.write(args.output, cards)
    return 0
