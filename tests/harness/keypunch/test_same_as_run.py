"""The page and `hering run` accept and refuse the same texts, and print the same."""

import random
import re
from pathlib import Path

import pytest
from support import DATA, ROOT, cards

import hering
from hering.decks import catalog
from hering.harness.compare.random import generate
from hering.harness.compare.suite import cases as suite

# What the page leaves to the command, and says so.
LEFT_TO_THE_COMMAND = "`hering run` reads"


def slip(lines, chance):
    """Make one of the slips that people make in a deck."""
    at = chance.randrange(len(lines))
    line = lines[at]
    column = chance.randrange(len(line) + 1)
    character = chance.choice("0123456789   ..-+&EDeOl,x\t\xa0")
    lines[at : at + 1] = chance.choice(
        [
            [line[:column] + character + line[column + 1 :]],
            [line[:column] + character + line[column + 1 :]],
            [line[:column] + character + line[column:]],
            [line[:column] + line[column + 1 :]],
            [line[:column]],
            [line.strip()],
            [" ".join(line.split())],
            [line, line],
            [line, ""],
            [line, "THE NEXT PROBLEM"],
            [],
        ]
    )


def spoiled(seed):
    chance = random.Random(seed)
    names = ["six-point", "M10-1", "suite/one-point", "suite/two-routes", "suite/one-past-a-card"]
    lines = [
        card for _ in range(chance.choice([1, 1, 1, 2])) for card in cards(chance.choice(names))
    ]
    for _ in range(chance.choice([1, 1, 1, 2])):
        slip(lines, chance)
    return "".join(f"{line}\n" for line in lines)


def text_files():
    paths = sorted(
        [*DATA.rglob("*.deck"), *DATA.rglob("*.jcl"), *ROOT.glob("decks/examples/*.deck")]
    )
    contents = (path.read_bytes() for path in paths)
    return [data.decode() for data in contents if data.isascii() and b"\0" not in data]


def rewritten():
    deck = cards("six-point")
    text = "\n".join(deck)
    return [
        "",
        "no deck",
        text,
        text.replace("\n", "\r\n"),
        text.replace("\n", "\n\n"),
        text.replace(" ", "\xa0"),
        f"\ufeff{text}\n\x1a",
        f"A TITLE\n\n{text}\n\nANOTHER\n{text}\n",
        f"//GO.FT01F001 DD *\n{text}\n/*\n",
        "".join(card.ljust(80) for card in deck),
        "\n".join(f"    {card}" for card in deck),
        "\n".join(card[1:] for card in deck),
        *(
            text.replace(deck[0], "".join(f"{n:10}" for n in control))
            for control in PAST_THE_LIMITS
        ),
    ]


PAST_THE_LIMITS = [
    (51, 1, 4, 2),
    (6, 6, 4, 2),
    (6, 1, 21, 2),
    (6, 1, 4, 11),
    (6, 1, 4, 0),
    (0, 1, 4, 2),
]
TEXTS = {
    "thesis": lambda: [catalog.path(name).read_text() for name in catalog.NAMES],
    "suite": lambda: [catalog.path(f"suite/{case.name}").read_text() for case in suite.cases()],
    "random": lambda: ["\n".join(generate.random_deck(24, at).cards) for at in range(30)],
    "files": text_files,
    "rewritten": rewritten,
    "spoiled": lambda: [spoiled(seed) for seed in range(400)],
}


def first_card(message):
    return re.findall(r"(?i)\bcard (\d+),", message)[:1]


@pytest.mark.parametrize("kind", TEXTS)
def test_the_page_reads_and_prints_as_the_command_does(keypunch, command, shared_runs, kind):
    texts = TEXTS[kind]()
    outcomes = keypunch().outcomes(texts)
    statuses = set()
    for text, (alert, printout, warnings) in zip(texts, outcomes, strict=True):
        if LEFT_TO_THE_COMMAND in alert:
            assert re.search(r"(?m)^(//|~raw|\$)", text)
            continue
        Path("deck").write_bytes(text.encode())
        status, out, err = command("run", "deck")
        statuses.add(status)
        assert (status == 0) == (alert == ""), (text, alert, err)
        if status == 0:
            assert printout == out, text
            for card in re.findall(r"warning \[[\w-]+\]: card (\d+)", err):
                assert re.search(rf"Card {card},", warnings), (text, err, warnings)
        elif first_card(err):
            assert first_card(alert) == first_card(err), (text, alert, err)
    assert statuses == ({0} if kind in ("thesis", "suite", "random") else {0, 2})


def test_the_steps_are_those_of_the_trace(keypunch):
    opened = keypunch("problem=M10-5")
    opened.press("Start")
    for iteration in hering.trace("M10-5").iterations:
        if not iteration.chosen:
            break
        opened.press("Next")
        weighed = opened.page.locator(".weighed > li > b").all_text_contents()
        assert [text.split()[0] for text in weighed] == [
            "{}\u2013{}".format(*each.link.points) for each in iteration.alternatives
        ]
        assert "link {}\u2013{} wins".format(*iteration.chosen.points) in opened.text("step-title")
    assert f"so far is {hering.run('M10-5').total:.0f}." in opened.text("step-text")
