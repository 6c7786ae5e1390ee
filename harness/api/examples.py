"""Writing out the files that come with hering."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hering.decks import arguments, catalog
from hering.decks.errors import InputError, printable
from hering.harness.cards import job_writer
from hering.harness.compare.suite import cases as suite
from hering.harness.formats import json_file
from hering.harness.keypunch import bundle
from hering.harness.render import paper
from hering.harness.running import faults
from hering.harness.running.engines import Options, yardstick
from hering.harness.system import files, output, parallel
from hering.legacy import source


class Examples(NamedTuple):
    """The files that `examples` wrote, and those that it left alone."""

    written: list[Path]
    kept: list[Path]  # they were there already, with other content


def examples(folder: files.Source) -> Examples:
    """Write the suite's decks, printouts and results, the Fortran, a port, and the guides' files.

    The printouts and results are the Fortran's: compiled if it is built, and otherwise emulated.

    Parameters
    ----------
    folder
        Where to write them. It is made if it is not there.

    Returns
    -------
    Examples
        The paths that were `written`, and those `kept` because they hold something else.

    Examples
    --------
    >>> hering.examples("work").kept
    []
    """
    top, done = Path(arguments.as_path("folder", folder, "give a folder")), Examples([], [])
    for name, content in _contents():
        path = top / name
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            is_other = path.exists() and not (path.is_file() and path.read_bytes() == content)
        except (OSError, ValueError) as error:
            where = printable(str(path.parent))
            raise InputError(f"{where}: cannot be written: {files.cause(error)}.") from None
        if not path.exists():
            output.write(path, content)
        (done.kept if is_other else done.written).append(path)
    return done


def _contents() -> Iterator[tuple[str, bytes]]:
    """Yield each example file's name and content."""
    for path in files.in_folder(catalog.FOLDER / "examples"):
        yield Path(path).name, Path(path).read_bytes()
    for name in (*(f"{stem}.f" for stem in source.STEMS), "units.f90"):
        yield f"fortran/{name}", (source.FOLDER / name).read_bytes()
    yield "program.f", "".join(f"{card}\n" for card in job_writer.our_source()).encode()
    yield source.FLAGS.name, source.FLAGS.read_bytes()
    for name in bundle.PORT_SCRIPTS:
        yield f"javascript/{name}.mjs", (bundle.FOLDER / f"{name}.mjs").read_bytes()
    yield "suite.json", (catalog.SUITE / "index.json").read_bytes()
    answers = parallel.in_parallel(_answers, suite.cases(), 1)
    for case, (pages, result) in zip(suite.cases(), answers, strict=True):
        name = f"suite/{case.name}"
        yield f"{name}.deck", catalog.path(name).read_bytes()
        yield f"{name}.asa", pages.encode()
        yield f"{name}.json", result.encode()


def _answers(case: suite.Case) -> tuple[str, str]:
    """Return what the Fortran gives for a deck of the suite, as pages and as JSON."""
    result = faults.run(case.deck(), Options(yardstick("ieee")))
    return paper.asa(result.records), json_file.dumps(result.to_dict())
