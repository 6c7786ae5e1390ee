"""A deck's problem as a CSV table, for editing. `tables/` reads it."""

from hering.decks.errors import figure
from hering.decks.problem import Problem


def dumps(problem: Problem) -> str:
    """What a deck holds. No cell is the user's text, so none can become a formula."""
    points = [f"P{at + 1}" for at in range(problem.points)]
    rows = [["kind", "name", "demand", "capacity", "count", *points]]
    for at, legs in enumerate(problem.terminal_distances, 1):
        rows.append(["terminal", f"T{at}", "", "", "", *map(figure, legs)])
    for name, demand, legs in zip(points, problem.demands, problem.matrix(), strict=True):
        rows.append(["point", name, figure(demand), "", "", *map(figure, legs)])
    for truck in problem.trucks:
        rows.append(["truck", "", "", figure(truck.capacity), str(truck.count)])
    rows.append(["alternatives", "", "", "", str(problem.alternatives)])
    return "".join(",".join(row + [""] * (len(rows[0]) - len(row))) + "\n" for row in rows)
