"""The comparisons of many decks, and their report."""

from dataclasses import dataclass, field
from typing import Any

from hering.decks.errors import Finding, plural
from hering.harness.compare import suite
from hering.harness.compare.comparison import Comparison, listed
from hering.harness.compare.random import campaign

_MOST_NAMES_SHOWN = 10


@dataclass
class Batch:
    """What `hering.compare` returns for more than one deck. It is true if all agree."""

    engines: tuple[str, ...]
    named: list[Comparison] = field(default_factory=list)
    random: campaign.Outcome | None = None
    warnings: list[tuple[str, tuple[Finding, ...]]] = field(default_factory=list, repr=False)
    refused: bool = False  # a deck in a folder could not be read or run
    from_folder: bool = False
    skipped: list[str] = field(default_factory=list)  # what a folder holds besides decks

    @property
    def stops(self) -> int:
        """How many runs of the other side had to be stopped."""
        return sum(each.stopped for each in self.named)

    @property
    def suite(self) -> list[Comparison]:
        """The comparisons of the suite's decks."""
        return [each for each in self.named if each.group]

    @property
    def decks(self) -> list[Comparison]:
        """Every comparison, but for the random decks that agree."""
        failure = self.random.failure if self.random else None
        if failure is None:
            return self.named
        return [*self.named, failure]

    @property
    def equal(self) -> bool:
        """Whether every deck agrees."""
        return all(self.decks)

    def __bool__(self) -> bool:
        return self.equal

    def to_dict(self) -> dict[str, Any]:
        """Return the report as `--format json` gives it."""
        report = {"equal": self.equal, "decks": [each.to_dict() for each in self.decks]}
        if outcome := self.random:
            always = {"decks": outcome.decks, "seed": outcome.seed, "agreed": outcome.agreed}
            if_set = {
                "scopes": list(outcome.scopes),
                "without_literal": outcome.without_literal,
                "saved": str(outcome.saved or ""),
                "replay": outcome.replay,
            }
            report["random"] = always | {key: value for key, value in if_set.items() if value}
        if self.suite:
            report["suite"] = suite.summary(self.suite)
        if self.skipped:
            report["skipped"] = self.skipped
        return report

    def __str__(self) -> str:
        lines = suite.report(self.suite, self.engines) if self.suite else []
        users_decks = [each for each in self.named if not each.group]
        lines += map(str, users_decks)
        if self.from_folder:
            agreed = sum(each.equal for each in users_decks)
            lines.append(f"{agreed} of {plural(len(users_decks), 'deck')} agree.")
        if self.skipped:
            names = ", ".join(self.skipped[:_MOST_NAMES_SHOWN])
            if len(self.skipped) > _MOST_NAMES_SHOWN:
                names += f" and {len(self.skipped) - _MOST_NAMES_SHOWN} more"
            lines.append(f"Skipped, as no decks: {names}.")
        if self.random:
            lines.append(self.random_text())
        return "\n".join(lines)

    def random_text(self) -> str:
        """Return the part of the report that is about the random decks."""
        if not (outcome := self.random):
            return ""
        lines = [
            f"{outcome.agreed} of {plural(outcome.decks, 'random deck')} (seed {outcome.seed}) "
            f"agree on {listed(self.engines)}."
        ]
        if self.engines[0] == "port":
            lines[0] += " The port is the yardstick."
        if outcome.without_literal:
            lines.append(suite.literal_left_out(outcome.without_literal))
        lines += outcome.scopes
        if outcome.saved:
            lines.append(f"The next differs. Shrunk, it is saved as {outcome.saved}.")
            lines.append(f"To replay it: {outcome.replay}")
        if outcome.failure is not None:
            lines.append(str(outcome.failure))
        return "\n".join(lines)
