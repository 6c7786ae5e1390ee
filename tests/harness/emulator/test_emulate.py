"""`hering emulate`, and the commands that take Fortran source."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from fortran_programs import emulated, source
from support import DATA, cards, codes, refusal

import hering
from hering import legacy
from hering.harness.api import examples
from hering.harness.cards import job_writer, media
from hering.harness.compare.suite import cases as suite
from hering.harness.running import emulated as engine
from hering.port import links

PROGRAM = "\n".join(job_writer.our_source()) + "\n"
RECORDS = hering.run("M10-1", arithmetic="s360").records
JOB = hering.punch("M10-1", "os360", with_source=True).decode()
HALVED = ("SAV(J-1,1,K,1)) - DIST(I,J)", "SAV(J-1,1,K,1)) - 0.5*DIST(I,J)")
SUMS = source(
    "COMMON S(2); DO 1 I = 1,3; 1 CALL ADD(S(2),I); END; SUBROUTINE ADD(T,N); T = T + N; END"
)


@pytest.fixture(params=["compiler", "no compiler"])
def either(request, monkeypatch):
    if request.param == "compiler":
        request.getfixturevalue("fortran")
    else:
        monkeypatch.setenv("FC", "no-such-compiler")
        monkeypatch.setattr(legacy, "available", lambda: False)


@pytest.mark.parametrize("form", media.WRITERS)
def test_a_whole_job_in_any_form(form):
    job = media.WRITERS[form](JOB.splitlines())
    assert emulated(job, arithmetic="s360").records == RECORDS


def test_a_watfor_job_and_the_data_of_unit_5():
    program = source("READ (5,1) I; PRINT 1, I; 1 FORMAT (I3); END")
    for job in (
        f"$JOB A\n{program}$ENTRY\n 42\n$STOP\n",
        f"//A JOB\n// EXEC WATFOR\n//SYSIN DD *\n$JOB A\n{program}$ENTRY\n 42\n/*\n",
        f"//A JOB\n// EXEC FORTGCLG\n//FORT.SYSIN DD *\n{program}/*\n//GO.SYSIN DD *\n 42\n/*\n",
    ):
        assert emulated(job).records == (" 42",)
        assert codes(emulated(job, "  7\n").warnings) == ["not-read"]
    assert "2 jobs" in str(refusal(emulated, JOB + JOB))


def test_the_counts_the_stores_and_common():
    done = emulated(SUMS, watch="s")
    assert done.counts == {2: 1, 3: 3, 4: 1, 6: 3, 7: 3}
    assert done.stores == tuple((6, "ADD", "T", total) for total in (1.0, 3.0, 6.0))
    assert done.common["S"].dtype == np.float32
    assert done.common["S"].tolist() == [0, 6]
    assert "no variable" in str(refusal(emulated, SUMS, watch="Q"))


def test_the_command(command):
    Path("sums.f").write_text(SUMS)
    out = command("emulate", "sums.f", "--count", "--watch", "I").out
    assert re.search(r"(?m)^ +3 +6 +T = T \+ N$", out)
    assert re.search(r"(?m)^ +2 +MAIN +I = 3$", out)
    Path("program.f").write_text(PROGRAM)
    words = "--cards", "M10-1", "--arithmetic", "s360", "--format", "asa", "-o", "out"
    assert command("emulate", "program.f", *words).status == 0
    assert tuple(Path("out").read_text().splitlines()) == RECORDS
    assert len(hering.emulate("program.f", hering.read_deck("M10-1")).pages) == 5
    assert "STOP 2" in command("emulate", "program.f").err
    assert command("emulate", "program.f", "-o", "program.f").status == 2


def test_a_stopped_run_keeps_its_pages(command):
    Path("program.f").write_text(PROGRAM)
    deck = DATA / "faults" / "zero-demand.deck"
    status, out, err = command("emulate", "program.f", "--cards", deck)
    assert status == 2
    assert "SAVINGS MATRIX" in out
    assert "stops in LOAD: CAP(2,21,1)" in err
    assert "called by FINISH" in err


def test_run_warns_of_a_source_that_is_not_ours(command):
    Path("job").write_text(JOB)
    assert "emulate" not in command("run", "job").err
    edited = JOB.replace(*HALVED)
    for text in (edited, PROGRAM.replace(*HALVED) + "\n".join(cards("M10-1"))):
        Path("job").write_text(text)
        status, out, err = command("run", "job")
        assert (status, out) == (0, command("run", "M10-1").out)
        assert "hering emulate" in err


@pytest.mark.parametrize("name", ["listing.f77", "dos.for", "ebcdic.f", "static-locals.f"])
def test_source_as_people_save_it(either, command, name):
    shutil.copy(DATA / "cases" / "sources" / name, name)
    assert command("compare", "M10-1", "--against", name, "--exact").status == 0


def test_source_between_job_cards_and_source_that_differs(either, command):
    Path("job").write_text(JOB)
    assert hering.compare("M10-1", against="job")
    Path("job").write_text(JOB.replace(*HALVED))
    assert "SAV(" in str(hering.compare("M10-1", against="job"))


def test_the_compiler_is_the_one_that_fc_names(fortran, command, monkeypatch):
    Path("fc").write_text(f'#!/bin/sh\necho >> {Path.cwd()}/used\nexec gfortran "$@"\n')
    Path("fc").chmod(0o755)
    monkeypatch.setenv("FC", "./fc")
    Path("program.f").write_text(PROGRAM)
    assert hering.compare("M10-1", against="program.f")
    assert Path("used").exists()


def test_common_shows_what_the_pages_do_not(command):
    Path("program.f").write_text(PROGRAM)
    assert hering.compare("M10-1", against="program.f", common=True)
    Path("program.f").write_text(PROGRAM.replace("IR(3) = IN", "IR(3) = 0"))
    assert hering.compare("M10-1", against="program.f", arithmetic="s360")
    (difference,) = hering.compare("M10-1", against="program.f", common=True).differences
    assert (difference.place, difference.meaning) == ("IR(3)", "at call 2 of SET5ZO")
    assert "--against" in str(refusal(hering.compare, "M10-1", common=True))


def test_reproduce_and_punch_take_a_program(command):
    Path("program.f").write_text(PROGRAM)
    done = hering.reproduce("S10-5", program="program.f", jobs=1)
    assert [cell.computed for cell in done.cells] == [cell.published for cell in done.cells]
    assert not done.missed
    Path("program.f").write_text(PROGRAM.replace(*HALVED))
    assert hering.reproduce("S10-5", program="program.f", jobs=1).missed
    for form in ("os360", "watfor"):
        job = hering.punch("M10-1", form, program="program.f")
        assert emulated(job).records == hering.emulate("program.f", "M10-1").records
    Path("program.f").write_text(PROGRAM.replace("NDEC = 3", "NDEC = 1 + 2"))
    assert "third decision" in str(refusal(hering.reproduce, "S10-5", program="program.f"))


def test_without_a_compiler_a_wrong_port_is_not_its_own_yardstick(command, monkeypatch):
    right = hering.run("suite/one-link").records
    monkeypatch.setattr(legacy, "available", lambda: False)
    constants = tuple(
        2.0 if each == 1.0 and type(each) is float else each
        for each in links.set5rt.__code__.co_consts
    )
    monkeypatch.setattr(
        links.set5rt, "__code__", links.set5rt.__code__.replace(co_consts=constants)
    )
    assert command("compare", "suite/one-link").status == 1
    case = next(each for each in suite.cases() if each.name == "one-link")
    assert tuple(examples._answers(case)[0].splitlines()) == right


def test_the_emulator_equals_the_compiled_fortran_in_all_of_common(fortran):
    done = hering.compare(["suite/first-steps", "M10-5"], random=30, engine="emulator")
    assert done.engines[:2] == ("legacy", "emulator")
    assert done.equal


def test_the_emulator_runs_the_main_program(monkeypatch):
    read = engine.source.text
    monkeypatch.setattr(
        engine.source,
        "text",
        lambda stem: read(stem).replace("GO TO 60\n   80 CALL F", "GO TO 80\n   80 CALL F"),
    )
    monkeypatch.setattr(engine, "program", engine.program.__wrapped__)
    monkeypatch.setattr(engine, "translation", engine.translation.__wrapped__)
    assert len(hering.run("M10-1", "emulator").links) == 1
