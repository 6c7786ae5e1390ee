"""A plan as text."""

from hering.decks.errors import format_number, plural
from hering.decks.problem import Problem
from hering.decks.result import Method, Result
from hering.harness.formats.text_table import table


def miles(value: float) -> str:
    """Spell a distance with at most two decimals, unless it is below 1."""
    return format_number(round(value, 2) if abs(value) >= 1 else value)


def size_of(problem: Problem) -> str:
    """Count a problem's points and terminals, in words."""
    return f"{plural(problem.points, 'point')}, {plural(problem.terminals, 'terminal')}"


def method_name(method: Method, has_won: bool | None = None) -> str:
    """Name a search. `has_won` is None while it runs."""
    if method.improved is not None:
        what = {None: "PyVRP", True: "improved by PyVRP", False: "PyVRP found nothing better"}
        return f"{what[has_won]}, given {format_number(method.improved)} s"
    repaired = ", repaired" if method.repaired else ""
    if method.alternatives == 1:
        return f"no look-ahead{repaired}"
    return (
        f"look-ahead of {method.decisions} decisions, "
        f"{plural(method.alternatives, 'alternative')}, "
        f"{method.branches} {'branch' if method.branches == 1 else 'branches'}{repaired}"
    )


def verdict(result: Result) -> list[str]:
    """Return a line for each search that was tried, saying which won."""
    tried = result.tried or ()
    is_tie = len({method.total for method in tried}) == 1
    lines = []
    for method in tried:
        has_won = method == result.method
        line = method_name(method, has_won)
        if not method.finished:
            line += ", stopped early"
        line += f": {miles(method.total)}"
        if has_won and len(tried) > 1:
            line += " (kept: a tie)" if is_tie else " (won)"
        if method.outside_limits:
            line += " (outside the fleet's limits)"
        lines.append(line)
    return lines


def trips(result: Result) -> list[str]:
    """Return the lines of a table with a row for each trip."""
    rows = [
        [t.terminal, miles(t.distance), t.load, t.truck or "none", " ".join(map(str, t.points))]
        for t in result.trips
    ]
    head = ["terminal", "distance", "load", "truck", "points"]
    if any(trip.names or trip.terminal_name for trip in result.trips):
        head.append("names")
        for row, trip in zip(rows, result.trips, strict=True):
            row.append(": ".join(filter(None, (trip.terminal_name, ", ".join(trip.names or ())))))
    return table([head, *rows], left=[4, 5])


def text(problem: Problem, result: Result) -> str:
    """Return the report of `hering solve`."""
    fleet = [
        [float(truck.capacity), "any" if truck.count is None else truck.count, use.allocated]
        for truck, use in zip(problem.trucks, result.trucks, strict=True)
    ]
    lines = [f"{problem.name}: {size_of(problem)}", *verdict(result), "", *trips(result), ""]
    lines += table([["capacity", "trucks", "allocated"], *fleet])
    if result.extra_trips:
        lines.append(
            f"The plan needs {plural(result.extra_trips, 'more trip')} than the "
            "fleet has trucks for."
        )
    lines += ["", f"Total distance: {miles(result.total)} in {plural(len(result.trips), 'trip')}"]
    if result.unit:
        lines.append(f"Distances are {result.unit}, not road distances.")
    return "\n".join(lines) + "\n"
