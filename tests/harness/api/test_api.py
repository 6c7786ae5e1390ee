"""Python users get all that the command line has."""

import json
import pickle
import subprocess
import sys

import pytest
from support import DATA

import hering


@pytest.mark.parametrize("name", ["run", "check", "trace", "solve"])
def test_a_result_equals_the_commands_json(command, name):
    result = getattr(hering, name)("M10-5", alternatives=3)
    wanted = json.loads(command(name, "M10-5", "--alternatives", 3, "--format", "json").out)
    assert result.to_dict() == wanted
    assert all(hasattr(result, key) for key in wanted)
    assert pickle.loads(pickle.dumps(result)).to_dict() == wanted
    assert len(repr(result)) < 80


def test_reproduce_equals_the_commands_json(command, capsys):
    done = hering.reproduce(["s10-2", "M10-4"])
    assert capsys.readouterr() == ("", "")
    wanted = json.loads(command("reproduce", "S10-2", "M10-4", "--format", "json").out)
    assert done.to_dict() == wanted
    assert all(hasattr(done, key) for key in wanted)
    assert len(hering.reproduce("S10-2").cells) == 7


@pytest.mark.parametrize("form", ["text", "ebcdic", "os360", "svg", "csv", "json"])
def test_punch_gives_the_commands_bytes(command, tmp_path, form):
    places = DATA / "samples" / "places.csv"
    command("punch", places, "--round", "--trucks", "1500x2", "--format", form, "-o", "out")
    assert (
        hering.punch(places, form, round=True, trucks="1500x2") == (tmp_path / "out").read_bytes()
    )
    assert hering.punch(hering.read_deck("M10-1"), form) == hering.punch("M10-1", form)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        ("run(42)", "deck"),
        ("run(None)", "deck"),
        ("run('M10-1', engine=[])", "engine"),
        ("run('M10-1', alternatives='3')", "alternatives"),
        ("check(4.5)", "deck"),
        ("trace([])", "deck"),
        ("compare('M10-1', against=3)", "against"),
        ("read_deck(7)", "source"),
        ("read_deck('M10-1', alternatives='x')", "alternatives"),
        ("read_problem('M10-1', trucks=[None])", "trucks"),
        ("read_problem('M10-1', trucks=40)", "trucks"),
        ("read_problem('M10-1', decimal=[])", "decimal"),
        ("solve({})", "problem"),
        ("solve('M10-1', time_limit='soon')", "time_limit"),
        ("solve('M10-1', max_distance='far')", "max_distance"),
        ("solve('M10-1', stop=True)", "stop"),
        ("solve('M10-1', progress=1)", "progress"),
        ("solve('M10-1', lorries=1)", "lorries"),
        ("punch('M10-1', 'pdf')", "format"),
        ("punch('M10-1', scale='2')", "scale"),
        ("punch('M10-1', sequence=1)", "sequence"),
        ("reproduce(3)", "problems"),
        ("reproduce([3])", "problems"),
        ("reproduce(samples='few')", "samples"),
        ("Truck('big')", "capacity"),
        ("Truck(4, 'two')", "count"),
        ("Problem([1], [None], [[1]], [[0]])", "trucks"),
        ("Problem(None, [Truck(1)], [[1]], [[0]])", "demands"),
        ("Problem([1], [Truck(1)], [[1]], [[0]], terminal_vehicles=2)", "terminal_vehicles"),
    ],
)
def test_a_wrong_argument_is_named(call, named):
    with pytest.raises(hering.HeringError, match=named) as caught:
        eval(call, {name: getattr(hering, name) for name in hering.__all__})
    assert isinstance(caught.value, TypeError)
    assert isinstance(caught.value, ValueError)


def test_a_result_in_a_notebook():
    for result in (hering.run("M10-1"), hering.solve("M10-1", rules="1970")):
        assert repr(result) == "<Result: total 59 in 4 trips, 1 warning>"
        html = result._repr_html_()
        assert "<svg" in html
        assert "2 → 3 → 7 → 4" in html


@pytest.mark.parametrize(("name", "priced"), [("S10-1", False), ("held-truck", True)])
def test_only_pricing_imports_the_extended_engine(name, priced):
    deck = str(DATA / "faults" / f"{name}.deck") if priced else name
    script = (
        f"import sys, hering.harness.cli as cli; cli.main(['run', {deck!r}]); "
        "sys.exit('hering.solver' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == priced
