"""Decks as simulators and job streams hold them."""

import math
import re
import subprocess

import pytest
from support import DATA, cards, parse, refusal

import hering
from hering.decks.common import BLANK, RECORD
from hering.harness.cards import job_writer, punch

RIGHT = (DATA / "cases" / "jcl-step-name" / "in.deck").read_text()
WRONG = "\n".join(cards("held-truck")) + "\n"
HEAD, TAIL = (("\n".join(RIGHT.splitlines()[part]) + "\n") for part in (slice(3), slice(3, None)))
JOB = "//J JOB (1),'A B, C',\n//   CLASS=A\n//S EXEC FORTGLG\n"


def totals(content):
    return [hering.run(deck).total for deck in parse(content)]


@pytest.mark.parametrize(
    "case",
    [
        "jcl-continued",
        "jcl-dlm",
        "jcl-concatenated",
        "ebcdic-object",
        "simh-raw",
        "simh-cbn",
        "h82",
    ],
)
def test_the_cases(case):
    (path,) = (DATA / "cases" / case).iterdir()
    result = hering.run(path)
    assert (result.total, result.warnings) == (170, ())
    assert hering.solve(path).total == 170


@pytest.mark.parametrize(
    "body",
    [
        f"//GO.SYSIN DD *\n{WRONG}//GO.FT01F001 DD *\n{RIGHT}//GO.FT02F001 DD *\n{WRONG}",
        f"//GO.FT01F001 DD *, A NOTE\n//* MORE\n//  DCB=X,\n//  DLM='$$'\n{RIGHT}$$\n{WRONG}",
        f"{'//GO.FT01F001 DD * A LONG':71}X\n//  COMMENT DD *\n{RIGHT}/*\n",
        "//* //GO.FT01F001 DD *\n"
        f"//A DD DATA\n//GO.FT01F001 DD *\n{WRONG}/*\n//GO.SYSIN DD *\n{RIGHT}",
        f"//GO.FT01F001 DD *\n{HEAD}//* MORE\n// DD DATA,DLM=ZZ\n{TAIL}ZZ\n",
        f"//GO.FT01F001 DD DDNAME=CARDS\n//GO.SYSIN DD *\n{WRONG}//GO.CARDS DD *\n{RIGHT}",
        f"//SYSUT1 DD *\n{RIGHT}//SYSUT2 DD DSN=&&D\n//T EXEC PGM=X\n//FT01F001 DD DSN=&&D\n",
        f"/*JOBPARM L=5\n//FORT.SYSIN DD *\n{WRONG}/*\n//go.ft01f001 dd *\n{RIGHT}",
        f"//GO.FT01F001 DD *\n{RIGHT}/*\n//GO.FT01F002 DD *\n{WRONG}",
        f"//SYSIN DD *\n$JOB\n      END\n$ENTRY\n{RIGHT}$STOP\n/*\n",
    ],
    ids=[
        "between other data sets",
        "continued DD with DLM",
        "continued comment",
        "inside DD DATA",
        "concatenated",
        "DDNAME",
        "copied by an earlier step",
        "small letters",
        "a second file of the unit",
        "after $ENTRY",
    ],
)
def test_unit_1s_data_wins(body):
    for form in ("text", "ebcdic", "cbn"):
        lines = (JOB + body + "//\n").splitlines()
        assert totals(punch.encode(punch.numbered(lines), form)) == [170]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f"//GO.A DD *\n{RIGHT}//GO.B DD *\n{WRONG}", "GO.A (card 4), GO.B (card 11)"),
        (f"//FT01F001 DD *\n{RIGHT}//FT01F001 DD *\n{WRONG}", "several data sets"),
        (f"//GO.FT01F001 DD DSN=MY.DECK\n//GO.SYSIN DD *\n{WRONG}", "card 4: the data of unit 1"),
        (f"//GO.FT01F001 DD *\n{RIGHT}// DD DSN=MORE\n", "not all in this file"),
        (f"//GO.FT01F001 DD *\n/*\n//GO.SYSIN DD *\n{WRONG}", "no control card"),
        (f"//A DD DATA,DLM=@@\n//GO.FT01F001 DD *\n{WRONG}", "no control card"),
    ],
    ids=[
        "two candidates",
        "unit 1 twice",
        "data on disk",
        "partly on disk",
        "empty unit 1",
        "no delimiter",
    ],
)
def test_a_doubtful_job_is_refused(body, expected):
    assert expected in str(refusal(parse, JOB + body))


def test_each_step_job_and_file_is_run():
    steps = f"{JOB}//GO.FT01F001 DD *\n{RIGHT}//T EXEC FORTGLG\n//GO.FT01F001 DD *\n{WRONG}"
    assert totals(steps + JOB + f"//GO.SYSIN DD *\n{RIGHT}") == [170, 41, 170]
    for mark in ("~\n", "~eof\n", "~EOF  \n", "\x1a"):
        decks = parse(RIGHT + mark + WRONG + mark)
        assert [(hering.run(deck).total, deck.warnings) for deck in decks] == [(170, ()), (41, ())]
    assert "missing" in str(refusal(parse, HEAD + "~\n" + TAIL))
    assert "card 4: ~raw" in str(refusal(parse, HEAD + "~raw009\n"))


def test_object_cards_may_hold_any_bytes():
    def records(text):
        return punch.encode([card.ljust(80) for card in text.splitlines()], "ebcdic")

    objects = b"".join(b"\x02" + bytes(range(at, at + 79)) for at in range(150))
    job = records(JOB + "//LKED.SYSIN DD *") + objects + records(f"/*\n//GO.FT01F001 DD *\n{RIGHT}")
    assert totals(job) == [170]


@pytest.mark.parametrize(("form", "case"), [("cbn", "simh-cbn/in.cbn"), ("h82", "h82/in.h82")])
def test_binary_forms_are_written_as_the_cases_have_them(form, case):
    padded = [card.ljust(80) for card in RIGHT.splitlines()]
    assert punch.encode(padded, form) == (DATA / "cases" / case).read_bytes()


def test_cbn_cards_may_be_short_but_not_damaged():
    data = (DATA / "cases/simh-cbn/in.cbn").read_bytes()
    assert totals(b"".join(data[at : at + 80] for at in range(0, 960, 160))) == [170]
    assert "card 2, column 3" in str(refusal(parse, data[:164] + b"\x41" + data[165:]))
    assert "card 6" in str(refusal(parse, data[:-130]))


def test_a_step_prefix_stands_only_under_a_procedure():
    plain, whole = (hering.punch("M10-1", "os360", with_source=s).decode() for s in (False, True))
    assert "EXEC PGM=" in plain
    assert "//GO." not in plain
    assert re.findall(r"(?m)^//(\S+) +(\S+) *(\*|SYSOUT|FORTGCLG)?", whole) == [
        (job_writer.names([(hering.read_deck("M10-1"), 3)])[0], "JOB", ""),
        ("RUN", "EXEC", "FORTGCLG"),
        ("FORT.SYSIN", "DD", "*"),
        ("GO.FT06F001", "DD", "SYSOUT"),
        ("GO.FT03F001", "DD", "SYSOUT"),
        ("GO.FT01F001", "DD", "*"),
    ]
    assert all(len(card) == 80 and card[71] == " " for card in whole.splitlines() if card[0] == "/")
    assert parse(whole)[0].problem == hering.read_problem("M10-1")
    assert "os360" in str(refusal(hering.punch, "M10-1", with_source=True))


@pytest.mark.parametrize("with_source", [False, True])
def test_a_job_has_what_ibms_library_needs(with_source):
    library = "A1234567.B1234567.C1234567.D1234567.E1234567"
    job = hering.punch("M10-1", "os360", with_source=with_source, library=library).decode()
    assert re.search(r"FT06F001 DD SYSOUT=A", job)
    assert re.search(r"FT03F001 DD .*RECFM=FA,LRECL=133", job)
    assert int(re.search(r"EXEC .*REGION(?:\.GO)?=(\d+)K", job)[1]) > 281
    assert re.search(rf"(?s){'SYSLMOD' if with_source else 'STEPLIB'} +DD .*DSN={library}", job)
    assert all(len(card) == 80 and card[71] == " " for card in job.splitlines() if card[0] == "/")
    assert parse(job)[0].problem == hering.read_problem("M10-1")


@pytest.mark.parametrize("library", ["my.lib", "A,DISP=(OLD,DELETE)", "NINELETTERS", "A\n//B", ""])
def test_a_librarys_name_cannot_add_job_control(library):
    assert "data set's name" in str(refusal(hering.punch, "M10-1", "os360", library=library))


def test_the_batch_driver_clears_all_of_common(fortran, tmp_path):
    blank, kept = (sum(math.prod(shape) for shape, _ in b.values()) for b in (BLANK, RECORD))
    lines = f"COMMON I({blank})", f"COMMON /RECORD/ J({kept})", "I = 7", "J = 7", "CALL BATCH(N)"
    lines += "PRINT *, COUNT(I /= 0), COUNT(J /= 0), N", "END"
    (tmp_path / "dirty.f").write_text("".join(f"      {line}\n" for line in lines))
    subprocess.run(["gfortran", "dirty.f", job_writer.sources()[-1]], cwd=tmp_path, check=True)
    assert subprocess.check_output(tmp_path / "a.out").split() == [b"0", b"0", b"3"]


def test_the_jobs_source_is_the_whole_program(fortran, tmp_path):
    job = hering.punch("M10-5", "os360", with_source=True).decode()
    source, deck = re.findall(r"(?s)DD \* *\n(.*?)/\*", job)
    (tmp_path / "job.f").write_text(source)
    (tmp_path / "fort.1").write_text(deck)
    subprocess.run(
        ["gfortran", "-std=legacy", "-w", "-fno-sign-zero", "job.f"], cwd=tmp_path, check=True
    )
    subprocess.run(["./a.out"], cwd=tmp_path, check=True)
    assert tuple((tmp_path / "fort.3").read_text().splitlines()) == hering.run("M10-5").records


NAME, LABEL = r"[A-Z][A-Z0-9]{0,5}", r"\d{1,5}"
# The statements of FORTRAN IV G that the program may use. Blanks are taken out first.
STATEMENT = re.compile(
    rf"SUBROUTINE{NAME}\(.*\)|COMMON.+|DIMENSION.+|LOGICAL[A-Z,]+|END|CONTINUE"
    rf"|DO{LABEL}{NAME}=\w+,\w+(,\w+)?"
    rf"|(IF\([^=]+\))?(GOTO{LABEL}|CALL{NAME}\(.*\)|RETURN|STOP\d*|(?!DO\d){NAME}(\([^=]*\))?=[^=]+"
    rf"|(READ|WRITE)\(\d,{LABEL}(,END={LABEL},ERR={LABEL})?\).*)"
)
FUNCTIONS = {"AMAX1", "AMIN1", "FLOAT", "IFIX", "MAX0", "MIN0"}
ARRAYS = {*BLANK, *RECORD, "TABLE", "BLANK", "KEPT"}


def beyond_fortran_g(source):
    found = [
        line
        for line in source.splitlines()
        if not re.fullmatch(r"C.{0,71}|[ \d]{5}[ 1].{0,66}", line)
    ]
    for line in re.sub(r"\n     1", "", re.sub(r"(?m)^C.*\n", "", source)).splitlines():
        text = line[6:]
        if text.startswith("FORMAT"):
            found += re.findall(r"[^A-Z0-9 ,.()/*=-]", text)
            continue
        words = re.sub(r"^(SUBROUTINE|COMMON|DIMENSION|LOGICAL|CONTINUE)|\.[A-Z]+\.", " ", text)
        found += re.findall(r"\w{7,}|[^A-Z0-9 ,.()/*=+-]", words)
        found += re.findall(r"\.(?!(?:EQ|NE|[LG][TE]|AND|OR|NOT)\.)[A-Z]+\.", text)
        called = re.findall(r"(\w+)\(", re.sub(r"(CALL|SUBROUTINE) \w+", "", text))
        found += set(called) - FUNCTIONS - ARRAYS
        found += [] if STATEMENT.fullmatch(text.replace(" ", "")) else [text]
    return found


@pytest.mark.parametrize("path", job_writer.sources(), ids=lambda path: path.name)
def test_the_sources_keep_to_fortran_iv_g(path):
    assert beyond_fortran_g(path.read_text()) == []


@pytest.mark.parametrize(
    "text",
    [
        "IF (I .EQ. 1) THEN",
        "LONGEST = 1",
        "DO 10 I = 1,N+1",
        "X = MAX(A,B)",
        "WRITE (3,*) X",
        "X = 1 ! ONE",
        "IF (I == 1) RETURN",
        "CHARACTER C",
        "x = 1",
        "X = 1" + " " * 70 + "+ 2",
    ],
)
def test_later_fortran_is_noticed(text):
    assert beyond_fortran_g(f"      {text}\n")
