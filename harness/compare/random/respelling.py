"""Punching a deck again in the spellings that porters' readers get wrong. No value changes."""

import random
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from hering.decks.deck import Deck
from hering.decks.errors import InputError
from hering.harness.cards import fields, punch, reader
from hering.harness.cards.layout import data_cards
from hering.harness.system import files


def _exponents(value: float) -> Iterator[str]:
    for power in (-2, -1, 0, 1, 2, 3):
        for mantissa in (f"{value / 10**power:#.6g}".strip("0"), f"{value * 100 / 10**power:.0f}"):
            for letter in ("E", "D", ""):
                yield f"{mantissa}{letter}{power:+}"
                yield f"{mantissa}{letter}{power:+}".replace("+", "&")
                yield f"{mantissa}{letter}{power}"


def _blanked(text: str) -> str:
    return re.sub("(?<=.)0", " ", text)


# For each style, spellings that may stand for a value, given its usual one.
_STYLES: dict[str, Callable[[float, str], list[str]]] = {
    "implied point": lambda value, _: [f"{value * 100:.0f}"],
    "blanks": lambda value, text: [_blanked(f"{value * 100:.0f}"), _blanked(text), " " * 6],
    "touching": lambda _, text: [text.rjust(6, "0"), text.ljust(6, "0")],
    "signs": lambda _, text: [f"+{text}", f"&{text}"],
    "exponents": lambda value, _: list(_exponents(value)),
    "left": lambda _, text: [text.ljust(6)],
}
_EXTRAS = ("control", "sequence", "unread", "left over", "trimmed")


def respelled(deck: Deck, seed: int) -> Deck:
    """Return the same deck in other spellings.

    One seed gives any deck the same styles, so a deck can be shrunk and keep them.
    """
    draw = random.Random(seed)
    styles = draw.sample([*_STYLES, *_EXTRAS], draw.choice([1, 1, 2, 4, 10]))
    # The card reader takes a card with many inner blanks for free format, and refuses it.
    for share in (draw.choice([1.0, 0.5]), 0.2, 0.02):
        text = "\n".join(_cards(deck, styles, share, draw))
        try:
            read, *more = reader.parse(files.File(deck.name, text.encode()), marked=False)
        except InputError:
            continue
        if read.problem == deck.problem and not more:
            return replace(read, problem=deck.problem)
    return deck


def _cards(deck: Deck, styles: list[str], share: float, draw: random.Random) -> list[str]:
    """Punch a deck's cards in these styles, respelling about `share` of the fields."""

    def spelled(field: str) -> str:
        value = fields.real(field) or 0.0
        if not spellers or draw.random() > share:
            return field
        texts = [text.rjust(6) for text in draw.choice(spellers)(value, field.strip())]
        draw.shuffle(texts)
        return next(
            (text for text in texts if len(text) == 6 and fields.real(text) == value), field
        )

    spellers = [_STYLES[style] for style in styles if style in _STYLES]
    cards = [deck.cards[0][:40]]
    if "control" in styles:
        spellings = ((_blanked(str(n)), f"+{n}", f"&{n}", f"0{n}") for n in deck.control)
        cards = ["".join(draw.choice(each).rjust(10) for each in spellings)]
    for card, slot in zip(deck.cards[1:], data_cards(*deck.control[:3]), strict=True):
        cards.append("".join(spelled(card[6 * at : 6 * at + 6]) for at in range(slot.size)))
        if "unread" in styles and slot.size < 12:
            cards[-1] += "   77."
    cards += ["   88.   99."] * ("left over" in styles)
    if "sequence" in styles:
        return punch.numbered(cards, draw.choice(["", "D"]))
    return [card.rstrip() if "trimmed" in styles else card.ljust(80) for card in cards]
