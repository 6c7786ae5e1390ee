"""`compare` runs the line-for-line port, and not only its twins."""

import ast
import inspect
import re
from pathlib import Path

import pytest
from support import codes

import hering
from hering import legacy
from hering.harness.compare.engines import statement_pairs
from hering.harness.compare.suite import cases as suite
from hering.port import engine, main

ROUTINES = [routine.name for routine in statement_pairs.routines()]
DECKS = [f"suite/{case.name}" for case in suite.cases()]


def spoil(monkeypatch, routine):
    """Make a routine's first statement raise. Returns that statement's number."""
    name = routine.lower().replace("input", "input_")
    module = next(m for m in engine.MIRRORED if f"\ndef {name}(" in inspect.getsource(m))
    source = inspect.getsource(module)
    tree = ast.parse(source)
    function = next(node for node in tree.body if getattr(node, "name", "") == name)
    first = function.body[1]
    function.body.insert(1, ast.increment_lineno(ast.parse("1 / 0").body[0], first.lineno - 1))
    spoiled = {}
    exec(compile(tree, module.__file__, "exec"), spoiled)
    monkeypatch.setattr(getattr(module, name), "__code__", spoiled[name].__code__)
    return re.search(r"# (\d+)$", source.splitlines()[first.lineno - 1])[1]


@pytest.mark.parametrize("has_fortran", [True, False], ids=["with Fortran", "without Fortran"])
@pytest.mark.parametrize("routine", ROUTINES)
@pytest.mark.builds
def test_a_spoiled_routine_is_named_with_its_statement(fortran, monkeypatch, routine, has_fortran):
    monkeypatch.setattr(legacy, "available", lambda: has_fortran)
    statement = spoil(monkeypatch, routine)
    failure = next(comparison for comparison in map(hering.compare, DECKS) if not comparison)
    assert f"in {routine}, statement {statement}" in str(failure)


@pytest.mark.builds
def test_a_spoiled_batch_is_named_at_its_call(monkeypatch):
    monkeypatch.setattr(main, "batch", lambda _: 1 / 0)
    assert "in MAIN, statement 10" in str(hering.compare("M10-1"))


@pytest.mark.builds
def test_the_suite_fails_for_a_routine_that_has_a_twin(monkeypatch, command):
    spoil(monkeypatch, "ZERO")
    status, out, _ = command("compare", "--suite", "--jobs", 1)
    assert len(ROUTINES) == 39
    assert status == 1
    assert "ZeroDivisionError" in out


def test_what_is_left_out_is_counted_and_can_be_forced(command):
    left_out = hering.compare("M50-1", alternatives=5)
    assert "literal" not in left_out.engines
    assert "literal-left-out" in codes(left_out.notes)
    assert re.search(r"left out of [1-9]\d* of them", command("compare", "--random", 20).out)
    forced = hering.compare(random=4, seed=2, engine="literal")
    assert forced.equal
    assert "literal" in forced.engines
    assert forced.random.without_literal == 0
    assert "literal" not in hering.compare("M10-1", engine="port").engines
    assert hering.compare("M10-1", engine="literal", arithmetic="s360")
    assert not list(Path().iterdir())
