"""Undoing what a paste or a transfer does to a whole deck: a shift, or double spacing."""

import re
from dataclasses import replace

from hering.decks.errors import Finding, plural
from hering.harness.cards import job_data
from hering.harness.cards.media import Card

_FOUR_NUMBERS = re.compile(r" *([-+&]?\d+) +([-+&]?\d+) +([-+&]?\d+) +([-+&]?\d+)(?!\S)")


def undo(cards: list[Card], warnings: list[Finding]) -> list[Card]:
    """Return the cards as they were before the damage, and add a warning for each kind of it."""
    if columns := _shift_of(cards):
        cards = [_moved_left(card, columns) for card in cards]
        side = "right" if columns > 0 else "left"
        message = (
            f"every card is shifted {plural(abs(columns), 'column')} to the {side}. The cards are "
            "read as if they were not; the 1970 program would misread them."
        )
        warnings.append(Finding("shifted-deck", message))
    start = next((at for at, card in enumerate(cards) if job_data.is_control(card)), len(cards))
    for step, lines in ((2, "every second line is"), (3, "two lines in three are")):
        between = [card for at, card in enumerate(cards[start:]) if at % step]
        kept = cards[start::step]
        # The card after the control card holds the trucks, so a sound deck never looks like this.
        if len(kept) > 2 and not kept[1].blank and all(card.text.isspace() for card in between):
            message = f"{lines} empty. Those lines are skipped; the 1970 program would read zeros."
            warnings.append(Finding("double-spaced", message))
            return [card for card in cards[:start] if not card.text.isspace()] + kept
    return cards


def _shift_of(cards: list[Card]) -> int:
    """Return by how many columns the whole deck stands too far right; 0 if that is not clear."""
    if any(map(job_data.is_well_placed, cards)):
        return 0
    for at, card in enumerate(cards):
        if numbers := _FOUR_NUMBERS.match(card.text):
            shifts = {numbers.end(field) - 10 * field for field in (1, 2, 3, 4)}
            columns = shifts.pop()
            # A field of six columns has at most five blanks to lose.
            if not shifts and columns >= -5 and _data_is_shifted(cards[at + 1 :], columns):
                return columns
            return 0
    return 0


def _data_is_shifted(cards: list[Card], columns: int) -> bool:
    """Say whether the cards after a shifted control card are shifted with it."""
    data = [card for card in cards if job_data.holds_numbers(card)]
    if columns > 0 and not all(card.text[:columns].isspace() for card in data):
        return False
    # An editor that takes away the common indent leaves some card starting in column 1.
    if columns < 0 and all(card.text.startswith(" ") for card in data):
        return False
    for card in (_moved_left(card, columns) for card in data):
        if job_data.is_control(card):
            continue
        for start in range(0, 72, 6):
            text = card.text[start : start + 6]
            is_one_number = len(text.split()) == 1 and ("." in text or text[-1] != " ")
            if not (text.isspace() or is_one_number):
                return False
    return True


def _moved_left(card: Card, columns: int) -> Card:
    if columns > 0 and card.text[:columns].isspace():
        text = card.text[columns:].ljust(80)
    elif columns < 0 and job_data.holds_numbers(card):
        text = " " * -columns + card.text
    else:
        return card
    return replace(card, text=text, tab=0, length=max(card.length - columns, 0))
