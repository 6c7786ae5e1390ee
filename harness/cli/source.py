"""`hering source`."""

from argparse import Namespace

import hering
from hering.harness.cli import options
from hering.harness.system import output


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, ("text", "html"))
    add("routine", metavar="ROUTINE", nargs="?", help="such as CHECK; without it, they are listed")


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, [])
    output.write(args.output, hering.source(args.routine, args.format))
    return 0
