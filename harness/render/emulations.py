"""What an emulated program shows of itself, as further pages for the printer."""

from collections.abc import Iterator

import numpy as np

from hering.decks.errors import printable
from hering.harness.running.emulation import Emulation, Store


def counted_listing(emulation: Emulation) -> Iterator[str]:
    """Yield the source as records, with how often each statement ran."""
    width = max(len("TIMES"), *(len(str(count)) for count in emulation.counts.values()))
    yield f"1{'TIMES':>{width}}   CARD  SOURCE"
    for number, text in emulation.cards.items():
        count = emulation.counts.get(number, "")
        yield f" {count:>{width}}  {number:5}  {printable(text)}".rstrip()


def stores(emulation: Emulation) -> Iterator[str]:
    """Yield a record for each store that was watched."""
    yield "1 CARD  ROUTINE  STORE"
    for store in emulation.stores:
        value = _spelled(store, emulation.arithmetic)
        yield f" {store.card:5}  {store.routine:7}  {store.name} = {value}"


def _spelled(store: Store, arithmetic: str) -> str:
    """Spell a value with as many digits as tell it from its neighbours."""
    if isinstance(store.value, bool):
        return ".TRUE." if store.value else ".FALSE."
    if isinstance(store.value, int) or arithmetic == "double":
        return repr(store.value)
    if arithmetic == "ieee":
        return str(np.float32(store.value))
    return repr(float(f"{store.value:.9g}"))
