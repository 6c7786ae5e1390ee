"""Running every cell of the thesis's tables again. The published figures are only compared."""

import timeit
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from statistics import mean
from typing import Any, NamedTuple

import hering
from hering import legacy
from hering.decks import arguments, catalog, thesis
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, no_effect, printable
from hering.decks.result import Result
from hering.harness.cards.reader import bundled
from hering.harness.running import faults
from hering.harness.running.engines import ENGINES, Options, execute
from hering.harness.system import parallel, progress
from hering.harness.thesis import printed_solutions
from hering.harness.thesis.reproduce import claims, experiment, sweep, varied_decks
from hering.harness.thesis.reproduce.disagreements import disagreements
from hering.harness.thesis.reproduce.results import BestRoutes, Cell, Reproduction, Run, Timing
from hering.legacy import source
from hering.solver import solver
from hering.solver.rules import OF_1970

MOST_SAMPLES = 1_000
Trip = tuple[int, tuple[int, ...]]
PROGRAM = "program"  # stands among the engines for the user's source
_CHANGED = (
    "The program was changed: legacy/*.f is not the released restoration. These are the totals of "
    "the changed program, and no reproduction of the thesis."
)


class Program(NamedTuple):
    """The user's source, in place of our engines."""

    note: str  # for the top of the report
    run: Callable[[Deck, Options], Result]


def reproduce(
    names: list[str],
    general: bool,
    engine: str | None,
    arithmetic: str,
    samples: int,
    shown: bool = False,
    sweeping: bool = False,
    jobs: int | None = None,
    program: Program | None = None,
) -> Reproduction:
    """Run the published cells, by default on both engines or on the port alone.

    With `general`, the disagreements include those about the method as a whole.
    """
    arguments.require_choice("engine", engine, ENGINES, optional=True)
    arguments.require_whole("jobs", jobs)
    arguments.require_whole("samples", samples, 0, optional=False)
    if samples > MOST_SAMPLES:
        raise InputError(f"samples is {samples}; the limit is {MOST_SAMPLES}.")
    Options(engine or "port", arithmetic=arithmetic)
    if engine == "legacy":
        legacy.common()  # fails here, not in each worker, if the Fortran is not built
    engines: tuple[str, ...] = (engine or "port",)
    if program:
        engines = (PROGRAM,)
    elif not engine and arithmetic == "ieee" and legacy.available():
        engines = ("legacy", "port")
    note = program.note if program else "" if source.is_released() else _CHANGED
    if note:
        samples = 0  # the ranges are the solver's, which follows the released program
    cells, bests, runs = [], [], list[Run]()
    with progress.bar(len(names), "thesis problems", "problems", shown=shown) as bar:
        for problem_cells, best, swept in parallel.in_parallel(
            partial(_problem, names, engines, arithmetic, samples, sweeping, program),
            range(len(names)),
            1,
            jobs,
        ):
            cells += problem_cells
            runs += swept
            bests.append(best)
            bar.update()
    done = Reproduction(
        engines,
        samples,
        tuple(cells),
        tuple(bests),
        arithmetic,
        thesis.CITATION,
        hering.__version__,
        {name: bundled(name).checksum for name in names},
        tuple(dict.fromkeys(cell.table for cell in cells)),
        len(names) < len(catalog.PROBLEMS),
        program=note,
    )
    if sweeping:
        done = replace(done, sweep=tuple(runs), claims=tuple(claims.graded(runs)))
        done = replace(done, findings=tuple(claims.our_findings(runs)))
    return replace(done, disagreements=tuple(disagreements(done, general)))


def select(
    problems: str | Iterable[str] | None, tables: int | Iterable[int] | None
) -> tuple[list[str], list[Finding]]:
    """Return the problems to run, and a warning for each named one that the tables leave out."""
    if isinstance(problems, Iterator):
        problems = list(problems)  # an empty iterator would count as true below
    named = _names(problems)
    names = _in_tables(named, tables)
    left_out = [name for name in named if problems and name not in names]
    return names, [
        no_effect(f"Naming {name}", "it is in none of these tables") for name in left_out
    ]


def _names(problems: str | Iterable[str] | None) -> list[str]:
    """Return the problems that are asked for, in the thesis's order."""
    if problems is not None and not isinstance(problems, Iterable):
        arguments.refuse("problems", problems, "give names such as S10-2")
    wanted = set()
    for name in [problems] if isinstance(problems, str) else problems or ():
        if not isinstance(name, str):
            arguments.refuse("one of problems", name, "give names such as S10-2")
        if catalog.find(name) not in catalog.PROBLEMS:
            known = ", ".join(catalog.PROBLEMS)
            raise InputError(f"{printable(name)}: not one of the problems, {known}.")
        wanted.add(catalog.find(name))
    return [name for name in catalog.PROBLEMS if name in wanted or not wanted]


def _in_tables(names: list[str], tables: int | Iterable[int] | None) -> list[str]:
    """Keep the problems that are in these tables."""
    table_of = {row["problem"]: row["table"] for row in thesis.data("published")}
    if isinstance(tables, Iterable) and not isinstance(tables, str):
        wanted: list[Any] = [*tables]
    else:
        wanted = [tables]
    if tables is None or not wanted:
        return names
    for table in wanted:
        arguments.require_choice("a number in tables", table, sorted(set(table_of.values())))
    if not (kept := [name for name in names if table_of[name] in wanted]):
        raise InputError(f"{names[0]} is in Table {table_of[names[0]]}, which was not asked for.")
    return kept


def _problem(
    names: Sequence[str],
    engines: tuple[str, ...],
    arithmetic: str,
    samples: int,
    sweeping: bool,
    program: Program | None,
    index: int,
) -> tuple[list[Cell], BestRoutes, list[Run]]:
    """Run one problem. Return its cells, its best routes and its sweep."""
    name = names[index]
    deck = bundled(name)
    kind = "recovered" if thesis.is_recovered(name) else "estimated"
    if kind == "estimated":
        variants = list(varied_decks.varied(name, deck.problem, samples))
    else:
        variants = []
    cells, results = [], {}
    printed = printed_solutions.totals(name, deck.problem)
    for row in (row for row in thesis.data("published") if row["problem"] == name):
        alternatives, decisions = row["alternatives"], max(row["decisions"], 2)
        options = Options("port", alternatives, decisions, arithmetic)
        if program:
            runs = {PROGRAM: program.run(deck, options)}
        else:
            runs = {engine: execute(deck, replace(options, engine=engine)) for engine in engines}
        result = results[row["decisions"], alternatives] = runs[engines[0]]
        extra: dict[str, Any] = {"mislabelled": _is_mislabelled(deck, result)}
        job = experiment.Job(name, row["decisions"], alternatives)
        extra["recorded"] = experiment.recorded_totals()[job]
        if kind == "estimated":
            extra["follows_from_printed_routes"] = _follows(name, result)
            extra["tied"] = row["published"] in printed
            extra["baseline"] = results[1, 1].total
            extra["estimated_legs"] = _estimated_legs(name, result)
        if variants:
            # The solver makes the Fortran's links, takes any fraction, and is faster.
            totals = [
                round(solver.solve(p, OF_1970, alternatives, decisions).total) for p in variants
            ]
            extra |= {"low": float(min(totals)), "high": float(max(totals))}
        totals_by_engine = {engine: run.total for engine, run in runs.items()}
        cells.append(
            Cell(**row, computed=result.total, deck=kind, engines=totals_by_engine, **extra)
        )
    swept = list(sweep.runs(deck, kind, engines[0], arithmetic)) if sweeping else []
    return cells, _best(name, kind, deck, results), swept


def _estimated_legs(name: str, result: Result) -> int:
    letters = thesis.provenance(name)
    return sum(letters[high - 1][low - 1] in thesis.LOST for low, high in result.links)


def _trip(terminal: int, points: Sequence[int]) -> Trip:
    return terminal, min(tuple(points), tuple(reversed(points)))


def _follows(name: str, result: Result) -> bool:
    """Say whether each leg that is not printed lies on a printed route, and so was fitted."""
    letters, problem = thesis.provenance(name), thesis.problems()[name[1:]]
    printed = {
        _trip(0, route["points"])
        for best in problem["best"].values()
        for route in best["routes"] + best.get("further_routes", [])
    }
    derived = {
        _trip(0, route.points)
        for route in result.routes
        if any(
            letters[max(leg) - 1][min(leg) - 1] in "r" + thesis.LOST
            for leg in pairwise(route.points)
        )
    }
    return bool(derived) and derived <= printed


def _best(name: str, kind: str, deck: Deck, results: dict[tuple[int, int], Result]) -> BestRoutes:
    """Set a problem's printed best routes beside the run that the thesis names for them."""
    best = printed_solutions.of(name)[0]
    result, routes = results[best.decisions, best.alternatives], len(best.routes)
    labels = [route["truck"] for route in best.routes]
    too_many = any(labels.count(t.capacity) > (t.count or 0) for t in deck.problem.trucks[:-1])
    return BestRoutes(
        name,
        kind,
        best.decisions,
        best.alternatives,
        routes,
        best.shared(result),
        best.total(deck.problem),
        result.total,
        best.shared(results[1, 1]) == routes,
        too_many or (best.shared(result) == routes and _is_mislabelled(deck, result)),
    )


def _is_mislabelled(deck: Deck, result: Result) -> bool:
    return any(fault.code == "truck-label" for fault in faults.of_trucks(deck.problem, result))


def measure_times(done: Reproduction) -> list[Timing]:
    """Time today's engines on the runs for which the thesis gives minutes."""
    timings = []
    for stated in thesis.data("text")["minutes_on_the_360_50"]:
        names = [name for name in done.checksums if name.startswith(stated["problems"])]
        if not names:
            continue
        decks = [bundled(name) for name in names]
        depths = [run["alternatives"] for run in stated["runs"]]
        seconds = {}
        for engine in done.engines:
            runs = [Options(engine, depth, 3, done.arithmetic) for depth in depths]
            seconds[engine] = sum(mean(_seconds(deck, run) for deck in decks) for run in runs)
        methods = " + ".join("plain" if depth == 1 else f"{depth} alternatives" for depth in depths)
        timings.append(
            Timing(
                f"{stated['problems']}, {methods}", stated["compiler"], stated["minutes"], seconds
            )
        )
    return timings


def _seconds(deck: Deck, options: Options) -> float:
    return min(timeit.repeat(partial(execute, deck, options), number=1, repeat=2))
