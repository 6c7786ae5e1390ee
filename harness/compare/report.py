"""The comparisons of many decks, with the inventory of what was given."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from hering.decks.errors import Finding
from hering.decks.parts import Part
from hering.decks.result import plain
from hering.harness.compare import inventory
from hering.harness.compare.comparison import Comparison
from hering.harness.compare.random import campaign
from hering.harness.compare.suite import cases
from hering.harness.compare.suite.diagnosis import Diagnosis


@dataclass
class Batch:
    """What `hering.compare` returns for more than one deck. It is true if its status is 0."""

    engines: tuple[str, ...]
    named: list[Comparison] = field(default_factory=list)
    random: campaign.Outcome | None = None
    warnings: list[tuple[str, tuple[Finding, ...]]] = field(default_factory=list, repr=False)
    refused: bool = False  # a deck in a folder could not be read or run
    from_folder: bool = False
    skipped: list[str] = field(default_factory=list)  # what a folder holds besides decks
    inventory: list[Part] = field(default_factory=list, repr=False)
    diagnosis: Diagnosis | None = field(default=None, repr=False)  # of a port that fails the suite
    # From `hering.compare`: gives it as text.
    view: Callable[["Batch"], str] | None = field(default=None, compare=False, repr=False)
    # The suite's runs under the other arithmetics and with two decisions.
    other_settings: list[Comparison] = field(default_factory=list, repr=False)

    @property
    def status(self) -> int:
        """The exit status of `hering compare`."""
        return inventory.status(self.inventory, all(self.decks))

    @property
    def problems(self) -> tuple[Part, ...]:
        """The parts that may be decks or runs, and could not be read, paired or finished."""
        return inventory.problems(self.inventory)

    @property
    def set_aside(self) -> tuple[Part, ...]:
        """The decks and runs that do not count."""
        return inventory.set_aside(self.inventory)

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
        """Every comparison, but for the random decks and the further settings that agree."""
        failures = [each for each in self.other_settings if not each]
        if self.random and self.random.failure is not None:
            failures.append(self.random.failure)
        return [*self.named, *failures] if failures else self.named

    @property
    def equal(self) -> bool:
        """Whether every deck agrees, and no part is a problem."""
        return self.status == inventory.AGREES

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
            suspects = self.diagnosis.suspects if self.diagnosis else []
            report["suite"] = cases.summary(self.suite, suspects)
        if further := self.other_settings:
            report["other_settings"] = {"runs": len(further), "agreed": sum(map(bool, further))}
        lists = {"skipped": self.skipped, "problems": self.problems, "set_aside": self.set_aside}
        return report | {key: plain(items) for key, items in lists.items() if items}

    def __str__(self) -> str:
        return self.view(self) if self.view else repr(self)

    def random_text(self) -> str:
        """Return the part of the report that is about the random decks."""
        return str(
            replace(self, named=[], other_settings=[], from_folder=False, skipped=[], inventory=[])
        )
