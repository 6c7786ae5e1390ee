"""`hering emulate`."""

from argparse import Namespace

import hering
from hering.decks.errors import printable
from hering.harness.cli import messages, options
from hering.harness.render import emulations, paper
from hering.harness.system import output

FORMATS = {"listing": paper.listing, "asa": paper.asa}


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, FORMATS)
    add("source", metavar="SOURCE", help="FORTRAN IV, or a whole OS/360 or WATFOR job")
    add("--cards", metavar="DECK", help=f"what units 1 and 5 read: {options.DECK}")
    options.for_arithmetic(add)
    add("--count", action="store_true", help="list the source, with how often each statement ran")
    add(
        "--watch",
        action="append",
        metavar="NAME",
        help="print each store into this variable or array, with its card; may be repeated",
    )
    add(
        "--timeout",
        type=options.positive_number,
        metavar="SECONDS",
        help="stop the program after this much of the processor's time (default 60)",
    )


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, [args.source, *filter(None, [args.cards])])
    try:
        emulation = hering.emulate(
            args.source,
            args.cards,
            arithmetic=args.arithmetic,
            watch=args.watch or (),
            timeout=args.timeout,
        )
    except hering.RunStoppedError as error:
        _write(args, error.emulation)
        raise
    _write(args, emulation)
    return 0


def _write(args: Namespace, emulation: "hering.Emulation") -> None:
    records = list(emulation.records)
    if args.watch:
        records += emulations.stores(emulation)
    if args.count:
        records += emulations.counted_listing(emulation)
    output.write(args.output, FORMATS[args.format](records))
    messages.warn(printable(args.source), emulation.warnings)
