"""What a comparison finds."""

from dataclasses import dataclass
from typing import Any

from hering.decks.errors import Finding, plural
from hering.decks.result import plain
from hering.harness.formats.columns import table

_MEANINGS = {
    "DIST": "distances",
    "SAV": "savings",
    "TOTAL": "candidate links",
    "ROUTE": "route matrix",
    "IR": "route's ends",
    "CAP": "truck table",
    "D": "terminal distances",
    "IB": "route's stops",
    "HOLD": "alternatives",
    "THOLD": "branches",
    "NOTES": "trial count",
    "TREE": "decision tree",
    "PLAN": "routes' figures",
}


@dataclass(frozen=True)
class Difference:
    """The first cell of an array, or item of a list, in which an engine parts from the yardstick.

    `legacy` is the yardstick's value, whichever engine that is.
    """

    engine: str
    stage: str
    array: str
    cell: tuple[int, ...]
    legacy: str
    other: str
    cells: int = 1  # how many differ
    iteration: int | None = None
    meaning: str = ""  # of the cell


@dataclass(frozen=True)
class Comparison:
    deck: str
    equal: bool
    engines: tuple[str, ...]
    iterations: int  # one for each link, and a last that finds none
    total: float
    differences: tuple[Difference, ...]
    links: int = 0
    yardstick: str = "legacy"
    arithmetic: str = "ieee"
    notes: tuple[Finding, ...] = ()
    error: str = ""  # why nothing could be compared

    def __bool__(self) -> bool:
        return self.equal

    def to_dict(self) -> dict[str, Any]:
        return dict(plain(self))

    def __str__(self) -> str:
        notes = [f"  note [{n.code}]: {n}".replace("\n", "\n    ") for n in self.notes]
        return "\n".join([*self._verdict(), *notes])

    def _verdict(self) -> list[str]:
        if self.error:
            return [f"{self.deck}: not compared: {self.error}"]
        if self.equal:
            agree = f"{listed(self.engines)} agree" if self.engines[1:] else "only the port ran"
            under = " under s360" * (self.arithmetic == "s360")
            return [
                f"{self.deck}: {agree}{under}: {plural(self.links, 'link')}, total {self.total:.2f}"
            ]
        lines = []
        for engine in dict.fromkeys(found.engine for found in self.differences):
            own = [found for found in self.differences if found.engine == engine]
            when = f"{own[0].stage} {own[0].iteration or ''}".strip()
            when = "in its printout" if when == "printout" else f"first after {when}"
            lines.append(f"{self.deck}: {engine} differs from {self.yardstick}, {when}")
            rows = [
                [
                    found.array + (f"({','.join(map(str, found.cell))})" if found.cell else ""),
                    found.meaning or _MEANINGS.get(found.array, ""),
                    found.legacy,
                    found.other,
                    found.cells,
                ]
                for found in own
            ]
            head = [
                "first cell",
                "",
                self.yardstick,
                "theirs" if own[0].stage == "printout" else engine,
                "cells",
            ]
            lines += [f"  {line}" for line in table([head, *rows], left=range(4))]
        return lines


def listed(names: tuple[str, ...]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
