"""legacy/main.f: the steps in order."""

from hering.port.cards import contrl, input_
from hering.port.machine import Machine, batch
from hering.port.pages import finish
from hering.port.steps import start, step


def main(c: Machine) -> None:
    """Read a deck, make links until none is left, and print the plan."""
    ndec = batch(c)  # 10
    irows, iterms, itk5no, idepth, ierr = contrl(c)  # 20
    if ierr == 0:  # 30
        ierr = input_(c, irows, iterms, itk5no)
    if ierr != 0:  # 40
        raise SystemExit(2)
    rt5no, caty = start(c, irows, iterms)  # 50
    while True:
        rt5no, caty, more = step(c, irows, iterms, itk5no, idepth, ndec, rt5no, caty)  # 60
        if more == 0:  # 70
            break
    totdst = finish(c, irows, iterms, itk5no)  # 80
    return  # 90
