"""The manual's examples, links and tables, held to the product."""

import re
import shlex

import pytest
from support import ROOT

import hering
from hering.decks import thesis
from hering.harness.thesis import chart

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{at}")
        for page in PAGES
        for at, block in enumerate(re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text()))
    ]


def arguments(line):
    words = shlex.split(line, comments=True)[1:]
    return [ROOT / word if word.startswith("tests/") else word for word in words]


@pytest.mark.parametrize("block", blocks("console"))
def test_output_is_as_shown(command, request, block):
    line, _, shown = block.removeprefix("$ ").partition("\n")
    if re.search("compare|make reproduce", line):
        request.getfixturevalue("fortran")
    status, out, _ = command(*arguments(line))
    assert status == 0
    for part in shown.split("...\n"):
        assert part in re.sub(" +\n", "\n", out)


@pytest.mark.parametrize(
    "block",
    [
        b
        for b in blocks("sh")
        if re.fullmatch(r"(hering (?!.*(my_port|thesis.txt|listing.f)).*\n)+", b.values[0])
    ],
)
def test_commands_run(fortran, command, block):
    for line in block.splitlines():
        assert command(*arguments(line)).status == 0, line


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
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_the_provenance_figures():
    page = (ROOT / "docs" / "reference" / "problems.md").read_text()
    assert f"The {chart.chart().confirmed} printed routes whose" in page
    for number in thesis.problems():
        counts = [thesis.counts(f"M{number}")[letter] for letter in "pcref"]
        assert f"| {' | '.join(map(str, [number, sum(counts), *counts]))} |" in page


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/guides/*.md")), ids=lambda page: page.stem)
def test_a_guide_is_a_page_that_starts_with_a_command(page):
    text = page.read_text()
    assert re.match(r"# .*\n\n```(sh\n|console\n\$ )hering ", text)
    assert text.count("\n") <= 50


def test_the_version_is_the_same_everywhere():
    assert f'\nversion = "{hering.__version__}"' in (ROOT / "pyproject.toml").read_text()
    assert f"\nversion: {hering.__version__}\n" in (ROOT / "CITATION.cff").read_text()
