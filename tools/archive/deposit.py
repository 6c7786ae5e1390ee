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
from hering.decks import catalog
from hering.harness.cards import punch
from hering.harness.render import pages, paper, tables
from hering.harness.thesis.reproduce import experiment

# meson-python asks for these only where the system has none.
_BUILD_HELPERS = ["ninja", *(["patchelf"] if sys.platform == "linux" else [])]


def copy_source(folder: Path) -> None:
    """Copy the files that git tracks. Its links are left out, for the package does without them."""
    listed = subprocess.run(["git", "ls-files", "-z"], stdout=subprocess.PIPE)
    if listed.returncode or not listed.stdout:
        sys.exit("make archive needs a git checkout, to know which files are the project's.")
    for name in map(os.fsdecode, listed.stdout.split(b"\0")):
        if os.path.isfile(name):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(name, folder / name)


def gather_wheels(source: Path, folder: Path) -> None:
    """Build the package, and fetch the pinned wheels that run it and that build it."""
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    pinned = os.environ | {"PIP_CONSTRAINT": (source / "constraints.txt").as_uri()}
    build = ["wheel", "--no-deps", "-Csetup-args=-Dlegacy=disabled", "-w", str(folder), "."]
    subprocess.run([*pip, *build], env=pinned, check=True)
    tools = tomllib.loads((source / "pyproject.toml").read_text("utf-8"))["build-system"][
        "requires"
    ]
    wanted = [f"{next(folder.glob('*.whl'))}[improve,rebuild]", *tools, *_BUILD_HELPERS]
    fetch = ["download", "--only-binary=:all:", "-d", str(folder), *wanted]
    subprocess.run([*pip, *fetch], env=pinned, check=True)


def results() -> dict[str, str | bytes]:
    """Return the report, the page, the jobs, and each published run's deck and printout."""
    done = hering.reproduce(sweep=True, timings=True)
    if done.missed:
        sys.exit("A published total is missed, so nothing is deposited. Run hering reproduce.")
    files: dict[str, str | bytes] = {
        "report.txt": tables.text(done),
        "report.csv": tables.spreadsheet(done),
        "report.html": pages.of_reproduction(done),
        "keypunch.html": hering.keypunch(),
        "experiment.jcl": hering.reproduce(format="os360"),
        "platform.txt": f"Python {sysconfig.get_python_version()}, {sysconfig.get_platform()}\n",
    }
    for job in experiment.jobs(catalog.PROBLEMS):
        name, deck = f"runs/{job.problem}-{job.decisions}dec-{job.alternatives}alt", job.deck()
        files[f"{name}.deck"] = punch.encode(deck.cards)
        files[f"{name}.asa"] = paper.asa(hering.run(deck, decisions=job.compiled_decisions).records)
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
    target.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=target) as work:
        folder = Path(work, f"hering-{hering.__version__}-archive").resolve()
        copy_source(folder / "source")
        gather_wheels(folder / "source", folder / "wheels")
        (folder / "runs").mkdir()
        for name, content in results().items():
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        for name in ("README.md", "check-fortran.sh"):
            shutil.copy(Path(__file__).with_name(name), folder)
        (folder / "SHA256SUMS").write_bytes(checksums(folder).encode())
        packed = Path(shutil.make_archive(str(folder), "gztar", folder.parent, folder.name))
        return packed.replace(target / packed.name)


if __name__ == "__main__":
    print(deposit(Path(sys.argv[1])))
