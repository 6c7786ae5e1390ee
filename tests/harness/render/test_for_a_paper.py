"""What `hering reproduce` gives an author: its verdict, its CSV, and a fair account of Hering."""

import csv
import hashlib
import io
import re
from dataclasses import replace

import pytest
from support import ROOT

import hering
from hering.decks import thesis
from hering.harness.render import tables

pytestmark = pytest.mark.usefixtures("shared_runs")


def test_the_text_and_the_csv_of_the_whole_experiment():
    done = hering.reproduce(sweep=True, samples=1, engine="port")
    text = tables.text(done)
    lines, flowing = text.splitlines(), " ".join(text.split())
    assert "gives all 44 exactly" in " ".join(" ".join(lines[:2]).split())
    assert "The estimated decks: S10-4, S25-1 to S25-5, S50-1, S50-2, M10-4," in "".join(lines[:7])
    assert lines[-1].startswith("Verdict: 44 of 44 totals on legible data are reproduced; 98 ")
    assert max(map(len, lines)) <= 100
    marked = re.findall(r"\d[!x#]", "".join(line for line in lines if "  computed " in line))
    assert len(marked) == sum(not cell.exact for cell in done.cells) == 33
    assert flowing.count("The estimated decks contradict it") == 5
    assert flowing.count("The recovered decks give what he says") == 1
    assert "line 727 of the scan" in flowing
    rows = list(csv.DictReader(io.StringIO(tables.spreadsheet(replace(done, sweep=None)))))
    assert [(r["problem"], int(r["published"]), float(r["computed"])) for r in rows] == [
        (cell.problem, cell.published, cell.computed) for cell in done.cells
    ]
    assert (len(rows), sum(r["standing"] == "recovered" for r in rows)) == (142, 44)
    six = [run for run in done.sweep if run.decisions == 6 and run.deck == "recovered"]
    plain = {run.problem: run.total for run in six if run.alternatives == 1}
    assert all(run.total <= plain[run.problem] for run in six)


def test_a_miss_is_in_the_verdict():
    done = hering.reproduce("M10-1")
    spoiled = replace(done, cells=(replace(done.cells[0], published=60), *done.cells[1:]))
    assert tables.text(spoiled).endswith(
        "3 of 4 totals on legible data are reproduced; the check fails.\n"
    )


def test_the_csv_of_a_sweep_has_a_row_for_each_run(command):
    status, out, err = command("reproduce", "M10-1", "--format", "csv", "--sweep")
    assert status == 0
    rows = {
        (row["decisions"], row["alternatives"]): row for row in csv.DictReader(io.StringIO(out))
    }
    assert len(rows) == 30
    assert rows["3", "3"]["published"] == "59"
    assert rows["3", "4"]["published"] == ""
    assert "no-effect" not in err


def test_the_272_of_figure_6_has_2_5_as_its_second_link():
    problem = hering.read_problem("six-point")
    legs, between = problem.terminal_distances[0], problem.matrix()
    savings = [
        legs[a - 1] + legs[b - 1] - between[a - 1, b - 1] for a, b in ((4, 6), (2, 5), (1, 3))
    ]
    assert savings == [121, 79, 72]
    assert sum(savings) == thesis.data("text")["figure_6"]["first_alternative"][2]


def test_the_scan_is_identified():
    assert thesis.SCAN in (ROOT / "docs/reference/restoration.md").read_text()
    if (scan := ROOT.parent / "shared/thesis/thesis.txt").exists():
        assert hashlib.sha256(scan.read_bytes()).hexdigest() == thesis.SCAN
