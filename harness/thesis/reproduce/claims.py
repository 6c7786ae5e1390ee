"""Grading what the thesis's chapters claim, by the runs of a sweep."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from hering.decks import catalog, thesis
from hering.decks.errors import Finding, format_number
from hering.harness.cards.reader import bundled
from hering.harness.thesis.reproduce import sweep
from hering.harness.thesis.reproduce.results import (
    FAILS,
    HOLDS,
    PARTLY,
    PROPOSAL,
    UNTOLD,
    Claim,
    Run,
)

Stated = dict[str, Any]


def alternatives_covered(name: str) -> list[int]:
    """Return the numbers of alternatives that the thesis's table for a problem speaks for."""
    if name.startswith("S50"):
        return [1, 2, 3, 10]  # the text on Table 12 says that only these were run
    printed = [row["alternatives"] for row in thesis.data("published") if row["problem"] == name]
    return list(range(1, max(printed) + 1))


class _Totals:
    """One problem's runs. A claim is held only to those that its table covers."""

    def __init__(self, name: str, runs: Sequence[Run]) -> None:
        self.name = name
        self.runs = {(r.decisions, r.alternatives): r.total for r in runs if r.problem == name}
        self.plain = self.runs[3, 1]
        self.covered = alternatives_covered(name)
        # The thesis tried two decisions only with one terminal.
        self.tried = (2, 3) if name.startswith("S") else (3,)
        self.best = min(self.least(decisions) for decisions in self.tried)

    def at(self, stated: Stated) -> float:
        """Return the total of the run that a claim names."""
        return self.runs[max(stated["decisions"], 2), stated["alternatives"]]

    def least(self, decisions: int, most: int = 10) -> float:
        """Return the best total with at most so many alternatives."""
        return min(self.runs[decisions, count] for count in self.covered if count <= most)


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
    # The text rounds some gains and cuts others off, so its last digit is not held against it.
    last_digit = 10.0 ** -len(printed.partition(".")[2])
    return abs(gain - float(printed)) < last_digit, f"{gain:.2f}%"


def _worse(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    total = totals.at(stated)
    return total > totals.plain, f"{format_number(total)} against {format_number(totals.plain)}"


def _never_worse(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    is_worse, figures = _worse(totals, stated)
    return not is_worse, figures


def _deeper(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    """Test that one of some deeper look-aheads does as well as none."""
    deck, depths = bundled(totals.name), stated["decisions"]
    found = [sweep.deeper(deck, decisions, stated["alternatives"]) for decisions in depths]
    figures = ", ".join(f"{format_number(t)} with {d}" for t, d in zip(found, depths, strict=True))
    return min(found) <= totals.plain, f"{figures} decisions, against {format_number(totals.plain)}"


def _repeats(totals: _Totals, stated: Stated) -> tuple[bool, str]:
    """Test that each run that is not printed gives the total of the one before it."""
    pairs = [
        (count, totals.runs[decisions, count], totals.runs[decisions, count - 1])
        for decisions in totals.tried
        if decisions == stated.get("decisions", decisions)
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
    "deeper": _deeper,
    "repeats": _repeats,
}


def graded(runs: Sequence[Run]) -> Iterator[Claim]:
    """Grade each claim that is about some problem of the sweep."""
    kinds = {run.problem: run.deck for run in runs}
    for stated in thesis.data("claims")["claims"]:
        group = [name for name in catalog.PROBLEMS if name.startswith(stated["group"])]
        about = stated.get("problems", group)
        names = tuple(name for name in about if name in kinds)
        if not names:
            continue
        results = {name: _TESTS[stated["test"]](_Totals(name, runs), stated) for name in names}
        against = tuple(name for name, (agrees, _) in results.items() if not agrees)
        recovered = [name for name in names if kinds[name] == "recovered"]
        figures = tuple((name, text) for name, (_, text) in results.items())
        yield Claim(
            claim=stated["says"],
            line=stated["line"],
            problems=names,
            grade=_grade(stated, len(about), recovered, against),
            against=against,
            found="; ".join(f"{name}: {text}" for name, text in figures),
            place=stated["place"],
            checked=len(recovered),
            about=len(about),
            figures=figures,
        )


def _grade(stated: Stated, about: int, recovered: list[str], against: tuple[str, ...]) -> str:
    """Return a claim's grade. Only recovered decks count, and it holds only on all its problems."""
    if stated["test"] in ("never worse", "deeper"):
        return PROPOSAL
    if not recovered:
        return UNTOLD
    if any(name in against for name in recovered):
        return FAILS
    return HOLDS if len(recovered) == about else PARTLY


def our_findings(runs: Sequence[Run]) -> Iterator[Finding]:
    """Yield what the recovered decks give with more alternatives than their tables reach."""
    for name in dict.fromkeys(run.problem for run in runs if run.deck == "recovered"):
        totals = _Totals(name, runs)
        last = totals.covered[-1]
        before = totals.runs[3, last]
        if beyond := [count for count in range(last + 1, 11) if totals.runs[3, count] != before]:
            yield Finding(
                "beyond-the-table",
                f"{name}: with three decisions the total is {format_number(before)} at {last} "
                "alternatives, where the thesis's table ends, and "
                f"{format_number(totals.runs[3, beyond[0]])} at {beyond[0]}.",
            )
