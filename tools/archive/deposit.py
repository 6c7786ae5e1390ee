"""Writes the deposit for an archive into the folder that is named. Run it from the checkout."""

import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

import hering
from hering import legacy
from hering.decks import catalog
from hering.harness.cards import punch
from hering.harness.render import pages, paper, tables
from hering.harness.thesis.reproduce import experiment
from tools import environment

# meson-python asks for these only where the system has none.
_BUILD_HELPERS = ["ninja", *(["patchelf"] if sys.platform == "linux" else [])]
_TEST_TOOLS = ["pytest", "pytest-xdist", "hypothesis", "coverage"]


def _git(*words: str) -> bytes:
    done = subprocess.run(["git", *words], capture_output=True)
    if done.returncode:
        sys.exit("make archive needs a git checkout, to know which files are the project's.")
    return done.stdout


def commit() -> str:
    """Return the commit that is checked out, and refuse a tree that differs from it."""
    changes = _git("status", "--porcelain").decode(errors="replace")
    if changes:
        sys.exit(f"Nothing is deposited: the tree differs from its commit.\n{changes.rstrip()}")
    return _git("rev-parse", "HEAD").decode().strip()


def copy_source(folder: Path) -> None:
    """Copy the files that git tracks. Its links are left out, for the package does without them."""
    for name in map(os.fsdecode, _git("ls-files", "-z").split(b"\0")):
        if os.path.isfile(name):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(name, folder / name)


def gather_wheels(source: Path, folder: Path) -> None:
    """Build the pure package, and fetch the pinned wheels that run, build and test it."""
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    pinned = os.environ | environment.pins()
    build = ["wheel", "--no-deps", "-Csetup-args=-Dlegacy=disabled", "-w", str(folder), "."]
    subprocess.run([*pip, *build], env=pinned, check=True)
    (package,) = folder.glob("hering-*-py3-none-any.whl")
    project = tomllib.loads((source / "pyproject.toml").read_text("utf-8"))
    wanted = [str(package), *project["build-system"]["requires"], *_BUILD_HELPERS, *_TEST_TOOLS]
    fetch = ["download", "--only-binary=:all:", "-d", str(folder), *wanted]
    subprocess.run([*pip, *fetch], env=pinned, check=True)


def results(made_from: str) -> dict[str, str | bytes]:
    """Return the report, the page, the jobs, and each published run's deck and printout."""
    done = hering.reproduce(sweep=True, timings=True)
    if done.missed:
        sys.exit("A published total is missed, so nothing is deposited. Run hering reproduce.")
    engine = "legacy" if legacy.available() else "emulator"
    how = "compiled by gfortran" if legacy.available() else "run by the emulator"
    system = f"Python {sysconfig.get_python_version()}, {sysconfig.get_platform()}"
    files: dict[str, str | bytes] = {
        "report.txt": tables.text(done),
        "report.csv": tables.spreadsheet(done),
        "report.html": pages.of_reproduction(done),
        "keypunch.html": hering.keypunch(),
        "experiment.jcl": hering.reproduce(format="os360"),
        "origin.txt": (
            f"Version: {hering.__version__}\n"
            f"Commit: {made_from}\n"
            f"runs/ was printed by: the Fortran of source/legacy/, {how}\n"
            f"The dependencies in wheels/ are for: {system}\n"
        ),
    }
    for job in experiment.jobs(catalog.PROBLEMS):
        deck, decisions = job.deck(), job.compiled_decisions
        name = f"runs/{decisions}-decisions/{job.problem}-{job.decisions}dec-{job.alternatives}alt"
        files[f"{name}.deck"] = punch.encode(deck.cards)
        files[f"{name}.asa"] = paper.asa(
            hering.run(deck, engine=engine, decisions=decisions).records
        )
    return files


def checksums(folder: Path) -> str:
    """Return the SHA-256 of every file, as sha256sum writes them."""
    return "".join(
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(folder).as_posix()}\n"
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    )


def deposit(target: Path) -> Path:
    """Write the deposit, whole or not at all, and return its path."""
    made_from = commit()
    target.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=target) as work:
        folder = Path(work, f"hering-{hering.__version__}-archive").resolve()
        copy_source(folder / "source")
        gather_wheels(folder / "source", folder / "wheels")
        for name, content in results(made_from).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        for name in ("README.md", "check-fortran.sh"):
            shutil.copy(Path(__file__).with_name(name), folder)
        (folder / "SHA256SUMS").write_bytes(checksums(folder).encode())
        packed = Path(shutil.make_archive(str(folder), "gztar", folder.parent, folder.name))
        return packed.replace(target / packed.name)


if __name__ == "__main__":
    print(deposit(Path(sys.argv[1])))
