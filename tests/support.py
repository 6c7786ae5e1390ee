"""Paths and small builders that the tests share."""

import importlib
import json
import os
import re
import shutil
import subprocess
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st

from hering import InputError, Problem, Truck
from hering.decks import catalog
from hering.harness.cards import job_writer, punch, reader
from hering.harness.system import files

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
PORTER = DATA / "porter.c"
SHARED = ROOT.parent / "shared"
LESSON = ROOT / "docs" / "guides" / "learn-the-method.md"  # it needs a browser, and no command
GUIDES = sorted(set(ROOT.glob("docs/guides/*.md")) - {LESSON})
RECOVERED = [f"{kind}10-{number}" for kind in "SM" for number in (1, 2, 3, 5)]


def need(present, what):
    """A missing tool is a skip on a user's machine, and a failure in CI."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is missing")


def is_long_run():
    """Say whether the campaigns run whole, as under `make test-long`."""
    return settings.get_current_profile_name() == "long"


def need_module(name):
    """Import a module that the package does not require. Its absence is treated as a tool's."""
    if os.environ.get("CI"):
        return importlib.import_module(name)
    return pytest.importorskip(name)


def deck_path(name):
    places = (
        DATA / "faults" / f"{name}.deck",
        DATA / "recorded" / f"{name}.deck",
        catalog.path(name),
    )
    return next(path for path in places if path.exists())


def recorded():
    """Each recorded printout: its deck's name, its decisions and its path."""
    return [(*path.stem.split("."), path) for path in sorted(DATA.glob("recorded/*.asa"))]


def scanned(name):
    """What tests/record.py kept of the scan and its listing."""
    return json.loads((DATA / "scan" / f"{name}.json").read_text())


def cards(name="S10-2"):
    """A deck's cards without their sequence numbers."""
    return [line[:72].rstrip() for line in deck_path(name).read_text().splitlines()]


def parse(content, **options):
    if isinstance(content, list):
        content = "\n".join(content) + "\n"
    data = content.encode() if isinstance(content, str) else content
    return reader.parse(files.File("test.deck", data), **options)


def encoded(lines, form):
    """Cards as the bytes of a file in any form, a job included."""
    if form in punch.JOBS:
        return punch.encode(getattr(job_writer, form)("TEST", lines))
    return punch.encode(lines, form)


def refusal(call, *args, **options):
    with pytest.raises(InputError) as caught:
        call(*args, **options)
    return caught.value


def assert_shows(out, shown):
    """In a page's example, a line of three dots stands for what is left out."""
    for part in shown.split("...\n"):
        assert part in re.sub(" +\n", "\n", out)


def codes(findings):
    return [finding.code for finding in findings]


@st.composite
def problems(draw, values=None, most_points=9):
    """Small problems with many ties, mixed fleets and no regard for the triangle inequality."""
    if values is None:
        values = st.integers(0, draw(st.sampled_from([6, 40])))
    points, terminals = draw(st.integers(1, most_points)), draw(st.integers(1, 3))

    def table(rows):
        size = rows * points
        return np.reshape(draw(st.lists(values, min_size=size, max_size=size)), (rows, points))

    lower = np.tril(table(points), -1)
    sizes = draw(st.lists(st.integers(4, 30), min_size=1, max_size=4, unique=True))
    return Problem(
        demands=draw(st.lists(st.integers(1, 12), min_size=points, max_size=points)),
        trucks=tuple(Truck(size, draw(st.integers(1, 3))) for size in sizes),
        terminal_distances=table(terminals),
        distances=lower + lower.T,
        alternatives=draw(st.integers(1, 10)),
    )


def hexadecimal(word):
    """The value of a System/360 short floating-point word."""
    bits = int(word, 16)
    return (-1) ** (bits >> 31) * (bits & 0xFFFFFF) * 16.0 ** ((bits >> 24 & 0x7F) - 70)


def printed(page):
    """A browser page's text on A4, without blanks."""
    need(shutil.which("pdftotext"), "pdftotext")
    pdf = page.pdf(format="A4", margin=dict.fromkeys(("top", "bottom", "left", "right"), "1cm"))
    text = subprocess.check_output(["pdftotext", "-raw", "-", "-"], input=pdf).decode()
    return "".join(unicodedata.normalize("NFKC", text).split())
