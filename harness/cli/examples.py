"""`hering examples`."""

from argparse import Namespace

import hering
from hering.decks.errors import plural, printable
from hering.harness.cli import options
from hering.harness.system import output
from hering.harness.system.progress import print_message


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    add("folder", metavar="FOLDER", help="where to write them; it is made if it is not there")


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    written, kept = hering.examples(args.folder)
    for path in kept:
        print_message(
            f"{printable(str(path))}: warning [kept]: it differs from hering's, and was left alone."
        )
    output.write(
        None,
        f"{printable(args.folder)} holds {plural(len(written), 'example file')}: the suite for "
        "porters in suite/, the program in fortran/ and as one file in program.f, a port of it in "
        "javascript/, and the files that the guides use.\n",
    )
    return 0
