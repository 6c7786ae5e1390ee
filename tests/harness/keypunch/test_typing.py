"""The page under real keys and a real pointer. All steps start from M10-1."""

import shutil
import socket

import pytest
from support import cards, need, need_module, parse
from typists import InChromium, InFirefox

import hering

M10_1 = cards("M10-1")


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    need(binary := shutil.which("firefox-esr") or shutil.which("firefox"), "Firefox")
    Marionette = need_module("marionette_driver.marionette").Marionette

    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    folder = tmp_path_factory.mktemp("firefox")
    client = Marionette(
        bin=binary, port=port, headless=True, gecko_log=str(folder / "log"), workspace=str(folder)
    )
    client.start_session()
    client.set_window_rect(width=1280, height=900)
    yield client
    client.quit(in_app=False)


@pytest.fixture(params=["Chromium", "Firefox"])
def user(request):
    if request.param == "Firefox":
        return InFirefox(request.getfixturevalue("firefox")).open()
    return InChromium(request.getfixturevalue("keypunch")().page)


@pytest.fixture
def in_chromium(keypunch):
    return InChromium(keypunch().page)


def fields(lines):
    """Each field's text, by its card and first column."""
    return {
        (number, start + 1): card.ljust(80)[start : start + width].strip()
        for number, card in enumerate(lines, 1)
        for width in [10 if number == 1 else 6]
        for start in range(0, 72, width)
    }


def changed(user, before=M10_1):
    old, new = fields(before), fields(user.cards)
    return {place: new.get(place) for place in old | new if old.get(place) != new.get(place)}


def total_of(lines, decisions=3):
    return hering.run(parse(lines)[0], decisions=decisions).total


@pytest.mark.parametrize("across", [0.1, 0.4, 0.6, 0.9])
def test_a_click_anywhere_in_a_field_selects_it(user, across):
    user.click(user.field(12, 1), across)
    user.type("25")
    assert changed(user) == {}, "a half-typed number must not run"
    user.key("Enter")
    assert changed(user) == {(12, 1): "25."}
    assert float(user.text("total")) == total_of(user.cards)


def test_the_browser_does_the_editing(user):
    user.click(user.field(12, 1))
    user.type("695")
    user.key("Enter")
    for key in ("End", "ArrowLeft", "Backspace", "6", "Tab"):
        user.key(key)
    assert changed(user) == {(12, 1): "696."}
    user.type("7,5")
    user.click(user.field(3, 1))
    assert changed(user) == {(12, 1): "696.", (12, 7): "7.5"}
    user.key("Control+z")
    assert changed(user) == {(12, 1): "696."}


def test_the_cards_are_one_stop_until_they_are_used(user):
    user.of("#edit-text", "focus()")
    user.key("Shift+Tab")
    assert user.focused.startswith("card 1, field 1:")
    user.key("Tab")
    assert user.js("document.activeElement.id") == "edit-text"
    for key in ("Shift+Tab", "ArrowDown", "ArrowDown", "Tab", "Tab"):
        user.key(key)
    assert user.focused == "card 4, field 2: distance from point 3 to point 2"
    user.key("Escape")
    user.key("Tab")
    assert user.js("document.activeElement.id") == "edit-text"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("-3", "is negative"),
        ("1000000", "is too large"),
        ("1,200", "thousands comma"),
        ("1.234567", "too many digits"),
        ("1e3", "not a number"),
    ],
)
def test_a_refused_value_stays_until_it_is_mended(user, typed, cause):
    both = user.field(15, 1), '[aria-label="demand of point 1"]'
    user.click(both[0])
    user.type(typed)
    user.key("Tab")
    user.fill("demand of point 2", "7,5")
    assert changed(user) == {(15, 7): "7.5"}
    assert user.is_marked
    assert cause in user.text("alert")
    for selector in both:
        assert user.of(selector, "value") == typed
        assert user.of(selector, "getAttribute('aria-invalid')") == "true"
    user.fill("demand of point 1", "3")
    assert user.js("document.querySelectorAll('[aria-invalid=true]').length") == 0
    assert user.text("alert") == ""


@pytest.mark.parametrize(
    ("place", "text", "punched"),
    [
        ((12, 1), "25\r\n", {(12, 1): "25."}),
        ((12, 1), "  30. ", {(12, 1): "30."}),
        ((12, 9), "41\t42,5\n", {(12, 49): "41.", (12, 55): "42.5"}),
        (
            (12, 2),
            "41\t42\n43\t44\n",
            {(12, 7): "41.", (12, 13): "42.", (13, 7): "43.", (13, 13): "44."},
        ),
        ((3, 1), "41\t\n42\t43\n", {(3, 1): "41.", (4, 1): "42.", (4, 7): "43."}),
        ((12, 10), "41\t42", {}),
        ((12, 1), "41\t-2\t43", {}),
        ((12, 1), "41\t\t43", {}),
        ((15, 1), "1\n2\n", {}),
        ((1, 1), "\n".join(cards("six-point")), {}),
    ],
)
def test_a_paste_fills_its_fields_or_none(user, place, text, punched):
    user.paste(user.field(*place), text)
    assert changed(user) == punched
    assert ("Nothing was pasted" in user.text("alert")) == (not punched)


def test_a_pasted_row_runs_on_to_the_next_card(in_chromium):
    user, demands = in_chromium.open("problem=M25-1"), list(range(1, 26))
    user.paste(user.field(len(user.cards) - 2, 1), "\t".join(map(str, demands)))
    assert parse(user.cards)[0].problem.demands.tolist() == demands


def test_back_and_reload_give_the_first_deck(user):
    user.choose("problem", "M10-5")
    user.choose("decisions", "2")
    user.back()
    user.wait("document.querySelector('#problem').value == 'M10-1'")
    user.reload()
    assert user.cards == M10_1
    assert user.text("alert") == ""
    user.choose("problem", "M10-5, changed")
    assert user.of("#decisions", "value") == "2"


def test_a_shared_map_outlasts_undoing_all_changes(user):
    user.click("#new-problem")
    for spot in ((0.5, 0.5), (0.3, 0.2), (0.7, 0.8)):
        user.click("#map", *spot)
    shared = user.js("location.hash")
    user.open(shared[1:]).choose("decisions", "2")
    user.fill("distance from terminal 1 to point 1", "99")
    assert "cannot be dragged" in user.text("remarks")
    user.click("#undo-all")
    assert user.js("location.hash") == shared
    assert user.js("document.body.matches('.sketch')")


def test_no_work_is_lost(user):
    user.fill("demand of point 1", "12")
    edited = user.cards
    user.reload()
    assert (user.cards, user.text("loaded")) == (edited, "59")
    for destroy in ("#undo-all", "#new-problem"):
        user.click(destroy)
        assert user.cards != edited
        user.key("Control+z")
        assert user.cards == edited
    user.choose("problem", "M10-2")
    assert user.cards == cards("M10-2")
    user.back()
    user.wait("document.querySelector('#problem').value == 'M10-1, changed'")
    assert user.cards == edited
    link = user.js("location.hash")[1:]
    user.open(link).fill("demand of point 2", "1")
    user.click("#undo-all")
    assert user.cards == edited


def test_a_problem_is_drawn_and_dragged(user):
    user.click("#new-problem")
    assert (user.cards, user.text("alert")) == ([], "")
    for spot in ((0.5, 0.5), (0.3, 0.2), (0.35, 0.2), (0.7, 0.8)):
        user.click("#map", *spot)
    before = parse(user.cards)[0].problem
    assert (before.points, before.terminals) == (3, 1)
    assert float(user.text("total")) == total_of(user.cards)
    x, y = user.spot("#map circle")
    user.point([(x, y), (x + 40, y + 60), (x + 150, y + 170)])
    after = parse(user.cards)[0].problem
    assert after.between(0, 2) < before.between(0, 2) / 2
    assert after.between(1, 2) == before.between(1, 2)
    drawn = user.cards
    user.reload()
    user.click("#add-point")
    user.click('[aria-label="Remove point 4"]')
    assert user.cards == drawn
    assert user.js("document.body.matches('.sketch')")


def test_points_terminals_and_sizes_come_and_go(in_chromium):
    user, old = in_chromium, hering.read_problem("M10-1")
    for button in ("#add-point", "#add-terminal", "#add-size"):
        user.click(button)
    for part in ("point 2", "terminal 1", "truck size 1"):
        user.click(f'[aria-label="Remove {part}"]')
    new = parse(user.cards)[0].problem
    assert new.demands.tolist() == [old.demands[at] for at in (0, *range(2, 10), 9)]
    assert (new.between(0, 1), new.trucks[0].capacity) == (old.between(0, 2), 15)
    assert new.terminal_distances[:, 0].tolist() == old.terminal_distances[[1, 2, 2], 0].tolist()


def test_rerun_1970_gives_the_commands_totals(user):
    user.click("#rerun")
    user.wait("document.querySelector('#rerun-tables button')")
    shown = user.js(
        "[...document.querySelectorAll('#rerun-tables button')].map(b => b.textContent)"
    )
    done = hering.reproduce(samples=0, engine="port", jobs=1)
    figures = [(int(text.split()[0]), float(text.split()[2])) for text in shown]
    assert (len(figures), figures) == (
        142,
        [(cell.published, cell.computed) for cell in done.cells],
    )
    tied, free = done.summary["tied"], done.summary["free"]
    for share in ("44 of 44", *(f"{each['equal']} of {each['cells']}" for each in (tied, free))):
        assert share in user.text("verdict")
    assert f"would equal {free['baseline']['equal']}," in user.text("verdict")
    at = next(n for n, c in enumerate(done.cells) if (c.problem, c.decisions) == ("S10-5", 2)) + 1
    user.js(f"document.querySelectorAll('#rerun-tables button')[{at}].click()")
    user.reload()
    assert f"total is {done.cells[at].published}, as here" in user.text("remarks")


def test_on_a_phone_only_a_tap_on_empty_map_adds_a_place(browser):
    screen = {"width": 390, "height": 700}
    page = browser.new_context(has_touch=True, is_mobile=True, viewport=screen).new_page()
    user, session = InChromium(page).open(), page.context.new_cdp_session(page)
    page.get_by_role("button", name="New problem").tap()
    x, y = user.spot("#map")
    where = user.of("#map", "getBoundingClientRect().toJSON()")
    for right, down in [(0, 0), (-90, -70), (90, -70), (-90, 70), (90, 70)]:
        page.touchscreen.tap(x + right, y + down)
        assert user.of("#map", "getBoundingClientRect().toJSON()") == where
    drawn = user.cards
    assert parse(drawn)[0].problem.points == 4

    def swipe(x, y, down):
        for step, kind in enumerate(["touchStart", *["touchMove"] * 5]):
            finger = {"x": x, "y": y + down * step / 5}
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    page.touchscreen.tap(x + 20, y + 10)
    assert user.cards == drawn, "a near miss"
    swipe(x, y, 60)
    assert user.cards != drawn, "a drag"
    assert user.of("#map", "getBoundingClientRect().toJSON()") == where
    dragged = user.cards
    swipe(x + 140, y, -80)
    assert user.cards == dragged, "a scroll"
    user.wait(f"document.querySelector('#map').getBoundingClientRect().y < {where['y']}")


@pytest.mark.parametrize("width", [1280, 390])
def test_what_one_needs_stays_in_view(keypunch, width):
    user = InChromium(keypunch("problem=M50-1", width).page)

    def is_seen(selector):
        box = user.of(selector, "getBoundingClientRect().toJSON()")
        hit = f"document.elementFromPoint({box['x'] + 5}, {box['y'] + 5})?.closest('{selector}')"
        return box["bottom"] <= 801 and user.js(f"Boolean({hit})")

    user.fill("distance from terminal 5 to point 50", "x")
    assert user.text("total")
    assert [x for x in ("#total", "#alert", "#tables [aria-invalid=true]") if not is_seen(x)] == []
    user.page.get_by_role("button", name="Back", exact=True).click()
    assert all(map(is_seen, ["#total", "#step-title", "#step-text"]))


def test_a_route_keeps_its_colour(in_chromium):
    user, colours = in_chromium, {}
    user.click("#first-step")
    for _ in range(7):
        user.click("#next")
        now = user.js(
            "[...document.querySelectorAll('#map circle')].map(c => c.getAttribute('stroke'))"
        )
        for point, colour in enumerate(now):
            assert colour == "#6b7076" or colours.setdefault(point, colour) == colour
    assert len(set(colours.values())) == 3
