"""`hering run`."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

from hering.harness import api
from hering.harness.cli import messages, options
from hering.harness.formats import output
from hering.harness.render import paper


def _records(runs: Any) -> list[str]:
    return [record for _, result in runs for record in result.records]


# These two import their writers late, so that a plain run starts fast.
def _json(runs: Any) -> str:
    from hering.harness.formats import json_file

    return json_file.stack(result.to_dict() for _, result in runs)


def _html(reports: Any) -> str:
    from hering.harness.render import pages

    return pages.of_runs(reports)


FORMATS: dict[str, Callable[[Any], str]] = {
    "listing": lambda runs: paper.listing(_records(runs)),
    "asa": lambda runs: paper.asa(_records(runs)),
    "json": _json,
    "html": _html,
}


def configure(add: options.Add) -> None:
    options.for_output(add, FORMATS)
    options.for_one_engine(add)


def perform(args: Namespace) -> int:
    output.require_target(args.output, [args.deck])
    work: Any = api.report_all if args.format == "html" else api.run_all
    runs = work(args.deck, **options.picked(args, *options.RUNNING))
    output.write(args.output, FORMATS[args.format](runs))
    for deck, result, *_ in runs:
        messages.warn(deck.name, result.warnings)
    return 0
