"""Each iteration's decision tree, read out of COMMON as the 1970 program runs."""

from collections import Counter
from dataclasses import dataclass, field

from hering.decks.common import Arrays
from hering.decks.errors import figure, plural
from hering.decks.problem import Deck
from hering.harness.running.engines import Options, amount, execute


@dataclass
class Link:
    points: tuple[int, int]
    terminal: int
    saving: float

    def __str__(self) -> str:
        return f"{self.points[0]}-{self.points[1]} at T{self.terminal} saves {figure(self.saving)}"


@dataclass
class Branch:
    links: list[Link]
    sum: float  # with its alternative's saving


@dataclass
class Alternative:
    link: Link
    sum: float
    branches: list[Branch] = field(default_factory=list)


@dataclass
class Trucks:
    capacity: float
    assumed: float
    allocated: float
    with_single_trips: float  # as the thesis's worked examples count


@dataclass
class Iteration:
    iteration: int
    alternatives: list[Alternative]
    chosen: Link
    trucks: list[Trucks]
    loads: list[float]  # the thesis's Q: a route's load at its ends, and zero inside it
    terminal_legs: list[int]  # the thesis's T


@dataclass
class Trace:
    deck: str
    iterations: list[Iteration]
    total: float


def trace(deck: Deck, options: Options) -> Trace:
    iterations: list[Iteration] = []

    def watch(stage: str, common: Arrays) -> None:
        if stage == "iteration" and common["NOTES"][0]:
            iterations.append(_iteration(len(iterations) + 1, deck, common))

    return Trace(deck.name, iterations, execute(deck, options, watch).total)


def _iteration(number: int, deck: Deck, common: Arrays) -> Iteration:
    alternatives: list[Alternative] = []
    for level, low, high, terminal, saving in common["TREE"][:, : common["NOTES"][0]].T.tolist():
        link = Link((int(low), int(high)), int(terminal), amount(saving))
        if level == 1:
            alternatives.append(Alternative(link, amount(common["HOLD"][len(alternatives), 2])))
        elif level:
            branches = alternatives[-1].branches
            if level == 2:
                branches.append(Branch([], alternatives[-1].link.saving))
            branches[-1].links.append(link)
            branches[-1].sum = amount(branches[-1].sum + saving)
    points, sizes = deck.problem.points, len(deck.problem.trucks)
    legs, loads = common["TOTAL"][:points, 0, 0], common["ROUTE"][:points, 0, 0]
    free, capacities, assumed = common["CAP"][:, :sizes, 0]
    singles = Counter(max(int((capacities >= load).sum()) - 1, 0) for load in loads[legs == 2])
    trucks = [
        Trucks(amount(capacities[at]), amount(assumed[at]), float(used), float(used + singles[at]))
        for at, used in enumerate(assumed - free)
    ]
    return Iteration(
        number,
        alternatives or [Alternative(link, link.saving)],
        link,  # the chosen link is noted last
        trucks,
        [amount(load) for load in loads * (legs > 0)],
        legs.astype(int).tolist(),
    )


def text(traced: Trace) -> str:
    lines = [f"{traced.deck}: {plural(len(traced.iterations), 'link')}", ""]
    for step in traced.iterations:
        lines.append(f"Iteration {step.iteration}")
        for alternative in step.alternatives:
            last = alternative is step.alternatives[-1]
            mark = "  <- chosen" if alternative.link == step.chosen else ""
            lines.append(
                f"{'`' if last else '|'}-- {alternative.link}; best sum "
                f"{figure(alternative.sum)}{mark}"
            )
            for branch in alternative.branches:
                twig = "`" if branch is alternative.branches[-1] else "|"
                links = ", then ".join(map(str, branch.links))
                lines.append(f"{' ' if last else '|'}   {twig}-- {links}; sum {figure(branch.sum)}")
        table = ", ".join(
            f"{figure(use.allocated)} of size {figure(use.capacity)} "
            f"({figure(use.with_single_trips)})"
            for use in step.trucks
        )
        lines += [f"Link {step.chosen}", f"Trucks allocated (with one-point trips): {table}", ""]
    return "\n".join([*lines, f"No link is left. Total distance: {traced.total:.2f}"]) + "\n"
