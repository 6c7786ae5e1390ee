"""What the port's owner sees: the tables, slips under the statements, and a changed program."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import DATA, ROOT, codes

import hering
from hering.harness.compare.suite import cases, settings
from hering.harness.running.engines import Options, execute
from hering.port import arithmetic, machine
from tools.mutation import port_changes


def wrong_numbers():
    """The links are numbered 2, 4, 6 and so on."""
    text = "    rt5no = c.add(rt5no, 2.0)  # 70"
    line = (ROOT / "port/links.py").read_text().splitlines().index(text.replace("2.0", "1.0")) + 1
    return port_changes.made(port_changes.Change("links", line, text, "SET5RT", 70))


def test_the_tables_are_shown_on_request_within_100_columns(command):
    assert "Route matrix" not in command("compare", "M10-1").out
    out = command("compare", "M10-1", "--show").out
    assert re.search(r"(?m)^ +7 +24 +0 +0 +0 +2 +5 +0 +0 +\| +7 +24 +0 +0 +0 +2 +5 +0 +0$", out)
    assert re.search(r"allocated +3 +\| allocated +3", out)
    assert "*" not in out
    large = command("compare", "M50-1", "--alternatives", 1, "--show").out
    assert max(map(len, large.splitlines())) <= 100
    assert re.search(r"point .* 49 +\| point", large)
    emulated = command("compare", "M10-1", "--arithmetic", "double", "--show").out
    assert max(map(len, emulated.splitlines())) <= 100


def test_a_small_deck_that_fails_shows_each_differing_cell(command):
    with wrong_numbers():
        out = command("compare", "M10-1").out
        assert "Route matrix" not in command("compare", "M25-1", "--alternatives", 1).out
    assert re.search(
        r"(?m)^ +7 +24 +0 +0 +0 +2\* +5\* +0 +0 +\| +7 +24 +0 +0 +0 +4\* +10\* +0 +0$", out
    )
    assert "each of the 6 cells" in out
    assert "first differ after iteration 1" in out


def test_another_sides_pages_are_shown_too(command):
    Path("out").write_text(command("run", "M10-1", "--alternatives", 1).out)
    assert re.search(
        r"(?m)^ +1 +10\* +2\* +\| +1 +28\* +1\*",
        command("compare", "M10-1", "--against", "out").out,
    )


@pytest.mark.parametrize("width", [390, 1280])
def test_the_page_opens_on_the_first_difference(command, browser, width):
    with wrong_numbers():
        assert command("compare", "M10-1", "--format", "html", "-o", "page.html").status == 1
    page = browser.new_page(viewport={"width": width, "height": 800})
    page.goto(Path("page.html").absolute().as_uri())
    assert page.locator("h3").first.inner_text() == "After iteration 1"
    assert page.locator("td.bad").first.bounding_box()["y"] < 800
    assert page.locator("details").count() == 9
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_slip_in_the_support_code_is_not_laid_to_a_statement(monkeypatch):
    def short_loop(_, first, last, step=1):
        return range(first, last + (last != 10), step)

    with monkeypatch.context() as patch:
        patch.setattr(machine.Machine, "do", short_loop)
        in_machine = hering.compare("M10-1")
    monkeypatch.setitem(arithmetic.ARITHMETICS, "ieee", arithmetic.IEEE._replace(multiply=max))
    for comparison in (in_machine, hering.compare("M10-1")):
        assert "support-code" in codes(comparison.notes)
        assert {difference.statement for difference in comparison.differences} == {()}
        assert "port/machine.py, port/arithmetic.py" in str(comparison)


def first_failure():
    for run in settings.runs():
        options = settings.SETTINGS[run.setting]
        name, arithmetic, decisions = f"suite/{run.deck}", options.arithmetic, options.decisions
        if not hering.compare(name, arithmetic=arithmetic, decisions=decisions):
            return run
    return None


def test_the_port_agrees_under_the_other_settings():
    assert first_failure() is None


@pytest.mark.parametrize("name", ["float", "links", "pages", "twins", "arithmetic"])
@pytest.mark.builds
def test_each_slip_fails_a_further_run(monkeypatch, name):
    patch = (DATA / "cases" / "port-slips" / f"{name}.diff").read_text()
    stem = re.search(r"port/(\w+)", patch)[1]
    old, new = (re.search(rf"(?m)^\{sign}([^-+].*)", patch)[1] for sign in "-+")
    lines = (ROOT / "port" / f"{stem}.py").read_text().splitlines()
    if stem == "arithmetic":
        names = dict(vars(arithmetic))
        exec(new, names)
        monkeypatch.setitem(arithmetic.ARITHMETICS, "double", names["DOUBLE"])
        assert first_failure()
        return
    heading = next(line for line in lines[lines.index(old) :: -1] if line.startswith("def "))
    routine = heading[4:].partition("(")[0].upper()
    with port_changes.made(port_changes.Change(stem, lines.index(old) + 1, new, routine, 0)):
        assert first_failure()


def test_the_further_runs_are_on_decks_that_can_tell():
    for run in (run for run in settings.runs() if run.setting != "ieee"):
        deck = cases.deck_named(run.deck)
        plain, other = execute(deck, Options()), execute(deck, settings.SETTINGS[run.setting])
        arrays = (plain.common[name] != other.common[name] for name in plain.common)
        assert plain.total != other.total or any(each.any() for each in arrays), run


@pytest.mark.builds
def test_the_suite_warns_if_only_the_statements_differ(command):
    text = "    ierr = 2  # 10"
    line = (ROOT / "port/cards.py").read_text().splitlines().index(text.replace("2", "1")) + 1
    with port_changes.made(port_changes.Change("cards", line, text, "CONTRL", 10)):
        status, out, err = command("compare", "--suite")
    assert status == 0
    assert re.search(r"(\d+) of \1 further runs agree", out)
    assert "[source-check]" in err
    assert f"port/cards.py:{line}" in err


@pytest.fixture(scope="module")
def halved(tmp_path_factory):
    """Runs hering from a checkout, without its build, in which both sides halve the distance."""
    top = tmp_path_factory.mktemp("halved")
    for folder in ("decks", "harness", "legacy", "port", "solver"):
        shutil.copytree(ROOT / folder, top / "hering" / folder)
    for name in ("__init__.py", "__main__.py"):
        shutil.copy(ROOT / "src" / "hering" / name, top / "hering")
    (top / "_hering_program.py").write_text("raise ModuleNotFoundError")
    fortran, python = top / "hering/legacy/savings.f", top / "hering/port/savings.py"
    fortran.write_text(re.sub(r"- (DIST\(\w+,JP?\))", r"- 0.5*\1", fortran.read_text()))
    python.write_text(re.sub(r"c.DIST\[\w+, jp?\]", r"c.multiply(0.5, \g<0>)", python.read_text()))

    def run(line):
        words = [sys.executable, "-m", "hering", *line.split()]
        return subprocess.run(words, cwd=top, capture_output=True, text=True)

    return run


def test_a_change_made_rightly_to_both(halved):
    assert halved("source --check").returncode == 0
    compared = halved("compare M10-1 M10-5 suite/first-steps")
    assert compared.returncode == 0
    assert "the solver, which follows that, is set aside" in compared.stdout
    assert halved("reproduce M10-1").stdout.startswith("The program was changed")


def test_no_explanation_is_given_that_does_not_fit_the_run(halved):
    traced = halved("trace six-point").stdout
    assert not re.search(r"\d - \d+ = \d|Passed over", traced)
    assert "withheld: the program has been changed" in traced
    ran = halved("run M10-5").stderr
    assert "with the fault" not in ran
    assert "[withheld]" in ran


def test_the_released_program_is_always_explained():
    for case in cases.cases():
        if (deck := case.deck()).problem.points <= 12:
            for name in ("ieee", "s360"):
                assert "withheld" not in str(hering.trace(deck, arithmetic=name).to_dict()), case
