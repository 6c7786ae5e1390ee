"""`hering rebuild`."""

from argparse import Namespace

import hering
from hering.decks import catalog
from hering.harness.cli import options
from hering.harness.system import output


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    add(
        "folder",
        metavar="FOLDER",
        nargs="?",
        help="write them here; without it, compare with the bundled decks",
    )


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    if args.folder is None:
        output.require_target(None, [])
    changed = hering.rebuild(args.folder)
    if args.folder is None:
        decks = len(catalog.NAMES)
        lines = [f"{name} differs\n" for name in changed]
        lines.append(f"{decks - len(changed)} of {decks} rebuilt decks equal the bundled ones.\n")
        output.write(None, "".join(lines))
    return 1 if changed else 0
