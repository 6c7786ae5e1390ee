"""legacy/cards.f. Each READ takes its values from the problem that the card reader made."""

from hering.decks.deck import Deck
from hering.port.machine import Machine, span


def contrl(deck: Deck) -> tuple[int, int, int, int, int]:
    """Points, terminals, sizes with the closing zero, alternatives."""
    ierr = 1  # 10
    irows, iterms, itk5no, idepth = deck.control  # 20
    ierr = 0  # 30
    return irows, iterms, itk5no, idepth, ierr  # 40


def input_(c: Machine, deck: Deck, irows: int, iterms: int, itk5no: int) -> int:
    """CAP row 1 is free trucks, row 2 sizes, row 3 the whole fleet."""
    ierr = 1  # 10
    c.CAP[1:3, span(1, itk5no), 1] = c.convert(deck.fleet)  # 20
    c.CAP[1, itk5no - 1, 1] = 99999.0  # 30
    c.CAP[3, span(1, itk5no), 1] = c.CAP[1, span(1, itk5no), 1]  # 40, 50
    c.CAP[3, itk5no, 1] = 0.0  # 60
    for i in range(2, irows + 1):  # 70
        c.DIST[i, span(2, i)] = c.convert(deck.distance_row(i))  # 80
    for k in range(1, iterms + 1):  # 90
        c.SAV[span(1, irows), 1, k, 1] = c.convert(deck.problem.terminal_distances[k - 1])  # 100
    c.ROUTE[span(1, irows), 1, 1] = c.convert(deck.problem.demands)  # 110
    c.ROUTE[span(2, irows), span(2, irows), 1:] = 0.0  # 120, 130, 140, 150
    ierr = 0  # 180
    return ierr  # 190
