"""`hering compare`."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

from hering.decks.errors import InputError
from hering.harness import api
from hering.harness.cli import messages, options
from hering.harness.formats import json_file, output

FORMATS: dict[str, Callable[[Any], str]] = {
    "text": lambda batch: f"{batch}\n",
    "json": lambda batch: json_file.dumps(batch.to_dict()),
}


def configure(add: options.Add) -> None:
    options.for_output(add, FORMATS)
    add("decks", metavar="DECK", nargs="*", help=options.DECK)
    add(
        "--random",
        type=options.whole(0),
        default=0,
        metavar="N",
        help="also compare N generated decks",
    )
    add("--seed", type=options.whole(0), default=0, metavar="S", help="for --random (default 0)")
    add(
        "--against",
        metavar="PROGRAM",
        help="an executable or .f file that reads fort.1 and writes fort.3",
    )
    options.for_decks(add)


def perform(args: Namespace) -> int:
    if not args.decks and not args.random:
        raise InputError("hering compare needs a DECK, or --random N.")
    output.require_target(args.output, [*args.decks, *filter(None, [args.against])])
    keys = ("sort", "random", "seed", "against", "alternatives", "decisions")
    batch = api.compare_all(args.decks, **options.picked(args, *keys))
    for deck in batch.given:
        messages.warn(deck.name, deck.warnings)
    output.write(args.output, FORMATS[args.format](batch))
    return 0 if batch.equal else 1
