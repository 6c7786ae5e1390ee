"""The public functions, and beside them the forms for whole files that the commands call.

What only some errands need is imported late, so that a plain run starts fast.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from hering.decks import arguments, forking
from hering.decks.deck import Deck
from hering.decks.errors import HeringError, InputError
from hering.decks.problem import Problem, Truck
from hering.decks.result import Method, Result
from hering.harness.cards.files import Source
from hering.harness.running import faults, loading
from hering.harness.running.engines import Options

if TYPE_CHECKING:
    from hering.harness.cards.punch import Stack
    from hering.harness.compare.batch import Batch
    from hering.harness.compare.comparison import Comparison
    from hering.harness.running.check import Checked
    from hering.harness.running.report import Contrast, Report
    from hering.harness.running.solving import Solved
    from hering.harness.running.trace import Trace
    from hering.harness.thesis.reproduction import Reproduction
    from hering.harness.thesis.timings import Timing

Trucks = str | Sequence[Truck] | None
_A_PROBLEM = "give a Problem, a Deck, a path or a bundled name"


def read_decks(
    source: Source, *, sort: bool = False, alternatives: int | None = None, force: bool = False
) -> list[Deck]:
    """Every deck in a file, in standard input (`-`) or under a bundled name.

    `sort` puts the cards in the order of columns 73-80. `alternatives` overrides control cards.
    `force` takes any deck that IBM's library read, as it read it.
    """
    arguments.whole("alternatives", alternatives, 0)
    return loading.decks_in(arguments.path("source", source), sort, alternatives, force)


def read_deck(
    source: Source, *, sort: bool = False, alternatives: int | None = None, force: bool = False
) -> Deck:
    """The one deck in a file. See `read_decks`."""
    return loading.only(read_decks(source, sort=sort, alternatives=alternatives, force=force))


def read_problem(
    source: Source,
    *,
    form: str | None = None,
    trucks: Trucks = None,
    rounding: str | None = None,
    decimal: str | None = None,
    sort: bool = False,
    demands: Source | None = None,
    sheet: str | int | None = None,
    columns: Mapping[str, str] | Sequence[str] | None = None,
) -> Problem:
    """The problem in a deck, a table (CSV or .xlsx), JSON, free format or a benchmark file.

    `form` names the format if the content misleads. `trucks` replaces the file's fleet.
    `rounding` is for distances from coordinates, and `decimal` is a CSV's "point" or "comma".
    For a table: `demands` is a file to join to it, `sheet` picks a workbook's sheet, and `columns`
    says which heading means what, as in {"demand": "Pallets"}.
    """
    reading: dict[str, Any] = {
        "form": form,
        "trucks": trucks,
        "rounding": rounding,
        "decimal": decimal,
    }
    reading |= {"demands": demands, "sheet": sheet, "columns": columns}
    return _problem(arguments.path("source", source), sort=sort, **reading)


def run(
    deck: Deck | Source,
    engine: str = "port",
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    arithmetic: str = "ieee",
    sort: bool = False,
    force: bool = False,
) -> Result:
    """Run the 1970 program. The warnings name doubtful cards, and each fault that took effect."""
    options = Options(engine, alternatives, decisions, arithmetic)
    read = loading.only(loading.decks_in(deck, sort, alternatives, force))
    return _viewable(read.problem, faults.run(read, options))


def check(
    deck: Problem | Deck | Source,
    engine: str = "port",
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    arithmetic: str = "ieee",
    sort: bool = False,
    force: bool = False,
    **reading: Any,
) -> "Checked":
    """Run the 1970 program, audit its plan, and try the other arithmetic too.

    It takes any problem that fits the 1970 limits. `reading` is as for `read_problem`.
    """
    with forking.lock:
        from hering.harness.running.check import check

    options = Options(engine, alternatives, decisions, arithmetic)
    checked = check(
        loading.only(loading.punched_in(deck, sort, alternatives, force, **reading)), options
    )
    return replace(checked, result=_viewable(checked.problem, checked.result))


def trace(
    deck: Problem | Deck | Source,
    engine: str = "port",
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    arithmetic: str = "ieee",
    sort: bool = False,
    force: bool = False,
    **reading: Any,
) -> "Trace":
    """Run the 1970 program, and keep each iteration's decision tree. See `check`."""
    with forking.lock:
        from hering.harness.running.trace import trace

    options = Options(engine, alternatives, decisions, arithmetic)
    return trace(
        loading.only(loading.punched_in(deck, sort, alternatives, force, **reading)), options
    )


def compare(
    deck: Deck | Source,
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    against: Source | None = None,
    command: str | Sequence[Source] | None = None,
    arithmetic: str = "ieee",
    exact: bool = False,
    sort: bool = False,
    force: bool = False,
) -> "Comparison | Batch":
    """Hold our engines to the Fortran, and with them a printout, a program or a command.

    A folder or a stack of decks gives all its comparisons, as `decks`.
    """
    batch = compare_all(
        [deck],
        against=against,
        command=command,
        exact=exact,
        sort=sort,
        force=force,
        alternatives=alternatives,
        decisions=decisions,
        arithmetic=arithmetic,
    )
    return batch if batch.from_folder or batch.named[1:] else batch.named[0]


def reproduce(
    problems: str | Iterable[str] | None = None,
    *,
    tables: int | Iterable[int] | None = None,
    engine: str | None = None,
    arithmetic: str = "ieee",
    samples: int = 20,
    progress: bool = False,
) -> "Reproduction":
    """Compute the thesis's published totals again: all, or some problems' or tables'."""
    with forking.lock:
        from hering.harness.thesis.reproduce import reproduce

    return reproduce(problems, tables, engine, arithmetic, samples, progress)


def punch(
    source: Problem | Deck | Source,
    format: str = "text",
    *,
    alternatives: int | None = None,
    round: bool = False,
    scale: float = 1.0,
    scale_loads: float = 1.0,
    sequence: str | None = None,
    with_source: bool = False,
    **reading: Any,
) -> bytes:
    """What `hering punch` writes. `with_source` is --source. See `read_problem` for `reading`."""
    with forking.lock:
        from hering.harness.render.decks import WRITERS

    arguments.choice("format", format, WRITERS)
    stack = punch_all(
        source,
        reading,
        alternatives=alternatives,
        round=round,
        scale=scale,
        scale_loads=scale_loads,
        sequence=sequence,
        format=format,
        with_source=with_source,
    )
    return WRITERS[format](stack)


def solve(
    problem: Problem | Deck | Source,
    *,
    alternatives: int | None = None,
    decisions: int | str | None = None,
    branches: int | None = None,
    rules: str = "sound",
    max_distance: float | None = None,
    time_limit: float | None = None,
    repair: bool = True,
    improve: float | None = None,
    seed: int = 0,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Method, int], None] | None = None,
    **reading: Any,
) -> Result:
    """Run the extended engine. With no search options: with and without look-ahead.

    After `time_limit` seconds, or once `stop()` is true, it gives the best complete plan so far.
    `progress(method, links)` is called after each link, and with the seconds passed while PyVRP
    works on the plan for `improve` seconds. `reading` is as for `read_problem`.
    """
    with forking.lock:
        from hering.harness.running import solving

    if not isinstance(problem, Problem | Deck):
        arguments.path("problem", problem, _A_PROBLEM)
    solved = solving.solve(
        _problem(problem, **reading),
        rules,
        max_distance,
        alternatives=alternatives,
        decisions=decisions,
        branches=branches,
        time_limit=time_limit,
        repair=repair,
        improve=improve,
        seed=seed,
        stop=stop,
        progress=progress,
    )
    return _viewable(solved.problem, solved.result)


def _problems(source: Problem | Deck | Source, **reading: Any) -> list[Problem]:
    with forking.lock:
        from hering.harness.formats import reader

    return [reader.problem_of(item) for item in reader.problems_in(source, **reading)]


def _problem(source: Problem | Deck | Source, **reading: Any) -> Problem:
    first, *more = _problems(source, **reading)
    if more:
        raise InputError(f"{first.name}: the file holds {len(more) + 1} problems, not one.")
    return first


def _viewable(problem: Problem, result: Result) -> Result:
    return replace(result, view=partial(_view, problem))


def _view(problem: Problem, result: Result) -> str:
    from hering.harness.render import pages

    return pages.in_notebook(problem, result)


def _each(
    work: Callable[[Deck, Options], Any],
    source: Source,
    force: bool,
    sort: bool = False,
    reading: dict[str, Any] | None = None,
    **given: Any,
) -> list[Any]:
    """With `reading`, the file may be a problem in any format."""
    options = Options(**given)
    load = loading.decks_in if reading is None else loading.punched_in
    decks = load(source, sort, options.alternatives, force, **reading or {})
    return [work(deck, options) for deck in decks]


def run_all(source: Source, **options: Any) -> list[tuple[Deck, Result]]:
    return _each(lambda deck, given: (deck, faults.run(deck, given)), source, **options)


def report_all(source: Source, **options: Any) -> list["Report"]:
    from hering.harness.running.report import report

    return _each(report, source, **options)


def check_all(source: Source, **options: Any) -> list["Checked"]:
    from hering.harness.running.check import check

    return _each(check, source, **options)


def trace_all(source: Source, **options: Any) -> list["Trace"]:
    from hering.harness.running.trace import trace

    return _each(trace, source, **options)


def contrast_all(source: Source, **options: Any) -> list["Contrast"]:
    from hering.harness.running.report import contrast

    return _each(contrast, source, **options)


def compare_all(sources: Sequence[Deck | Source], **options: Any) -> "Batch":
    with forking.lock:
        from hering.harness.compare import batch

    return batch.run(sources, **options)


def compared_in(folder: str) -> list[str]:
    from hering.harness.compare import folders

    return folders.inputs(folder)


def punch_all(source: Problem | Deck | Source, reading: dict[str, Any], **options: Any) -> "Stack":
    with forking.lock:
        from hering.harness.cards.punch import stack
        from hering.harness.formats.reader import problems_in

    return stack(problems_in(source, **reading), **options)


def solve_all(
    source: Source,
    reading: dict[str, Any],
    watched: Callable[[Problem, int], Any],
    audited: bool,
    **options: Any,
) -> list["Solved"]:
    """`watched(problem, problems)` is a context that gives a search its `stop` and `progress`."""
    from hering.harness.running import solving

    problems, solved = _problems(source, **reading), []
    for problem in problems:
        with watched(problem, len(problems)) as callbacks:
            solved.append(solving.solve(problem, **options, **callbacks))
    return [each.audited() for each in solved] if audited else solved


def run_times(done: "Reproduction") -> list["Timing"]:
    from hering.harness.thesis import timings

    return timings.measure(done)


def transcribe(thesis: Source, decisions: int) -> str:
    from hering.harness.thesis.transcribe import transcribe

    return transcribe(thesis, decisions)


def rebuild(folder: str | None) -> list[str]:
    """Write the decks into a folder or, without one, name those that differ from the bundled."""
    try:
        from hering.harness.thesis import rebuild
    except ModuleNotFoundError as error:
        raise HeringError(f"Rebuilding needs {error.name}: pip install scipy") from None

    if folder is None:
        return rebuild.changed()
    rebuild.write(folder)
    return []
