"""A plan for other programs to read."""

from hering.decks.problem import Problem
from hering.decks.result import Result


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
