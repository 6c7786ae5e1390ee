"""`hering rebuild`: the bundled decks, from the thesis's figures."""

from pathlib import Path
from typing import Any

import numpy as np

from hering.decks import catalog, thesis
from hering.decks.errors import HeringError, InputError, printable
from hering.decks.problem import Problem, Truck
from hering.harness.cards import punch
from hering.harness.formats.json_file import dumps
from hering.harness.system import output, progress
from hering.harness.thesis import mileage_chart
from hering.harness.thesis.mileage_chart import Pair
from hering.harness.thesis.rebuild import assembly, validation
from hering.harness.thesis.rebuild.estimate import METHODS
from hering.harness.thesis.rebuild.fitting import Estimates, Fit

MAPS = ("national", "Kansas", "Oklahoma")


def rebuild() -> dict[str, bytes]:
    """Return the content of each derived file, by its path under decks/."""
    report, estimates = _estimate()
    lost = {leg: miles for name in MAPS for leg, miles in Fit(name, estimates).run().items()}
    problems = {name: assembly.problem(name, lost) for name in catalog.PROBLEMS}
    made = {
        f"cards/{n}.deck": _cards(n.replace("-", ""), problem) for n, problem in problems.items()
    }
    cells = {number: _cells(number, estimates, lost) for number in thesis.problems()}
    report["fitting"] = _moves(estimates, lost)
    made[f"cards/{catalog.EXAMPLE}.deck"] = _cards("SIX", _example())
    made["data/cells.json"] = dumps(cells).encode()
    made["data/validation.json"] = dumps(report).encode()
    return made


def changed() -> list[str]:
    """Return the bundled decks that a rebuild would not give again."""
    made = {name: data for name, data in rebuild().items() if name.endswith(".deck")}
    # By lines, for a checkout on Windows may have given the bundled files other line ends.
    bundled = {name: (catalog.FOLDER / name).read_bytes().splitlines() for name in made}
    return [name for name, data in made.items() if data.splitlines() != bundled[name]]


def write(folder: str) -> None:
    """Write the derived files into a folder."""
    try:
        for inner in ("cards", "data"):
            Path(folder, inner).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{printable(folder)}: cannot be written: {error.strerror}.") from None
    for name, data in rebuild().items():
        output.write(Path(folder, name), data)


def _estimate() -> tuple[dict[str, Any], Estimates]:
    """Choose each map's method by hiding known cells. Return the report and the estimates."""
    maps = {name: validation.evidence(name) for name in MAPS}
    trials = [(name, trial) for name in MAPS for trial in validation.trials(maps[name][1])]
    measured: dict[str, list[Any]] = {name: [] for name in MAPS}
    with progress.bar(len(trials), "hiding known cells", "trials") as bar:
        for name, trial in trials:
            measured[name].append((trial[0], validation.measure(trial)))
            bar.update()
    summaries = {name: validation.summary(measured[name]) for name in MAPS}
    lost, by_pair = mileage_chart.chart().lost, {}
    for name, (places, evidence) in maps.items():
        miles, spread = METHODS[summaries[name]["chosen"]](evidence)
        for leg in lost:
            if mileage_chart.map_of(leg[0]) == name:
                cell = places.index(leg[0]), places.index(leg[1])
                by_pair[leg] = round(miles[cell]), round(float(spread[cell]), 1)
    hidden = np.vstack(
        [
            by_method[summaries[name]["chosen"]]
            for name in MAPS
            for test, by_method in measured[name]
            if test == "scattered"
        ]
    )
    return {"all_maps": validation.errors(hidden), "maps": summaries}, _held_to_routes(by_pair)


def _held_to_routes(estimates: Estimates) -> Estimates:
    """Move estimates to whole miles that add up to every printed route length.

    The surest leg is settled first.
    """
    sums = mileage_chart.chart().sums
    legs = sorted({leg for total in sums for leg in total.legs})
    matrix, totals = mileage_chart.incidence(sums, legs), np.array([total.miles for total in sums])
    miles, spread = np.array([estimates[leg] for leg in legs]).T
    for at in np.argsort(spread, kind="stable"):
        miles = mileage_chart.fitted(miles, spread, matrix, totals)
        miles[at], spread[at] = round(round(miles[at], 6)), 0
    if (matrix @ miles != totals).any() or miles.min() <= 0:
        raise HeringError("The estimates cannot be fitted to the printed route lengths.")
    return estimates | {
        leg: (int(m), estimates[leg][1]) for leg, m in zip(legs, miles, strict=True)
    }


def _cells(number: str, estimates: Estimates, lost: dict[Pair, int]) -> dict[str, Any]:
    """Return where each of a problem's cells came from, and each lost one's miles and spread."""

    def letter(leg: Pair) -> str:
        if known := mileage_chart.chart().known(leg, number):
            return known[1]
        return "e" if lost[leg] == estimates[leg][0] else "f"

    inner, outer = assembly.legs(number)
    lost_legs = [leg for row in inner for leg in row if leg in lost]
    return {
        "points": ["".join(map(letter, row)) for row in inner],
        "terminals": ["".join(map(letter, row)) for row in outer],
        "miles": [lost[leg] for leg in lost_legs],
        "spreads": [estimates[leg][1] for leg in lost_legs],
    }


def _moves(estimates: Estimates, lost: dict[Pair, int]) -> dict[str, Any]:
    moved = [
        {"places": list(leg), "estimate": miles, "fitted": lost[leg], "spread": spread}
        for leg, (miles, spread) in sorted(estimates.items())
        if lost[leg] != miles
    ]
    return {"estimates": len(estimates), "moved": moved}


def _example() -> Problem:
    """Derive the six-point example from its printed savings."""
    printed, derived, assumed = (
        thesis.data(catalog.EXAMPLE)[key] for key in ("printed", "derived", "assumed")
    )
    far, demands = list(derived["terminal_distances"]), list(derived["demands"])
    far[3], demands[3] = assumed["terminal_distance_4"], assumed["demand_4"]
    far[5] = derived["terminal_distances_4_and_6"] - far[3]
    demands[5] = derived["demands_4_and_6"] - demands[3]
    distances = np.zeros((6, 6))
    for row in printed["table_4"]:
        a, b = (point - 1 for point in row["link"])
        distances[a, b] = distances[b, a] = far[a] + far[b] - row["saving"]
    trucks = tuple(Truck(*truck) for truck in printed["trucks"])
    return Problem(
        np.array(demands), trucks, np.array([far]), distances, alternatives=printed["alternatives"]
    )


def _cards(label: str, problem: Problem) -> bytes:
    return punch.encode(punch.numbered(punch.punch(problem).cards, label))
