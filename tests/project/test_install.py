"""Installing as users do, in fresh environments."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT, need


def call(*words, **options):
    return subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)


@pytest.fixture
def project(tmp_path):
    """A git repository of the working tree's sources."""
    need(shutil.which("git"), "git")
    folder = tmp_path / "project"
    shutil.copytree(
        ROOT, folder, ignore=shutil.ignore_patterns(".*", "build", "tests", "docs", "__pycache__")
    )
    for words in (
        "init",
        "add .",
        "-c user.name=test -c user.email=test@example.invalid commit -m copy",
    ):
        call("git", *words.split(), cwd=folder, check=True)
    call(sys.executable, "-m", "venv", tmp_path / "env", check=True)
    return folder


def test_a_wheel_has_both_engines(fortran, project, tmp_path):
    pip, hering = tmp_path / "env/bin/pip", tmp_path / "env/bin/hering"
    call(pip, "wheel", "--no-deps", project, "-w", tmp_path, check=True)
    call(pip, "install", *tmp_path.glob("hering-*.whl"), check=True)
    shutil.rmtree(project)
    assert "agree" in call(hering, "compare", "M10-1", cwd="/").stdout
    assert "</html>" in call(hering, "run", "M25-1", "--format", "html", cwd="/").stdout


def test_a_git_url_without_a_compiler_has_the_port(project, tmp_path):
    pip, hering = tmp_path / "env/bin/pip", tmp_path / "env/bin/hering"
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
    refused = call(hering, "run", "M10-1", "--engine", "legacy", cwd="/")
    assert refused.returncode == 2
    assert "apt-get install gfortran" in refused.stderr


def test_an_editable_install_follows_the_source(fortran, project, tmp_path):
    pip, hering = tmp_path / "env/bin/pip", tmp_path / "env/bin/hering"
    call(pip, "install", "-e", project, check=True)
    source = project / "harness" / "cli" / "__init__.py"
    source.write_text(source.read_text().replace("restored.", "edited."))
    assert "edited." in call(hering, "--help", cwd="/").stdout
    assert "59.00" in call(hering, "run", "M10-1", "--engine", "legacy", cwd="/").stdout
