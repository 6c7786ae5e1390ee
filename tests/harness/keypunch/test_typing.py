"""The page under real keys and a real pointer. All steps start from M10-1."""

import random
import shutil
import socket

import pytest
from support import cards, need, parse
from typists import InChromium, InFirefox

import hering

M10_1 = cards("M10-1")


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    need(binary := shutil.which("firefox-esr") or shutil.which("firefox"), "Firefox")
    from marionette_driver.marionette import Marionette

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


def test_an_edit_stays_in_its_field(user):
    start = M10_1[8].index("16.") // 6 * 6 + 1
    user.point([user.spot(f'#fields [style*="--line: 8; left: {start - 1}ch"]', 0.45)], clicks=2)
    user.type("12.5")
    assert changed(user) == {(9, start): "12.5"}
    user.key("Control+z")
    user.copy("  30. ")
    user.caret(12, 1)
    user.key("Control+v")
    assert (changed(user), float(user.text("total"))) == ({(12, 1): "30."}, total_of(user.cards))
    user.click("#undo")
    user.caret(1, 40, selected=1)
    user.type("10")
    assert (changed(user), user.text("total")) == ({(1, 31): "10"}, "59")
    user.caret(9, 80)
    user.key("Enter")
    assert (user.text("place"), len(user.cards), user.text("total")) == (
        "Card 10, column 1",
        15,
        "59",
    )


def test_keys_replace_blank_skip_and_refuse(user):
    user.caret(15, 1)
    user.type("7,5 12")
    user.key("Tab")
    user.type("1234567")
    assert changed(user) == {(15, 1): "7.5", (15, 7): "12."}
    assert "Card 15, columns 13-18" in user.text("alert")
    user.caret(15, 10)
    user.type("3")
    assert changed(user)[15, 7] == "13."
    user.caret(15, 13)
    for key in ["Backspace", "Backspace", "Backspace", "Delete"]:
        user.key(key)
    assert (changed(user), user.is_marked) == ({(15, 1): "7.5", (15, 7): "1"}, True)
    user.key("Escape")
    user.key("Tab")
    assert user.js("document.activeElement.id") != "cards"


def test_cards_are_added_removed_and_pasted_whole(user):
    user.caret(3, 1)
    user.click("#drop-card")
    assert user.cards == M10_1[:2] + M10_1[3:]
    user.caret(2, 1)
    user.click("#add-card")
    user.type(M10_1[2])
    assert (changed(user), user.text("alert")) == ({}, "")
    user.copy("\n".join(cards("six-point")))
    user.caret(1, 1)
    user.key("Control+a")
    user.key("Control+v")
    assert (user.cards, user.text("total")) == (cards("six-point"), "394")


def test_a_refused_cell_stays_marked_and_leaves_its_card_alone(user):
    user.fill("demand of point 1", "1000000")
    user.fill("demand of point 2", "7,5")
    assert (changed(user), user.is_marked) == ({(15, 7): "7.5"}, True)
    assert user.of('[aria-invalid="true"]', "value") == "1000000"
    assert "Not punched" in user.of('[aria-invalid="true"]', "nextSibling.textContent")
    user.fill("demand of point 1", "1234.5")
    assert user.of('[aria-label="demand of point 1"]', "matches('[aria-invalid=false]')")
    assert user.js("document.activeElement.scrollWidth <= document.activeElement.clientWidth")
    assert "no truck carries" in user.text("warnings")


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
    user.of("#problem", "focus()")
    user.key("ArrowDown")
    assert user.cards == cards("M10-2")
    user.back()
    user.wait("document.querySelector('#problem').value == 'M10-1'")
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
    assert (user.cards, user.js("document.body.matches('.sketch')")) == (drawn, True)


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


def test_a_phones_keyboard(in_chromium):
    user = in_chromium
    session = user.page.context.new_cdp_session(user.page)
    user.caret(15, 1)
    for key in "12":  # a composition cannot be cancelled
        session.send(
            "Input.imeSetComposition", {"text": key, "selectionStart": 1, "selectionEnd": 1}
        )
    user.type(" ")
    user.key("Backspace")
    user.page.keyboard.insert_text(". ")
    user.type("9")
    assert changed(user) == {(15, 1): "12.", (15, 7): "9."}


def test_the_last_edit_reaches_the_address(in_chromium):
    user = in_chromium
    user.caret(15, 1)
    for _ in range(120):
        user.type("1")
        user.key("Backspace")
    user.type("17")
    user.wait("new URLSearchParams(location.hash.slice(1)).get('deck')?.includes('  17. ')")


@pytest.mark.parametrize("width", [1280, 390])
def test_what_one_needs_stays_in_view(keypunch, width):
    user = InChromium(keypunch("problem=M50-1", width).page)

    def is_seen(selector):
        box = user.of(selector, "getBoundingClientRect().toJSON()")
        hit = f"document.elementFromPoint({box['x'] + 5}, {box['y'] + 5})?.closest('{selector}')"
        return box["bottom"] <= 801 and user.js(f"Boolean({hit})")

    user.fill("distance from terminal 5 to point 50", "x")
    assert user.text("total")
    assert [x for x in ("#total", "#alert", "[aria-invalid=true]") if not is_seen(x)] == []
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


def test_random_use(user):
    draw, places = random.Random(29), [place for place, text in fields(M10_1).items() if text]
    for _ in range(45):
        before, aim = user.cards, draw.choice(places)
        act = draw.choice(["keys", "keys", "blank", "paste", "table", "undo", "reload"])
        text = "".join(draw.choices("0123456789..,x", k=draw.choice([1, 2, 2, 3, 7])))
        if act == "paste":
            user.copy(text)
        if act in ("keys", "blank", "paste"):
            column = aim[1] + draw.randrange(1, 6)
            if len(user.of("#cards", "value").split("\n")[aim[0] - 1]) < column:
                continue
            user.caret(aim[0], column)
            keys = {"blank": draw.choice(["Backspace", "Delete"]), "paste": "Control+v"}
            user.key(keys[act]) if act in keys else user.type(text)
        elif act == "table" and not user.of("#tables", "disabled"):
            point = draw.randrange(10)
            aim = 15, 6 * point + 1
            user.fill(f"demand of point {point + 1}", text)
        elif act == "reload":
            user.reload()
            aim = None
        elif act == "undo":
            user.key("Control+z")
            undone = user.cards
            user.key("Control+y")
            assert undone == before or user.cards == before
            user.key("Control+z")
            before, aim = undone, None
        assert set(changed(user, before)) <= {aim}, (act, text)
        total = user.text("total")
        if not user.is_marked:
            assert float(total) == pytest.approx(total_of(user.cards), abs=0.01, rel=1e-5)
