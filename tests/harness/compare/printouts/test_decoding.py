"""Printouts as they come off a system."""

import re

import pytest
from support import DATA, refusal

import hering
from hering.harness.render import paper

pytestmark = pytest.mark.usefixtures("shared_runs")

LINES = (DATA / "recorded" / "M10-5.3.asa").read_text().splitlines()
BANNER = ["1****A START JOB 12", " IEF142I - STEP WAS EXECUTED - COND CODE 0000"]


def fixed(lines, width, page="cp037"):
    return "".join(line.ljust(width) for line in lines).encode(page)


def counted(records):
    return b"".join((len(record) + 4).to_bytes(2) + b"\0\0" + record for record in records)


def variable(lines, page="cp037"):
    return counted(line.encode(page) for line in lines)


def machine(lines, page="cp037"):
    """Each record is printed, and then the paper moves as the next line asks."""
    codes = {" ": 0x09, "0": 0x11, "-": 0x19, "1": 0x89}
    following = [line[:1] or " " for line in lines[1:]] + [" "]
    return [b"\x8b"] + [
        bytes([codes[after]]) + line[1:].encode(page)
        for line, after in zip(lines, following, strict=True)
    ]


def text(lines):
    return "".join(f"{line}\n" for line in lines).encode()


def halves(line):
    return [line[:20], "+" + " " * 19 + line[20:]] if line[20:] else [line]


def last_page_shifted(lines):
    start = max(at for at, line in enumerate(lines) if line.startswith("1"))
    return lines[:start] + [line[:1] + " " + line[1:] for line in lines[start:]]


FORMS = {
    "121": lambda lines: fixed(BANNER + lines, 121),
    "133": lambda lines: fixed(BANNER + lines, 133),
    "137": lambda lines: fixed(BANNER + lines, 137),
    "137 with an RDW": lambda lines: variable(line.ljust(133) for line in lines),
    "variable": lambda lines: variable(BANNER + lines),
    "variable ascii": lambda lines: variable(lines, "ascii"),
    "blocked": lambda lines: counted(variable(lines[a : a + 9]) for a in range(0, len(lines), 9)),
    "machine": lambda lines: b"".join(record.ljust(133, b"\x40") for record in machine(lines)),
    "machine variable": lambda lines: counted(machine(lines)),
    "machine ascii": lambda lines: b"\n".join(machine(lines, "ascii")),
    "machine translated": lambda lines: "\n".join(r.decode("cp037") for r in machine(lines)).encode(
        "latin-1"
    ),
    "machine as utf-8": lambda lines: text(record.decode("cp037") for record in machine(lines)),
    "shifted with its control": lambda lines: text(" " + line for line in lines),
    "shifted after its control": lambda lines: text(line[:1] + " " + line[1:] for line in lines),
    "shifted paper": lambda lines: text(" " + x for x in re.split("[\n]\f?", paper.listing(lines))),
    "one page shifted": lambda lines: text(last_page_shifted(lines)),
    "bold": lambda lines: text(x for line in lines for x in (line, "+" + line[1:])),
    "underlined": lambda lines: text(x for line in lines for x in (line, "+" + "_" * 30)),
    "in two strokes": lambda lines: text(x for line in lines for x in halves(line)),
    "returns": lambda lines: text(f"{x}\r{x}" for x in re.split("[\n]\f?", paper.listing(lines))),
    "backspaces": lambda lines: re.sub(r"([A-Z])", "\\1\b\\1", paper.listing(lines)).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_agrees_exactly_and_shows_a_wrong_figure(tmp_path, form):
    (path := tmp_path / "printout").write_bytes(FORMS[form](LINES))
    assert (found := hering.compare("M10-5", against=path, exact=True)), str(found)
    path.write_bytes(FORMS[form]([line.replace("3490.00", "3491.00") for line in LINES]))
    assert [d.array for d in hering.compare("M10-5", against=path).differences] == ["total"]


@pytest.mark.parametrize("page", ["ascii", "cp037"])
@pytest.mark.parametrize(
    "expected",
    [
        "COMPLETION CODE - SYSTEM=0C5  USER=0000",
        "IHC219I FIOCS - MISSING DD CARD FOR UNIT 06",
        "IEF450I HERING.GO ABEND S806",
        "IEF453I HERING JOB FAILED - JCL ERROR",
    ],
)
def test_a_job_that_never_ran_is_not_taken_for_fortran(tmp_path, expected, page):
    lines = [*BANNER, " 0001      STOP", " 0002      END ", f"0{expected}"]
    (path := tmp_path / "M10-5.f").write_bytes(fixed(lines, 133, page))
    message = str(refusal(hering.compare, "M10-5", against=path))
    assert "holds no printout" in message
    assert " ".join(expected.split()) in message
    in_a_folder = hering.compare("M10-5", against=tmp_path)
    assert not in_a_folder
    assert expected[:7] in str(in_a_folder)
