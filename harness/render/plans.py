"""A plan as text, and as a CVRPLIB solution."""

from collections.abc import Sequence

from hering.decks.errors import figure, plural
from hering.decks.problem import Problem
from hering.decks.result import Method, Result


def table(rows: Sequence[Sequence[object]], left: Sequence[int] = ()) -> list[str]:
    """Lines of aligned columns. Those in `left` are flush left."""
    cells = [
        [figure(cell) if isinstance(cell, float) else str(cell) for cell in row] for row in rows
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if at in left else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    ]


def miles(value: float) -> str:
    return figure(round(value, 2) if abs(value) >= 1 else value)


def size_of(problem: Problem) -> str:
    return f"{plural(problem.points, 'point')}, {plural(problem.terminals, 'terminal')}"


def method_name(method: Method) -> str:
    if method.alternatives == 1:
        return "no look-ahead"
    return (
        f"look-ahead of {method.decisions} decisions, "
        f"{plural(method.alternatives, 'alternative')}, "
        f"{method.branches} {'branch' if method.branches == 1 else 'branches'}"
    )


def verdict(result: Result) -> list[str]:
    """Each search that was tried, and which won."""
    tried = result.tried or ()
    tie = len({method.total for method in tried}) == 1
    won = "" if len(tried) < 2 else " (kept: a tie)" if tie else " (won)"
    return [
        f"{method_name(method)}{'' if method.finished else ', stopped early'}: "
        f"{miles(method.total)}{won if method == result.method else ''}"
        for method in tried
    ]


def trips(result: Result) -> list[str]:
    rows = [
        [t.terminal, miles(t.distance), t.load, t.truck or "none", " ".join(map(str, t.points))]
        for t in result.trips
    ]
    return table([["terminal", "distance", "load", "truck", "points"], *rows], left=[4])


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
    return "\n".join(lines) + "\n"


def sol(problem: Problem, result: Result) -> str:
    """CVRPLIB counts nodes from 0, so with its usual first depot a point keeps its number."""
    label = [node - 1 for node in problem.nodes or range(2, problem.points + 2)]
    lines = [
        f"Route #{at}: {' '.join(str(label[point - 1]) for point in trip.points)}"
        for at, trip in enumerate(result.trips, 1)
    ]
    if problem.terminals > 1:
        lines.append(f"Terminals {' '.join(str(trip.terminal) for trip in result.trips)}")
    return "\n".join([*lines, f"Cost {result.total:.13g}"]) + "\n"
