"""`hering trace`."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

from hering.harness import api
from hering.harness.cli import messages, options
from hering.harness.formats import json_file, output
from hering.harness.render import traces

FORMATS: dict[str, Callable[[Any], str]] = {
    "text": lambda traced: "\n".join(map(traces.text, traced)),
    "json": lambda traced: json_file.stack(each.to_dict() for each in traced),
}


def configure(add: options.Add) -> None:
    options.for_output(add, FORMATS)
    options.for_one_engine(add)


def perform(args: Namespace) -> int:
    output.require_target(args.output, [args.deck])
    traced = api.trace_all(args.deck, **options.picked(args, *options.RUNNING))
    for each in traced:
        messages.warn(each.deck, each.warnings)
    output.write(args.output, FORMATS[args.format](traced))
    return 0
