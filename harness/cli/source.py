"""`hering source`."""

from argparse import Namespace

import hering
from hering.harness.cli import options
from hering.harness.system import output


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, ("text", "html"))
    add("routine", metavar="ROUTINE", nargs="?", help="such as CHECK; without it, they are listed")
    add(
        "--check",
        action="store_true",
        help="hold every statement of the port to the Fortran, without running a deck",
    )


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, [])
    if args.check:
        checked = hering.source(args.routine, args.format, check=True)
        output.write(args.output, str(checked))
        return 0 if checked else 1
    output.write(args.output, hering.source(args.routine, args.format))
    return 0
