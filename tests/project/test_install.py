"""Installing as users do, in fresh environments."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from support import GUIDES, ROOT, assert_shows, need

pytestmark = pytest.mark.builds

IN_THE_CHECKOUT = ROOT / "docs" / "guides" / "change-the-port.md"


def call(*words, **options):
    return subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)


@pytest.fixture
def project(tmp_path):
    """A git repository of the working tree's sources."""
    need(shutil.which("git"), "git")
    folder = tmp_path / "project"
    shutil.copytree(
        ROOT,
        folder,
        symlinks=True,
        ignore=shutil.ignore_patterns(
            ".*", "build", "dist", "tests", "docs", "node_modules", "__pycache__"
        ),
    )
    for words in (
        "init",
        "add .",
        "-c user.name=test -c user.email=test@example.invalid commit -m copy",
    ):
        call("git", *words.split(), cwd=folder, check=True)
    call(sys.executable, "-m", "venv", tmp_path / "env", check=True)
    # The dependencies are lent to it, which saves installing them for each test.
    lent = tmp_path / "lent"
    lent.mkdir()
    for path in Path(sysconfig.get_path("purelib")).iterdir():
        if not re.match(r"_?hering|pip\b", path.name):
            (lent / path.name).symlink_to(path)
    (next(tmp_path.glob("env/lib/*/site-packages")) / "lent.pth").write_text(f"{lent}\n")
    return folder


def follow(guide, folder, programs):
    """Type a guide's commands in their order. A comment gives a status other than 0."""
    env = os.environ | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    blocks = re.findall(r"(?ms)^```(\w*)\n(.*?)^```", guide.read_text())
    assert {language for language, _ in blocks} <= {"sh", "console"}
    for language, block in blocks:
        first, _, shown = block.removeprefix("$ ").partition("\n")
        for line in block.splitlines() if language == "sh" else [first]:
            ran = call("sh", "-c", line, cwd=folder, env=env)
            assert ran.returncode == int(line.partition("# exits with")[2] or 0), (line, ran.stderr)
            assert "Traceback" not in ran.stderr
            assert_shows(ran.stdout, shown if language == "console" else "")


def test_the_guides_work_with_a_wheel_made_from_an_sdist(fortran, project, tmp_path):
    pip, hering = tmp_path / "env/bin/pip", tmp_path / "env/bin/hering"
    call(sys.executable, "-m", "build", "--outdir", tmp_path, project, check=True)
    call(pip, "install", *tmp_path.glob("hering-*.whl"), check=True)
    shutil.rmtree(project)
    assert "agree" in call(hering, "compare", "M10-1", cwd="/").stdout
    assert "</html>" in call(hering, "run", "M25-1", "--format", "html", cwd="/").stdout
    assert GUIDES
    for guide in (guide for guide in GUIDES if guide != IN_THE_CHECKOUT):
        (tmp_path / guide.stem).mkdir()
        follow(guide, tmp_path / guide.stem, hering.parent)


def test_a_git_url_without_a_compiler_has_the_port(project, tmp_path):
    pip, hering = tmp_path / "env/bin/pip", tmp_path / "env/bin/hering"
    next(tmp_path.glob("env/lib/*/*/lent.pth")).unlink()  # so it has only what it asks for
    call(
        pip,
        "install",
        f"git+{project.as_uri()}",
        env=os.environ | {"FC": "no-such-compiler"},
        check=True,
    )
    shutil.rmtree(project)
    assert "59.00" in call(hering, "run", "M10-1", cwd="/").stdout
    assert "port engine: 7 of 7" in call(hering, "reproduce", "S10-1", cwd="/").stdout
    assert "index = restr" in call(hering, "source", "CHECK", cwd="/").stdout
    refused = call(hering, "run", "M10-1", "--engine", "legacy", cwd="/")
    assert refused.returncode == 2
    assert "apt-get install gfortran" in refused.stderr


@pytest.mark.parametrize("links", [True, False])
def test_an_editable_install_follows_the_source(fortran, project, tmp_path, links):
    pip, hering = tmp_path / "env/bin/pip", tmp_path / "env/bin/hering"
    clone = tmp_path / ("clone" if links else "José")
    call("git", "clone", "-c", f"core.symlinks={links}", project, clone, check=True)
    assert (clone / "src/hering/port").is_dir() == links
    without = {"FFLAGS": "-Ofast -fdefault-real-8"} if links else {"FC": "no-such-compiler"}
    call(pip, "install", "--no-deps", "-e", clone, env=os.environ | without, check=True)
    assert next(tmp_path.glob("env/lib/*/*/hering.pth")).read_bytes().isascii()
    source = clone / "harness" / "cli" / "__init__.py"
    source.write_text(source.read_text().replace("restored.", "edited."))
    assert "edited." in call(hering, "--help", cwd="/").stdout
    engine = "legacy" if links else "port"
    assert "59.00" in call(hering, "run", "M10-1", "--engine", engine, cwd="/").stdout
    if links:
        follow(IN_THE_CHECKOUT, clone, hering.parent)
        with (clone / "legacy" / "work.f").open("a") as fortran_file:
            fortran_file.write("C     EDITED\n")
        assert "Build it again" in call(hering, "compare", "M10-1", cwd="/").stderr


def test_the_checkout_imports_as_it_lies():
    code = "import hering.port.links as links; print(links.__file__)"
    found = call(sys.executable, "-c", code, env=os.environ | {"PYTHONPATH": ROOT / "src"}).stdout
    assert found == f"{ROOT}/src/hering/port/links.py\n"


def test_an_old_python_gets_one_line_from_the_build_back_end():
    source = (ROOT / "tools" / "backend" / "hering_backend.py").read_text()
    ast.parse(source, feature_version=(3, 8))
    script = "import sys; sys.version_info = (3, 9, 0); import hering_backend"
    ran = call(sys.executable, "-B", "-c", script, cwd=ROOT / "tools" / "backend")
    assert ran.returncode == 1
    assert ran.stderr.count("\n") == 1
    assert "3.11" in ran.stderr


def test_make_goes_by_contents_and_by_the_environments_path(fortran, project, tmp_path):
    # Lending the dependencies to each environment that make creates saves installing them.
    lent = {"PYTHONPATH": str(tmp_path / "lent"), "MAKEFLAGS": ""}

    def make(folder):
        ran = call("make", "install", cwd=folder, env=os.environ | lent)
        assert ran.returncode == 0, ran.stderr
        return ran.stderr

    def compare(folder):
        words = folder / ".venv/bin/hering", "compare", "six-point"
        return call(*words, cwd=folder, env=os.environ | lent)

    (project / "legacy/._links.f").write_bytes(b"\x00\x05\x16\x07\xff")
    (project / "legacy/.#links.f").symlink_to("someone@somewhere.123")
    call(sys.executable, "-m", "venv", "--without-pip", project / ".venv", check=True)
    (project / ".venv/mine").touch()
    source = project / "legacy/savings.f"
    backup = shutil.copy2(source, tmp_path)
    source.write_text(source.read_text() + "C     EDITED\n")
    make(project)
    assert (project / ".venv/mine").exists(), "an environment without pip is kept"
    assert make(project) == ""

    shutil.move(backup, source)
    assert "Build it again" in compare(project).stderr
    make(project)
    assert compare(project).returncode == 0

    copy = tmp_path / "copy"
    shutil.copytree(project, copy, symlinks=True)
    make(copy)
    for folder in (project, copy):
        assert next(folder.glob(".venv/lib/*/*/hering.pth")).read_text() == f"{folder}/src\n"
    shutil.rmtree(project)
    assert compare(copy).returncode == 0


def test_a_changed_tree_is_not_deposited(project):
    (project / "README.md").write_text("changed")
    ran = call(sys.executable, "-m", "tools.archive.deposit", "dist", cwd=project)
    assert "README.md" in ran.stderr
    assert not (project / "dist").exists()
