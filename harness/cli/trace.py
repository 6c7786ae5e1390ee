"""`hering trace`."""

from argparse import Namespace
from collections.abc import Callable

import hering
from hering.harness.cli import messages, options
from hering.harness.formats import json_file
from hering.harness.render import pages, traces
from hering.harness.system import output

FORMATS: dict[str, Callable[[list["hering.Trace"]], str]] = {
    "text": lambda traced: "\n".join(map(traces.text, traced)),
    "json": lambda traced: json_file.stack(each.to_dict() for each in traced),
    "html": pages.of_contrasts,
}


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, FORMATS)
    options.for_one_engine(add, options.PROBLEM)
    add(
        "--iteration",
        type=options.whole_number(0),
        metavar="N",
        help="show only this one; 0 is the set-up",
    )
    add(
        "--common",
        action="store_true",
        help="with --iteration, show the program's arrays after it, with exact values",
    )
    options.for_reading(add)


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, options.inputs(args.deck, args))
    running, is_page = options.running(args), args.format == "html"
    traced = [
        hering.trace(
            deck, iteration=args.iteration, common=args.common, contrast=is_page, **running
        )
        for deck in options.decks(args, any_format=True)
    ]
    for each in traced:
        messages.warn(each.given.name, each.given.warnings)
    output.write(args.output, FORMATS[args.format](traced))
    return 0
