"""The keypunch page, as people use it."""

import re
from pathlib import Path
from urllib.parse import urlencode

import pytest
from support import ROOT, cards, printed

import hering
from hering.decks import catalog

MARKUP = "</script><img src=x onerror=alert(1)>"
DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def test_the_committed_page_is_current_and_small():
    page = (ROOT / "docs" / "keypunch.html").read_bytes()
    assert page.decode() == hering.keypunch(), "run: hering keypunch -o docs/keypunch.html"
    assert len(page) < 500_000


def test_the_command_loads_its_deck(keypunch, command):
    assert command("keypunch", "M10-5", "--alternatives", 1, "-o", "page.html").status == 0
    opened = keypunch(path=Path("page.html"))
    assert opened.total == hering.run("M10-5", alternatives=1).total != hering.run("M10-5").total


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        pytest.param(["M10-1", "--alternatives", 11], "takes 1 to 10", id="alternatives"),
        pytest.param(["stack"], "100,000 characters", id="a tall stack"),
        pytest.param(["absent"], "absent", id="no file"),
    ],
)
def test_the_command_refuses(command, words, cause):
    Path("stack").write_text(catalog.path("M50-1").read_text() * 12)
    status, _, err = command("keypunch", *words, "-o", "page.html")
    assert status == 2
    assert cause in err
    assert not Path("page.html").exists()


def test_the_totals_stand_side_by_side(keypunch):
    opened = keypunch()
    assert [opened.text(name) for name in ("total", "loaded", "plain")] == ["59", "59", "61"]
    assert "published total is 59, as here" in opened.text("remarks")
    opened.enter("demand of point 2", "25")
    assert opened.total > 59
    assert (opened.text("loaded"), opened.text("remarks")) == ("59", "")
    assert opened.page.locator("#map .demand").all_text_contents()[:3] == ["10", "25", "8"]
    opened.page.get_by_label("Problem").select_option("M25-1")
    assert "estimates" in opened.text("remarks")


def test_the_cards_follow_the_tables(keypunch, tmp_path):
    opened = keypunch("problem=six-point")
    opened.page.get_by_text("Distances between the points").click()
    opened.press("Add a size")
    for meaning, value in {
        "demand of point 3": "2.5",
        "capacity of truck size 1": "40",
        "number of trucks of size 2": "7",
        "distance from point 5 to point 2": "0.125",
        "distance from terminal 1 to point 6": "1234",
        "number of alternatives": "10",
    }.items():
        opened.enter(meaning, value)
    (path := tmp_path / "deck").write_text(opened.cards.input_value())
    problem = hering.read_problem(path)
    assert (problem.demands[2], problem.between(4, 1), problem.alternatives) == (2.5, 0.125, 10)
    assert [truck.capacity for truck in problem.trucks] == [40, 15, 12, 6]
    assert (problem.trucks[1].count, problem.terminal_distances[0, 5]) == (7, 1234)
    assert opened.total == pytest.approx(hering.run(path).total, abs=0.01)
    opened.enter("demand of point 3", "1234567")
    assert 'the demand of point 3: "1234567" is too large' in opened.alert
    opened.press("Undo all changes")
    assert (opened.total, opened.alert) == (394, "")


def test_the_card_under_the_cursor_is_drawn_and_its_field_named(keypunch):
    opened = keypunch()
    opened.field("card 1, field 3: number of truck sizes, counting the closing zero").focus()
    for key in ["ArrowDown"] * 7 + ["ArrowRight"] * 4:
        opened.page.keyboard.press(key)
    name = "Card 8, field 3, columns 13-18: distance from point 7 to point 3"
    assert opened.text("field-name") == name
    card = cards("M10-1")[7]
    holes = sum(map(str.isdigit, card)) + 3 * card.count(".")
    assert opened.page.locator(".hole").count() == holes


def test_a_bad_card_is_named_and_the_last_run_is_marked_old(keypunch):
    opened = keypunch()
    good = opened.cards.input_value()
    opened.apply(good.replace("30.", "3O."))
    assert re.match(r"Card 2, columns 13-18: .* letter O", opened.alert)
    assert (opened.total, opened.page.locator(".old-note:visible").count()) == (59, 2)
    opened.apply(good)
    assert (opened.alert, opened.page.locator(".old-note:visible").count()) == ("", 0)


def test_a_huge_text_is_refused(keypunch):
    opened = keypunch()
    ((alert, *_),) = opened.outcomes(["1 " * 60_000])
    assert "at most 100,000 characters" in alert


def test_the_address_keeps_the_deck(keypunch):
    opened = keypunch("problem=M10-5")
    opened.enter("demand of point 1", "1")
    before = opened.cards.input_value(), opened.total, opened.text("loaded")
    opened.page.reload()
    assert (opened.cards.input_value(), opened.total, opened.text("loaded")) == before
    linked = keypunch(opened.page.url.partition("#")[2].replace("&", "&amp;"))
    assert (linked.cards.input_value(), linked.total, linked.text("loaded")) == (
        *before[:2],
        f"{before[1]:g}",
    )
    assert keypunch("deck=%E0%A4%A&problem=none").alert.startswith("There is no control card")


def test_the_downloads_are_the_deck_and_its_printout(keypunch, command):
    opened = keypunch("problem=S10-2")
    opened.enter("demand of point 1", "3")
    for button in ("Download deck", "Download printout"):
        with opened.page.expect_download() as download:
            opened.press(button)
        download.value.save_as(download.value.suggested_filename)
    assert command("run", "S10-2.deck").out == Path("S10-2.txt").read_text()
    assert hering.read_problem("S10-2.deck").demands[0] == 3


@pytest.mark.parametrize("encoding", ["ascii", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_dropped_file_is_loaded(keypunch, encoding):
    opened = keypunch()
    title = [] if encoding == "ascii" else ["TOURN\xc9E " * 9]
    text = "\r\n".join([*title, *cards("six-point")])
    opened.page.evaluate(DROP, ["mine.deck", list(text.encode(encoding))])
    opened.page.locator("#total", has_text="394").wait_for()
    opened.page.evaluate(DROP, ["ebcdic.deck", list(text.encode("cp037"))])
    opened.page.get_by_role("alert").filter(has_text="is not text").wait_for()
    assert (opened.text("loaded"), opened.page.locator(".old-note:visible").count()) == ("394", 0)


def test_users_text_stays_text(keypunch, command):
    Path("deck").write_text("\n".join([MARKUP, *cards("six-point"), MARKUP]))
    assert command("keypunch", "deck", "-o", "page.html").status == 0
    written = keypunch(path=Path("page.html"))
    linked = keypunch(urlencode({"deck": "\n".join([*cards("six-point")[:2], "<b>35."])}))
    dropped = keypunch()
    dropped.page.evaluate(DROP, [MARKUP, [0]])
    dropped.page.get_by_role("alert").filter(has_text=MARKUP).wait_for()
    assert written.total == 394
    assert "<b>35." in linked.cards.input_value()
    for opened in (written, linked, dropped):
        assert opened.page.locator("img, #alert *").count() == 0


def test_the_keyboard_reaches_every_control(keypunch):
    opened = keypunch("problem=six-point")
    reached = set()
    for _ in range(130):
        opened.page.keyboard.press("Tab")
        reached.add(
            opened.page.evaluate("document.activeElement.id || document.activeElement.ariaLabel")
        )
    controls = opened.page.eval_on_selector_all(
        "button:enabled, select, input:not([type=radio], [tabindex='-1'])",
        "all => all.filter(each => each.offsetParent).map(each => each.id || each.ariaLabel)",
    )
    assert set(controls) | {"printout"} <= reached
    opened.page.get_by_role("slider").press("Home")
    opened.page.keyboard.press("ArrowRight")
    assert opened.text("step-title") == "Iteration 1 of 3: link 4\u20136 wins"


@pytest.mark.parametrize("name", ["six-point", "M50-1"])
def test_it_fits_a_phone(keypunch, name):
    opened = keypunch(f"problem={name}", width=390)
    assert opened.total == hering.run(name).total
    assert opened.page.evaluate("document.documentElement.scrollWidth") <= 390
    assert "PROBLEM OF" in opened.page.get_by_label("Printout").text_content()


@pytest.mark.parametrize(
    ("address", "name"),
    [
        ("problem=S10-2.", "S10-2"),
        ("problem=m10-2", "M10-2"),
        ("m10-2", "M10-2"),
        ("problem=Z", ""),
    ],
)
def test_a_damaged_link_is_read_or_named(keypunch, address, name):
    opened = keypunch(address)
    assert opened.total == hering.run(name or "M10-1").total
    assert ("link is damaged" in opened.alert) == (not name)


def test_cards_with_an_error_have_no_printout_to_download(keypunch):
    opened, downloads = keypunch(), []
    opened.page.on("download", lambda download: downloads.append(download))
    opened.apply(opened.cards.input_value().replace("30.", "3\u200b."))
    opened.press("Download printout")
    assert "U+200B" in opened.alert
    assert "no printout" in opened.alert
    assert downloads == []


def test_the_held_truck_is_named(keypunch):
    deck = catalog.path("suite/held-truck").read_text()
    assert "held-truck" in keypunch(urlencode({"deck": deck})).text("step-text")
    assert "held-truck" not in keypunch().text("step-text")


def test_a_browser_that_is_too_old_is_told(keypunch, tmp_path):
    (path := tmp_path / "old.html").write_text(
        hering.keypunch().replace("structuredClone", "newer")
    )
    assert "too old" in keypunch(path=path).alert


def test_on_paper_it_has_every_card_stop_and_total(keypunch):
    opened, result = keypunch("problem=M50-1"), hering.run("M50-1")
    opened.text("total")
    opened.press("Start")
    paper = printed(opened.page)
    wanted = [*cards("M50-1"), *(record[1:] for record in result.records)]
    wanted += [f"T{each.terminal}: {', '.join(map(str, each.points))}" for each in result.routes]
    assert [text for text in wanted if "".join(text.split()) not in paper] == []
    assert "Download" not in paper


@pytest.mark.parametrize(
    ("change", "count"),
    [
        pytest.param(lambda deck: deck[:5] + deck[6:], 14, id="one too few"),
        pytest.param(lambda deck: deck[:6] + deck[5:], 16, id="one too many"),
        pytest.param(lambda deck: [*deck[:5], "", *deck[5:]], 16, id="a blank card"),
        pytest.param(lambda deck: deck + deck[-1:], 16, id="one too many at the end"),
    ],
)
def test_a_wrong_count_of_cards_is_said_first(keypunch, change, count):
    opened = keypunch()
    opened.apply("\n".join(change(cards("M10-1"))))
    said = opened.page.locator("#messages").inner_text().strip()
    assert said.startswith(f"The control card calls for 15 cards, and the deck has {count}.")


def test_every_warning_can_be_opened(keypunch):
    opened, deck = keypunch(), cards("M10-1")
    opened.apply("\n".join([*deck[:-1], "   500" * 10]))
    opened.page.get_by_text("8 more warnings").click()
    assert opened.page.locator("#warnings p:visible").count() == 10


def test_text_runs_only_when_it_is_applied(keypunch):
    opened, other = keypunch(), "\n".join(cards("six-point"))
    opened.press("Edit as text")
    opened.cards.fill(other)
    assert opened.total == 59
    opened.enter("demand of point 1", 1)
    assert opened.cards.input_value() == other
    opened.press("Apply")
    assert opened.total == 394


def test_two_links_are_named_in_a_download_and_on_paper(keypunch, command):
    opened = keypunch("problem=M10-5&decisions=2")
    with opened.page.expect_download() as download:
        opened.press("Download deck")
    assert download.value.suggested_filename == "M10-5-2-links.deck"
    download.value.save_as(path := Path("saved.deck"))
    assert "--decisions 2" in path.read_text()
    assert hering.run(path, decisions=2).total == opened.total
    assert "looksaheadby2links" in printed(opened.page)
    other = keypunch()
    other.page.locator("#file").set_input_files(path)
    other.page.locator("#remarks", has_text="2 links").wait_for()
    assert other.cards.input_value() == opened.cards.input_value()


def test_where_a_deck_came_from_lasts_as_long_as_it_holds(keypunch):
    opened = keypunch("problem=M25-1")
    opened.press("Remove point 3")
    assert "estimates" in opened.text("remarks")
    opened = keypunch("problem=M10-2")
    assert "the thesis's M10-2" in opened.text("remarks")
    opened.enter("demand of point 1", 0)
    assert "M10-2" not in opened.text("remarks")
    opened.press("Undo")
    opened.press("New problem")
    assert opened.text("remarks") == ""


def test_the_link_is_copied(keypunch):
    opened = keypunch("problem=M10-5")
    opened.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    opened.enter("demand of point 1", 1)
    opened.press("Copy link")
    opened.page.get_by_text("The link is copied.").wait_for()
    link = opened.page.evaluate("navigator.clipboard.readText()")
    assert keypunch(link.partition("#")[2]).cards.input_value() == opened.cards.input_value()
