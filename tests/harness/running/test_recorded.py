"""What the thesis's own listing printed, and which lines those decks reach."""

import json
import re
import subprocess
import sys

import pytest
from support import ROOT, deck_path, recorded

import hering
from hering.harness.render import paper
from hering.legacy import source

RUNS = recorded()


@pytest.mark.parametrize(("name", "decisions", "path"), RUNS, ids=[run[2].stem for run in RUNS])
def test_records_equal_the_listings(engine, name, decisions, path):
    result = hering.run(deck_path(name), engine, decisions=int(decisions))
    assert paper.asa(result.records) == path.read_text()


def test_the_executable_prints_the_same_and_runs_every_line(fortran, tmp_path):
    sources = sorted((ROOT / "legacy").glob("*.f"))
    build = ["gfortran", f"@{ROOT}/legacy/gfortran.flags", "-O0", "--coverage", "-fcheck=bounds"]
    subprocess.run(
        [*build, *sources, ROOT / "legacy/units.f90", "-o", "p"], cwd=tmp_path, check=True
    )
    for name, decisions, path in RUNS:
        (tmp_path / "fort.1").write_text("\n".join(hering.read_deck(deck_path(name)).cards) + "\n")
        subprocess.run(["./p", decisions], cwd=tmp_path, check=True)
        assert (tmp_path / "fort.3").read_text() == path.read_text()
    for path in sources:
        gcov = ["gcov", "--stdout", f"p-{path.stem}.gcda"]
        listing = subprocess.run(
            gcov, cwd=tmp_path, capture_output=True, text=True, check=True
        ).stdout
        assert re.search(r"(?m)^ *\d+\*?:", listing), path.name
        assert re.findall(r"(?m)^ *(?:#####|=====):.*", listing) == []


def test_the_decks_run_every_line_of_the_port_but_its_stop_for_a_bad_deck(tmp_path):
    runs = [(hering.read_deck(deck_path(name)), int(decisions)) for name, decisions, _ in RUNS]
    script = tmp_path / "runs.py"
    script.write_text(
        "import hering\n"
        f"for deck, decisions in {[(d.name, n) for d, n in runs if d.problem.points < 20]}:\n"
        "    hering.run(deck, 'literal', decisions=decisions)\n"
        "hering.run('S25-1', 'literal', alternatives=1)\n"
    )
    coverage = [sys.executable, "-m", "coverage"]
    mirrored = ",".join(f"*/port/{stem}.py" for stem in source.STEMS)
    subprocess.run([*coverage, "run", f"--include={mirrored}", script], cwd=tmp_path, check=True)
    subprocess.run([*coverage, "json", "-q"], cwd=tmp_path, check=True)
    report = json.loads((tmp_path / "coverage.json").read_text())["files"]
    assert len(report) == len(source.STEMS)
    assert [
        (tmp_path / name).read_text().splitlines()[line - 1].strip()
        for name, file in report.items()
        for line in file["missing_lines"]
    ] == ["raise SystemExit(2)"]
