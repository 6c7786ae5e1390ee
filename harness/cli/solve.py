"""`hering solve`."""

import math
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import hering
from hering.decks.problem import Problem
from hering.decks.result import Method, Result
from hering.harness.cli import messages, options
from hering.harness.formats import json_file, reader, solutions
from hering.harness.render import pages, plans
from hering.harness.system import output, progress, signals

# Each takes the problems with their results, and the rules.
FORMATS: dict[str, Callable[[list[tuple[Problem, Result]], str], str]] = {
    "text": lambda solved, _: "\n".join(plans.text(*each) for each in solved),
    "json": lambda solved, _: json_file.stack(result.to_dict() for _, result in solved),
    "sol": lambda solved, _: solutions.sol(*solved[0]),
    "csv": lambda solved, _: solutions.stops(*solved[0]),
    "html": pages.of_solutions,
}


def _decisions(text: str) -> int | str:
    if text.lower() == "all":
        return "all"
    return options.whole_number(1)(text)


def configure(add: options.Add) -> None:
    """Add the command's arguments."""
    whole, amount = options.whole_number(1), options.positive_number
    options.for_output(add, FORMATS)
    options.for_problems(add)
    add(
        "--alternatives",
        type=whole,
        metavar="N",
        help="how many links to look ahead from at each step; 1 is no look-ahead",
    )
    add(
        "--decisions",
        type=_decisions,
        metavar="N|all",
        help="how many links to look ahead (default 3); all looks to the end of the plan",
    )
    add(
        "--branches",
        type=whole,
        metavar="N",
        help="how many second links to try after each alternative (default 3)",
    )
    add(
        "--rules",
        choices=("sound", "1970"),
        default="sound",
        help="sound mends the 1970 program's faults (default), and 1970 keeps them",
    )
    add("--max-distance", type=amount, metavar="D", help="the longest route allowed")
    add(
        "--time-limit",
        type=amount,
        metavar="SECONDS",
        help="stop after this time, and give the best plan so far",
    )
    add(
        "--no-repair",
        dest="repair",
        action="store_false",
        help="do not rework a plan that needs more trucks than there are",
    )
    add(
        "--improve",
        type=amount,
        metavar="SECONDS",
        help="let the solver PyVRP shorten the plan for this time (needs hering[improve])",
    )
    options.for_seed(add, "--improve")


def perform(args: Namespace) -> int:
    """Run the command, and return its exit status."""
    output.require_target(args.output, options.inputs(args.file, args))
    problems = hering.read_problems(args.file, **options.reading(args))
    if args.format in ("sol", "csv"):
        reader.require_one(problems[0].name, len(problems), f"a .{args.format} file")
    asked, solved = list[int](), []
    for problem in problems:
        with signals.defer_interrupt(asked), _progress(problem) as show:
            result = hering.solve(
                problem,
                alternatives=args.alternatives,
                decisions=args.decisions,
                branches=args.branches,
                rules=args.rules,
                max_distance=args.max_distance,
                time_limit=args.time_limit,
                repair=args.repair,
                improve=args.improve,
                seed=args.seed,
                audit=args.format == "html",
                stop=lambda: bool(asked),
                progress=show,
            )
        solved.append((problem, result))
    for problem, result in solved:
        messages.warn(problem.name, result.warnings)
    text = FORMATS[args.format](solved, args.rules)
    if args.format == "csv" and args.output not in (None, "-") and not text.isascii():
        text = "\ufeff" + text  # without this mark, Excel on Windows misreads the names
    output.write(args.output, text)
    return 0


@contextmanager
def _progress(problem: Problem) -> Iterator[Callable[[Method, int], None]]:
    """Open a progress bar, and give the function that the solver calls to move it."""
    with progress.bar(problem.points - 1, "", "links", delay=1) as bar:

        def show(method: Method, links: int) -> None:
            if method.improved is not None and bar.unit == " seconds" and bar.n == links:
                return
            if method.improved is not None:
                bar.total, bar.unit = math.ceil(method.improved), " seconds"
            bar.set_description_str(plans.method_name(method), refresh=False)
            bar.n = links - 1
            bar.last_print_n = min(bar.last_print_n, bar.n)
            bar.update()

        yield show
