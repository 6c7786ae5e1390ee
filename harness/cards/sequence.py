"""Sequence numbers in columns 73-80, which let a dropped deck be put back in order."""

import re
from collections.abc import Sequence
from itertools import pairwise

from hering.decks.errors import InputError
from hering.harness.cards import job_data
from hering.harness.cards.media import Card

_SEQUENCE = re.compile(r"([^.]{0,7}?) *+([0-9]++) *+")


def number(card: Card) -> tuple[str, int] | None:
    """Return a card's deck label and its number."""
    match = _SEQUENCE.fullmatch(card.text[72:80])
    if match:
        return (match[1].upper(), int(match[2]))
    return None


def first_misplaced(cards: Sequence[Card]) -> tuple[Card, Card] | None:
    """Return the first card whose number is not above the one before it, and that one."""
    numbered = [(key, card) for card in cards if (key := number(card))]
    # In a stack of decks, each control card may start the numbers again.
    stack = job_data.is_control(next(filter(job_data.holds_numbers, cards), cards[0]))
    for (before, earlier), (after, card) in pairwise(numbered):
        restart = stack and (job_data.is_control(card) or job_data.is_title(card))
        if after[0] == before[0] and after <= before and not restart:
            return card, earlier
    return None


def is_one_series(cards: Sequence[Card]) -> bool:
    """Say whether every card has a number of its own, under one label."""
    keys = [number(card) for card in cards if not card.text.isspace()]
    return len(set(keys) - {None}) == len(keys) and len({key[0] for key in keys if key}) == 1


def sort(name: str, cards: Sequence[Card]) -> list[Card]:
    """Put cards in the order of their numbers. Titles and empty lines without one are dropped."""
    seen: dict[tuple[str, int], Card] = {}
    for card in cards:
        if (key := number(card)) is None:
            if not card.blank and not job_data.is_title(card):
                raise InputError(
                    f"{name}: card {card.number}, columns 73-80: no sequence number, "
                    "so the deck cannot be sorted."
                )
        elif (twin := seen.setdefault(key, card)) is not card:
            raise InputError(
                f"{name}: cards {twin.number} and {card.number} have the same sequence number, "
                "so the deck cannot be sorted."
            )
    return [seen[key] for key in sorted(seen)]
