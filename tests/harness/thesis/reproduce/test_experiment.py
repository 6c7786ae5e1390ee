"""The published runs as jobs for an IBM system, and grading what they print."""

import csv
import json
import lzma
import re
from pathlib import Path

import pytest
from support import codes

import hering
from hering.decks import catalog
from hering.harness.render import paper, summaries
from hering.harness.thesis.reproduce import experiment

pytestmark = pytest.mark.usefixtures("shared_runs")

PROBLEMS = ["S10-2", "M10-1"]
JOBS = experiment.jobs(PROBLEMS)
JOB_CARD = "1//HERING   JOB (1),HERING\n"
PAGES = [paper.asa(job.result("port", "s360").records) for job in JOBS]


@pytest.fixture
def graded(command):
    """Grades a printer file with these outputs, and gives the failed jobs by number."""

    def grade(outputs, job_card=JOB_CARD):
        Path("printer").write_text("".join(job_card + output for output in outputs))
        done = hering.reproduce(PROBLEMS, against="printer", jobs=1)
        assert done.missed == bool(summaries.failed_jobs(done))
        return {run.job: f"{run.status}: {run.reason}" for _, run in done.failed_jobs}

    return grade


def test_the_jobs_are_those_that_ran_on_ibms_system_but_for_their_names(shared):
    ran = lzma.decompress((shared / "s360/vs1/experiment.jcl.xz").read_bytes())
    written = hering.reproduce(format="os360", library="COUNT.LOADLIB")
    names = re.findall(rb"(?m)^//(\S+) +JOB ", written)
    assert len(set(names)) == 142
    assert re.sub(rb"(?m)^//.{8} JOB ", b"//HERING   JOB ", written) == ran


def test_what_ibms_system_printed_agrees(shared, command):
    Path("printer").write_bytes(
        lzma.decompress((shared / "s360/vs1/experiment.prt.xz").read_bytes())
    )
    done = hering.reproduce(against="printer", samples=0, engine="port")
    assert done.summary["printer"] == {
        "agrees": 142,
        "differs": 0,
        "missing": 0,
        "recovered_equal": 44,
    }
    assert all(cell.printer.total == cell.recorded for cell in done.cells)
    assert not hering.reproduce("S10-5", against="printer").missed


def test_the_port_gives_each_recorded_total():
    recorded = experiment.recorded_totals()
    assert list(recorded) == experiment.jobs(catalog.PROBLEMS)
    for job, total in recorded.items():
        assert float(job.result("port", "s360").records[-2].split()[-1]) == total, job


def test_narrowed_jobs_compile_once_for_each_program(command):
    text = command("reproduce", "S10-1", "M10-1", "--table", 10, "--format", "os360").out
    assert (len(re.findall(r"(?m)^//\S+ +JOB ", text)), re.findall(r"50 NDEC = (\d)", text)) == (
        7,
        ["3", "2"],
    )
    assert "NDEC = 2" in hering.punch("S10-1", "os360", with_source=True, decisions=2).decode()
    for words in (
        "punch S10-1 --decisions 2",
        "reproduce --library A.B",
        "reproduce --format os360 --against a",
    ):
        assert command(*words.split()).status == 2


@pytest.mark.parametrize("job_card", [JOB_CARD, ""], ids=["with job cards", "printouts alone"])
def test_a_lost_job_shifts_no_other(graded, job_card):
    assert graded(PAGES, job_card) == {}
    for lost in (0, 3, 4, len(PAGES) - 1):
        failed = graded(PAGES[:lost] + PAGES[lost + 1 :], job_card)
        ((number, reason),) = failed.items()
        # Of two jobs that print the same, either may be the one.
        assert (PAGES[number - 1], reason[:7]) == (PAGES[lost], "missing")


@pytest.mark.parametrize(
    ("messages", "quoted", "unquoted"),
    [
        (
            " IEF212I - STEPLIB - DATA SET NOT FOUND.\n IEF272I - STEP WAS NOT EXECUTED.\n",
            "IEF212I",
            "IEF272I",
        ),
        (" IEF142I - STEP WAS EXECUTED - COND CODE 0002\n", "ran out of cards", "IEF212I"),
        (" COMPLETION CODE - SYSTEM=606\n IEF142I - COND CODE 4576\n", "606", "4576"),
    ],
    ids=["no library", "too few cards", "too little storage"],
)
def test_a_failed_job_is_named_with_its_cause(graded, command, messages, quoted, unquoted):
    ((number, reason),) = graded([PAGES[0], messages, *PAGES[2:]]).items()
    assert number == 2
    assert quoted in reason
    assert unquoted not in reason
    Path("one").write_text(messages)
    err = command("compare", "M10-1", "--against", "one").err
    assert quoted in err
    assert unquoted not in err


def test_a_wrong_run_is_named(graded):
    last_plain = JOBS.index(("M10-1", 1, 1))
    for wrong, status in (
        (PAGES[last_plain].replace(" 61.00", " 62.00"), "differs"),
        # Another job's right pages are paired with that job.
        (PAGES[last_plain + 2], "missing"),
        (PAGES[last_plain][:900], "differs"),
        # The next job prints the same pages, and must not get the blame for a misread distance.
        (PAGES[last_plain].replace(" 4.", " 5.", 1), "differs"),
    ):
        failed = graded([*PAGES[:last_plain], wrong, *PAGES[last_plain + 1 :]])
        assert [(job, reason[:7]) for job, reason in failed.items()] == [(last_plain + 1, status)]


def test_a_wrong_rerun_fails_and_every_format_shows_the_printer(graded, command):
    graded([*PAGES, *PAGES])
    words = "reproduce", *PROBLEMS, "--against", "printer", "--format"
    assert [command(*words, form).status for form in ("text", "html")] == [0, 0]
    assert re.search(r"printer +61= +61= +59= +59=", command(*words, "text").out)
    assert "printer 59=" in command(*words, "html").out
    assert json.loads(command(*words, "json").out)["cells"][0]["printer"]["status"] == "agrees"
    graded([*PAGES, PAGES[0].replace("2846.00", "2847.00")])
    assert command(*words, "text").status == 1


@pytest.mark.parametrize("problem", ["S25-3", "S10-4", "M10-4", "M25-4", "M50-1"])
def test_the_summaries_read_well_with_counts_of_0_and_1(problem):
    done = hering.reproduce(problem, samples=0, engine="port")
    text = " ".join([*summaries.in_plain_words(done), *summaries.counts(done)])
    assert not re.search(r" 0 of \d+ missed,|The [01] that are|\b0 distinct|\b1 problems", text)
    assert done.summary["estimated"]["published_within_range"] is None


def test_a_truck_that_goes_out_twice_is_herings_design(command):
    out = command("check", "M10-1").out
    assert "FAIL" not in out
    assert "four trips for three trucks, so one truck goes out twice" in out
    assert re.search(
        r"documents\n  single-trips.*\n\n1970 faults that touched this run\n  none", out
    )
    assert "warning" not in command("run", "M10-1").err
    assert "FAIL  fleet" in command("check", "suite/over-capacity").out


def test_solve_names_the_option_that_gives_herings_plan():
    (note,) = hering.solve("M10-1").warnings
    assert note.miles == 2
    assert "59: --rules 1970" in note.message
    assert hering.solve("M10-1", rules="1970").total == 59
    assert "one-trip-each" not in codes(hering.solve("M10-1", trucks="30").warnings)


def named(job, output):
    return f"1//{job.name} JOB (1),HERING\n{output}"


def test_a_named_job_that_failed_may_be_run_again_alone(command):
    outputs = [named(job, pages) for job, pages in zip(JOBS, PAGES, strict=True)]
    failed = named(JOBS[1], " COMPLETION CODE - SYSTEM=0C4\n")

    def status(*texts):
        Path("printer").write_text("".join(texts))
        return command("reproduce", *PROBLEMS, "--against", "printer", "--jobs", 1).status

    assert status(outputs[0], failed, *outputs[2:], outputs[1]) == 0
    assert status(*outputs[::-1], outputs[1]) == 0
    assert status(*outputs, failed) == 1
    assert status(*outputs, failed, outputs[0]) == 1
    # Another job's right pages are wrong under this name.
    assert status(*outputs, named(JOBS[-1], PAGES[JOBS.index(("M10-1", 1, 1))])) == 1


def test_the_sweep_as_csv(command):
    rows = list(
        csv.DictReader(command("reproduce", "M10-1", "--sweep", "--format", "csv").out.splitlines())
    )
    assert len(rows) == 30
    by_run = {(row["decisions"], row["alternatives"]): row for row in rows}
    assert (by_run["3", "3"]["computed"], by_run["3", "3"]["published"]) == ("59", "59")
    assert (by_run["6", "10"]["engine"], by_run["6", "10"]["published"]) == ("solver", "")
