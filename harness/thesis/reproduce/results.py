"""What a reproduction finds."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from hering.decks.errors import Finding
from hering.decks.parts import Part
from hering.decks.result import UNLISTED, plain

HOLDS, FAILS, UNTOLD = "holds", "fails", "cannot be told"
PARTLY, PROPOSAL = "partly checked", "proposal"


@dataclass(frozen=True)
class PrintedRun:
    """What the user's printer file holds for one published run."""

    job: int  # its place among the jobs, from 1
    status: str  # agrees, differs or missing, against the Fortran
    total: float | None
    reason: str


@dataclass(frozen=True)
class PrinterFile:
    """The user's printer file, and its printouts that belong to no job."""

    name: str
    repeats: int  # that agree with some job of their problem
    strays: tuple[str, ...]  # a sentence on each that does not
    problems: tuple[Part, ...]  # jobs that failed, and that no later run replaces
    set_aside: tuple[Part, ...]
    inventory: tuple[Part, ...] = field(repr=False, metadata=UNLISTED)
    status: int = field(metadata=UNLISTED)  # the exit status that it earns


@dataclass(frozen=True)
class Cell:
    """One published total, beside the computed one."""

    table: int
    problem: str
    decisions: int
    alternatives: int
    published: int
    computed: float
    deck: str
    engines: dict[str, float]  # each one's total
    mislabelled: bool  # its routes print other truck sizes than its truck table holds
    # On estimated decks only.
    follows_from_printed_routes: bool | None = None
    low: float | None = None  # over the decks with varied estimates, of which this is not one
    high: float | None = None
    tied: bool | None = None  # its published total is a printed solution's, and was fitted to
    baseline: float | None = None  # the deck's total with no look-ahead
    estimated_legs: int | None = None  # that the computed routes drive
    # On any deck.
    recorded: float | None = None  # printed under OS/VS1, and not computed now
    printer: PrintedRun | None = None

    @property
    def exact(self) -> bool:
        """Whether every engine gives the published total."""
        return all(total == self.published for total in self.engines.values())

    @property
    def percent(self) -> float:
        """By how much the computed total is above the published one."""
        return 100 * (self.computed / self.published - 1)


@dataclass(frozen=True)
class BestRoutes:
    """A printed best solution, beside the run that the thesis names for it."""

    problem: str
    deck: str
    decisions: int
    alternatives: int
    printed: int
    matched: int  # the same terminal, stops, length and load
    printed_total: float
    computed_total: float
    plain_matches: bool  # the run without look-ahead gives the printed routes
    mislabelled: bool  # the printed truck sizes are not those allocated


@dataclass(frozen=True)
class Run:
    """One run of a sweep."""

    problem: str
    decisions: int
    alternatives: int
    total: float
    deck: str
    published: int | None = None  # if the thesis prints this cell
    work: int | None = None  # links that the 1970 program picked out, in trials or for good


@dataclass(frozen=True)
class Claim:
    """A claim of the thesis, graded on some of its problems."""

    claim: str
    line: int  # of the scanned text
    problems: tuple[str, ...]
    grade: str
    against: tuple[str, ...]  # the problems whose decks give something else
    found: str
    place: str  # in the thesis
    checked: int  # how many of its problems were run on recovered decks
    about: int  # how many problems it is about
    figures: tuple[tuple[str, str], ...] = field(metadata=UNLISTED)  # `found`, by problem


class Timing(NamedTuple):
    """A run time that the thesis gives, beside today's."""

    label: str
    compiler: str
    minutes: float  # printed
    seconds: dict[str, float]  # measured, by engine: the mean over the group's problems


@dataclass(frozen=True)
class Reproduction:
    """What `hering.reproduce` returns."""

    engines: tuple[str, ...]
    samples: int
    cells: tuple[Cell, ...]
    best_routes: tuple[BestRoutes, ...]
    arithmetic: str
    thesis: str
    version: str
    checksums: dict[str, str]  # each deck's SHA-256
    tables: tuple[int, ...]
    partial: bool  # it has only some of the thesis's totals
    disagreements: tuple[Finding, ...] = ()
    timings: tuple[Timing, ...] = field(default=(), metadata=UNLISTED)
    sweep: tuple[Run, ...] | None = None
    claims: tuple[Claim, ...] | None = None
    findings: tuple[Finding, ...] | None = None  # our own, from runs that the thesis did not make
    printer: PrinterFile | None = None
    warnings: tuple[Finding, ...] = field(default=(), metadata=UNLISTED)  # about the options
    program: str = ""  # a sentence, if the totals are not those of the released program

    def __repr__(self) -> str:
        return f"<Reproduction: {len(self.cells)} totals, {'missed' if self.missed else 'passed'}>"

    def of(self, deck: str) -> list[Cell]:
        """Return the cells of the "recovered" or the "estimated" decks."""
        return [cell for cell in self.cells if cell.deck == deck]

    def estimated(self, tied: bool) -> list[Cell]:
        """Return the estimated decks' cells that are tied, or those that are free."""
        return [cell for cell in self.of("estimated") if cell.tied == tied]

    @property
    def failed_jobs(self) -> list[tuple[Cell, PrintedRun]]:
        """The runs that differ in the printer file, or are missing from it, in the jobs' order."""
        printed = [(cell, cell.printer) for cell in self.cells if cell.printer]
        failed = [(cell, run) for cell, run in printed if run.status != "agrees"]
        return sorted(failed, key=lambda pair: pair[1].job)

    @property
    def missed(self) -> bool:
        """Whether a recovered deck's total or routes are wrong, or a run in the printer file is."""
        if self.printer and self.printer.status:
            return True
        routes = [best for best in self.best_routes if best.deck == "recovered"]
        return not all(cell.exact for cell in self.of("recovered")) or not all(
            best.matched == best.printed or best.plain_matches for best in routes
        )

    @property
    def summary(self) -> dict[str, Any]:
        """The counts of totals that are met, by kind."""
        recovered, estimated = self.of("recovered"), self.of("estimated")
        tied, free = self.estimated(True), self.estimated(False)
        met = [cell for cell in free if cell.exact]
        ranged = [(c.low, c.published, c.high) for c in estimated if c.low and c.high]
        within_range = sum(low <= published <= high for low, published, high in ranged)
        counts: dict[str, Any] = {
            "recorded": {
                "cells": len(self.cells),
                "equal_to_computed": sum(cell.recorded == cell.computed for cell in self.cells),
            },
            "recovered": {
                "cells": len(recovered),
                "exact": {
                    e: sum(c.engines[e] == c.published for c in recovered) for e in self.engines
                },
            },
            "estimated": {
                "cells": len(estimated),
                "equal": sum(cell.exact for cell in estimated),
                "equal_by_printed_routes": sum(
                    c.exact and bool(c.follows_from_printed_routes) for c in estimated
                ),
                "within_1_percent": sum(abs(cell.percent) <= 1 for cell in estimated),
                "published_within_range": within_range if self.samples else None,
            },
            "tied": _tally(tied) | {"missed": sum(not cell.exact for cell in tied)},
            "free": _tally(free)
            | {
                "baseline": _tally([_without_look_ahead(cell) for cell in free]),
                "distinct_results": len({(c.problem, c.computed) for c in met}),
                "distinct_with_estimated_legs": len(
                    {(c.problem, c.computed) for c in met if c.estimated_legs}
                ),
            },
            "printed_solutions": {
                "estimated_decks": sum(best.deck == "estimated" for best in self.best_routes),
                "met": sum(
                    b.deck == "estimated" and b.matched == b.printed for b in self.best_routes
                ),
            },
        }
        if self.printer:
            statuses = [cell.printer.status for cell in self.cells if cell.printer]
            counts["printer"] = {
                key: statuses.count(key) for key in ("agrees", "differs", "missing")
            }
            counts["printer"]["recovered_equal"] = sum(
                cell.printer.total == cell.published for cell in recovered if cell.printer
            )
        return counts

    def to_dict(self) -> dict[str, Any]:
        """Return the report as `--format json` gives it."""
        return {**plain(self), "summary": self.summary}


def _tally(cells: list[Cell]) -> dict[str, Any]:
    return {
        "cells": len(cells),
        "equal": sum(cell.exact for cell in cells),
        "within_1_percent": sum(abs(cell.percent) <= 1 for cell in cells),
    }


def _without_look_ahead(cell: Cell) -> Cell:
    total = cell.baseline or 0.0
    return replace(cell, computed=total, engines=dict.fromkeys(cell.engines, total))
