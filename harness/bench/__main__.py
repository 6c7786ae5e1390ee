import argparse
import platform
import sys
from pathlib import Path

from hering.decks.errors import HeringError
from hering.harness.system import parallel


def main() -> int:
    """Run the benchmark that the command line names, and return the exit status."""
    parser = argparse.ArgumentParser(
        prog="python -m hering.harness.bench",
        description=(
            "Each prints Markdown tables. speed, study, plans and page need the bench extra."
        ),
    )
    parser.add_argument(
        "which", choices=("speed", "study", "plans", "arithmetic", "tables", "page")
    )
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
    if args.which in ("speed", "study", "plans") and not (args.folder and args.folder.is_dir()):
        parser.error(f"{args.which} needs the folder of instances")
    if args.random < 1:
        parser.error("--random takes a whole number from 1")
    print(f"Python {platform.python_version()} on {parallel.cores()} {platform.machine()} cores\n")
    try:
        if args.which == "speed":
            from hering.harness.bench import speed

            speed.report(args.folder)
        elif args.which == "study":
            from hering.harness.bench import study

            study.report(args.folder, args.random)
        elif args.which == "plans":
            from hering.harness.bench import plans

            plans.report(args.folder, args.random)
        elif args.which == "tables":
            from hering.harness.bench import tables

            tables.report()
        elif args.which == "page":
            from hering.harness.bench import page

            page.report()
        else:
            from hering.harness.bench import arithmetic

            arithmetic.report(args.random)
    except ModuleNotFoundError as error:
        parser.exit(2, f"{error.name} is missing: pip install '.[bench]'\n")
    except HeringError as error:
        parser.exit(2, f"{error}\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
