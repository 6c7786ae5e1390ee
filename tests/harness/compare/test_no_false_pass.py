"""Each way in which a wrong or uncompared port might come to status 0."""

import json
import shlex
import shutil
import sys
from pathlib import Path

import pytest
from support import cards, codes, deck_path

import hering
from hering.harness.compare.programs import scratch
from hering.harness.render import paper
from hering.harness.system import output

pytestmark = pytest.mark.usefixtures("shared_runs")

RESULT = hering.run("M10-1")
ASA, OTHER = paper.asa(RESULT.records), paper.asa(hering.run("M10-1", alternatives=1).records)
WHOLE = RESULT.to_dict()


@pytest.fixture
def prints(command):
    def compare(text, script="cat out", **options):
        Path("out").write_text(text if isinstance(text, str) else json.dumps(text))
        return hering.compare("M10-1", command=["sh", "-c", script], **options)

    return compare


@pytest.mark.parametrize(
    "text",
    [
        ASA + ASA,
        ASA + OTHER,
        ASA + OTHER[:60],
        ASA + "0     TOTAL DISTANCE FOR SYSTEM =     61.00\n",
        ASA + "0(11)      4.\n",
        "0( 1)      4.\n" + ASA,
        ASA.replace("  59.00", "--59.00"),
        ASA.replace("  59.00", "- 59.00"),
        ASA.replace(" 59.00", "\u221259.00"),
        ASA.replace("59.00\n", "59.00\n+" + "61.00".rjust(42) + "\n"),
    ],
    ids=[
        "twice",
        "another after",
        "another begun",
        "second total",
        "row after",
        "row before",
        "two minuses",
        "minus and blank",
        "Unicode minus",
        "overprinted",
    ],
)
def test_more_than_the_printout(prints, text):
    assert prints("starting\n" + ASA)
    assert not prints(text)


def test_talk_after_the_printout_needs_the_option(prints):
    chatty = ASA + "done in 3 ms\n"
    assert "--printout 1" in str(prints(chatty))
    assert not prints(chatty)
    assert prints(chatty, printout=1)


def test_another_printout_beside_fort_3(prints):
    Path("other").write_text(OTHER)
    assert prints(ASA, "tee fort.3 < out")
    assert not prints(ASA, "cp out fort.3; cat other")


def test_output_beyond_the_limit_is_not_cut_off_in_silence(prints, monkeypatch):
    monkeypatch.setattr(scratch, "MOST_OUTPUT", len(ASA) + 10)
    assert not prints(ASA + "\n" * 20 + OTHER)


def test_a_failure_that_does_not_come_again_stands(command, porter, tmp_path):
    script = f"if mkdir {tmp_path}/once; then echo wrong; else {porter}; fi"
    words = "--random", 5, "--command", f"sh -c '{script}'", "--format", "json"
    status, out, _ = command("compare", *words)
    report = json.loads(out)
    assert status == 1
    assert report["equal"] is False
    assert "not-repeatable" in [note["code"] for note in report["decks"][0]["notes"]]
    assert Path(report["random"]["saved"]).exists()


def test_what_a_folder_hides_is_named(command):
    Path("decks/more").mkdir(parents=True)
    Path("decks/lost").touch()
    shutil.copy(deck_path("M10-1"), "decks")
    assert hering.compare("decks").to_dict()["skipped"] == ["decks/more", "decks/lost"]
    assert "Skipped, as no decks: decks/more" in command("compare", "decks").out


@pytest.mark.parametrize(
    ("answer", "compared"),
    [
        ({"total": 59}, ["total"]),
        ({"total": 59.004, "time": 3}, ["total"]),
        ({"routes": [{"points": r["points"]} for r in WHOLE["routes"]]}, ["routes.points"]),
        (WHOLE, ["total", "routes", "single_trips", "links", "trucks", "route_matrix"]),
    ],
    ids=["total", "unknown key", "points of routes", "all"],
)
def test_json_is_compared_on_the_keys_that_it_gives(prints, answer, compared):
    comparison = prints(answer)
    assert comparison.equal
    assert comparison.to_dict()["compared"] == compared
    assert ("links" in comparison.not_compared) == (answer is not WHOLE)
    assert f"Compared as JSON: {compared[0]}" in str(comparison)
    assert ("unknown-keys" in codes(comparison.notes)) == ("time" in answer)


@pytest.mark.parametrize(
    "answer",
    [
        {},
        "[]",
        "[59]",
        {"warnings": []},
        {"totl": 59},
        *({"total": wrong} for wrong in (59.01, "59", None, [59], float("nan"), 10**400)),
        '{"total": 1, "total": 59}',
        '{"total": 59}\n{"total": 59}',
        '{"total": 59} {"total": 1}',
        '{"total": 59',
        '{"total": ' + "[" * 100_000,
        {"routes": []},
        {"routes": [{} for _ in WHOLE["routes"]]},
        {"total": 59, "links": WHOLE["links"][::-1]},
        {"trucks": [use | {"allocated": bool(use["allocated"])} for use in WHOLE["trucks"]]},
        {"route_matrix": WHOLE["route_matrix"][:-1]},
    ],
    ids=lambda answer: str(answer)[:30],
)
def test_json_that_is_wrong_or_says_nothing(prints, answer):
    assert not prints(answer)


def test_every_changed_number_in_the_json_is_a_difference(prints):
    text = json.dumps({key: WHOLE[key] for key in WHOLE if key != "warnings"})
    for at in (at for at, letter in enumerate(text) if letter.isdigit()):
        Path("changed.json").write_text(text[:at] + str(int(text[at]) % 9 + 1) + text[at + 1 :])
        assert not hering.compare("M10-1", against="changed.json"), at


def test_random_decks_say_how_little_was_compared(command, porter):
    script = f"{porter} | sed -n 's/.*SYSTEM =\\(.*\\)/{{\"total\": \\1}}/p'"
    done = hering.compare(random=5, command=["sh", "-c", script])
    assert done.equal
    assert "Compared as JSON: total. Not compared: routes" in str(done)


def test_a_key_that_only_some_routes_have_fails(prints):
    first, *others = WHOLE["routes"]
    assert not prints({"routes": [first, *({"points": route["points"]} for route in others)]})


def test_a_key_that_only_some_decks_have_fails(command):
    Path("port.py").write_text(
        "import json, hering\n"
        "result = hering.run('-').to_dict()\n"
        "keys = ['total'] if len(result['route_matrix']) > 6 else ['total', 'links']\n"
        "print(json.dumps({key: result[key] for key in keys}))\n"
    )
    port = [sys.executable, "port.py"]
    assert hering.compare("M10-1", command=port)
    assert [c.equal for c in hering.compare(["M10-1", "six-point"], command=port).decks] == [
        False,
        True,
    ]
    assert "not for others" in str(hering.compare(random=12, command=port))


def test_under_exact_json_does_not_pass_the_printing_rules(command):
    hering.examples(".")
    for path in Path("suite").glob("*.asa"):
        path.unlink()
    assert hering.compare(suite=True, against="suite")
    done = hering.compare(suite=True, against="suite", exact=True)
    assert {each.group for each in done.decks if not each} == {"printing"}


def test_a_command_gets_the_lines_of_the_file(command):
    Path("trimmed").write_text("\n".join(cards("M10-1")) + "\n")
    hering.compare("trimmed", command=["sh", "-c", 'cat > "$0"', "seen"])
    assert Path("seen").read_text() == Path("trimmed").read_text()


def test_a_saved_failure_fails_by_itself(command, porter):
    port = f"{porter} 9-alternatives"
    done = hering.compare(random=400, alternatives=10, command=f"{porter} two-branches")
    assert hering.read_deck(done.random.saved).control[3] == 10
    assert command(*shlex.split(done.random.replay)[1:]).status == 1
    assert done.random.replay in str(done)
    assert command("compare", done.random.saved, "--command", port).status == 0


def test_a_failure_that_cannot_be_saved_is_still_reported(command, monkeypatch):
    def refuse(path, data):
        raise PermissionError(13, "Read-only folder")

    monkeypatch.setattr(output, "_replace", refuse)
    status, out, _ = command("compare", "--random", 1, "--command", "true")
    assert status == 1
    assert "read-only folder" in out
    assert "no fort.3" in out
