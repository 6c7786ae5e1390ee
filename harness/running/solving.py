"""Running the solver for a user."""

import time
from dataclasses import replace
from typing import Any

from hering.decks import arguments
from hering.decks.errors import Finding, InputError, no_effect
from hering.decks.problem import Problem
from hering.decks.result import Result, named
from hering.harness.running import faults
from hering.harness.running.audit import audit
from hering.solver import pyvrp_model, solver
from hering.solver.improve import improved
from hering.solver.rules import RULES

_ASYMMETRIC = Finding(
    "asymmetric",
    "the distances differ by direction, and the savings method is symmetric. It planned on the "
    "mean of the two; each trip is driven in its shorter direction, and has its true length.",
)
_GREAT_CIRCLES = Finding(
    "great-circle", "distances are great circles from latitude and longitude, not road distances."
)


def solve(
    problem: Problem,
    rules: str,
    max_distance: float | None,
    improve: float | None = None,
    seed: int | None = None,
    audited: bool = False,
    **search: Any,
) -> Result:
    """`search` holds the options of the solver's own `solve`."""
    arguments.choice("rules", rules := str(rules), RULES)
    arguments.amount("max_distance", max_distance)
    arguments.amount("improve", improve)
    arguments.whole("seed", seed, 0)
    # A file's own limit still holds, if it is the tighter.
    if max_distance and not (problem.max_distance and problem.max_distance <= max_distance):
        problem = replace(problem, max_distance=max_distance)
    if improve and rules != "sound":
        raise InputError("improve needs sound rules: a plan under the 1970 rules is kept as it is.")
    start = time.monotonic()
    if improve:
        pyvrp_model.require(problem)
    result = solver.solve(problem, RULES[rules], with_plain=bool(improve), **search)
    if improve:
        if (limit := search.get("time_limit")) is not None:
            improve = max(min(improve, float(limit) - (time.monotonic() - start)), 0)
        result = improved(
            problem,
            result,
            float(improve),
            seed or 0,
            search.get("stop"),
            search.get("progress"),
            lambda plan: all(check.passed for check in audit(problem, plan)),
        )
    found = [] if rules == "sound" else list(faults.of_trucks(problem, result))
    found += [_ASYMMETRIC] if problem.asymmetric else []
    if seed is not None and not improve:
        found.append(no_effect("--seed", "only --improve draws random numbers"))
    if search.get("branches") and 1 in (search.get("alternatives"), search.get("decisions")):
        found.append(no_effect("--branches", "this search does not look ahead"))
    on_a_globe = problem.geographic and problem.distances is None
    found += [_GREAT_CIRCLES] if on_a_globe else []
    unit = None
    if on_a_globe:
        unit = "great-circle " + ("metres" if problem.rounding == "thousandths" else "kilometres")
    result = named(result, problem.names, problem.terminal_names)
    warnings = (*problem.warnings, *result.warnings, *found)
    checks = audit(problem, result) if audited else ()
    return replace(result, warnings=warnings, unit=unit, audit=checks)
