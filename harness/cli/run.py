"""`hering run`."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

import hering
from hering.harness.cli import messages, options
from hering.harness.render import paper
from hering.harness.system import output


def _records(runs: Any) -> list[str]:
    return [record for result in runs for record in result.records]


# These two import their writers late, so that a plain run starts fast.
def _json(runs: Any) -> str:
    from hering.harness.formats import json_file

    return json_file.stack(result.to_dict() for result in runs)


def _html(checked: Any) -> str:
    from hering.harness.render import pages

    return pages.of_runs(checked)


FORMATS: dict[str, Callable[[Any], str]] = {
    "listing": lambda runs: paper.listing(_records(runs)),
    "asa": lambda runs: paper.asa(_records(runs)),
    "json": _json,
    "html": _html,
}


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, FORMATS)
    options.for_one_engine(add)


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, [args.deck])
    decks, running = options.decks(args), options.values_of(args, *options.RUNNING)
    # The page shows the audit and the steps too.
    run: Any = partial(hering.check, trace=True) if args.format == "html" else hering.run
    runs = [run(deck, **running) for deck in decks]
    output.write(args.output, FORMATS[args.format](runs))
    for deck, result in zip(decks, runs, strict=True):
        messages.warn(deck.name, result.warnings)
    return 0
