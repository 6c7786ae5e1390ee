"""Choosing the suite's last group: a few hard decks that kill what few other decks do."""

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from hering.decks import catalog
from hering.decks.deck import Deck
from hering.decks.errors import plural
from hering.harness.compare.engines.engines import literal_work
from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import symptoms
from hering.harness.running.engines import Options, execute
from tools.mutation import campaign, hard_decks
from tools.mutation.campaign import Fate, Wrong

_FEW_DECKS = 3  # a program that fails no more of the decks with a rule is hard to catch
_MOST_WORK = 450_000  # for one deck, so that a port in a slow language does not run out of time
_UNCAUGHT = 100  # how much more a program counts if no deck with a rule catches it


def hard_to_catch(fates: Sequence[Fate]) -> dict[str, int]:
    """Return the programs that few decks with a rule kill, each with the number of those decks."""
    has_rule = [case.group != suite.GENERATED for case in suite.cases()]
    kills = {
        fate.name: sum(
            counts and symptoms.any_failed(symptom)
            for counts, symptom in zip(has_rule, fate.fingerprint, strict=True)
        )
        for fate in fates
        if fate.name not in campaign.reasons()
    }
    return {name: count for name, count in kills.items() if count <= _FEW_DECKS}


def choose(fates: Sequence[Fate], kills: dict[str, int], count: int) -> dict[int, str]:
    """Pick `count` of the decks that the fates are about, one at a time.

    Each pick is the deck that is worth most. A kill is worth half as much for each deck that has
    made it before, starting from `kills`. Returns each deck's index, with the routine in which its
    kills are worth most.
    """
    kills = dict(kills)
    victims = {
        index: [fate for fate in fates if symptoms.any_failed(fate.fingerprint[index])]
        for index in range(len(fates[0].fingerprint))
    }

    def worth(fate: Fate) -> float:
        return 0.5 ** kills[fate.name] if kills[fate.name] else _UNCAUGHT

    chosen = {}
    for _ in range(count):
        best = max(victims, key=lambda index: sum(map(worth, victims[index])))
        by_routine: Counter[str] = Counter()
        for fate in victims.pop(best):
            if fate.routine:
                by_routine[fate.routine] += round(1000 * worth(fate))
            kills[fate.name] += 1
        chosen[best] = by_routine.most_common(1)[0][0]
    return chosen


def write_group(
    programs: Sequence[Wrong], kills: dict[str, int], port: Path | None, count: int, among: int
) -> None:
    """Replace the suite's last group by the best `count` of the first `among` hard decks."""
    quick = {index: deck for index in range(among) if _is_quick(deck := hard_decks.deck(index))}
    indexes, decks = list(quick), list(quick.values())
    fates = list(campaign.run([each for each in programs if each.name in kills], decks, port=port))
    cases = [case for case in suite.cases() if case.group != suite.GENERATED]
    chosen = sorted(choose(fates, kills, count).items(), key=lambda pick: len(decks[pick[0]].cards))
    for number, (at, routine) in enumerate(chosen, 1):
        name = f"generated-{number}"
        cases.append(suite.Case(name, suite.GENERATED, routine, _about(decks[at], indexes[at])))
        cards = "".join(f"{card}\n" for card in decks[at].cards)
        (catalog.SUITE / f"{name}.deck").write_text(cards)
    entries = ",\n".join(f" {json.dumps(case._asdict())}" for case in cases)
    (catalog.SUITE / "index.json").write_text(f"[\n{entries}\n]\n")


def _is_quick(deck: Deck) -> bool:
    links = len(execute(deck, Options()).links)
    return literal_work(deck, deck.control[3], links) <= _MOST_WORK


def _about(deck: Deck, index: int) -> str:
    points, terminals, _, alternatives = deck.control
    return (
        f"No one rule: of many random decks, number {index} is kept because it catches rare "
        f"mistakes. It has {plural(points, 'point')}, {plural(terminals, 'terminal')} and "
        f"{plural(alternatives, 'alternative')}."
    )
