import re
from pathlib import Path

import pytest

from hering.decks import thesis


@pytest.fixture
def scan(shared):
    return shared / "thesis" / "thesis.txt"


@pytest.mark.parametrize(("decisions", "theirs"), [(3, "listing.f"), (2, "twostep.f")])
def test_the_transcription_equals_the_reference_and_the_restoration(
    command, scan, reference, decisions, theirs
):
    assert command("transcribe", scan, "--decisions", decisions, "-o", "ours.f").status == 0
    cards = Path("ours.f").read_text().splitlines()
    assert {len(card) for card in cards} == {80}
    assert [card[:72] for card in cards if card[0] != "C"] == [
        card[:72] for card in (reference / theirs).read_text().splitlines()
    ]
    assert sum(card[0] == "C" for card in cards) > 200
    assert (
        command("compare", "M10-3", "S10-5", "--decisions", decisions, "--against", "ours.f").status
        == 0
    )
    assert (
        command("compare", "S10-5", "--decisions", 5 - decisions, "--against", "ours.f").status == 1
    )


def test_each_reading_of_the_ledger_stands_at_its_line(scan):
    lines = ["", *scan.read_text("utf-8").split("\n")]
    for entry in thesis.data("ledger")["entries"]:
        if entry["kind"] in ("name", "text"):
            for at in entry["lines"]:
                assert entry["reading"] in re.sub(r"\n1", "", "\n".join(lines[at : at + 2]))


def test_line_ends_do_not_matter_but_a_changed_letter_does(command, scan):
    text = scan.read_text("utf-8")
    Path("windows.txt").write_text(text, "utf-16", newline="\r\n")
    assert command("transcribe", "windows.txt") == command("transcribe", scan)
    Path("changed.txt").write_text(text.replace("KONT=0", "KONT=1", 1), "utf-8")
    assert command("transcribe", "changed.txt").status == 2


def test_another_text_is_refused(command):
    Path("other.txt").write_text("Another thesis\n")
    status, out, err = command("transcribe", "other.txt", "-o", "out.f")
    assert (status, out, Path("out.f").exists()) == (2, "", False)
    assert "not the scanned text" in err
