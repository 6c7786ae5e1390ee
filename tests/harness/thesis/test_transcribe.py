import re
import textwrap
from contextlib import suppress
from pathlib import Path

import pytest
import record
from hypothesis import given
from hypothesis import strategies as st

import hering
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
        command(
            "compare", "M10-3", "S10-5", "--decisions", decisions, "--against", "ours.f", "--exact"
        ).status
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


@pytest.fixture
def small_scan(monkeypatch):
    """A scan of our own with one error of each kind, and its ledger."""
    lines = [
        "A preface",
        "C A REMARK THAT IS LONG ENOUGH TO BE FOUND BY",
        "AN UNMARKED REMARK",
        "C KCUNT=0",
        "A STAMP",
    ]
    lines += ["10 FORMAT (3E6.2,", "1I2)", "KCUNT=KCUNT+1"]
    entries = [
        {"kind": "comment", "lines": [3]},
        {"kind": "statement", "lines": [4]},
        {"kind": "name", "lines": [4, 8], "reading": "KCUNT", "mend": "KOUNT"},
        {"kind": "stamp", "lines": [5]},
        {"kind": "text", "lines": [6], "reading": "E6", "mend": "F6"},
        {"kind": "continuation", "lines": [7]},
    ]
    ledger = {"entries": entries, "third_decision": 8}
    monkeypatch.setattr(
        thesis, "data", {"ledger": ledger, "listing": record.outline(lines, 2, 8)}.get
    )
    return "\n".join(lines)


def test_each_kind_of_error_is_mended(command, small_scan):
    Path("scan.txt").write_text(small_scan)
    cards = command("transcribe", "scan.txt").out.splitlines()
    assert [(card[:72].rstrip(), int(card[72:])) for card in cards] == [
        ("C     A REMARK THAT IS LONG ENOUGH TO BE FOUND BY", 2),
        ("C     AN UNMARKED REMARK", 3),
        ("      KOUNT=0", 4),
        ("   10 FORMAT (3F6.2,I2)", 6),
        ("      KOUNT=KOUNT+1", 8),
    ]
    assert command("transcribe", "scan.txt", "--decisions", 2).out.splitlines()[-1][0] == "C"


LAYOUTS = {
    "windows": lambda text: text.replace("\n", "\r\n"),
    "front matter": lambda text: "A cover sheet\n" * 50 + text + "\nThe end\n",
    "wrapped": lambda text: "\n".join(textwrap.fill(line, 20) for line in text.split("\n")),
    "cut at a column": lambda text: re.sub("(.{13})", "\\1\n", text),
    "one paragraph": lambda text: " ".join(text.split()),
    "double spaced": lambda text: text.replace("\n", "\n\n  ").replace("```", ""),
    "no stamp": lambda text: re.sub(
        r"(?s)A STAMP|\*\*THIS BOOK\nCONTAINS\nNUM.*?CUSTOMER.\*\*", "", text
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("which", ["small_scan", "scan"])
def test_the_layout_does_not_matter(command, request, which, layout):
    text = request.getfixturevalue(which)
    text = text if isinstance(text, str) else text.read_text("utf-8")
    Path("scan.txt").write_text(text, "utf-8")
    Path("other.txt").write_text(LAYOUTS[layout](text), "utf-16")
    assert command("transcribe", "other.txt") == (0, command("transcribe", "scan.txt").out, "")


def test_a_listing_that_differs_is_named_by_its_first_place(command, small_scan):
    Path("changed.txt").write_text("More\n" + small_scan.replace("=0", "=1").replace("+1", "+2"))
    status, _, err = command("transcribe", "changed.txt")
    assert status == 2
    assert err.startswith("changed.txt: line 5: the listing first differs here from line 4 of")
    Path("cut.txt").write_text(small_scan.rpartition("\n")[0])
    assert "ends within the listing" in command("transcribe", "cut.txt").err


def test_another_text_is_refused(command):
    Path("other.txt").write_text("Another thesis\n")
    status, out, err = command("transcribe", "other.txt", "-o", "out.f")
    assert status == 2
    assert out == ""
    assert not Path("out.f").exists()
    assert "not the scanned text" in err


@given(st.data())
def test_a_damaged_scan_gives_the_listing_or_our_error(command, small_scan, data):
    Path("scan.txt").write_text(small_scan)
    listing = hering.transcribe("scan.txt")
    at = data.draw(st.integers(0, len(small_scan)))
    rest = small_scan[at + data.draw(st.integers(0, 9)) :]
    Path("damaged.txt").write_text(small_scan[:at] + data.draw(st.text(max_size=3)) + rest, "utf-8")
    with suppress(hering.InputError):
        assert hering.transcribe("damaged.txt").replace(" ", "") == listing.replace(" ", "")
