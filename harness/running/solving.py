"""Running the extended engine for a user."""

from dataclasses import dataclass, replace
from typing import Any

from hering.decks import arguments
from hering.decks.problem import Problem
from hering.decks.result import Result
from hering.harness.running import faults
from hering.harness.running.audit import Check, audit
from hering.port.extended import solver
from hering.port.extended.rules import RULES


@dataclass(frozen=True)
class Solved:
    problem: Problem
    rules: str
    result: Result
    checks: tuple[Check, ...] = ()

    def audited(self) -> "Solved":
        return replace(self, checks=audit(self.problem, self.result))


def solve(problem: Problem, rules: str, max_distance: float | None, **search: Any) -> Solved:
    """`search` holds the options of the extended engine's own `solve`."""
    arguments.choice("rules", rules := str(rules), RULES)
    arguments.amount("max_distance", max_distance)
    # A file's own limit still holds, if it is the tighter.
    if max_distance and not (problem.max_distance and problem.max_distance <= max_distance):
        problem = replace(problem, max_distance=max_distance)
    result = solver.solve(problem, RULES[rules], **search)
    found = () if rules == "sound" else faults.of_trucks(problem, result)
    warnings = (*problem.warnings, *result.warnings, *found)
    return Solved(problem, rules, replace(result, warnings=warnings))
