"""What a user's type checker makes of the public functions."""

import subprocess
import sys

import pytest
from support import ROOT

# Under --strict an ignore that is not needed is an error too.
PROGRAM = """
from typing import assert_type
import hering

names = ["M10-1"]
assert_type(hering.compare(hering.read_deck("M10-1")), hering.Comparison)
assert_type(hering.compare(names, exact=True), hering.Batch)
assert_type(hering.compare(suite=True), hering.Batch)
assert_type(hering.compare(random=5), hering.Batch)
assert_type(hering.compare("folder"), hering.Comparison | hering.Batch)
assert_type(hering.check("M10-1"), hering.Checked)
assert_type(hering.trace("M10-1"), hering.Trace)
assert_type(hering.reproduce(samples=1), hering.Reproduction)
assert_type(hering.reproduce(format="os360"), bytes)
hering.reproduce(sampels=1)  # type: ignore[call-overload]
hering.compare(names, exakt=True)  # type: ignore[call-overload]
"""


def test_the_arguments_settle_the_types(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "user.py").write_text(PROGRAM)
    words = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "user.py"]
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
