"""A user's Fortran source: reading it from a file, and running it as the 1970 program."""

import zlib
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from hering.decks import arguments, thesis
from hering.decks.errors import InputError
from hering.harness.cards import job_source, media
from hering.harness.cards.media import Card
from hering.harness.emulator import parser, tree
from hering.harness.emulator.computer import Computer
from hering.harness.emulator.translation import Translation
from hering.harness.emulator.units import Hopper
from hering.harness.running import emulated
from hering.harness.system import files

_THREE_DECISIONS = "NDEC=3"  # in our own program's BATCH


@dataclass(frozen=True)
class Listing:
    """A file of source cards in any form, or a job that holds them."""

    file: files.File

    @classmethod
    def read(cls, source: files.Source, argument: str) -> "Listing":
        """Read a file. `argument` names the option for an error."""
        return cls(read_file(source, argument))

    @property
    def name(self) -> str:
        """Its file's name."""
        return self.file.name

    def cards(self, decisions: int = 3) -> list[Card]:
        """Return the source cards. For two decisions, one of them is changed."""
        cards = job_source.only(self.name, media.read(self.file)[1]).source
        if decisions == 3:
            return cards
        number, text = self._third_decision(cards)
        return [replace(card, text=text) if card.number == number else card for card in cards]

    def card_images(self, decisions: int = 3) -> list[str]:
        """Return the source as it goes into a job, once it is known to be a program."""
        self.translation("s360", decisions)
        return [card.text[:80] for card in self.cards(decisions) if not card.ends_file]

    def third_decision(self) -> int:
        """Return the number of the card that is changed for two decisions. Raises InputError."""
        return self._third_decision(self.cards())[0]

    def _third_decision(self, cards: list[Card]) -> tuple[int, str]:
        """Find the one statement that makes the third decision. Return it without that."""
        checksum = thesis.data("ledger")["third_decision_checksum"]
        changes = []
        for routine in parser.parse([(self.name, cards)]).routines.values():
            for statement in routine.executable:
                source = statement.source
                if len(source.cards) > 1 or not isinstance(statement.action, tree.Assignment):
                    continue
                label = source.cards[0].text[:6]
                if f"{zlib.crc32(source.squeezed.encode()):08x}" == checksum:
                    changes.append((source.number, f"{label}CONTINUE".ljust(80)))
                elif source.squeezed == _THREE_DECISIONS:
                    changes.append((source.number, f"{label}NDEC = 2".ljust(80)))
        if len(changes) != 1:
            raise InputError(
                f"{self.name}: hering cannot tell which one statement makes the third decision, so "
                "it cannot make this program take two."
            )
        return changes[0]

    def translation(self, arithmetic: str, decisions: int = 3) -> Translation:
        """Return the program, ready to run. Raises InputError."""
        return _translation(self, arithmetic, decisions)

    def computer(self, cards: Sequence[str], arithmetic: str, decisions: int = 3) -> Computer:
        """Load the program, with a deck's cards in its reader."""
        hoppers = emulated.hoppers_with(cards)
        return Computer(self.translation(arithmetic, decisions), hoppers, as_our_build=True)


@lru_cache(4)
def _translation(listing: Listing, arithmetic: str, decisions: int) -> Translation:
    return Translation(parser.parse([(listing.name, listing.cards(decisions))]), arithmetic)


def read_file(source: files.Source, argument: str) -> files.File:
    """Read a file of source cards. The name of a bundled deck is none."""
    path = arguments.as_path(argument, source, "give the path of Fortran source")
    files.require_there(path)
    return files.read(path, media.MOST_BYTES)


def hoppers_for(name: str, data: dict[int, list[Card]]) -> dict[int, Hopper]:
    """Return the cards for units 1 and 5. If only one has any, both read those."""
    hoppers = {unit: Hopper(name, deque(cards)) for unit, cards in data.items()}
    either = next(iter(hoppers.values()), Hopper(name, deque()))
    return {unit: hoppers.get(unit, either) for unit in (1, 5)}
