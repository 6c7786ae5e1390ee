"""Under s360, the emulator does what IBM's compiler and library are recorded to have done."""

import csv
import lzma
import re
from pathlib import Path

import pytest
from fortran_programs import emulated, source
from support import DATA, hexadecimal, refusal

import hering
from hering.decks import catalog
from hering.decks import hexadecimal as words
from hering.harness.emulator.arithmetic import Hexadecimal
from hering.harness.render import paper
from hering.harness.running.listings import Listing
from hering.harness.thesis.reproduce import experiment

RUNS = sorted((DATA / "ibm" / "runs").glob("*.deck"))
LEAVE_AN_ARRAY = ("fault-no-largest-truck", "fault-zero-demand")


def rows(name):
    with (DATA / name).open() as stream:
        return list(csv.DictReader(stream))


def signed(word):
    return int.from_bytes(bytes.fromhex(word), signed=True)


@pytest.fixture(scope="module")
def listing(shared, tmp_path_factory):
    path = tmp_path_factory.mktemp("listing") / "listing.f"
    path.write_text(hering.transcribe(shared / "thesis" / "thesis.txt"))
    return path


def printed(path, cards, decisions=3):
    with Listing.read(path, "").computer(cards, "s360", decisions) as computer:
        computer.run(60)
    return [record.rstrip() for record in computer.units.records]


def test_the_listing_prints_ibms_records(listing):
    for deck in RUNS:
        if deck.stem in LEAVE_AN_ARRAY:
            assert "outside the array" in str(
                refusal(hering.emulate, listing, deck, arithmetic="s360")
            )
        else:
            recorded = [line.rstrip() for line in deck.with_suffix(".asa").read_text().splitlines()]
            assert printed(listing, deck.read_text().splitlines()) == recorded, deck.stem


def test_the_listing_prints_what_os_vs1_printed(listing, shared, command):
    Path("printer").write_bytes(
        lzma.decompress((shared / "s360/vs1/experiment.prt.xz").read_bytes())
    )
    pages = re.findall(r"(?s)\f +PROBLEM OF.*?SYSTEM =.*?\*\n", Path("printer").read_text())
    jobs = experiment.jobs(catalog.PROBLEMS)
    for job, recorded in zip(jobs, pages, strict=True):
        if "10-" in job.problem:
            records = printed(listing, job.deck().cards, job.compiled_decisions)
            assert paper.listing(records) == recorded[1:], job


def test_the_listing_gives_the_44_totals(listing, command):
    names = [f"{kind}10-{number}" for kind in "SM" for number in (1, 2, 3, 5)]
    status, out, _ = command("reproduce", *names, "--program", listing, "--arithmetic", "s360")
    assert status == 0
    assert "44 of 44" in out
    assert out.startswith(f"The totals are those of {listing}"[:30])


def test_the_listing_leaves_the_same_common_as_the_port(listing):
    for arithmetic in ("ieee", "s360"):
        done = hering.compare(
            ["M10-5"], random=6, against=listing, common=True, arithmetic=arithmetic
        )
        assert done.equal
        assert "blank COMMON agrees too" in str(done)


def test_the_arithmetic_of_hercules():
    machine = Hexadecimal()
    operations = {
        "AE": machine.add,
        "SE": lambda a, b: machine.add(a, -b),
        "ME": lambda a, b: machine.fit(a * b),
        "DE": lambda a, b: machine.fit(a / b),
        "CE": lambda a, b: (a < b) + 2 * (a > b),
    }
    for row in rows("hfp-vectors.csv"):
        result = operations[row["op"]](hexadecimal(row["a"]), hexadecimal(row["b"]))
        if row["op"] == "CE":
            assert result == int(row["result"], 16), row
        else:
            assert words.word_of(result) == int(row["result"], 16), row


@pytest.mark.parametrize(("edit", "variable"), [("F6.2", "X"), ("I10", "I")])
def test_ibms_fields_as_read(edit, variable):
    fields = [row for row in rows("ibm/read.csv") if row["format"] == edit]
    cards = source(
        f"EQUIVALENCE (X,I); 1 READ (5,2,END=5,ERR=4) {variable}; 2 FORMAT ({edit})\n"
        "WRITE (6,3) I; 3 FORMAT (I12); GO TO 1; 4 WRITE (6,3); GO TO 1; 5 STOP; END"
    )
    data = "".join(f"{row['field']:80}\n" for row in fields)
    for row, record in zip(fields, emulated(cards, data, arithmetic="s360").records, strict=True):
        # A zero has no sign here.
        word = "00000000" if row["word"] == "80000000" and variable == "X" else row["word"]
        assert record.strip() == ("" if row["error"] else str(signed(word))), row


def test_a_loop_runs_once_even_if_it_ends_before_it_begins():
    for variable in ("DO 1 I = 5,N", "COMMON I; DO 1 I = 5,N"):
        cards = source(f"{variable}; 1 WRITE (6,2) I,(J,J=3,N); 2 FORMAT (2I2); END")
        assert emulated(cards, arithmetic="s360").records == (" 5 3",)
        assert emulated(cards).records == ()


def test_each_arithmetic_has_its_own_tenth():
    cards = source("X = 0.1; WRITE (6,1) X,X,0.0; 1 FORMAT (F12.10,E11.3,F6.2); END")
    assert emulated(cards, arithmetic="s360").records == ("0.0999999642  0.100E 00  0.0 ",)
    assert emulated(cards, arithmetic="ieee").records == ("0.1000000015  0.100E+00  0.00",)
    assert emulated(cards, arithmetic="double").records == ("0.1000000000  0.100E+00  0.00",)


def test_blanks_in_a_field_and_a_title_that_is_read():
    cards = source("READ (5,1) I; WRITE (6,1) I; 1 FORMAT (3HOLD,I4); END")
    assert emulated(cards, "NEW 12\n", arithmetic="s360").records == ("NEW 120",)
    as_gfortran = emulated(cards, "NEW 12\n")
    assert as_gfortran.records == ("NEW  12",)
    assert "s360" in as_gfortran.warnings[0].message
