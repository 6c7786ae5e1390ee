"""The rules by which runs are paired with decks, and the files on which guesses went wrong."""

import json
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, codes, refusal

import hering
from hering.decks import parts
from hering.harness.compare.printouts import recorded, sections
from hering.harness.render import paper

pytestmark = pytest.mark.usefixtures("shared_runs")

# Three runs of one problem, two of which print the same, and one of another.
RUNS = [("M10-1", 1), ("M10-1", 3), ("M10-1", 5), ("six-point", 2)]
STACK = b"".join(hering.punch(name, alternatives=count) for name, count in RUNS)
PAGES = [paper.asa(hering.run(name, alternatives=count).records) for name, count in RUNS]
ANSWERS = [json.dumps(hering.run(name, alternatives=n).to_dict()) + "\n" for name, n in RUNS]
RAN = " IEF142I - STEP WAS EXECUTED - COND CODE 0000\n"
CRASHES = ["Segmentation fault (core dumped)\n", "STOP 2\n", "Fortran runtime error: End of file\n"]
FAILURES = [" IEF450I GO - ABEND S0C4\n", RAN.replace("0000", "0012"), ""]


def job_names():
    with tempfile.TemporaryDirectory() as top:
        Path(top, "stack").write_bytes(STACK)
        return re.findall(r"(?m)^//(\S+) +JOB ", hering.punch(Path(top, "stack"), "os360").decode())


NAMES = job_names()


def as_job(name, output):
    return f"1//{name} JOB (1)\n //GO EXEC PGM=HERING\n{output}"


STYLES = {
    "pages": lambda deck, text: text,
    "one name": lambda deck, text: as_job("HERING", RAN + text),
    "own names": lambda deck, text: as_job(NAMES[deck], RAN + text),
}


def compared(outputs, **options):
    with tempfile.TemporaryDirectory() as top:
        Path(top, "stack").write_bytes(STACK)
        Path(top, "out").write_text("".join(outputs))
        return hering.compare(Path(top, "stack"), against=Path(top, "out"), **options)


@st.composite
def passing(draw):
    """A style, and whole series of right runs in any order, each with its deck."""
    style = draw(st.sampled_from(sorted(STYLES)))
    decks = draw(st.permutations([*range(len(RUNS))] * draw(st.integers(1, 2))))
    return style, decks, [STYLES[style](deck, PAGES[deck]) for deck in decks]


def has_series(decks):
    """Decks 1 and 2 print the same, so that either run serves for either."""
    return 0 in decks and 3 in decks and decks.count(1) + decks.count(2) >= 2


@settings(max_examples=25)
@given(passing())
def test_right_runs_pass_in_any_order(file):
    assert compared(file[2]).status == 0


@settings(max_examples=60)
@given(passing(), st.data())
def test_a_wrong_run_never_passes(file, data):
    style, _, outputs = file
    deck = data.draw(st.integers(0, 2))
    # Pages that are right for another deck with these distances are wrong for this one.
    wrong = [PAGES[0 if deck else 1], PAGES[deck].replace("SYSTEM =    ", "SYSTEM =   1")]
    output = STYLES[style](deck, data.draw(st.sampled_from(wrong)))
    outputs.insert(data.draw(st.integers(0, len(outputs))), output)
    assert compared(outputs).status == 1


@settings(max_examples=80)
@given(passing(), st.data())
def test_a_failed_job_or_a_crash_passes_only_on_evidence(file, data):
    style, decks, outputs = file
    at, deck = data.draw(st.integers(0, len(outputs))), data.draw(st.integers(0, 3))
    later = decks[at:]
    if style != "pages" and data.draw(st.booleans()):
        name = NAMES[deck] if style == "own names" else "HERING"
        outputs.insert(at, as_job(name, data.draw(st.sampled_from(FAILURES))))
        is_excused = deck in later if style == "own names" else has_series(later)
        assert compared(outputs).status == (0 if is_excused else 1)
    else:
        outputs.insert(at, data.draw(st.sampled_from(CRASHES)))
        # The crash is of the job that it follows.
        is_run_again = style == "own names" and at and decks[at - 1] in later
        if not (has_series(later) or is_run_again):
            assert compared(outputs).status == 1


def test_results_as_json_are_paired_as_pages_are():
    assert compared(ANSWERS[::-1]).status == 0
    assert compared([*PAGES, *ANSWERS]).status == 0
    assert compared([*ANSWERS, ANSWERS[0]]).status == 1
    assert compared([*PAGES, ANSWERS[0]]).status == 1
    assert compared([*ANSWERS, "Killed\n"]).status == 1


def test_the_refusal_names_the_option_that_leaves_the_run_out():
    for extra in (PAGES[0], as_job("HERING", ""), "done\n", PAGES[0].replace("61.00", "60.00")):
        assert "--printout" in str(compared([*PAGES, extra]))
        assert compared([*PAGES, extra], printout=1).status == 0


PIECES = [
    *PAGES[2:],
    PAGES[3][:300],
    ANSWERS[3],
    "{\n",
    "\n",
    "text\n",
    RAN,
    *CRASHES,
    as_job("A", ""),
]


@given(st.lists(st.sampled_from(PIECES), max_size=6))
def test_every_line_is_in_exactly_one_section(pieces):
    lines = "".join(pieces).split("\n")
    covered = [line for section in sections.split("out", lines) for line in section.lines]
    assert covered == [*range(len(lines))]


def test_a_splitter_that_loses_a_line_is_caught(monkeypatch):
    whole = sections._Splitter.sections
    monkeypatch.setattr(sections._Splitter, "sections", lambda self: list(whole(self))[1:])
    assert "lost track" in str(refusal(compared, PAGES))


def test_only_the_listed_reasons_set_a_deck_or_a_run_aside():
    made = [parts.part("file", "job", reason) for reason in parts.Reason]
    excused = {each.why.name for each in made if each.state == "set aside" and not each.foreign}
    assert excused == {
        *("LEFT_OUT_BY_OPTION", "RUN_AGAIN", "OTHER_DISTANCES"),
        *("NOT_GIVEN_TO_UNIT_1", "AFTER_THE_JOB", "NOT_TEXT"),
    }


@pytest.fixture
def case(command):
    def run(name, line):
        shutil.copytree(DATA / "cases" / name, ".", dirs_exist_ok=True)
        return command(*line.split())

    return run


IBM = "compare M10-1 --alternatives 1 --arithmetic s360 --against"
UNNAMED = (
    "empty-pages crashed-pages two-json then-segv.txt then-stop2.txt json-then-runtime-error.txt"
)


@pytest.mark.parametrize(
    ("name", "line", "status", "said"),
    [
        ("newer-series-wrong", "reproduce S10-5 --against right.prt", 0, "7 of 7 runs agree"),
        ("newer-series-wrong", "compare alts.deck --against right-then-no-look-ahead.prt", 1, ""),
        ("abend-replaces-itself", "reproduce M10-1 --against allabend.prt", 1, "SYSTEM=0C4"),
        ("abend-replaces-itself", f"{IBM} abend.prt", 1, "SYSTEM=0C4"),
        ("abend-replaces-itself", f"{IBM} cc12.prt", 1, "COND CODE 0012"),
        ("newest-misread", "compare M10-1 --against printer.prt --printout last", 1, "DIST"),
        *(("unnamed-files", f"compare a.deck --against {name}", 1, "") for name in UNNAMED.split()),
        ("json-unread", "compare M10-1 --against misnamed.json", 1, "its keys"),
        ("json-unread", "compare M10-1 --against it.json", 0, "iterations"),
        ("rerun-one-job", "compare a.deck other-demand.deck --against other-order.prt", 0, ""),
        ("folder-neighbours", "compare dotted --against dotted", 0, "2 of 2 decks agree"),
        ("folder-neighbours", "compare with-totals", 2, "move it out of the folder"),
    ],
)
def test_the_cases(case, name, line, status, said):
    ran = case(name, line)
    assert ran.status == status
    assert said in ran.out


def test_a_newer_series_that_is_wrong(case, command):
    case("newer-series-wrong", "--version")
    Path("both").write_bytes(Path("right.prt").read_bytes() + Path("wrong.prt").read_bytes())
    words = "reproduce", "S10-5", "--against", "both", "--jobs", 1
    assert command(*words).status == 1
    assert command(*words, "--printout", 1).status == 0
    assert command(*words, "--printout", "last").status == 1


def test_an_old_file_with_one_job_run_again_blames_no_right_printout(case):
    status, out, _ = case("rerun-one-job", "reproduce M10-1 --against rerun.prt --format json")
    assert status == 1
    assert {cell["printer"]["status"] for cell in json.loads(out)["cells"]} == {"agrees"}


def test_the_warnings_of_what_is_left_unread(case):
    status, _, err = case("newest-misread", "compare M10-1 --against printer.prt")
    assert status == 0
    assert "--printout last" in err
    assert "newest-set-aside" in codes(hering.compare("M10-1", against="printer.prt").notes)
    assert "a.asa" in case("unnamed-files", "compare both").err


def test_json_beside_a_programs_pages_is_compared(case):
    case("json-unread", "--version")
    assert not hering.compare("M10-1", command="cat a.asa wrong.json")
    assert not hering.compare("M10-1", command=["sh", "-c", "cp a.asa fort.3; cat wrong.json"])
    assert not hering.compare("M10-1", command=["sh", "-c", "cat a.asa; echo x >iterations.json"])
    script = (
        "if grep -q M101 fort.1; then cat a.asa; cp it.json iterations.json; else cat b.asa; fi"
    )
    Path("b.asa").write_text(PAGES[3])
    assert hering.compare("M10-1", command=["sh", "-c", script])
    done = hering.compare(["M10-1", "six-point"], command=["sh", "-c", script])
    assert [each.equal for each in done.decks] == [True, False]


def test_a_key_that_is_nearly_ours_is_no_unknown_one(command):
    Path("out").write_text('{"total": 59, "Routes": []}')
    assert not hering.compare("M10-1", against="out")


def test_a_folder_of_the_suite_serves_some_of_its_decks(command):
    Path("out").mkdir()
    for name in ("one-link", "held-truck", "no-link"):
        Path(f"out/{name}.asa").write_text(paper.asa(hering.run("suite/one-link").records))
    assert hering.compare("suite/one-link", against="out")


def test_a_large_printer_file_is_taken_and_too_many_results_are_not(command):
    assert recorded.MOST_BYTES >= 200 << 20
    Path("large").write_text(as_job("HERING", RAN + PAGES[1]) * 4_500)
    assert Path("large").stat().st_size > 16 << 20
    assert hering.compare("M10-1", against="large")
    for text in ('{"total":59}\n' * 1_000_000, "[" + '{"total":59},' * 1_000_000 + "{}]"):
        Path("many").write_text(text)
        assert "size limit of 10,000" in str(refusal(hering.compare, "M10-1", against="many"))


@pytest.mark.parametrize(
    "line",
    [
        "compare M10-1 --against a --against b",
        "compare M10-1 --command a --command b",
        "run M10-1 -o a --output b",
        "solve M10-1 --trucks 30 --trucks 40",
        "reproduce --samples 20 --samples 20",
    ],
)
def test_an_option_that_is_given_twice_is_refused(command, line):
    status, _, err = command(*line.split())
    assert status == 2
    assert "given twice" in err
