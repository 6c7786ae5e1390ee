"""Random actions on the page: the run is that of the cards shown, and nothing is lost."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import parse
from typists import InChromium

import hering

TEXTS = st.sampled_from(["3", "7,5", "12.25", "0", "25", "1,200", "-1", "x", "1234567"])
ACTIONS = st.one_of(
    st.tuples(st.just("type"), st.integers(0, 200), TEXTS, st.sampled_from(["Enter", "Tab"])),
    st.tuples(st.just("paste"), st.integers(0, 200), st.lists(TEXTS, min_size=1, max_size=3)),
    st.tuples(st.just("pick"), st.integers(0, 5)),
    st.tuples(st.just("links"), st.sampled_from(["2", "3"])),
    st.tuples(st.just("draw"), st.integers(1, 9), st.integers(1, 9)),
    st.tuples(
        st.just("press"),
        st.sampled_from(["#undo", "#redo", "#undo-all", "#new-problem", "#add-point", ".remove"]),
    ),
    st.tuples(st.just("reload")),
)
# Only what a user sees.
SHOWN = """({
    fields: [...document.querySelectorAll("#lines input")].map((input) => input.value),
    links: byId("decisions").value,
    map: document.body.matches(".sketch") && byId("map").querySelectorAll("circle, rect").length,
    problem: byId("problem").value.replace(/ \\(\\d+\\)$/, ""),
    cards: byId("cards").value,
})"""


def shown(user):
    user.text("total")
    return user.js(SHOWN)


def perform(user, kind, *details):
    inputs = user.page.locator("#lines input, #tables:enabled input:visible")
    if kind in ("type", "paste") and inputs.count():
        if kind == "paste":
            user.copy("\t".join(details[1]) + "\n")
        inputs.nth(details[0] % inputs.count()).focus()
        if kind == "type":
            user.type(details[1])
        user.key(details[2] if kind == "type" else "Control+v")
    elif kind == "pick":
        user.choose("problem", user.of("#problem", f"options[{details[0]}].value"))
    elif kind == "links":
        user.choose("decisions", details[0])
    elif kind == "draw":
        if not user.js("document.body.matches('.sketch')"):
            return
        user.click("#map", details[0] / 10, details[1] / 10)
    elif kind == "press":
        user.click(details[0])


@pytest.fixture
def user(keypunch):
    return InChromium(keypunch().page)


@settings(max_examples=settings().max_examples // 12)
@given(
    start=st.sampled_from(["", "problem=six-point", "deck=&map=T", "deck=&map=T200-150"]),
    actions=st.lists(ACTIONS, min_size=6, max_size=12),
)
def test_the_run_is_that_of_the_cards_and_each_state_comes_back(user, start, actions):
    user.open(start)
    for action in actions:
        if action == ("press", ".remove") and not user.js("document.querySelector('.remove')"):
            continue
        before = shown(user)
        perform(user, *action)
        if "Not punched" in user.text("alert"):
            assert user.is_marked
            user.click("#undo")
            assert shown(user) == before
        after = shown(user)
        if action == ("reload",):
            user.reload()
            assert shown(user) == after
        elif after != before and action != ("press", "#undo"):
            user.click("#undo")
            assert shown(user) == before
            user.click("#redo")
            assert shown(user) == after
        if after["fields"] and not user.is_marked:
            (deck,) = parse(user.cards)
            assert after["fields"] == " ".join(split(card) for card in user.cards).split()
            total = hering.run(deck, decisions=int(after["links"])).total
            assert float(user.text("total")) == pytest.approx(total, abs=0.01)


def split(card):
    """A card's fields, with a blank between each two."""
    width = 6 if "." in card else 10
    return " ".join(card[at : at + width] for at in range(0, len(card), width))
