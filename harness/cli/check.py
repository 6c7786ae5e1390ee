"""`hering check`."""

from argparse import Namespace
from collections.abc import Callable

import hering
from hering.harness.cli import options
from hering.harness.formats import json_file
from hering.harness.render import checks
from hering.harness.system import output

FORMATS: dict[str, Callable[[list["hering.Checked"]], str]] = {
    "text": lambda checked: "\n".join(map(checks.text, checked)),
    "json": lambda checked: json_file.stack(each.to_dict() for each in checked),
}


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, FORMATS)
    options.for_one_engine(add, options.PROBLEM)
    options.for_reading(add)


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, options.inputs(args.deck, args))
    running = options.running(args)
    checked = [hering.check(deck, **running) for deck in options.decks(args, any_format=True)]
    output.write(args.output, FORMATS[args.format](checked))
    return 0 if all(each.sound for each in checked) else 1
