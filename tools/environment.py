"""Brings `.venv` up to date with this checkout. `make` runs it before every target.

It goes by the contents of the sources and by the environment's path, never by file times.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
STAMP = VENV / "hering-install.json"
CONSTRAINTS = ROOT / "tools" / "constraints.txt"
# With the Fortran, these decide what an install holds. The Python is used where it lies.
BUILD_FILES = (
    "pyproject.toml",
    "meson.build",
    "meson.options",
    "legacy/meson.build",
    "tools/backend/hering_backend.py",
    "tools/constraints.txt",
)
_IS_NEW_ENOUGH = "import sys; sys.exit(sys.version_info < (3, 11))"


def pins() -> dict[str, str]:
    """Return the settings that hold pip to the pinned versions, in its builds too."""
    address = CONSTRAINTS.as_uri()
    # Before version 26.2 pip applies the first to builds, and from then on only the second.
    return {"PIP_CONSTRAINT": address, "PIP_BUILD_CONSTRAINT": address}


def _succeeds(*words: str | Path) -> bool:
    try:
        return subprocess.run(words, capture_output=True).returncode == 0
    except OSError:
        return False


def _last_install() -> dict[str, object]:
    try:
        return dict(json.loads(STAMP.read_text("utf-8")))
    except (OSError, ValueError):
        return {}


def _was_made_here() -> bool:
    """Say whether `.venv` was made at this path. A copy's scripts would run the original."""
    if "path" in _last_install():
        return _last_install()["path"] == str(VENV)
    activate = VENV / "bin" / "activate"
    script = activate.read_text("utf-8", "replace") if activate.is_file() else ""
    named = re.findall(r"""VIRTUAL_ENV=["']?(/[^"'\n]*)""", script)
    return any(Path(path).resolve() == VENV.resolve() for path in named)


def _make_environment() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            f"hering needs Python 3.11 or later, and this is Python {sys.version.split()[0]}. "
            "Name another: make PYTHON=python3.11"
        )
    if VENV.exists():
        print("Making .venv again: it was copied or moved, or its Python is gone.", file=sys.stderr)
    # `python3` may be the old environment's own, which is about to be cleared.
    python = os.path.realpath(sys.executable)
    subprocess.run([python, "-m", "venv", "--clear", str(VENV)], check=True)


def _fortran_digest() -> str:
    return str(runpy.run_path(str(ROOT / "legacy" / "build_digest.py"))["digest"]())


def _wanted_install() -> dict[str, object]:
    """Describe an install of the checkout as it stands."""
    build = b"".join((ROOT / name).read_bytes() for name in BUILD_FILES)
    compiler = os.environ.get("FC") or "gfortran"
    return {
        "path": str(VENV),
        "build": hashlib.sha256(build).hexdigest(),
        "fortran": _fortran_digest(),
        "compiler": shutil.which(compiler.split()[0]),
    }


def _is_installed() -> bool:
    """Say whether the install is current. pip or uv may have replaced it since it was stamped."""
    last, wanted = _last_install(), _wanted_install()
    built = VENV.glob("lib/*/site-packages/_hering_program.sha256")
    return (
        all(last.get(key) == value for key, value in wanted.items())
        and (VENV / "bin" / "hering").exists()
        and all(path.read_text().strip() == wanted["fortran"] for path in built)
    )


def _has_tools() -> bool:
    is_stamped = _last_install().get("tools") == _wanted_install()["build"]
    return is_stamped and (VENV / "bin" / "pytest").exists()


def _installer() -> list[str]:
    """Return the command that installs into `.venv`. One that uv made has no pip."""
    if not _succeeds(PYTHON, "-m", "pip", "--version"):
        if shutil.which("uv"):
            return ["uv", "pip", "install", "--python", str(PYTHON), "--reinstall-package=hering"]
        subprocess.run([PYTHON, "-m", "ensurepip"], stdout=subprocess.DEVNULL, check=True)
    return [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]


def _install(with_tools: bool) -> None:
    print("Installing hering into .venv", file=sys.stderr)
    stamp = _wanted_install()
    if with_tools or _has_tools():
        stamp["tools"] = stamp["build"]
    command = [*_installer(), "--quiet", "--editable", ".[test,lint]" if with_tools else "."]
    settings = dict(os.environ)
    if os.environ.get("CI"):
        command.append("-Csetup-args=-Dlegacy=enabled")
        settings.update(pins())
    subprocess.run(command, cwd=ROOT, env=settings, stdout=sys.stderr, check=True)
    # Python knows stale bytecode by its source's size and second, which a quick edit can keep.
    by_content = ["-m", "compileall", "-qf", "--invalidation-mode=checked-hash", r"-x=/\.[^/]*$"]
    subprocess.run([str(PYTHON), *by_content, "port"], cwd=ROOT, check=True)
    STAMP.write_text(json.dumps(stamp, indent=2), "utf-8")


def main() -> None:
    """Make the environment and install the checkout, as far as either is needed."""
    parser = argparse.ArgumentParser(description="Bring .venv up to date with this checkout.")
    parser.add_argument("--tools", action="store_true", help="with the tools for tests and lint")
    with_tools = parser.parse_args().tools
    try:
        if not (_succeeds(PYTHON, "-c", _IS_NEW_ENOUGH) and _was_made_here()):
            _make_environment()
        if not _is_installed() or (with_tools and not _has_tools()):
            _install(with_tools)
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)


if __name__ == "__main__":
    main()
