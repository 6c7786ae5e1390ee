"""A plan as text."""

from hering.decks.errors import format_number, plural
from hering.decks.problem import Problem
from hering.decks.result import Method, Result
from hering.harness.formats.text_table import table


def miles(value: float) -> str:
    return format_number(round(value, 2) if abs(value) >= 1 else value)


def size_of(problem: Problem) -> str:
    return f"{plural(problem.points, 'point')}, {plural(problem.terminals, 'terminal')}"


def method_name(method: Method, has_won: bool | None = None) -> str:
    """`has_won` is None while the search runs."""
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
    """Each search that was tried, and which won."""
    tried = result.tried or ()
    tie = len({method.total for method in tried}) == 1
    won = "" if len(tried) < 2 else " (kept: a tie)" if tie else " (won)"
    return [
        f"{method_name(method, method == result.method)}"
        f"{'' if method.finished else ', stopped early'}: "
        f"{miles(method.total)}{won if method == result.method else ''}"
        + " (outside the fleet's limits)"
        * bool(method.outside_limits)
        for method in tried
    ]


def trips(result: Result) -> list[str]:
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
    lines += [f"Distances are {result.unit}, not road distances."] if result.unit else []
    return "\n".join(lines) + "\n"
