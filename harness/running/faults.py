"""Which 1970 faults touched a run, and what each cost.

A fault's `miles` is the total with it less the total without it, so it may be negative.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

from hering.decks import forking
from hering.decks.deck import Deck
from hering.decks.errors import Finding, format_number, plural
from hering.decks.problem import Problem
from hering.decks.result import Result, itinerary, named
from hering.harness.emulator import printer
from hering.harness.running import audit
from hering.harness.running.engines import Options, execute
from hering.port.arithmetic import ARITHMETICS

WITHHELD = "withheld: the program has been changed, and the 1970 rules do not give its figures"
CAUSES = {
    "stale-saving": (
        "stale_savings",
        "a saving of the first or the last two points was not refreshed",
    ),
    "zero-saving": ("zero_savings", "a saving that passed through exactly zero was lost for good"),
    "held-truck": (
        "free_trucks_only",
        "a link was judged by the free trucks, not by those that its routes held",
    ),
}


def run(deck: Deck, options: Options) -> Result:
    """Run a deck. The result's warnings are the deck's, and the faults that touched the run."""
    return with_warnings(deck, options, execute(deck, options))


def with_warnings(deck: Deck, options: Options, result: Result) -> Result:
    """Return a run's result with the deck's warnings, and the faults that touched it."""
    if deck.unguarded:
        # What a fault costs is known only for problems that make sense.
        return replace(result, warnings=(*deck.warnings, *_printed(result)))
    faults = (*_costs(deck, options, result), *of_trucks(deck.problem, result), *_printed(result))
    result = named(result, deck.problem.names, deck.problem.terminal_names)
    return replace(result, warnings=(*deck.warnings, *faults))


def without_fault(code: str | None, deck: Deck, options: Options) -> Result:
    """Return the plan that the 1970 program would make with this one fault, or none, corrected."""
    with forking.lock:  # late, so that a run that no fault can touch starts fast
        from hering.solver import solver
        from hering.solver.rules import OF_1970, Operations

    rules = OF_1970
    if code:
        rules = replace(rules, **{CAUSES[code][0]: False})  # type: ignore[arg-type]
    if options.arithmetic != "ieee":
        machine = ARITHMETICS[options.arithmetic]
        rules = replace(rules, machine=Operations(machine.convert, machine.add, machine.subtract))
    return solver.solve(deck.problem, rules, options.alternatives_for(deck), options.decisions)


def follows_the_1970_rules(deck: Deck, options: Options, result: Result) -> bool:
    """Say whether the rules, by which hering explains a run, give this run's links and total."""
    plan = without_fault(None, deck, options)
    if (plan.links, itinerary(plan)) != (result.links, itinerary(result)):
        return False
    total = printed_total(deck.problem, plan, options.arithmetic)
    return math.isclose(total, result.total, rel_tol=1e-5, abs_tol=0.011)


def _costs(deck: Deck, options: Options, result: Result) -> Iterator[Finding]:
    """Yield each fault of the search that changed the routes, with what it cost."""
    suspects = []
    if deck.problem.terminals > 1:
        suspects += ["stale-saving", "zero-saving"]
    if len(deck.problem.trucks) > 1:
        suspects.append("held-truck")
    for code in suspects:
        corrected = without_fault(code, deck, options)
        if itinerary(corrected) == itinerary(result):
            continue
        if not follows_the_1970_rules(deck, options, result):
            yield Finding("withheld", f"what Hering's faults cost this run is {WITHHELD}.")
            return
        total = printed_total(deck.problem, corrected, options.arithmetic)
        miles = round(result.total - total, 2)
        effect = "it changed the routes, but not the total"
        if miles:
            verb = "cost" if miles > 0 else "happened to save"
            effect = f"it {verb} {plural(abs(miles), deck.problem.distance_unit)}"
        yield Finding(
            code,
            f"{CAUSES[code][1]}: {effect} "
            f"({format_number(result.total)} with the fault, {format_number(total)} without).",
            miles=miles,
            trucks=len(result.trips) - len(corrected.trips),
        )


def printed_total(problem: Problem, plan: Result, arithmetic: str) -> float:
    """Return the total that the 1970 program would print for a plan, adding in FINISH's order."""
    machine = ARITHMETICS[arithmetic]
    total = machine.convert(0.0)
    for trip in sorted(plan.trips, key=lambda trip: trip.points[0]):
        legs = map(machine.convert, audit.legs_of(problem, trip.terminal, trip.points))
        total = machine.add(total, reduce(machine.add, legs))
    return float(printer.fixed(float(total), 90, 2, arithmetic == "s360"))


def of_trucks(problem: Problem, result: Result) -> Iterator[Finding]:
    """Yield the faults that the plan itself shows."""
    largest = problem.trucks[0].capacity
    heavy = [trip for trip in result.single_trips if not audit.fits(trip.load, largest)]
    if heavy:
        more = [math.ceil(trip.load / largest - 1e-9) - 1 for trip in heavy]
        hidden = round(sum(n * trip.distance for n, trip in zip(more, heavy, strict=True)), 2)
        yield Finding(
            "over-capacity",
            f"{_points([trip.point for trip in heavy])}: a demand above the largest truck, of "
            f"{format_number(largest)}, is served in one trip. Split, it takes "
            f"{plural(sum(more), 'more trip')} and "
            f"{plural(hidden, 'more ' + problem.distance_unit)}.",
            miles=-hidden,
            trucks=sum(more),
        )
    # A 32-bit sum may pass a size by its last bit and still be given that size.
    routed = [min(route.load, route.truck or math.inf) for route in result.routes]
    overloaded = {trip.point for trip in heavy}
    lone = [trip for trip in result.single_trips if trip.point not in overloaded]
    short = audit.shortfall(problem.trucks, routed)
    all_short = audit.shortfall(problem.trucks, routed + [trip.load for trip in lone])
    reuse = audit.second_trips(problem.trucks, len(routed) + len(lone), all_short)
    if short:
        yield Finding(
            "fleet-short",
            f"{reuse}. Hering lets the smallest size never run out, and has trucks serve several "
            "short routes (chapter II, on Table 6).",
            trucks=short,
            documented=True,
        )
    if all_short > short:
        yield Finding(
            "single-trips",
            f"{reuse}. As Hering explains, a trip to one point is in the total but gets no printed "
            f"route and no truck (Appendix I): here {_points([trip.point for trip in lone])}.",
            trucks=all_short - short,
            documented=True,
        )
    labels = Counter(route.truck for route in result.routes)
    unshown = [(use.capacity, use.allocated - labels[use.capacity]) for use in result.trucks]
    if count := int(sum(number for _, number in unshown if number > 0)):
        sizes = " and ".join(
            f"{n:g} more of size {format_number(size)}" for size, n in unshown if n > 0
        )
        yield Finding(
            "truck-label",
            f"the routes print the smallest size that fits, but the truck table holds {sizes} "
            f"than they show: {plural(count, 'truck')} mislabelled, at no cost in distance.",
            miles=0.0,
            trucks=count,
        )


def _printed(result: Result) -> Iterator[Finding]:
    """Yield the faults that only touch the pages."""
    if long := [route for route in result.routes if len(route.points) > 10]:
        yield Finding(
            "long-route",
            f"{plural(len(long), 'route')} of more than ten stops: the printout runs on to a "
            "further line, at no cost in distance.",
            miles=0.0,
        )
    if any("******" in record for record in result.records):
        yield Finding("print-overflow", "a value too wide for its field prints as asterisks.")


def _points(numbers: list[int]) -> str:
    shown = ", ".join(map(str, numbers[:10])) + (" and more" if len(numbers) > 10 else "")
    return f"point{'s' if len(numbers) > 1 else ''} {shown}"
