"""A deck's cards, made fit for the program that is to read them."""

from hering.decks.deck import Deck
from hering.harness.cards import fields
from hering.harness.cards.layout import data_cards


def plainly_spelled(deck: Deck, alternatives: int) -> tuple[str, ...]:
    """Return the cards with each value in a spelling that today's compilers read as IBM's did.

    They skip blanks, refuse IBM's odd spellings, and read no spare card.
    """
    data = [card for at, card in enumerate(deck.cards) if at and at != deck.spare_card]
    cards = ["".join(f"{value:10}" for value in (*deck.control[:3], alternatives))]
    for card, slot in zip(data, data_cards(*deck.control[:3]), strict=True):
        numbers = (fields.number(card[6 * at : 6 * at + 6].upper()) for at in range(slot.size))
        cards.append("".join(f"{number.plain if number else '':>6}" for number in numbers))
    return tuple(cards)


def as_in_file(deck: Deck, alternatives: int) -> tuple[str, ...]:
    """Return the file's own lines, with `alternatives` on the control card."""
    lines = (*deck.cards, *deck.left_over)
    # A caller may have replaced the cards of a deck that was read.
    if tuple(line.ljust(80) for line in deck.lines) == lines:
        lines = deck.lines
    control, *data = lines
    if fields.integer(control[30:40].ljust(10), force=True) != alternatives:
        control = f"{control[:30]:30}{alternatives:10}{control[40:]}"
    return (control, *data)


def for_program(deck: Deck, alternatives: int, arithmetic: str, plain: bool) -> tuple[str, ...]:
    """Return the lines that an outside program gets.

    A one-point deck has its spare card under System/360 arithmetic, and not otherwise.
    """
    if plain:
        lines = [card.ljust(80) for card in plainly_spelled(deck, alternatives)]
    else:
        lines = list(as_in_file(deck, alternatives))
    has_spare_card = bool(deck.spare_card) and not plain
    if deck.problem.points == 1 and arithmetic == "s360" and not has_spare_card:
        lines.insert(_spare_card_index(deck), _spare_card(deck))
    elif arithmetic != "s360" and has_spare_card:
        del lines[_spare_card_index(deck)]
    return tuple(lines)


def add_spare_distance_card(deck: Deck) -> tuple[str, ...]:
    """Add the unused card that the IBM 360 reads in a one-point deck."""
    if deck.problem.points > 1 or deck.spare_card:
        return deck.cards
    at = _spare_card_index(deck)
    return (*deck.cards[:at], _spare_card(deck), *deck.cards[at:])


def _spare_card(deck: Deck) -> str:
    if deck.spare_card:
        return deck.cards[deck.spare_card]
    return "   0.".ljust(80)


def _spare_card_index(deck: Deck) -> int:
    """Return its place: before a card for each terminal, and the card of the demand."""
    return deck.spare_card or len(deck.cards) - deck.problem.terminals - 1
