"""Inputs built from known parts, in any order: each is accounted for, and none passes wrongly."""

import json
import tarfile
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import cards

import hering
from hering.harness.compare.printouts import job_series
from hering.harness.compare.printouts.expected import Expected
from hering.harness.render import paper

pytestmark = pytest.mark.usefixtures("shared_runs")

NAMES = ["suite/one-link", "suite/held-truck"]
DECKS = ["\n".join(cards(name)) + "\n" for name in NAMES]
PAGES = [paper.asa(hering.run(name).records) for name in NAMES]
GOOD, OTHER = PAGES
WRONG = GOOD.replace("SYSTEM =     82.00", "SYSTEM =     83.00")
DAMAGED = DECKS[0].replace("         1", "         l", 1)
JOB = " //HERING JOB (1)\n //GO EXEC PGM=HERING\n"
RAN = JOB + " IEF653I SUBSTITUTION JCL\n IEF142I - STEP WAS EXECUTED - COND CODE 0000\n"
OUTPUTS = {
    "good": RAN + GOOD,
    "wrong": RAN + WRONG,
    "abend": JOB + " IEF450I HERING GO - ABEND S0C4\n",
    "silent": JOB,
    "cut": RAN + GOOD[:400] + "\n",
    "headless": RAN + GOOD.partition("\n")[2],
    "another deck": RAN + OTHER,
    "another job": " //ALLOC JOB 1\n //A EXEC PGM=IEFBR14\n IEF142I - COND CODE 0000\n",
}
FAILED = {"abend", "silent", "cut", "headless"}


def orders(kinds):
    return st.lists(st.sampled_from(sorted(kinds)), min_size=1, max_size=5)


def joined(pieces, start=1):
    """The text, and for each piece the numbers of its lines."""
    spans = []
    for piece in pieces:
        spans.append(range(start, start := start + piece.count("\n")))
    return "".join(pieces), spans


def compared(files, deck, against=None, **options):
    with tempfile.TemporaryDirectory() as top:
        for name, text in files.items():
            Path(top, name).parent.mkdir(exist_ok=True)
            Path(top, name).write_text(text)
        other = against and Path(top, against)
        return hering.compare([Path(top, deck)], against=other, engine="port", **options)


def assert_once(spans, places):
    assert [sum(place in span for place in places) for span in spans] == [1] * len(spans)


def should_pass(kinds):
    runs = [kind for kind in kinds if kind == "good" or kind in FAILED]
    return "wrong" not in kinds and runs[-1:] == ["good"]


@given(orders(OUTPUTS), st.sampled_from([None, "last"]))
def test_a_printer_file(kinds, choice):
    text, spans = joined([OUTPUTS[kind] for kind in kinds])
    try:
        done = compared({"deck": DECKS[0], "out": text}, "deck", "out", printout=choice)
    except hering.InputError:
        assert not {"good", "wrong", "cut", "another deck"} & set(kinds)
        return
    assert_once(spans, [part.line for part in done.inventory if part.line])
    attempts = [kind for kind in kinds if kind != "another job"]
    assert (done.status == 0) == (attempts[-1:] == ["good"] if choice else should_pass(kinds))


@given(orders(OUTPUTS.keys() - {"another job"}))
def test_a_series_of_jobs(kinds):
    text, spans = joined([OUTPUTS[kind] for kind in kinds])
    with tempfile.TemporaryDirectory() as top:
        Path(top, "out").write_text(text)
        graded = job_series.grade(f"{top}/out", [Expected("A", lambda: hering.run(NAMES[0]))])
    assert_once(spans, [part.line for part in graded.inventory])
    is_clean = not graded.strays and all(part.state != "problem" for part in graded.inventory)
    assert (is_clean and graded.outcomes[0].status == "agrees") == should_pass(kinds)


def test_a_failure_is_mended_only_by_a_whole_series_after_it():
    def status(*kinds):
        files = {"decks": "".join(DECKS), "out": "".join(OUTPUTS[kind] for kind in kinds)}
        return compared(files, "decks", "out").status

    assert status("good", "abend", "abend", "another deck") == 1
    assert status("good", "another deck", "abend", "another deck") == 1
    assert status("good", "another deck", "abend", "good", "another deck") == 0
    assert status("good", "abend", "good", "another deck") == 0


@given(orders(["good", "damaged"]), st.sampled_from(["", "A TITLE\n"]))
def test_a_stack(kinds, title):
    text, spans = joined(
        [DECKS[1], *(title + (DECKS[0] if k == "good" else DAMAGED) for k in kinds)]
    )
    done = compared({"stack": text}, "stack")
    # Damaged decks in a row have no control card to part them, and are one part.
    own = [
        s
        for s, before, k in zip(spans[1:], ["good", *kinds], kinds, strict=False)
        if "good" in (before, k)
    ]
    assert_once([spans[0], *own], [part.card for part in done.inventory])
    assert (done.status, len(done.decks)) == (2 * ("damaged" in kinds), 1 + kinds.count("good"))


STEPS = {
    "good": f"//FT01F001 DD *\n{DECKS[0]}/*\n",
    "by name": f"//FT01F001 DD DDNAME=IN\n//IN DD *\n{DECKS[0]}/*\n",
    "other unit": f"//FT02F001 DD *\n{DECKS[0]}/*\n",
    "source": "//FORT.SYSIN DD *\n      STOP\n      END\n/*\n",
    "loose": f"/*\n{DECKS[0]}",
    "on disk": "//FT01F001 DD DSN=A.B\n",
    "words": "//FT01F001 DD *\nNO DECK HERE\n/*\n",
}


@given(orders(STEPS))
def test_a_job(kinds):
    text, spans = joined([f"//S EXEC PGM=X\n{STEPS[kind]}" for kind in ["good", *kinds]], 2)
    done = compared({"job": f"//J JOB 1\n{text}//\n"}, "job")
    assert_once(spans, [part.card for part in done.inventory])
    assert done.status == (2 if {"loose", "on disk", "words"} & set(kinds) else 0)
    assert len(done.set_aside) == kinds.count("other unit")


FILES = {  # in the folder of decks, in that of printouts, and the status
    "good": (DECKS[0], GOOD, 0),
    "titled": ("PROBLEM OF 1 TERMINALS\n" + DECKS[0], GOOD, 0),
    "wrong": (DECKS[0], WRONG, 1),
    "failed": (DECKS[0], OUTPUTS["abend"], 1),
    "rerun failed": (DECKS[0], GOOD + OUTPUTS["abend"], 1),
    "never run": (DECKS[0], None, 1),
    "damaged": (DAMAGED, GOOD, 2),
    "wrong, under another name": (None, WRONG, 1),
    "right, under another name": (None, GOOD, 0),
    "of no given deck": (None, OTHER, 0),
    "notes": ("Our decks\n", "Our printouts\n", 0),
    "table": ("name,x,y,demand\na,0,0,0\nb,1,1,2\nc,2,2,2\n", None, 0),
}


@settings(max_examples=50)
@given(orders(FILES))
def test_folders(kinds):
    files = {
        f"{folder}/{at}.txt": text
        for at, kind in enumerate(["good", *kinds])
        for folder, text in zip(("decks", "out"), FILES[kind], strict=False)
        if text
    }
    done = compared(files, "decks", "out")
    places = [(Path(part.file).parts[-2:], part.line) for part in done.inventory]
    assert len(set(places)) == len(places)
    assert {"/".join(name) for name, _ in places} == set(files)
    assert done.status == max(FILES[kind][2] for kind in kinds)


def test_every_format_carries_the_problems_and_what_is_set_aside(command):
    Path("out").write_text(OUTPUTS["another deck"] + OUTPUTS["good"] + OUTPUTS["abend"])
    line = (OUTPUTS["another deck"] + OUTPUTS["good"]).count("\n") + 1
    words = "compare", NAMES[0], "--against", "out", "--format"
    text = command(*words, "text").out
    assert "Set aside: out, line 5: " in text
    assert f"Problem: out, line {line}: " in text
    one = hering.compare(NAMES[0], against="out")
    for report in (json.loads(command(*words, "json").out), one.to_dict()):
        places = [report[key][0]["line"] for key in ("set_aside", "problems")]
        assert report["equal"] is False
        assert places == [5, line]
    assert not bool(one)
    assert "ABEND" in str(one)
    assert one.problems[0].line == line
    junit = ElementTree.fromstring(command(*words, "junit").out)
    assert "ABEND S0C4" in junit.find(".//failure").text
    assert "line 5" in junit.find(".//skipped").text


@pytest.mark.parametrize("number", range(4))
def test_what_ibms_system_printed_for_the_suite(shared, command, number):
    with tarfile.open(shared / "s360/vs1/suite.tar.xz") as archive:
        archive.extractall(filter="data")
    (folder,) = Path().rglob(f"rawsuite{number}")
    done = hering.compare(folder, against=f"{folder}.prt", arithmetic="s360", exact=True)
    failed = {Path(each.deck).stem for each in done.decks if not each}
    # These two lack their spare card, and their jobs failed.
    assert failed == ({"one-point", "nearest-for-a-trip"} if number == 1 else set())
    assert done.status == (number == 1)
    assert len(done.decks) == (31 if number == 3 else 40)
