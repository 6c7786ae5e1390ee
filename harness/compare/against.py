"""The other side of a comparison, as --against names it: printouts, an executable or Fortran."""

import os
from contextlib import AbstractContextManager, nullcontext

from hering.decks import arguments
from hering.decks.errors import InputError, printable
from hering.harness.compare.printouts import recorded
from hering.harness.compare.printouts.recorded import Recorded
from hering.harness.compare.printouts.sections import Kind
from hering.harness.compare.programs import commands, sources
from hering.harness.compare.programs.program import Program, Settings
from hering.harness.running.engines import Options
from hering.harness.system import files

# How ELF, a script, a Windows program and Mach-O's two kinds begin.
_EXECUTABLE = (b"\x7fELF", b"#!", b"MZ\x90", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")


def open_file(
    source: files.Source, settings: Settings, options: Options, common: bool
) -> AbstractContextManager[Recorded | Program]:
    """Open a file as the other side. Its content tells what it is."""
    path = arguments.as_path("against", source, "give the path of a printout or a program")
    name = printable(path)
    if path != "-" and not os.path.exists(path):
        raise InputError(f"{name}: no such printout, program or Fortran file.")
    is_readable = os.path.isfile(path) and os.access(path, os.R_OK)
    if is_readable:
        with open(path, "rb") as stream:
            if stream.read(8).startswith(_EXECUTABLE):
                return commands.from_executable(name, path, settings)
    file = recorded.read(path, settings.choice)
    if file.runs or file.is_empty:
        return nullcontext(file)
    is_job_output = any(each.kind is Kind.FAILED for each in file.sections)
    may_be_source = sources.is_named_as_source(path) and not is_job_output
    if is_readable and (may_be_source or sources.is_source(path)):
        return sources.opened(path, settings, options.arithmetic, common)
    if (failed := file.failure) and failed.kind is Kind.BAD_JSON:
        raise InputError(f"{file.name}: {failed.failure}.")
    if failed:
        cause = f"At line {failed.line}, {failed.failure}"
        raise InputError(f"{file.name}: the file holds no printout. {cause}")
    raise InputError(
        f'{name}: the file holds no printout: no line reads "PROBLEM OF n TERMINALS". It cannot be '
        "run either, for it is no executable and no Fortran. For a port in another language, use "
        "--command."
    )
