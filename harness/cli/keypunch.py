"""`hering keypunch`."""

from argparse import Namespace

import hering
from hering.harness.cli import messages, options
from hering.harness.keypunch.bundle import FIRST_DECK
from hering.harness.system import output


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add)
    add(
        "deck",
        nargs="?",
        default=FIRST_DECK,
        metavar="DECK",
        help=f"what the page opens with (default {FIRST_DECK}): {options.PROBLEM}",
    )
    options.for_alternatives(add)
    options.for_reading(add)
    options.for_sorting(add)


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, options.inputs(args.deck, args))
    page = hering.keypunch(
        args.deck, alternatives=args.alternatives, warn=messages.warn, **options.reading(args)
    )
    output.write(args.output, page)
    return 0
