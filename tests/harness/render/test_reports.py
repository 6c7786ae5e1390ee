import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from support import DATA, cards

import hering
from hering.decks.distances import straight_lines
from hering.harness.render import maps, positions

HOSTILE = "<img src=x onerror=alert(1)>{{7*7}}"


def test_users_text_stays_text(command):
    lines = cards("M10-1")
    lines[2] = lines[2].ljust(20) + "</svg><script>alert(1)</script>"
    Path(HOSTILE).write_text("\n".join([f"<b>TITLE</b>{HOSTILE}", *lines]))
    for word in ("run", "solve", "trace"):
        page = command(word, HOSTILE, "--format", "html").out
        assert "&lt;img src=x onerror=alert(1)&gt;{{7*7}}" in page
        assert not re.search("(?i)<img src=x|<b>TITLE|<script>alert", page)


def test_a_map_says_whether_it_is_true(command):
    assert "A true map" in command("solve", DATA / "samples" / "tiny.vrp", "--format", "html").out
    assert "laid out from their distances" in command("solve", "M10-1", "--format", "html").out


def test_a_layout_keeps_distances_that_fit_a_plane():
    spots = np.random.default_rng(1).random((15, 2)) * 100
    problem = hering.Problem.from_coordinates(
        spots[:12], spots[12:], demands=[1] * 12, trucks=(hering.Truck(5),)
    )
    found = positions.from_distances(problem)
    drawn, true = (straight_lines(each[:, None], each[None], "none") for each in (found, spots))
    assert np.allclose(drawn, true, atol=0.1)


def test_a_one_point_deck_has_a_report(command):
    Path("one").write_text(
        "         1         1         2         3\n  1.    0.    9.    0.\n   0.\n   1.\n"
    )
    assert "finds no further link" in command("run", "one", "--format", "html").out


def test_a_pages_title_is_the_problems_name(command):
    Path("deep/er").mkdir(parents=True)
    Path("deep/er/monday.deck").write_text("\n".join(cards("M10-1")))
    for word in ("run", "solve", "trace"):
        assert (
            "<title>monday · hering" in command(word, "deep/er/monday.deck", "--format", "html").out
        )
    shutil.copy(DATA / "samples" / "tiny.vrp", "other.vrp")
    assert "<title>tiny · hering" in command("solve", "other.vrp", "--format", "html").out


@pytest.mark.parametrize("trips", [5, 30, 400])
def test_neighbouring_routes_never_share_a_colour(trips):
    middles = np.random.default_rng(trips).random((trips, 2)) * 600
    chosen = np.array(maps._trip_colours([np.array([middle, middle + 3]) for middle in middles]))
    nearest = straight_lines(middles[:, None], middles[None], "none").argsort(axis=1)[:, 1:9]
    assert (chosen[nearest] != chosen[:, None]).all()
