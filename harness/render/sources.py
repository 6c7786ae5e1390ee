"""The Fortran beside its Python."""

from collections.abc import Sequence
from itertools import zip_longest

from hering.harness.compare.engines.statement_pairs import Routine
from hering.harness.formats.text_table import table
from hering.harness.render.templating import render


def index(routines: Sequence[Routine]) -> str:
    """Return the list of routines."""
    rows = [[each.name, each.fortran_file, each.purpose] for each in routines]
    lines = [*table(rows, left=range(3)), "", "`hering source NAME` shows one beside its Python."]
    return "\n".join(lines) + "\n"


def text(routine: Routine) -> str:
    """Return one routine, with the two languages side by side."""
    rows = [(routine.fortran_file, routine.python_file)]
    for pair in routine.pairs:
        rows += zip_longest(pair.fortran, pair.python, fillvalue="")
    lines = table([(fortran, "|", python) for fortran, python in rows], left=range(3))
    return "\n".join([f"{routine.name}: {routine.purpose}", "", *lines]) + "\n"


def html(routines: Sequence[Routine]) -> str:
    """Return a page with these routines."""
    return render("source.html", routines=routines)
