"""Comparing many decks in one go."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from hering import legacy
from hering.decks.errors import plural
from hering.decks.problem import Deck
from hering.harness.compare import campaign, outside
from hering.harness.compare.comparison import Comparison, compare


@dataclass(frozen=True)
class Batch:
    given: tuple[Deck, ...]
    named: tuple[Comparison, ...]
    engines: tuple[str, ...]
    random: campaign.Outcome | None

    @property
    def decks(self) -> tuple[Comparison, ...]:
        failure = self.random.failure if self.random else None
        return self.named if failure is None else (*self.named, failure)

    @property
    def equal(self) -> bool:
        return all(self.decks)

    def to_dict(self) -> dict[str, Any]:
        report = {"equal": self.equal, "decks": [each.to_dict() for each in self.decks]}
        if drawn := self.random:
            counts = {"decks": drawn.decks, "seed": drawn.seed, "agreed": drawn.agreed}
            report["random"] = counts | ({"saved": str(drawn.saved)} if drawn.saved else {})
        return report

    def __str__(self) -> str:
        lines = list(map(str, self.named))
        if drawn := self.random:
            lines.append(
                f"{drawn.agreed} of {plural(drawn.decks, 'random deck')} (seed {drawn.seed}) "
                f"agree on {', '.join(self.engines[:-1])} and {self.engines[-1]}."
            )
            if drawn.saved:
                lines += [f"The next differs. Shrunk, it is saved as {drawn.saved}."]
                lines += [str(drawn.failure)]
        return "\n".join(lines)


def run(decks: Sequence[Deck], random: int, seed: int, against: Any, **options: Any) -> Batch:
    legacy.common()  # fails here, not in each worker, if the Fortran is not built
    with ExitStack() as stack:
        program = options["against"] = against and stack.enter_context(outside.built(against))
        named = tuple(compare(deck, **options) for deck in decks)
        drawn = campaign.run(random, seed, **options) if random else None
    engines = ("legacy", "port", "extended", *([program.name] if program else []))
    return Batch(tuple(decks), named, engines, drawn)
