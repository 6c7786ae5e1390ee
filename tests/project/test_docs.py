"""The manual's examples, links and tables, held to the product."""

import re
import shlex
import shutil
from collections import Counter

import pytest
from support import GUIDES, ROOT, assert_shows, cards

import hering
from hering.decks import catalog, thesis
from hering.harness.compare.suite import cases as suite
from hering.harness.thesis import mileage_chart
from tools.mutation import campaign, rules

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    """The guides' commands are run by test_install.py."""
    return [
        pytest.param(block, id=f"{page.stem}-{at}")
        for page in PAGES
        if page not in GUIDES
        for at, block in enumerate(re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text()))
    ]


@pytest.fixture
def typed(command):
    shutil.copytree(ROOT / "decks" / "examples", ".", dirs_exist_ok=True)
    return lambda line: command(*shlex.split(line, comments=True)[1:])


@pytest.mark.parametrize("block", blocks("console"))
def test_output_is_as_shown(typed, request, block):
    line, _, shown = block.removeprefix("$ ").partition("\n")
    if "legacy" in shown:
        request.getfixturevalue("fortran")
    status, out, _ = typed(line)
    assert status == 0
    assert_shows(out, shown)


@pytest.mark.parametrize(
    "block",
    [b for b in blocks("sh") if re.fullmatch(r"(hering (?!.*listing.f).*\n)+", b.values[0])],
)
def test_commands_run(fortran, typed, block):
    for line in block.splitlines():
        assert typed(line).status == 0, line


@pytest.mark.parametrize("block", blocks("python"))
def test_python_prints_what_its_comment_says(capsys, block):
    exec(block, {})
    assert capsys.readouterr().out == block.rpartition("  # ")[2]


@pytest.mark.parametrize("block", blocks("(?:csv|json|free)"))
def test_problem_files_are_read(tmp_path, block):
    (path := tmp_path / "example").write_text(block)
    problem = hering.read_problem(path)
    assert (problem.between(0, 1), problem.demands[0], problem.warnings) == (40, 12.5, ())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.is_file(), name
        if anchor.startswith("problem="):
            assert anchor.removeprefix("problem=") in catalog.NAMES
        elif anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_the_readme_shows_the_worked_examples_cards():
    shown = re.search(r"(?ms)^```text\n(.*?)^```", PAGES[0].read_text())[1]
    assert shown.splitlines() == cards("six-point")


def test_the_provenance_figures():
    page = (ROOT / "docs" / "reference" / "problems.md").read_text()
    assert f"The {mileage_chart.chart().confirmed} printed routes whose" in page
    for number in thesis.problems():
        counts = [thesis.counts(f"M{number}")[letter] for letter in "pcref"]
        assert f"| {' | '.join(map(str, [number, sum(counts), *counts]))} |" in page


def test_the_suites_figures():
    page = (ROOT / "docs/reference/suite.md").read_text()
    for group, count in Counter(case.group for case in suite.cases()).items():
        assert f"| {group.capitalize()} | {count} |" in page
    made, left = len(rules.mutants()), len(campaign.reasons())
    assert re.search(rf"\| All \| {made} \|.*\| {left} \|", page)
    assert f"The suite is {len(suite.cases())} decks" in page


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_testing_is_not_called_proof(page):
    assert not re.search(r"(?i)\bprove[dns]?\b", page.read_text())


def test_the_version_is_the_same_everywhere():
    assert f'\nversion = "{hering.__version__}"' in (ROOT / "pyproject.toml").read_text()
    assert f"\nversion: {hering.__version__}\n" in (ROOT / "CITATION.cff").read_text()
