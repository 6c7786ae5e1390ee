"""`hering transcribe`."""

from argparse import Namespace

import hering
from hering.decks import thesis
from hering.harness.cli import options
from hering.harness.system import output


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add)
    add(
        "thesis", metavar="THESIS", help=f"the scanned text; our copy has the SHA-256 {thesis.SCAN}"
    )
    add(
        "--decisions",
        type=int,
        choices=(2, 3),
        default=3,
        help="2 makes the program look two links ahead, not three",
    )


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, [args.thesis])
    output.write(args.output, hering.transcribe(args.thesis, decisions=args.decisions))
    return 0
