"""The `hering` command: errors become a message and an exit status."""

import os
import sys
from collections.abc import Sequence

from hering.harness.cli import arguments


def main(argv: Sequence[str] | None = None) -> int:
    try:
        return _main(argv)
    except KeyboardInterrupt:
        print("\nhering: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python's own last flush must not fail too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except MemoryError:
        print("hering: there is not enough memory for this problem.", file=sys.stderr)
        return 2


def _main(argv: Sequence[str] | None) -> int:
    args = arguments.parser().parse_args(argv)
    # Only now, so that --help does not wait for NumPy.
    from hering.decks.errors import HeringError
    from hering.harness.cli import commands

    try:
        return commands.perform(args)
    except HeringError as error:
        print(error, file=sys.stderr)
        return 2
