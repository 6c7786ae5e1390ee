"""What each command does. Each imports what it alone needs, so that `run` starts fast."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from hering.decks import catalog
from hering.decks.errors import Finding, HeringError, InputError, plural, printable
from hering.decks.problem import Deck, Problem
from hering.decks.result import Method, Result, plain
from hering.harness import api
from hering.harness.cards import files
from hering.harness.running import printer
from hering.harness.cards.reader import read_decks
from hering.harness.running.engines import Options

MOST_WARNINGS = 20


def perform(args: Namespace) -> int:
    if output := getattr(args, "output", None):
        sources = [getattr(args, key, None) for key in ("deck", "file", "thesis", "against")]
        files.require_target(output, [*filter(None, sources), *getattr(args, "decks", ())])
    return _COMMANDS[args.command](args)


def _warn(name: str, findings: Sequence[Finding]) -> None:
    """A deck with one slip on every card must not bury the other warnings."""
    shown: dict[str, int] = {}
    for found in findings:
        shown[found.code] = shown.get(found.code, 0) + 1
        if shown[found.code] <= MOST_WARNINGS:
            print(f"{name}: warning [{found.code}]: {found.message}", file=sys.stderr)
    for code, count in shown.items():
        if count > MOST_WARNINGS:
            print(
                f"{name}: warning [{code}]: {count - MOST_WARNINGS} more; "
                "`hering check` lists all.",
                file=sys.stderr,
            )


def _json(items: Iterable[Any]) -> str:
    """One object, or a list of them for a stack of decks."""
    from hering.harness.formats.json_file import dumps

    first, *more = items
    return dumps([first, *more] if more else first)


def _decks(args: Namespace) -> tuple[list[Deck], Options]:
    options = Options(args.engine, args.alternatives, args.decisions, args.arithmetic)
    return read_decks(args.deck, sort=args.sort, alternatives=args.alternatives), options


def _runs(args: Namespace) -> tuple[list[tuple[Deck, Result]], Options]:
    decks, options = _decks(args)
    return [(deck, api.run(deck, **asdict(options))) for deck in decks], options


def _run(args: Namespace) -> int:
    runs, options = _runs(args)
    if args.format == "html":
        from hering.harness.render import pages

        text = pages.of_runs(runs, options)
    elif args.format == "json":
        text = _json(result.to_dict() for _, result in runs)
    else:
        records = [record for _, result in runs for record in result.records]
        text = printer.asa(records) if args.format == "asa" else printer.listing(records)
    try:
        files.write(args.output, text)
    finally:
        for deck, result in runs:
            _warn(deck.name, result.warnings)
    return 0


def _check(args: Namespace) -> int:
    from hering.harness.running import audit
    from hering.harness.running import check

    runs, options = _runs(args)
    checked = [check.check(deck, result, options) for deck, result in runs]
    as_json = args.format == "json"
    files.write(
        args.output,
        _json(c.to_dict() for c in checked) if as_json else "\n".join(map(check.text, checked)),
    )
    return 0 if all(audit.is_sound(each.checks) for each in checked) else 1


def _trace(args: Namespace) -> int:
    from hering.harness.running import trace

    decks, options = _decks(args)
    for deck in decks:
        _warn(deck.name, deck.warnings)
    traces = [trace.trace(deck, options) for deck in decks]
    files.write(
        args.output,
        _json(map(plain, traces)) if args.format == "json" else "\n".join(map(trace.text, traces)),
    )
    return 0


def _compare(args: Namespace) -> int:
    from hering import legacy
    from hering.harness.compare import campaign
    from hering.harness.compare import outside
    from hering.harness.compare.comparison import compare

    if not args.decks and not args.random:
        raise InputError("hering compare needs a DECK, or --random N.")
    options = {"alternatives": args.alternatives, "decisions": args.decisions}
    Options("legacy", **options)
    decks = [
        d
        for path in args.decks
        for d in read_decks(path, sort=args.sort, alternatives=args.alternatives)
    ]
    legacy.common()  # fails here, not in each worker, if the Fortran is not built
    for deck in decks:
        _warn(deck.name, deck.warnings)
    with ExitStack() as stack:
        options["against"] = args.against and stack.enter_context(outside.built(args.against))
        compared = [compare(deck, **options) for deck in decks]
        outcome = campaign.run(args.random, args.seed, **options) if args.random else None
    lines, report = list(map(str, compared)), dict[str, Any]()
    if outcome:
        report["random"] = {"decks": args.random, "seed": args.seed, "agreed": outcome.agreed}
        also = f" and {options['against'].name}" if args.against else ""
        lines.append(
            f"{outcome.agreed} of {plural(args.random, 'random deck')} (seed {args.seed}) agree on "
            f"legacy, port{', extended' + also if also else ' and extended'}."
        )
        if outcome.failure is not None:
            compared.append(outcome.failure)
            report["random"]["saved"] = str(outcome.saved)
            lines += [
                f"The next differs. Shrunk, it is saved as {outcome.saved}.",
                str(outcome.failure),
            ]
    report = {"equal": all(compared), "decks": [each.to_dict() for each in compared], **report}
    files.write(args.output, _json([report]) if args.format == "json" else "\n".join(lines) + "\n")
    return 0 if all(compared) else 1


def _reproduce(args: Namespace) -> int:
    from hering import legacy
    from hering.harness.render import tables
    from hering.harness.thesis.disagreements import disagreements
    from hering.harness.thesis.reproduce import reproduce

    for name in args.problems:
        if catalog.find(name) not in catalog.PROBLEMS:
            raise InputError(f"{printable(name)}: not one of {', '.join(catalog.PROBLEMS)}.")
    if args.samples > 1_000:
        raise InputError(f"--samples is {args.samples}; the limit is 1000.")
    if args.engine == "legacy":
        legacy.common()
    elif not args.engine and not legacy.available():
        print(
            "The Fortran is not built, so only the port runs. --engine legacy says how to get it.",
            file=sys.stderr,
        )
    wanted = set(map(catalog.find, args.problems or catalog.PROBLEMS))
    done = reproduce(
        args.engine, [name for name in catalog.PROBLEMS if name in wanted], args.samples
    )
    if args.format == "html":
        from hering.harness.render import pages

        text = pages.of_reproduction(done)
    elif args.format == "json":
        text = _json([done.to_dict() | {"disagreements": plain(disagreements(done))}])
    else:
        text = tables.text(done)
    files.write(args.output, text)
    return 1 if done.missed else 0


def _transcribe(args: Namespace) -> int:
    from hering.harness.thesis.transcribe import transcribe

    files.write(args.output, transcribe(args.thesis, args.decisions))
    return 0


def _problems(args: Namespace) -> Sequence[Problem | Deck]:
    from hering.harness.formats import reader

    file = files.read(args.file, reader.MOST_BYTES)
    return reader.parse(file, args.form, args.trucks, args.rounding, args.decimal, args.sort)


def _punch(args: Namespace) -> int:
    from hering.harness.cards import punch
    from hering.harness.formats import csv_file
    from hering.harness.formats import json_file
    from hering.harness.formats import reader

    decks = []
    for item in _problems(args):
        problem = punch.scaled(reader.problem_of(item), args.scale, args.scale_loads)
        problem = replace(problem, alternatives=args.alternatives or problem.alternatives)
        decks.append(
            punch.punch(
                problem, round=args.round, squeeze=isinstance(item, Deck) and not args.round
            )
        )
        _warn(problem.name, decks[-1].warnings)
    cards = [card for deck in decks for card in deck.cards]
    if args.sequence is not None:
        cards = punch.numbered(cards, args.sequence)
    content: str | bytes
    if args.format == "svg":
        from hering.harness.render import drawing

        content = drawing.svg(cards)
    elif args.format == "json":
        content = _json(json_file.as_dict(deck.problem) for deck in decks)
    elif args.format == "csv":
        _require_one(decks[0].name, len(decks), "CSV")
        content = csv_file.dumps(decks[0].problem)
    else:
        content = punch.encode(cards, args.format)
    files.write(args.output, content)
    return 0


def _require_one(name: str, count: int, form: str) -> None:
    if count > 1:
        raise InputError(f"{name}: the file holds {count} problems, and a {form} file takes one.")


@contextmanager
def _interruptible() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C asks the search to stop. The second ends the program."""
    asked: list[int] = []

    def ask(number: int, _: object) -> None:
        asked.append(number)
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, ask)
    try:
        yield lambda: bool(asked)
    finally:
        signal.signal(signal.SIGINT, before)


def _solved(args: Namespace, problem: Problem, stop: Callable[[], bool]) -> Result:
    from hering.harness.running import progress
    from hering.harness.render import plans

    with progress.bar(problem.points - 1, "", "links", delay=1) as bar:

        def show(method: Method, links: int) -> None:
            bar.set_description_str(plans.method_name(method), refresh=False)
            bar.n = links - 1
            bar.last_print_n = min(bar.last_print_n, bar.n)
            bar.update()

        keys = ("alternatives", "decisions", "branches", "rules", "time_limit")
        return api.solve(
            problem, **{key: getattr(args, key) for key in keys}, stop=stop, progress=show
        )


def _solve(args: Namespace) -> int:
    from hering.harness.render import plans
    from hering.harness.formats import reader

    problems = [api.limited(reader.problem_of(item), args.max_distance) for item in _problems(args)]
    if args.format == "sol":
        _require_one(problems[0].name, len(problems), ".sol")
    with _interruptible() as stop:
        solved = [(problem, _solved(args, problem, stop)) for problem in problems]
    for problem, result in solved:
        _warn(problem.name, result.warnings)
    if args.format == "html":
        from hering.harness.render import pages

        text = pages.of_solutions(solved, args.rules)
    elif args.format == "json":
        text = _json(result.to_dict() for _, result in solved)
    else:
        text = "\n".join(
            (plans.sol if args.format == "sol" else plans.text)(*each) for each in solved
        )
    files.write(args.output, text)
    return 0


def _rebuild(args: Namespace) -> int:
    try:
        from hering.harness.thesis.rebuild import rebuild
    except ModuleNotFoundError as error:
        raise HeringError(f"Rebuilding needs {error.name}: pip install scipy") from None

    if args.folder is None:
        made = {name: data for name, data in rebuild().items() if name.endswith(".deck")}
        changed = [
            name for name, data in made.items() if (catalog.FOLDER / name).read_bytes() != data
        ]
        print(*(f"{name} differs" for name in changed), sep="\n", end="\n" * bool(changed))
        print(f"{len(made) - len(changed)} of {len(made)} rebuilt decks equal the bundled ones.")
        return 1 if changed else 0
    try:
        for inner in ("cards", "data"):
            os.makedirs(Path(args.folder, inner), exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{printable(args.folder)}: cannot be written: {error.strerror}."
        ) from None
    for name, data in rebuild().items():
        files.write(Path(args.folder, name), data)
    return 0


_COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "run": _run,
    "check": _check,
    "trace": _trace,
    "compare": _compare,
    "reproduce": _reproduce,
    "transcribe": _transcribe,
    "punch": _punch,
    "solve": _solve,
    "rebuild": _rebuild,
}
