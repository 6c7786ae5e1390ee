"""Each iteration's decision tree, read out of COMMON as the 1970 program runs."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import zip_longest
from typing import Any, NamedTuple

from hering.decks.common import BLANK, Arrays
from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, format_number, plural
from hering.decks.result import UNLISTED, Result, plain
from hering.harness.running import faults
from hering.harness.running.engines import Options, as_decimal, execute
from hering.harness.running.link_reasons import Before, PassedOver, Terms
from hering.port.arithmetic import ARITHMETICS, Arithmetic


@dataclass
class Link:
    """A pair of points, and what linking them saves at a terminal."""

    points: tuple[int, int]
    terminal: int
    saving: float

    def __str__(self) -> str:
        return (
            f"{self.points[0]}-{self.points[1]} at T{self.terminal} saves "
            f"{format_number(self.saving)}"
        )


@dataclass
class Branch:
    """The links that were tried after an alternative."""

    links: list[Link]
    sum: float  # with its alternative's saving


@dataclass
class Alternative:
    """A link that was weighed, with the best sum of its branches."""

    link: Link
    sum: float
    branches: list[Branch] = field(default_factory=list)


@dataclass
class Trucks:
    """One size in the truck table."""

    capacity: float
    assumed: float
    allocated: float
    with_single_trips: float  # as the thesis's worked examples count


@dataclass
class Iteration:
    """One link that was made, and how it was chosen."""

    iteration: int
    alternatives: list[Alternative]
    chosen: Link
    trucks: list[Trucks]
    loads: list[float]  # the thesis's Q: a route's load at its ends, and zero inside it
    terminal_legs: list[int]  # the thesis's T
    arithmetic: Terms  # of the chosen link's saving
    passed_over: list[PassedOver]


@dataclass
class Trace:
    """What `hering.trace` returns: the iterations of one run."""

    deck: str
    iterations: list[Iteration] = field(repr=False)
    total: float
    given: Deck = field(repr=False, metadata=UNLISTED)
    options: Options = field(repr=False, metadata=UNLISTED)
    result: Result = field(repr=False, metadata=UNLISTED)
    contrast: "Contrast | None" = field(default=None, repr=False, metadata=UNLISTED)
    # If one iteration was asked for, and COMMON as it left it.
    iteration: int | None = None
    common: dict[str, Any] | None = field(default=None, repr=False)
    withheld: str = ""  # a sentence, if the reasons for each choice are not given

    @property
    def warnings(self) -> tuple[Finding, ...]:
        """What is doubtful about the deck's cards."""
        return self.given.warnings

    def to_dict(self) -> dict[str, Any]:
        """Return the trace as `--format json` gives it."""
        return dict(plain(self))


class Contrast(NamedTuple):
    """One deck without look-ahead, and with it."""

    plain: Trace
    ahead: Trace
    parting: int | None  # the first iteration whose links differ
    miles_won: float  # without what the fault held-truck cost either run


def contrast(traced: Trace) -> Contrast:
    """Set a run beside the same deck with, or without, look-ahead.

    A deck that asks for no look-ahead is set beside the thesis's usual three alternatives.
    """
    deck, options = traced.given, traced.options
    asked = options.alternatives_for(deck) > 1
    other = trace(deck, replace(options, alternatives=1 if asked else 3))
    plain, ahead = (other, traced) if asked else (traced, other)
    plain, ahead = (
        replace(run, result=faults.with_warnings(deck, run.options, run.result))
        for run in (plain, ahead)
    )
    links = zip_longest(*([step.chosen for step in run.iterations] for run in (plain, ahead)))
    parting = next((at for at, (a, b) in enumerate(links, 1) if a != b), None)
    without, with_it = (
        run.total - sum(w.miles or 0 for w in run.result.warnings if w.code == "held-truck")
        for run in (plain, ahead)
    )
    return Contrast(plain, ahead, parting, round(without - with_it, 2))


def trace(deck: Deck, options: Options, only: int | None = None, exact: bool = False) -> Trace:
    """Run a deck, and keep all its iterations or `only` one.

    With `exact`, no value is rounded, and COMMON is kept as that iteration left it.
    """
    iterations: list[Iteration] = []
    plans: list[Before] = []
    kept: list[dict[str, Any] | None] = []
    machine = ARITHMETICS[options.arithmetic] if exact else None

    def watch(stage: str, common: Arrays) -> None:
        if stage == "iteration" and common["NOTES"][0]:
            iterations.append(_iteration(len(iterations) + 1, deck, common, plans[-1], machine))
        if stage in ("set-up", "iteration"):
            kept.append(_used(deck, common) if exact and len(kept) == only else None)
            made = [step.chosen for step in iterations]
            homes = {point: link.terminal for link in made for point in link.points}
            plans.append(Before(deck.problem, common, homes, [link.points for link in made]))

    result = execute(deck, options, watch)
    whole = Trace(deck.name, iterations, result.total, deck, options, result)
    # A forced deck's values are beyond the solver, so only its savings can be tried.
    follows_rules = deck.unguarded or faults.follows_the_1970_rules(deck, options, result)
    if not (follows_rules and plans[0].has_the_thesiss_savings()):
        whole.withheld = f"Why larger savings were passed over is {faults.WITHHELD}."
        for step in iterations:
            step.passed_over = []
    if only is None:
        return whole
    if only >= len(kept):
        raise InputError(
            f"{deck.name}: there is no iteration {only}. The run makes "
            f"{plural(len(iterations), 'link')}, and iteration {len(kept) - 1} finds none."
        )
    selected = [step for step in iterations if step.iteration == only]
    return replace(whole, iterations=selected, iteration=only, common=kept[only])


def _used(deck: Deck, common: Arrays) -> dict[str, Any]:
    """Return the thesis's arrays, as far as this deck fills them."""
    points, terminals, sizes, _ = deck.control
    bounds = {
        **dict.fromkeys(("DIST", "TOTAL", "ROUTE"), (points, points)),
        "SAV": (points, points, terminals),
        "CAP": (3, sizes),
        "D": (points, terminals),
        "IB": (points,),
    }
    return {name: common[name][tuple(map(slice, bounds.get(name, ())))].tolist() for name in BLANK}


def _alternatives(common: Arrays, machine: Arithmetic | None) -> tuple[list[Alternative], Link]:
    """Return the decision tree, and the link that was chosen, which is noted last."""
    shown: Callable[[float], float] = float if machine else as_decimal
    alternatives: list[Alternative] = []
    for level, low, high, terminal, saving in common["TREE"][:, : common["NOTES"][0]].T.tolist():
        link = Link((int(low), int(high)), int(terminal), shown(saving))
        if level == 1:
            alternatives.append(Alternative(link, shown(common["HOLD"][len(alternatives), 2])))
        elif level:
            branches = alternatives[-1].branches
            if level == 2:
                branches.append(Branch([], alternatives[-1].link.saving))
            branches[-1].links.append(link)
            branches[-1].sum = as_decimal(branches[-1].sum + saving)
            if machine:
                # In the program's order: the later links first.
                made = [alternatives[-1].link, *branches[-1].links]
                terms = [machine.convert(each.saving) for each in reversed(made)]
                branches[-1].sum = float(reduce(machine.add, terms))
    return alternatives, link


def _iteration(
    number: int, deck: Deck, common: Arrays, before: Before, machine: Arithmetic | None
) -> Iteration:
    """Read one iteration out of COMMON, as it left it."""
    alternatives, link = _alternatives(common, machine)
    points, sizes = deck.problem.points, len(deck.problem.trucks)
    legs, loads = common["TOTAL"][:points, 0, 0], common["ROUTE"][:points, 0, 0]
    shown: Callable[[float], float] = float if machine else as_decimal
    free, capacities, assumed = common["CAP"][:, :sizes, 0]
    singles = Counter(max(int((capacities >= load).sum()) - 1, 0) for load in loads[legs == 2])
    trucks = [
        Trucks(
            as_decimal(capacities[at]),
            as_decimal(assumed[at]),
            float(used),
            float(used + singles[at]),
        )
        for at, used in enumerate(assumed - free)
    ]
    return Iteration(
        number,
        alternatives or [Alternative(link, link.saving)],
        link,
        trucks,
        [shown(load) for load in loads * (legs > 0)],
        legs.astype(int).tolist(),
        before.terms(link.points, link.terminal, as_decimal(link.saving)),
        before.passed_over(link.points, as_decimal(link.saving)),
    )
