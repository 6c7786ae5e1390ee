"""`hering run`."""

from argparse import Namespace
from collections.abc import Callable

import hering
from hering.decks.result import Result
from hering.harness.cli import messages, options
from hering.harness.render import paper
from hering.harness.system import output


def _records(results: list[Result]) -> list[str]:
    return [record for result in results for record in result.records]


def _json(results: list[Result]) -> str:
    from hering.harness.formats import json_file  # late, so that a plain run starts fast

    return json_file.stack(result.to_dict() for result in results)


FORMATS: dict[str, Callable[[list[Result]], str]] = {
    "listing": lambda results: paper.listing(_records(results)),
    "asa": lambda results: paper.asa(_records(results)),
    "json": _json,
}


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    options.for_output(add, [*FORMATS, "html"])
    options.for_one_engine(add)


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, [args.deck])
    decks, running = options.decks(args), options.running(args)
    if args.format == "html":
        from hering.harness.render import pages

        # The page shows the audit and the steps too.
        checked = [hering.check(deck, trace=True, **running) for deck in decks]
        results, text = [each.result for each in checked], pages.of_runs(checked)
    else:
        results = [hering.run(deck, **running) for deck in decks]
        text = FORMATS[args.format](results)
    output.write(args.output, text)
    for deck, result in zip(decks, results, strict=True):
        messages.warn(deck.name, result.warnings)
    return 0
