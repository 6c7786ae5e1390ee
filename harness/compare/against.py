"""The other side of a comparison, as --against names it: printouts, an executable or Fortran."""

import os
import re
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from hering.decks import arguments
from hering.decks.errors import InputError, printable
from hering.harness.compare.printouts import recorded
from hering.harness.compare.printouts.recorded import Recorded
from hering.harness.compare.programs import program
from hering.harness.compare.programs.program import Program
from hering.harness.system import files

# How ELF, a script, a Windows program and Mach-O's two kinds begin.
_EXECUTABLE = (b"\x7fELF", b"#!", b"MZ\x90", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")
_FIXED_FORM_LINE = re.compile(rb"[Cc*!]|[ \d]{5}|[ \d]*(\t|!|$)")
_END_STATEMENT = re.compile(rb"(?i)[ \d\t]+END(\s|$)")


def open_file(
    source: files.Source, timeout: float, choice: int | str | None
) -> AbstractContextManager[Recorded | Program]:
    """Open a file as the other side. Its content tells what it is."""
    path = arguments.as_path("against", source, "give the path of a printout or a program")
    name = printable(path)
    if path != "-" and not os.path.exists(path):
        raise InputError(f"{name}: no such printout, program or Fortran file.")
    head = b""
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as stream:
            head = stream.read(files.MIB)
    if head.startswith(_EXECUTABLE):
        return program.from_executable(name, path, timeout)
    if runs := recorded.read(path, choice):
        return nullcontext(runs)
    if program.FORTRAN_SUFFIX.fullmatch(Path(path).suffix) or _is_fixed_form(head):
        return program.from_fortran(name, Path(path), timeout)
    raise InputError(
        f'{name}: the file holds no printout: no line reads "PROBLEM OF n TERMINALS". It cannot be '
        "run either, for it is no executable and no Fortran. For a port in another language, use "
        "--command."
    )


def _is_fixed_form(data: bytes) -> bool:
    """Say whether this is Fortran source. A compiler's listing has headings too."""
    lines = data.rstrip(b"\x1a").splitlines()
    return all(map(_FIXED_FORM_LINE.match, lines)) and any(map(_END_STATEMENT.match, lines))
