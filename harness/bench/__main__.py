import argparse
import platform
import sys
from importlib import import_module
from pathlib import Path

from hering.decks.errors import HeringError
from hering.harness.system import parallel

# Each benchmark is a module, whose `report` takes these arguments.
_ARGUMENTS = {
    "speed": ["folder"],
    "study": ["folder", "random"],
    "plans": ["folder", "random"],
    "arithmetic": ["random"],
    "tables": [],
    "page": [],
    "emulator": [],
}


def main() -> int:
    """Run the benchmark that the command line names, and return the exit status."""
    parser = argparse.ArgumentParser(
        prog="python -m hering.harness.bench",
        description=(
            "Each prints Markdown tables. speed, study, plans and page need the bench extra."
        ),
    )
    parser.add_argument("which", choices=_ARGUMENTS)
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        help="of public instances, with cvrplib/ and cordeau/ inside",
    )
    parser.add_argument(
        "--random", type=int, default=1_000, metavar="N", help="problems (default 1000)"
    )
    args = parser.parse_args()
    if "folder" in _ARGUMENTS[args.which] and not (args.folder and args.folder.is_dir()):
        parser.error(f"{args.which} needs the folder of instances")
    if args.random < 1:
        parser.error("--random takes a whole number from 1")
    print(f"Python {platform.python_version()} on {parallel.cores()} {platform.machine()} cores\n")
    try:
        benchmark = import_module(f"{__package__}.{args.which}")
        benchmark.report(*(getattr(args, name) for name in _ARGUMENTS[args.which]))
    except ModuleNotFoundError as error:
        parser.exit(2, f"{error.name} is missing: pip install '.[bench]'\n")
    except HeringError as error:
        parser.exit(2, f"{error}\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
