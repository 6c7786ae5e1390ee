"""Grading what the thesis's chapters claim, by the runs of a sweep."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from hering.decks import thesis
from hering.decks.errors import format_number
from hering.harness.thesis.reproduce.results import FAILS, HOLDS, UNTOLD, Claim, Run

Stated = dict[str, Any]


class _Totals:
    """One problem's runs."""

    def __init__(self, name: str, runs: Sequence[Run]) -> None:
        self.name = name
        self.runs = {(r.decisions, r.alternatives): r.total for r in runs if r.problem == name}
        self.plain = self.runs[3, 1]
        # The thesis tried two decisions only with one terminal.
        self.tried = (2, 3) if name.startswith("S") else (3,)
        self.best = min(self.least(decisions) for decisions in self.tried)

    def at(self, stated: Stated) -> float:
        return self.runs[max(stated["decisions"], 2), stated["alternatives"]]

    def least(self, decisions: int, most: int = 10) -> float:
        return min(self.runs[decisions, count] for count in range(1, most + 1))


def _best(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    agrees = (totals.at(stated) == totals.best) == (totals.name in stated["best_in"])
    return (
        agrees,
        f"{format_number(totals.at(stated))} where the best is {format_number(totals.best)}",
    )


def _no_gain(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    pairs = [(totals.least(d, stated["alternatives"]), totals.least(d)) for d in totals.tried]
    before, after = max(reversed(pairs), key=lambda pair: pair[0] - pair[1])
    return before == after, f"{format_number(before)}, and with more at best {format_number(after)}"


def _gain(totals: _Totals, _: Stated) -> tuple[bool, str]:
    printed = thesis.data("text")["percent_gains"][totals.name]
    gain = 100 * (1 - totals.best / totals.plain)
    return round(gain, len(printed.partition(".")[2])) == float(printed), f"{gain:.2f}%"


def _worse(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    return totals.at(
        stated
    ) > totals.plain, f"{format_number(totals.at(stated))} against {format_number(totals.plain)}"


def _never_worse(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    is_worse, figures = _worse(totals, stated)
    return not is_worse, figures


def _repeats(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    """Test that each run that is not printed gives the total of the one before it."""
    pairs = [
        (count, totals.runs[decisions, count], totals.runs[decisions, count - 1])
        for decisions in totals.tried
        for count in stated["left_out"]
    ]
    count, total, before = next((pair for pair in pairs if pair[1] != pair[2]), pairs[-1])
    return (
        total == before,
        f"{format_number(total)} with {count} alternatives, after {format_number(before)}",
    )


_TESTS: dict[str, Callable[[_Totals, Stated], tuple[bool, str]]] = {
    "best": _best,
    "no gain beyond": _no_gain,
    "gain": _gain,
    "worse": _worse,
    "never worse": _never_worse,
    "repeats": _repeats,
}


def graded(runs: Sequence[Run]) -> Iterator[Claim]:
    """Grade each claim. One about recovered and estimated problems is graded in two parts."""
    kinds = {run.problem: run.deck for run in runs}
    for stated in thesis.data("claims")["claims"]:
        about = [name for name in stated.get("problems", kinds) if name.startswith(stated["group"])]
        for kind in ("recovered", "estimated"):
            if not (names := [name for name in about if kinds.get(name) == kind]):
                continue
            results = {name: _TESTS[stated["test"]](_Totals(name, runs), stated) for name in names}
            against = tuple(name for name, (agrees, _) in results.items() if not agrees)
            grade = UNTOLD if kind == "estimated" else FAILS if against else HOLDS
            figures = "; ".join(f"{name}: {text}" for name, (_, text) in results.items())
            yield Claim(stated["says"], stated["line"], tuple(names), grade, against, figures)
