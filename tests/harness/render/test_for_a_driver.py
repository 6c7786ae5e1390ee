"""The page of `solve`, as a driver reads it on a phone and on paper."""

import shutil
import subprocess
from pathlib import Path

import pytest
from support import need

HAIFA = "\u05d7\u05d9\u05e4\u05d4"
PLACES = f"name,x,y,demand\nDepot,0,0,\n{HAIFA},10,3,8\nAsh,9,9,25\nBirch,-4,2,17\n"


@pytest.fixture
def opened(browser, command):
    def open_page(*words):
        Path("places.csv").write_text(PLACES, "utf-8")
        command(*words, "--format", "html", "-o", "page.html")
        page = browser.new_page(viewport={"width": 390, "height": 800})
        page.goto(Path("page.html").absolute().as_uri())
        return page

    return open_page


def test_each_stop_has_its_amount(opened):
    page = opened("solve", "places.csv", "--trucks", 20)
    stops = set(page.locator(".stops li").all_inner_texts())
    assert stops == {f"{HAIFA} (1): 8", "Ash (2): 5", "Ash (2): 20", "Birch (3): 17"}
    assert page.locator(".alarm").count() == 0


def test_a_fleet_that_is_too_small_is_named_above_the_routes(opened):
    page = opened("solve", "places.csv", "--trucks", "20x1")
    alarm = page.get_by_text("the fleet cannot carry").first
    assert alarm.bounding_box()["y"] < page.locator(".lead").bounding_box()["y"]


def test_a_name_from_right_to_left_stands_before_its_number(opened):
    stop = opened("solve", "places.csv", "--trucks", 20).locator(".stops li", has_text=HAIFA)
    name, number = (stop.locator(part).bounding_box() for part in (".name", ".note"))
    assert name["x"] < number["x"]


@pytest.mark.parametrize(
    ("words", "selector", "style"),
    [
        (("solve", "places.csv", "--trucks", 20), ".swatch rect", "fill"),
        (("reproduce", "M10-4", "--samples", 0), ".key", "backgroundColor"),
    ],
)
def test_colours_that_carry_meaning_are_printed(opened, words, selector, style):
    need(shutil.which("pdftoppm"), "pdftoppm")
    page = opened(*words)
    colours = page.eval_on_selector_all(
        selector, f"all => all.map(e => getComputedStyle(e).{style})"
    )
    # The maps and charts have the same colours, and must not stand in for their keys.
    page.add_style_tag(content="img, .map { display: none !important }")
    pixels = subprocess.check_output(["pdftoppm", "-r", "50", "-"], input=page.pdf())
    assert colours
    for colour in colours:
        assert bytes(map(int, colour[4:-1].split(","))) * 2 in pixels, colour
