"""`hering check`: the problem as read, the audit, and the faults that touched the run."""

from dataclasses import dataclass, replace
from typing import Any

from hering.decks.errors import Finding, figure, plural
from hering.decks.problem import Deck
from hering.decks.result import Result, itinerary, plain
from hering.harness.running import audit
from hering.harness.running.engines import Options, execute
from hering.harness.formats import json_file
from hering.harness.render import plans


@dataclass(frozen=True)
class Checked:
    deck: Deck
    result: Result
    checks: tuple[audit.Check, ...]
    arithmetic: str

    def to_dict(self) -> dict[str, Any]:
        problem = json_file.as_dict(self.deck.problem)
        return {**self.result.to_dict(), "problem": problem, "audit": plain(self.checks)}


def check(deck: Deck, result: Result, options: Options) -> Checked:
    """Audit a run's result, and set the other arithmetic's beside it."""
    other = replace(
        options, engine="port", arithmetic="s360" if options.arithmetic == "ieee" else "ieee"
    )
    results = {options.arithmetic: result, other.arithmetic: execute(deck, other)}
    ieee, s360 = results["ieee"], results["s360"]
    verdict = "IEEE and System/360 arithmetic choose the same routes."
    if itinerary(ieee) != itinerary(s360):
        verdict = (
            "IEEE and System/360 arithmetic choose different routes: "
            f"{figure(ieee.total)} with ieee, {figure(s360.total)} with s360."
        )
        found = Finding("arithmetic", verdict, miles=round(s360.total - ieee.total, 2))
        result = replace(result, warnings=(*result.warnings, found))
    return Checked(deck, result, audit.audit(deck.problem, result), verdict)


def text(checked: Checked) -> str:
    deck, result, problem = checked.deck, checked.result, checked.deck.problem
    fleet = ", ".join(f"{truck.count} of {figure(truck.capacity)}" for truck in problem.trucks)
    points = [
        [
            at + 1,
            float(problem.demands[at]),
            *problem.terminal_distances[:, at].tolist(),
            " ".join(map(figure, deck.distance_row(at + 1))),
        ]
        for at in range(problem.points)
    ]
    terminals = [f"T{at + 1}" for at in range(problem.terminals)]
    head = ["point", "demand", *terminals, "distances to points 1, 2, ..."]
    faults = [w for w in result.warnings[len(deck.warnings) :] if w.code != "arithmetic"]
    sections = {
        f"{deck.name}, as read": [
            *([f"Title: {deck.title}"] if deck.title else []),
            f"{plural(len(deck.cards), 'card')} in {deck.form} form: {plans.size_of(problem)}, "
            f"{plural(problem.alternatives or 0, 'alternative')}",
            f"Trucks: {fleet}",
            *plans.table([head, *points], left=[len(head) - 1]),
        ],
        "Doubtful cards": [f"{found.code}: {found}" for found in deck.warnings] or ["none"],
        f"Plan, of total distance {result.total:.2f}": plans.trips(result),
        "Audit": [
            f"{'ok  ' if c.passed else 'FAIL'}  {c.name}: {c.message}" for c in checked.checks
        ],
        "1970 faults that touched this run": [f"{f.code}: {f.message}" for f in faults] or ["none"],
        "Arithmetic": [checked.arithmetic],
    }
    return "\n".join(
        f"{title}\n" + "".join(f"  {line}\n" for line in "\n".join(lines).split("\n"))
        for title, lines in sections.items()
    )
