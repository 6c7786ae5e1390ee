"""The public functions' docstrings: each parameter is explained, and the example is true."""

import doctest
import inspect
import re
import shutil
from pathlib import Path

import pytest
from support import need_module

import hering
from hering.harness.cards import job_writer

FUNCTIONS = [name for name in hering.__all__ if name.islower()]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_parameter_is_listed(name):
    function = getattr(hering, name)
    section = inspect.getdoc(function).partition("Parameters")[2].partition("Returns\n")[0]
    assert re.findall(r"(?m)^\**(\w+)$", section) == list(inspect.signature(function).parameters)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_runs(command, request, monkeypatch, name):
    if name == "rebuild":
        # The minute of estimating is spent once, in test_thesis_data.py.
        monkeypatch.setattr(
            need_module("hering.harness.thesis.rebuild.derived_files"), "changed", list
        )
    if name == "transcribe":
        shutil.copy(request.getfixturevalue("shared") / "thesis" / "thesis.txt", ".")
    if name == "emulate":
        Path("program.f").write_text("\n".join(job_writer.our_source()))
    (example,) = doctest.DocTestFinder().find(getattr(hering, name), globs={"hering": hering})
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted) == (0, 1)
