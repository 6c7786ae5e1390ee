import re
import shutil
from pathlib import Path

import numpy as np
from support import DATA, cards, need

import hering
from hering.decks.problem import straight_lines
from hering.harness.render import positions

HOSTILE = "<img src=x onerror=alert(1)>{{7*7}}"


def test_users_text_stays_text(command):
    lines = cards("M10-1")
    lines[2] = lines[2].ljust(20) + "</svg><script>alert(1)</script>"
    Path(HOSTILE).write_text("\n".join([f"<b>TITLE</b>{HOSTILE}", *lines]))
    for word in ("run", "solve"):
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
    assert "No link saves distance" in command("run", "one", "--format", "html").out


def test_the_pages_in_a_browser(command):
    need(chromium := shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")
    from playwright.sync_api import sync_playwright

    command("run", "M10-1", "--format", "html", "-o", "run.html")
    command("reproduce", "--format", "html", "--samples", 1, "-o", "reproduce.html")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        trouble = []
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: trouble.append(message.text))
        page.on(
            "request",
            lambda request: (
                request.url.startswith(("file:", "data:")) or trouble.append(request.url)
            ),
        )
        for name, pictures in (("reproduce.html", 19), ("run.html", 1)):
            for width in (1280, 360):
                page.set_viewport_size({"width": width, "height": 800})
                page.goto(Path(name).absolute().as_uri())
                assert page.evaluate("document.documentElement.scrollWidth") <= width
                assert (
                    page.evaluate("[...document.images].filter(i => i.naturalWidth).length")
                    == pictures
                )
        shown = page.locator(".iteration:visible h3")
        assert shown.inner_text().startswith("Iteration 1 of 6")
        page.get_by_role("button", name="Next").click()
        assert shown.inner_text().startswith("Iteration 2 of 6")
        assert page.locator(".deck svg").count() == 15
        assert "59.00" in page.locator(".paper").inner_text()
        assert trouble == []
