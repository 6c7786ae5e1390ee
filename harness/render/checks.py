"""A checked run as text."""

from collections.abc import Iterable

from hering.decks.errors import Finding, format_number, plural
from hering.decks.result import Check
from hering.harness.formats.text_table import table
from hering.harness.render import plans
from hering.harness.running.check import Checked


def text(checked: Checked) -> str:
    """Return the report of `hering check`."""
    deck, result, problem = checked.deck, checked.result, checked.deck.problem
    fleet = ", ".join(
        f"{truck.count} of {format_number(truck.capacity)}" for truck in problem.trucks
    )
    points = [
        [
            at + 1,
            float(problem.demands[at]),
            *problem.terminal_distances[:, at].tolist(),
            " ".join(map(format_number, deck.distance_row(at + 1))),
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
            *table([head, *points], left=[len(head) - 1]),
        ],
        "Doubtful cards": [f"{warning.code}: {warning}" for warning in deck.warnings] or ["none"],
        f"Plan, of total distance {result.total:.2f}": plans.trips(result),
        "Audit": [f"{_verdict(c):4}  {c.name}: {c.message}" for c in checked.audit],
        "Design that Hering documents": _listed(f for f in faults if f.documented),
        "1970 faults that touched this run": _listed(f for f in faults if not f.documented),
        "Arithmetic": [checked.arithmetic],
    }
    return "\n".join(
        f"{title}\n" + "".join(f"  {line}\n" for line in "\n".join(lines).split("\n"))
        for title, lines in sections.items()
    )


def _verdict(check: Check) -> str:
    if check.documented:
        return "note"
    return "ok" if check.passed else "FAIL"


def _listed(findings: Iterable[Finding]) -> list[str]:
    return [f"{finding.code}: {finding.message}" for finding in findings] or ["none"]
