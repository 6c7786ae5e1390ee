"""The Fortran beside its Python."""

import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from hering.decks.errors import plural
from hering.harness.compare.engines.check.program_check import SourceCheck
from hering.harness.compare.engines.statement_pairs import Routine
from hering.harness.formats.text_table import table
from hering.harness.render import faults
from hering.harness.render.templating import render

_MOST_MISMATCHES_SHOWN = 20
_RESTS_ON = (
    "So the line-for-line port does on every deck what the Fortran does, or raises an error, as "
    "far as port/machine.py and port/arithmetic.py are right. Only tests and `hering compare` hold "
    "those, and the fast twins in port/twins.py."
)
_LINE_FOR_LINE = (
    "The port must stay line for line, even where a rewrite would compute the same: one line for "
    "each statement, with its number, its names and its order of operations."
)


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


def checked(check: SourceCheck) -> str:
    """Return the report of `hering source --check`."""
    if check:
        count = f"{plural(check.statements, 'statement')} of {plural(check.routines, 'routine')}"
        return f"The port matches the Fortran in all {count}.\n{textwrap.fill(_RESTS_ON, 100)}\n"
    lines = []
    for routine, message, source in check.mismatches[:_MOST_MISMATCHES_SHOWN]:
        heading = f"{routine}, {message}" if routine else message
        lines += [textwrap.fill(heading, 100, subsequent_indent="  "), *faults.both(source), ""]
    count = f"The port differs from the Fortran in {plural(len(check.mismatches), 'place')}."
    if len(check.mismatches) > _MOST_MISMATCHES_SHOWN:
        count += f" The first {_MOST_MISMATCHES_SHOWN} are shown."
    return "\n".join([*lines, count, textwrap.fill(_LINE_FOR_LINE, 100)]) + "\n"
