"""Comparing our engines, a printout or someone's port."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypedDict, TypeVar, Unpack, overload

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.harness.compare import batch, folders
from hering.harness.compare.comparison import Comparison
from hering.harness.compare.report import Batch
from hering.harness.render import comparisons
from hering.harness.running.engines import Options
from hering.harness.system.files import Source

_Given = TypeVar("_Given", bound=Deck | Source)


class _Settings(TypedDict, total=False):
    """The keywords that have no say in what `compare` returns."""

    alternatives: int | None
    decisions: int
    against: Source | None
    command: str | Sequence[Source] | None
    arithmetic: str
    exact: bool
    sort: bool
    force: bool
    seed: int | None
    timeout: float | None
    engine: str | None
    printout: int | str | None
    jobs: int | None
    show: bool
    common: bool


@overload
def compare(
    deck: Deck,
    *,
    random: Literal[0] = 0,
    suite: Literal[False] = False,
    **settings: Unpack[_Settings],
) -> Comparison: ...


@overload
def compare(
    deck: list[_Given] | None = None,
    *,
    random: int = 0,
    suite: bool = False,
    **settings: Unpack[_Settings],
) -> Batch: ...


@overload
def compare(
    deck: Deck | Source, *, random: int = 0, suite: Literal[True], **settings: Unpack[_Settings]
) -> Batch: ...


# A name or a path may stand for one deck, or for a stack, a folder or a group.
@overload
def compare(
    deck: Deck | Source | list[_Given] | None,
    *,
    random: int = 0,
    suite: bool = False,
    **settings: Unpack[_Settings],
) -> Comparison | Batch: ...


def compare(
    deck: Deck | Source | list[_Given] | None = None,
    *,
    alternatives: int | None = None,
    decisions: int = 3,
    against: Source | None = None,
    command: str | Sequence[Source] | None = None,
    arithmetic: str = "ieee",
    exact: bool = False,
    sort: bool = False,
    force: bool = False,
    random: int = 0,
    seed: int | None = None,
    suite: bool = False,
    timeout: float | None = None,
    engine: str | None = None,
    printout: int | str | None = None,
    jobs: int | None = None,
    show: bool = False,
    common: bool = False,
) -> Comparison | Batch:
    """Hold the port to the Fortran, and with it a printout, a program or a command.

    Parameters
    ----------
    deck
        A deck, a path, a bundled name, a folder, or a list of these.
    alternatives
        How many links to look ahead from, 1 to 10. By default as the control card says.
    decisions
        How many links to look ahead: 3 is Hering's rule, and 2 Tillman and Cochran's.
    against
        A printout, a JSON result, a folder of those, an executable or Fortran source.
    command
        A port to run on each deck, as a command line or a list of words.
    arithmetic
        "ieee" for single precision, "s360" for the System/360's, or "double".
    exact
        Count differences of spelling and spacing too.
    sort
        Put the cards in the order of their numbers in columns 73-80.
    force
        Take a deck that would be refused, if IBM's library read it.
    random
        How many generated decks to add.
    seed
        The seed of those decks. By default 0.
    suite
        Add the suite for porters.
    timeout
        The seconds that a program has for one deck. By default 30, and 4 in the suite.
    engine
        "literal" runs the line-for-line port on every deck, and "port" on none. "emulator" holds
        the emulator to the compiled Fortran too.
    printout
        Which run of the other side to take, leaving out all else: its number, or "last". Several
        decks take as many runs, from that number on or from the end.
    jobs
        The most processes to use. By default one for each core.
    show
        Keep the route matrices and truck tables of both sides as `tables`, and print them.
    common
        With Fortran source as `against`: compare blank COMMON too, at each iteration.

    Returns
    -------
    Comparison | Batch
        One deck's comparison or, for several, a report that has them as `decks`. Either is true if
        all agree.

    Examples
    --------
    >>> hering.compare("M10-1").equal
    True
    """
    arguments.require_whole("random", random, 0, optional=False)
    arguments.require_whole("seed", seed, 0)
    arguments.require_whole("jobs", jobs)
    arguments.require_positive("timeout", timeout)
    arguments.require_choice("engine", engine, ("port", "literal", "emulator"), optional=True)
    if printout != "last":
        arguments.require_whole("printout", printout)
    sources = deck if isinstance(deck, list) else [deck]
    report = batch.run(
        batch.Request(
            sources=[] if deck is None else sources,  # type: ignore[arg-type]
            options=Options("port", alternatives, decisions, arithmetic),
            against=against,
            command=command,
            engine=engine,
            exact=exact,
            sort=sort,
            force=force,
            random=random,
            seed=seed,
            suite=suite,
            timeout=timeout and float(timeout),
            printout=printout if printout in (None, "last") else int(printout or 0),
            jobs=jobs,
            show=bool(show),
            common=bool(common),
        )
    )
    report.view = comparisons.of_batch
    report.named = [replace(each, view=comparisons.of_deck) for each in report.named]
    report.other_settings = [
        replace(each, view=comparisons.of_deck) for each in report.other_settings
    ]
    if report.random and report.random.failure is not None:
        failure = replace(report.random.failure, view=comparisons.of_deck)
        report.random = report.random._replace(failure=failure)
    if (
        isinstance(deck, list)
        or random
        or report.suite
        or report.from_folder
        or len(report.named) > 1
    ):
        return report
    # One comparison has no list of warnings, so those about the comparison become notes.
    warnings = (each for _, of_name in report.warnings for each in of_name)
    notes = [each for each in warnings if each.code in ("no-effect", "newest-set-aside")]
    return replace(
        report.named[0],
        equal=report.equal,
        notes=(*report.named[0].notes, *notes),
        problems=report.problems,
        set_aside=report.set_aside,
        inventory=tuple(report.inventory),
    )


def inputs_in(folder: str) -> list[str]:
    """The files of a folder that a comparison reads, and that its output must not replace."""
    return folders.inputs(folder)
