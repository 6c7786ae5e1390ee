"""The pages, in Chromium."""

import re
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import DATA, printed

import hering

pytestmark = pytest.mark.usefixtures("shared_runs")

BOXES = "all => all.map(each => each.getBoundingClientRect().toJSON())"
# Whatever reaches past the screen, and cannot be scrolled to.
CUT_OFF = """[...document.querySelectorAll('main *:not(.scroll[tabindex] *)')].filter(each =>
    each.getBoundingClientRect().right > innerWidth
).map(each => each.outerHTML.slice(0, 80))"""
# In pixels on the screen. The pictures of cards are pictures.
SMALLEST_TYPE = """Math.min(...[...document.querySelectorAll('body *:not(.deck *, defs *, title)')]
    .filter(each => each.checkVisibility() && [...each.childNodes].some(n => n.data?.trim()))
    .map(each => parseFloat(getComputedStyle(each).fontSize) * (each.getScreenCTM?.().a ?? 1)))"""
LONG_PLANS = DATA / "cases" / "long-plan"
_pages = {}  # several tests look at the page of one command


@pytest.fixture
def opened(browser, command):
    trouble = []

    def open_page(*words, width=1280, scripts=True):
        key = tuple(map(str, words))
        if key not in _pages:
            assert command(*words, "--format", "html", "-o", "page.html").status == 0
            _pages[key] = Path("page.html").read_bytes()
        Path("page.html").write_bytes(_pages[key])
        page = browser.new_page(
            viewport={"width": width, "height": 800}, java_script_enabled=scripts
        )
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: trouble.append(message.text))
        page.on(
            "request",
            lambda sent: sent.url.startswith(("file:", "data:")) or trouble.append(sent.url),
        )
        page.goto(Path("page.html").absolute().as_uri())
        return page

    yield open_page
    assert trouble == []


def drawn(page, kind):
    return page.locator(f".map .{kind}:not([display=none])").count()


def heading(page):
    return page.locator(".iteration:visible h3").all_inner_texts()


def test_the_map_follows_buttons_keys_and_slider(opened):
    page = opened("run", "M10-1")
    assert heading(page) == ["The final plan"]
    page.get_by_role("button", name="Start").click()
    assert heading(page) == ["Iteration 1 of 6: link 2\u20133"]
    assert [drawn(page, kind) for kind in ("link", "alternative", "chosen", "alone")] == [
        1,
        2,
        1,
        8,
    ]
    page.get_by_role("button", name="Next").click()
    assert (drawn(page, "link"), drawn(page, "leg")) == (2, 2)
    assert "3 + 3 - 4 = 2" in page.locator(".iteration:visible").inner_text()
    page.keyboard.press("ArrowRight")
    assert "other terminal" in page.locator(".iteration:visible").inner_text()
    page.keyboard.press("ArrowLeft")
    assert drawn(page, "link") == 2
    page.get_by_role("slider").press("ArrowRight")
    assert drawn(page, "link") == 3
    page.get_by_role("button", name="End").click()
    assert (heading(page), drawn(page, "link"), drawn(page, "alternative")) == (
        ["The final plan"],
        6,
        0,
    )
    assert page.locator(".deck svg").count() == 15
    assert "59.00" in page.locator(".paper").inner_text()


def test_play_runs_to_the_end_and_stops(opened):
    page = opened("run", "six-point")
    page.get_by_role("button", name="Play").click()
    page.get_by_role("heading", name="The final plan").wait_for()
    assert (drawn(page, "link"), page.locator(".play").inner_text()) == (3, "Play")


def test_without_scripts_the_final_plan_shows(opened):
    page = opened("run", "M10-1", scripts=False)
    assert [drawn(page, kind) for kind in ("link", "leg", "alone", "alternative")] == [6, 6, 1, 0]
    assert (len(heading(page)), page.locator("button:visible").count()) == (7, 0)


@pytest.mark.parametrize(
    ("words", "lead", "step"),
    [
        (["M10-5"], "wins 139 miles", 6),
        (["M10-3", "--alternatives", 3], "loses 42 miles", None),
        (["S10-1"], "neither wins nor loses", None),
    ],
)
def test_a_trace_sets_two_runs_side_by_side(opened, words, lead, step):
    page = opened("trace", *words)
    assert lead in page.locator(".lead").inner_text()
    left, right = page.eval_on_selector_all(".map", BOXES)
    assert left["right"] < right["left"]
    if step:
        page.get_by_role("button", name="where they part").click()
        first, second = heading(page)
        assert first.startswith(f"Iteration {step} of")
        assert first.partition(":")[2] != second.partition(":")[2]
        assert page.locator("mark:visible").count() == 2


@pytest.mark.parametrize(
    ("words", "places"),
    [
        (["run", "M10-1"], 13),
        (["run", "M50-1"], 55),
        (["run", "S50-2"], 51),
        (["solve", "M25-3"], 30),
        (["solve", DATA / "samples" / "places.csv"], 5),
    ],
)
@pytest.mark.parametrize("width", [1280, 375])
def test_every_place_has_a_label_and_none_overlap(opened, words, places, width):
    page = opened(*words, width=width)
    boxes = page.eval_on_selector_all(".map text", BOXES)
    (frame,) = page.eval_on_selector_all(".map", BOXES)
    assert len(boxes) == places
    for a, b in combinations(boxes, 2):
        assert (
            max(
                a["left"] - b["right"],
                b["left"] - a["right"],
                a["top"] - b["bottom"],
                b["top"] - a["bottom"],
            )
            > -1
        )
    assert all(frame["left"] <= box["left"] and box["right"] <= frame["right"] for box in boxes)


@pytest.mark.parametrize(
    "words",
    [
        "run M10-1",
        "run M50-2",
        "trace M50-1",
        "solve M50-1",
        "reproduce --table 11 --samples 1",
        "reproduce M10-5 S25-1 --sweep --samples 1",
        "source",
        "source FD5RT",
    ],
)
def test_nothing_is_cut_off_on_a_phone(opened, words):
    page = opened(*words.split(), width=375)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.evaluate(CUT_OFF) == []
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate(SMALLEST_TYPE) >= 11
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate("[...document.images].every(image => image.naturalWidth)")


# The words of a page that start on one line and end on another.
BROKEN_WORDS = r"""() => {
    const broken = [], texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        for (const word of texts.currentNode.data.matchAll(/\b[a-z]{2,14}\b/gi)) {
            const range = new Range();
            range.setStart(texts.currentNode, word.index);
            range.setEnd(texts.currentNode, word.index + word[0].length);
            const tops = [...range.getClientRects()].map((box) => Math.round(box.top));
            if (new Set(tops).size > 1) broken.push(word[0]);
        }
    }
    return broken;
}"""
PLACES = DATA / "samples" / "places.csv"


@pytest.mark.parametrize(
    "words",
    [
        pytest.param(["solve", PLACES], id="solve"),
        pytest.param(["reproduce", "M10-5", "S25-1", "--sweep", "--samples", 1], id="reproduce"),
    ],
)
def test_no_word_is_broken_on_a_phone(opened, words):
    assert opened(*words, width=375).evaluate(BROKEN_WORDS) == []


def test_a_trace_gives_names_with_numbers_and_demands_and_its_routes_last(opened):
    problem = hering.read_problem(PLACES)
    page = opened("trace", PLACES)
    page.get_by_role("button", name="Start").click()
    label = f"{problem.names[1]} (2) {problem.demands[1]:g}"
    assert page.locator(".map text").all_text_contents().count(label) == 2
    low, high = hering.trace(PLACES).iterations[0].chosen.points
    told = page.locator(".iteration:visible").last.inner_text()
    assert f"{problem.names[low - 1]} ({low}) and {problem.names[high - 1]} ({high})" in told
    assert page.locator("table:visible").count() == 0
    page.get_by_role("button", name="End").click()
    assert page.locator("table:visible").count() == 2


def test_the_picture_of_the_cards_fits_a_phone(browser, command):
    assert command("punch", "M10-1", "--format", "svg", "-o", "cards.svg").status == 0
    page = browser.new_page(viewport={"width": 375, "height": 800})
    page.goto(Path("cards.svg").absolute().as_uri())
    first, *_, last = page.eval_on_selector_all(".card", BOXES)
    assert first["top"] < 20
    assert 350 < last["right"] <= 375


@pytest.mark.parametrize("name", ["p60.csv", "geo.csv"])
def test_a_printed_plan_has_every_stop_in_order(opened, name):
    plan = hering.solve(LONG_PLANS / name, trucks="60")
    page = opened("solve", LONG_PLANS / name, "--trucks", 60)
    text, at = printed(page), 0
    for trip in plan.trips:
        for order, (stop, point) in enumerate(zip(trip.names, trip.points, strict=True), 1):
            at = text.index(f"{order}.{stop}({point})".replace(" ", ""), at)
    assert f"Total{plan.total:.2f}" in text[at:]
    assert text.count("Stops,inorder") > 1 or name == "geo.csv"
    assert "Tocite:" in text


def test_a_printed_run_has_its_final_plan_its_pages_and_its_cards(opened):
    page = opened("run", "S25-1")
    page.get_by_role("button", name="Start").click()
    text = printed(page)
    lines = [*hering.read_deck("S25-1").cards, *(r[1:] for r in hering.run("S25-1").records)]
    assert [line for line in lines if line.replace(" ", "") not in text] == []
    assert drawn(page, "link") == len(hering.run("S25-1").links)
    assert "Thefinalplan" in text
    assert "Anestimateddeck" in text
    assert "Play" not in text


def test_a_printed_reproduction_has_every_total_and_its_charts_can_be_saved(opened):
    page = opened("reproduce", "--table", 12, "--table", 24, "--samples", 1)
    text = printed(page)
    for cell in hering.reproduce(tables=[12, 24], samples=0).cells:
        assert re.search(rf"{cell.published}[=*~x#]{cell.computed:g}recorded", text), cell
    links = page.get_by_role("link", name="Save as SVG")
    assert links.count() == page.locator("img").count() > 2
    with page.expect_download() as saved:
        links.first.click()
    assert saved.value.suggested_filename == "table-12.svg"
    assert ElementTree.parse(saved.value.path()).getroot().tag.endswith("svg")


def test_the_step_and_the_slider_agree_after_back_and_buttons_keep_the_focus(opened):
    page = opened("run", "M10-1")
    page.get_by_role("button", name="Back").focus()
    for _ in range(9):
        page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.textContent") == "Back"
    page.goto("about:blank")
    page.go_back()
    step = int(page.get_by_role("slider").input_value())
    assert heading(page)[0].startswith("The final" if step == 7 else f"Iteration {step} ")


def test_the_fault_held_truck_is_named_and_not_credited_to_the_look_ahead(opened):
    lead = opened("trace", "suite/held-truck").locator(".lead").inner_text()
    assert "held-truck" in lead
    assert "neither wins nor loses" in lead
    told = opened("run", "suite/held-truck").locator(".iteration:visible").inner_text()
    assert "held-truck" in told
    assert "fits a truck" not in told


def test_a_trace_on_a_globe_counts_kilometres(opened):
    text = opened("trace", LONG_PLANS / "geo.csv", "--trucks", 60).inner_text("body")
    assert "wins 0.7 kilometres" in text
    assert "mile" not in text


def test_a_long_name_pushes_no_column_out_of_sight(opened):
    Path("long.csv").write_text(f"name,x,y,demand\nDepot,0,0,0\n{'W' * 150},3,4,1\nB,5,1,2\n")
    page = opened("solve", "long.csv", "--trucks", 9, width=390)
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
