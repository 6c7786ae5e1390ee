"""`hering check`: the problem as read, the audit, and the faults that touched the run."""

from dataclasses import dataclass, replace
from typing import Any

from hering.decks.deck import Deck
from hering.decks.errors import Finding, InputError, format_number
from hering.decks.problem import Problem
from hering.decks.result import Check, Result, itinerary, plain
from hering.harness.formats import json_file
from hering.harness.running import faults
from hering.harness.running.audit import audit, is_sound
from hering.harness.running.engines import Options, execute
from hering.harness.running.trace import Trace


@dataclass(frozen=True)
class Checked:
    """What `hering.check` returns: a deck, its result and the audit."""

    deck: Deck
    result: Result
    audit: tuple[Check, ...]
    arithmetic: str
    trace: Trace | None = None  # if it was asked for

    def __getattr__(self, key: str) -> Any:
        """Lend the result's attributes, which are keys of the JSON too."""
        if key.startswith("_") or key == "result":
            raise AttributeError(key)
        return getattr(self.result, key)

    def __repr__(self) -> str:
        failed = ", ".join(check.name for check in self.audit if not check.passed)
        return f"<Checked: total {format_number(self.result.total)}, failed: {failed or 'nothing'}>"

    @property
    def problem(self) -> Problem:
        """The problem as it was read."""
        return self.deck.problem

    @property
    def sound(self) -> bool:
        """Whether the points, loads and lengths pass the audit."""
        return is_sound(self.audit)

    def to_dict(self) -> dict[str, Any]:
        """Return the check as `--format json` gives it."""
        problem = json_file.as_dict(self.deck.problem)
        return {**self.result.to_dict(), "problem": problem, "audit": plain(self.audit)}


def check(deck: Deck, options: Options) -> Checked:
    """Run a deck, audit its result, and set the other arithmetic's beside it."""
    result = faults.run(deck, options)
    checks, runs = audit(deck.problem, result), {options.arithmetic: result}
    engine = "port" if options.engine == "legacy" else options.engine  # it has only one
    for other in (each for each in ("ieee", "s360") if each != options.arithmetic):
        try:
            runs[other] = execute(deck, replace(options, engine=engine, arithmetic=other))
        except InputError as error:
            return Checked(deck, result, checks, f"Under {other}, {error.findings[0].message}")
    ieee, s360 = runs["ieee"], runs["s360"]
    verdict = "IEEE and System/360 arithmetic choose the same routes."
    if itinerary(ieee) != itinerary(s360):
        verdict = (
            "IEEE and System/360 arithmetic choose different routes: "
            f"{format_number(ieee.total)} with ieee, {format_number(s360.total)} with s360."
        )
        warning = Finding("arithmetic", verdict, miles=round(s360.total - ieee.total, 2))
        result = replace(result, warnings=(*result.warnings, warning))
    return Checked(deck, result, checks, verdict)
