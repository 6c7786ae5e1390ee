"""Comparing with printouts, folders and other people's ports."""

import json
import re
import shlex
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from seeded import FAULTS, seed_fault
from support import DATA, ROOT, codes, deck_path, recorded, refusal

import hering
from hering import legacy
from hering.harness.compare.programs import scratch
from hering.harness.compare.random import generate
from hering.harness.render import paper
from hering.harness.running.engines import Options, execute

pytestmark = pytest.mark.usefixtures("shared_runs")

RUNS = DATA / "ibm" / "runs"
ASA = (DATA / "recorded" / "M10-5.3.asa").read_text()
SPACED = paper.listing(ASA.splitlines())
BANNER = (
    "1****A START JOB 12 HERING\n IEF142I - STEP WAS EXECUTED\n 0012 5050 FORMAT (10HPROBLEM OF)\n"
)
RECORDS = "".join(line.ljust(133) for line in (BANNER + ASA).splitlines())
FORMS = {
    "asa": ASA.encode(),
    "spaced": SPACED.encode(),
    "crlf": SPACED.replace("\n", "\r\n").encode(),
    "form feeds on lines of their own": SPACED.replace("\f", "\f\n").encode(),
    "utf-16": SPACED.encode("utf-16"),
    "sysout": (BANNER + ASA + "1 IEF285I KEPT\n  *  *  *\n 12 34\n").encode(),
    "spaced sysout": paper.listing((BANNER + ASA + BANNER).splitlines()).encode(),
    "records": RECORDS.encode(),
    "ebcdic": RECORDS.encode("cp037"),
    "ebcdic lines": ASA.replace("\n", "\x85").encode("cp037"),
}
PYTHON, PORT = shlex.quote(sys.executable), [sys.executable, ROOT / "tests" / "seeded.py"]


@pytest.fixture
def against(tmp_path):
    def compare(content, deck="M10-5", **options):
        (path := tmp_path / "theirs.f").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        path.chmod(0o755)  # neither the name nor the mode may mislead
        return hering.compare(deck, against=path, **options)

    return compare


def told(comparison):
    return {d.array: (d.cell, d.legacy, d.other) for d in comparison.differences}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_printout_agrees_exactly(against, form):
    assert against(FORMS[form], exact=True).equal
    assert not against(FORMS[form], "M10-3").equal


def test_differences_are_told_by_link_cell_and_row(against):
    found = told(against(paper.asa(hering.run("M10-1", alternatives=1).records), "M10-1"))
    assert found["links"] == ((2,), "3-7", "5-6")
    assert found["ROUTE"] == ((1, 1), "10.", "28.")
    assert found["total"] == ((), "59.00", "61.00")
    assert found["routes"][1] == "T2: 2 3 7 4 miles 18.00 load 24.00 of 30.00"
    changed = re.sub(r"(NUMBER ALLOCATED +)\d", r"\g<1>7", ASA)
    assert told(against(changed)) == {"CAP": ((1, 1), "2.", "7.")}
    assert "number allocated of size 1" in str(against(changed))


def test_later_pages_and_run_on_lines_keep_their_cells(against):
    deck = deck_path("random-910")
    records = list(hering.run(deck).records)
    row = max(at for at, record in enumerate(records) if record.startswith("0(50)"))
    records[row] = records[row][:-3] + "99."
    assert told(against(paper.asa(records), deck))["ROUTE"][::2] == ((50, 50), "99.")


def test_every_changed_digit_and_every_cut_is_a_difference(against):
    text = (DATA / "recorded" / "held-truck.3.asa").read_text()
    deck = hering.read_deck(deck_path("held-truck"))
    for at in range(30, len(text) - 2):
        if text[at].isdigit() and text[at - 1] != "\n":
            assert not against(text[:at] + str((int(text[at]) + 1) % 10) + text[at + 1 :], deck), at
    for end in (0, 25, *range(60, len(text), 37), len(text) - 2):
        assert "cut short" in told(against(text[:end], deck))["printout"][2]


@pytest.mark.parametrize(
    "text",
    [
        ASA.replace("      0.", "     -0."),
        ASA.replace(".00", ".0 "),
        "\n".join(" ".join(line.split()) for line in SPACED.splitlines() if line.strip()),
        SPACED.replace("\n\n", "\n"),
        ASA.replace("\n1 ", "\n1 PAGE 2 OF JOB 12\n1 "),
    ],
    ids=["minus zero", "one decimal", "single blanks", "no empty lines", "page headings"],
)
def test_spelling_is_noted_and_fails_only_if_exact(against, text):
    assert against(text).equal
    assert {"spelling", "foreign-lines"} & set(codes(against(text).notes))
    assert not against(text, exact=True).equal


def test_settings_under_which_a_printout_would_agree_are_named(against):
    deck = RUNS / "random-1000-p20.deck"
    assert "agrees under --arithmetic s360" in str(
        hering.compare(deck, against=deck.with_suffix(".asa"))
    )
    assert "agrees under --arithmetic ieee" in str(
        against(paper.asa(hering.run(deck).records), deck, arithmetic="s360")
    )
    two = paper.asa(hering.run("S10-5", decisions=2).records)
    assert "agrees under --decisions 2" in str(against(two, "S10-5"))
    assert against(two, "S10-5", decisions=2).equal


def test_ibms_folder_against_itself(command):
    words = "--arithmetic", "s360", "--force", "--exact", "--format", "json"
    status, out, _ = command("compare", RUNS, "--against", RUNS, *words)
    decks = json.loads(out)["decks"]
    assert (status, len(decks), sum(deck["equal"] for deck in decks)) == (2, 105, 103)
    assert all("the run stops in" in deck["error"] for deck in decks if not deck["equal"])


def test_folders_pair_by_stem_and_a_deck_without_a_printout_is_no_pass(command):
    for folder in ("decks", "printed"):
        Path(folder).mkdir()
    Path("decks/notes.md").write_text("Our decks\n")
    shutil.copy(deck_path("M10-5"), "decks/a.txt")
    Path("printed/a.lst").write_text(SPACED)
    assert command("compare", "decks", "--against", "printed").status == 0
    assert command("compare", "decks", "--against", "printed", "-o", "printed/a.lst").status == 2
    shutil.copy(deck_path("M10-1"), "decks/<b>.deck")
    status, out, err = command("compare", "decks", "--against", "printed", "--format", "junit")
    suite = ElementTree.fromstring(out).find("testsuite")
    assert (status, suite.get("tests"), suite.get("failures")) == (1, "2", "1")
    assert "decks/<b>.deck: not compared: no printout" in suite.find("*/failure").text
    assert "notes.md" in err
    batch = hering.compare("decks", against="printed")
    assert not bool(batch)
    assert [each.equal for each in batch.decks] == [False, True]
    assert hering.compare("decks").equal
    assert hering.compare("decks", command=PORT).equal


def test_each_deck_takes_its_own_printout(command):
    Path("both").write_text(paper.asa(hering.run("S10-2").records) + BANNER + ASA)
    assert command("compare", "S10-2", "M10-5", "--against", "both").status == 0
    assert command("compare", "M10-5", "S10-2", "--against", "both").status == 0
    assert command("compare", "M10-5", "--against", "both").status == 0
    assert command("compare", "M10-5", "M10-5", "--against", "both").status == 1
    assert "no printout has this deck's" in command("compare", "M10-3", "--against", "both").out
    assert command("compare", "M10-3", "S10-2", "--against", "both").out.count(" agree: ") == 1
    assert "Set aside: both, line 66" in command("compare", "S10-2", "--against", "both").out


@pytest.mark.parametrize(
    "line",
    [
        "my_port.py in.txt",
        "-m my_port ./in.txt",
        "../here/my_port.py ../here/in.txt",
        "my_port.py in.txt fort.3",
    ],
)
def test_a_command_finds_its_files_where_it_was_typed(tmp_path, monkeypatch, line):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    Path("in.txt").write_text(SPACED)
    Path("fort.3").write_text("mine")
    Path("my_port.py").write_text(
        "import sys\nassert sys.stdin.read() == open('fort.1').read() != ''\nprint('chatter')\n"
        "(open('fort.3', 'w') if sys.argv[2:] else sys.stdout).write(open(sys.argv[1]).read())\n"
    )
    assert hering.compare("M10-5", command=f"{PYTHON} {line}").equal
    assert Path("fort.3").read_text() == "mine"


def test_no_shell_runs_a_command_and_its_log_comes_home(command):
    script = "import sys; open(sys.argv[1], 'w').write(sys.argv[2]); sys.exit('it broke')"
    status, out, _ = command(
        "compare", "M10-5", "--command", f'{PYTHON} -c "{script}" log "$HOME;>x"'
    )
    assert status == 1
    assert Path("log").read_text() == "$HOME;>x"
    assert not Path("x").exists()
    assert "status 1" in out
    assert "    it broke" in out


def test_a_command_gets_the_alternatives_asked_for():
    assert hering.compare("M10-1", command=PORT, alternatives=1).equal


def test_an_endless_printer_is_stopped(monkeypatch):
    monkeypatch.setattr(scratch, "MOST_OUTPUT", 1000)
    endless = [sys.executable, "-c", "while True: print(1)"]
    assert "stopped after printing" in str(hering.compare("M10-1", command=endless))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"command": "no-such-program"}, "cannot be run"),
        ({"command": "'open"}, "quotation"),
        ({"command": ""}, "command"),
        ({"command": 7}, "command"),
        ({"command": "x", "against": "y"}, "not both"),
        ({"command": "x", "timeout": 0}, "timeout"),
        ({"suite": True, "alternatives": 2}, "--alternatives"),
        *(({"command": f"x {sign}y"}, "sh -c") for sign in ("|", "<", "2>", "&& ")),
    ],
)
def test_refusals(options, expected):
    assert expected in str(refusal(hering.compare, "M10-1", **options))


@pytest.mark.builds
def test_random_decks_through_a_command_are_shrunk(command, monkeypatch):
    monkeypatch.setattr(
        "hering.harness.compare.random.campaign.SHRINKING_SECONDS", 600
    )  # on any machine
    (fault,) = (at for at, fault in enumerate(FAULTS) if fault[2] == "rt5no = 1.0")
    port = shlex.join(map(str, PORT))
    assert command("compare", "--random", 3, "--command", port).status == 0
    status, out, _ = command(
        "compare", "--random", 3, "--command", f"{port} {fault}", "--format", "json"
    )
    assert (status, hering.read_deck(json.loads(out)["random"]["saved"]).control) == (
        1,
        (2, 1, 2, 1),
    )


def test_without_a_compiler_the_emulated_fortran_is_the_yardstick(against, monkeypatch):
    monkeypatch.setattr(legacy, "available", lambda: False)
    assert against(ASA).equal
    assert against(ASA).yardstick == "emulator"
    assert "the emulated Fortran" in str(against(ASA))
    assert hering.compare("M10-1").engines == ("emulator", "port", "literal", "extended")


@pytest.fixture(scope="module")
def true_printouts():
    decks = [
        hering.read_deck(deck_path(name)) for name, decisions, _ in recorded() if decisions == "3"
    ]
    decks += [d for at in range(150) if (d := generate.random_deck(0, at)).problem.points < 16]
    return [(deck, execute(deck, Options()).records) for deck in decks]


# The faults that touch only arrays or cells that are never printed.
UNPRINTED = {
    "for j in c.do(1, 3)",
    "c.IR[3] = 0",
    "c.SAV[in3, jn3, k, l] = xmax; c.D[50, 5] = -0.0",
    "float(jn)",
    "c.NOTES[1] = 1",
    "irows + 1, 2:] = 0.0",
}


@pytest.mark.parametrize("number", range(len(FAULTS)), ids=[fault[2] for fault in FAULTS])
@pytest.mark.builds
def test_a_seeded_fault_that_changes_a_printout_is_located(true_printouts, number):
    def printed(deck):
        try:
            # A run that is watched is not shared with other tests.
            return execute(deck, Options(), watch=lambda *_: None).records
        except (ArithmeticError, LookupError, TypeError, ValueError):
            return None

    with pytest.MonkeyPatch.context() as patch:
        seed_fault(patch.setattr, *FAULTS[number][:3])
        changed = next((d for d, right in true_printouts if printed(d) not in (right, None)), None)
    assert bool(changed) == (FAULTS[number][2] not in UNPRINTED)
    if changed:
        comparison = hering.compare(changed, command=[*PORT, str(number)])
        assert not comparison.equal
        assert all(d.legacy != d.other and d.array != "failure" for d in comparison.differences)
        paging = "irows, 12" in FAULTS[number][2]
        assert paging or "printer records" not in told(comparison)
