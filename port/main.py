"""legacy/main.f: the steps in order. It calls a watcher where the f2py driver does."""

from hering.decks import limits
from hering.decks.common import Ending, Watcher
from hering.decks.deck import Deck
from hering.port.arithmetic import ARITHMETICS
from hering.port.cards import contrl, input_
from hering.port.machine import Machine, Write
from hering.port.pages import finish
from hering.port.steps import start, step


def run(
    deck: Deck,
    idepth: int,
    ndec: int = 3,
    watch: Watcher | None = None,
    arithmetic: str = "ieee",
) -> tuple[Ending, list[Write]]:
    """Run a deck's problem. Gives the final state and what the printer is to print."""
    watch = watch or (lambda *_: None)  # driver
    c = Machine(ARITHMETICS[arithmetic], deck.unguarded)  # 10
    irows, iterms, itk5no, _, _ = contrl(deck)  # 20
    limits.require_control(deck.guard, irows, iterms, itk5no, idepth)  # driver
    input_(c, deck, irows, iterms, itk5no)  # 30
    limits.require_data(deck.guard, c.arrays, irows, itk5no)  # 40
    watch("reading", c.arrays)  # driver
    rt5no, caty = start(c, irows, iterms)  # 50
    watch("set-up", c.arrays)  # driver
    while True:
        rt5no, caty, more = step(c, irows, iterms, itk5no, idepth, ndec, rt5no, caty)  # 60
        watch("iteration", c.arrays)  # driver
        if more == 0:  # 70
            break
    totdst = finish(c, irows, iterms, itk5no)  # 80
    watch("printing", c.arrays)  # driver
    return Ending(c.arrays, float(totdst)), c.written  # 90
