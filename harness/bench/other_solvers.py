"""OR-Tools and PyVRP on our problems. Both work in whole numbers."""

import time
import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from hering.decks.problem import Floats, Problem
from hering.harness.running import audit

Routes = list[tuple[int, tuple[int, ...]]]


def _whole_matrix(problem: Problem) -> Floats:
    """Return the distances between all places, with the terminals first."""
    legs = problem.terminal_distances
    return np.block([[np.zeros((problem.terminals,) * 2), legs], [legs.T, problem.matrix()]])


def parallel_savings(problem: Problem, vehicles: int) -> tuple[float, float]:
    """Return the total of OR-Tools' first solution, and its seconds without the model."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    manager = pywrapcp.RoutingIndexManager(problem.points + 1, vehicles, 0)
    model = pywrapcp.RoutingModel(manager)
    distances = model.RegisterTransitMatrix(_whole_matrix(problem).astype(int).tolist())
    model.SetArcCostEvaluatorOfAllVehicles(distances)
    demands = model.RegisterUnaryTransitVector([0, *problem.demands.astype(int).tolist()])
    model.AddDimension(demands, 0, int(problem.trucks[0].capacity), True, "load")
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_SAVINGS
    settings.solution_limit = 1
    start = time.perf_counter()
    solution = model.SolveWithParameters(settings)
    return float(solution.ObjectiveValue()), time.perf_counter() - start


def pyvrp_total(problem: Problem, iterations: int) -> float | None:
    """Return PyVRP's total, or None if it found no plan that our fleet can carry.

    PyVRP ties a vehicle to its depot, so each terminal is offered the whole fleet.
    """
    import pyvrp
    from pyvrp.stop import MaxIterations

    exact, terminals = _whole_matrix(problem), problem.terminals
    scale = 1000 if (exact % 1).any() else 1
    matrix = np.ceil(exact * scale).astype(int)
    # As in our engines, the smallest size does not run out.
    fleet = [*problem.trucks[:-1], replace(problem.trucks[-1], count=None)]
    limit: dict[str, Any] = (
        {"max_distance": int(problem.max_duration * scale)} if problem.max_duration else {}
    )
    offered = [
        pyvrp.VehicleType(
            truck.count or problem.points, [int(truck.capacity) * scale], at, at, **limit
        )
        for at in range(terminals)
        for truck in fleet
    ]
    routes = _solved(problem, matrix, scale, offered, MaxIterations(iterations))
    loads = [float(problem.demands[np.array(stops) - 1].sum()) for _, stops in routes]
    if routes and not audit.shortfall(fleet, loads):
        return _total(problem, routes)
    return None


def _solved(problem: Problem, matrix: Any, scale: int, fleet: list[Any], stop: Any) -> Routes:
    """Return PyVRP's routes, or none at all if its best plan is outside the limits."""
    import pyvrp

    terminals = problem.terminals
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in matrix],
        clients=[
            pyvrp.Client(terminals + at, [int(q) * scale]) for at, q in enumerate(problem.demands)
        ],
        depots=[pyvrp.Depot(at) for at in range(terminals)],
        vehicle_types=fleet,
        distance_matrices=[matrix],
        duration_matrices=[np.zeros_like(matrix)],
    )
    with warnings.catch_warnings(action="ignore"):
        best = pyvrp.solve(data, stop, seed=1, collect_stats=False).best
    return [
        (route.start_depot() + 1, tuple(visit.idx + 1 for visit in route if visit.is_client()))
        for route in (best.routes() if best.is_feasible() else ())
    ]


def _total(problem: Problem, routes: Routes) -> float:
    return sum(problem.route_length(*route) for route in routes)


def pyvrp_alone(problem: Problem, seconds: float) -> float | None:
    """Return PyVRP's total on a Cordeau instance, set up as one of its users would.

    That is in thousandths, and from a random start.
    """
    import pyvrp
    from pyvrp.stop import MaxRuntime

    assert problem.terminal_vehicles
    matrix = np.ceil(_whole_matrix(problem) * 1000).astype(int)
    limit: dict[str, Any] = (
        {"max_distance": int(problem.max_duration * 1000)} if problem.max_duration else {}
    )
    capacity = [int(problem.trucks[0].capacity) * 1000]
    fleet = [
        pyvrp.VehicleType(n, capacity, at, at, **limit)
        for at, n in enumerate(problem.terminal_vehicles)
    ]
    routes = _solved(problem, matrix, 1000, fleet, MaxRuntime(seconds))
    return _total(problem, routes) if routes else None
