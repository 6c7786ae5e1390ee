"""Files of the kinds that people really hold, in tests/data/cases, with the right results."""

import json
import shutil
from pathlib import Path

import pytest
from support import DATA, cards, codes, parse, refusal

import hering
from hering.harness.render import paper


@pytest.fixture
def case(command):
    """Copies a case's files into the working folder."""
    return lambda name: shutil.copytree(DATA / "cases" / name, ".", dirs_exist_ok=True)


def totals(path):
    return [hering.run(deck).total for deck in hering.read_decks(path)]


def test_a_signed_control_card_is_a_control_card(case):
    case("signed-control")
    Path("again.deck").write_bytes(hering.punch("routes.deck"))
    assert hering.run("routes.deck").total == hering.run("again.deck").total == 170
    assert hering.solve("routes.deck").total == 170
    assert hering.check("routes.deck", trucks="40").total == 170
    Path("stack").write_text(Path("again.deck").read_text() + Path("routes.deck").read_text())
    assert totals("stack") == [170, 170]


@pytest.mark.parametrize("columns", [-1, 1, 2, 4, 8, 12], ids="{} columns".format)
def test_a_shifted_deck_is_read_with_a_warning(case, columns):
    case("shifted-deck")
    lines = Path("implied-unshifted.deck").read_text().splitlines()
    moved = [" " * columns + line if columns > 0 else line[-columns:] for line in lines]
    Path("moved").write_text("\n".join(moved))
    for path, total in (("moved", 171), ("implied.deck", 171), ("shifted.deck", 571)):
        for result in (hering.run(path), hering.solve(path)):
            assert result.total == total
            assert "shifted-deck" in codes(result.warnings)


def test_a_deck_that_is_taken_for_free_format_says_so(case):
    case("signed-control")
    _, *data = Path("routes.deck").read_text().splitlines()
    for control in ("3 1 2 1", "    3    1    2    1", "3         1         2         1"):
        Path("free").write_text("\n".join([control, *data]))
        assert "free-format" in codes(hering.read_problem("free").warnings)
        assert not hering.read_problem("free", form="free").warnings


def test_punch_keeps_a_size_without_trucks(case):
    case("empty-size")
    again = parse(hering.punch("routes.deck"))[0]
    assert hering.run(again).records == hering.run("routes.deck").records
    assert 15 in [route.truck for route in hering.run(again).routes]


def test_every_run_of_a_deck_in_a_printer_file_must_agree(case, command):
    case("rerun-in-printer-file")
    compare = "compare", "routes.deck", "--against"
    status, out, _ = command(*compare, "newest-wrong.txt")
    assert status == 1
    assert "611" in out
    assert "571" in out
    assert "printout 1 agrees, and printout 2 differs" in out
    status, out, _ = command(*compare, "newest-right.txt")
    assert status == 1
    assert "printout 2 agrees, and printout 1 differs" in out
    statuses = [
        command(*compare, f"newest-{which}.txt", "--printout", choice).status
        for which in ("right", "wrong")
        for choice in (1, 2, "last", 3)
    ]
    assert statuses == [1, 0, 0, 2, 0, 1, 1, 2]


def test_a_stack_is_matched_in_any_order_and_its_reruns_are_judged(command):
    runs = {n: paper.asa(hering.run("M10-1", alternatives=n).records) for n in (1, 3)}
    Path("stack").write_bytes(b"".join(hering.punch("M10-1", alternatives=n) for n in runs))

    def agrees(*printouts, **options):
        Path("printer").write_text("".join(printouts))
        return hering.compare("stack", against="printer", **options).equal

    wrong = runs[3].replace("59.00", "58.00")
    assert agrees(runs[1], runs[3], runs[1], runs[3])
    assert agrees(runs[3], runs[1])
    assert not agrees(runs[3], runs[3])
    assert not agrees(runs[1], runs[3], runs[1], runs[1])
    assert not agrees(runs[1], runs[3], runs[1], wrong)
    assert not agrees(runs[1], runs[3], runs[1][:400])
    assert agrees(runs[1], wrong, runs[1], runs[3], printout="last")


def test_a_procedure_that_is_called_twice_runs_twice(case):
    case("procedure-twice")
    assert totals("routes.jcl") == [571, 489]
    text = Path("routes.jcl").read_text()
    Path("mixed.jcl").write_text(text.replace("GO.SYSIN", "GO.FT01F001", 1))
    assert totals("mixed.jcl") == [571, 489]


def test_a_step_after_the_end_of_a_job_is_not_run(case):
    case("after-null-statement")
    assert totals("routes.jcl") == [571]
    assert "after-job" in codes(hering.read_deck("routes.jcl").warnings)
    Path("two.jcl").write_text(Path("routes.jcl").read_text().replace("//OLD", "//B JOB\n//OLD"))
    assert totals("two.jcl") == [571, 489]


def test_a_fault_is_priced_in_the_arithmetic_of_the_run(case):
    case("s360-price")
    for arithmetic in ("ieee", "s360", "double"):
        result = hering.run("routes.deck", arithmetic=arithmetic)
        for warning in result.warnings:
            if "with the fault" in warning.message:
                assert f"({result.total:.10g} with the fault" in warning.message
    assert hering.run("routes.deck", arithmetic="s360").total == 3527.25


def test_a_formula_without_a_value_asks_for_a_forced_recalculation(case):
    case("resaved-workbook")
    assert "recalculat" in str(refusal(hering.solve, "in.xlsx", trucks="15"))


def test_a_csv_file_with_accents_has_the_byte_order_mark(case, command):
    case("accented-names")
    words = "solve", "in.csv", "--trucks", 15, "--format", "csv"
    assert not command(*words).out.startswith("\ufeff")
    command(*words, "-o", "out.csv")
    command("solve", "M10-1", "--format", "csv", "-o", "plain.csv")
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert Path("plain.csv").read_bytes().isascii()


def test_a_double_spaced_deck_is_read_with_a_warning(case):
    case("double-spaced")
    result = hering.run("routes.deck")
    assert (result.total, codes(result.warnings)[0]) == (571, "double-spaced")
    assert parse("\r\n\r\n\r\n".join(cards()))[0].problem == parse(cards())[0].problem


def test_lines_that_end_in_the_byte_nel(case):
    case("nel-byte")
    assert totals("nel.deck") == [571]
    assert hering.compare("routes.deck", against="nel.asa", exact=True)


def test_records_that_begin_with_their_length(case):
    case("record-lengths")
    assert totals("routes.rec") == [571]
    assert hering.compare("routes.deck", against="printer.rec")

    def with_descriptor(data):
        return (len(data) + 4).to_bytes(2) + bytes(2) + data

    lines = Path("routes.deck").read_text().splitlines()
    records = b"".join(with_descriptor(line.encode("cp037")) for line in lines)
    for data in (records, with_descriptor(records)):
        assert hering.run(parse(data)[0]).total == 571


@pytest.mark.parametrize("damage", ["cut", "wrapped"])
def test_a_narrow_printout_fails_for_its_width(case, damage):
    case("narrow-printout")
    comparison = hering.compare("routes.deck", against=f"{damage}.asa")
    assert [difference.array for difference in comparison.differences] == ["long lines"]
    assert f"{damage} at column 80" in str(comparison)


def test_a_listing_without_a_run_is_not_compiled(case, command):
    case("listing-without-run")
    status, _, err = command("compare", "routes.deck", "--against", "printer.txt")
    assert status == 2
    assert "holds no printout" in err


def test_a_spare_card_reaches_a_program_only_under_s360(case, porter):
    case("spare-card")
    assert hering.compare("routes.deck", command=[porter], exact=True)
    for deck in ("routes.deck", "suite/one-point"):
        for arithmetic, count in (("ieee", 4), ("s360", 5)):
            script = f"test $(wc -l) = {count} && echo '{{\"links\": []}}'"
            assert hering.compare(deck, command=["sh", "-c", script], arithmetic=arithmetic)


def test_a_table_without_headings_is_told_what_it_was_taken_for(case):
    case("unknown-numbers")
    message = str(refusal(hering.solve, "course.txt"))
    assert "free format" in message
    assert "headings" in message


def test_a_workbook_with_backslashes_in_its_archive(case, command):
    case("zip-backslashes")
    out = command("solve", "in.xlsx", "--trucks", 15, "--format", "json").out
    assert json.loads(out)["total"] == pytest.approx(68.28, abs=0.005)


@pytest.mark.parametrize(
    ("name", "words", "status", "expected"),
    [
        ("failed-jobs", "reproduce M10-1 --against rerun-failed.prt", 1, "IEF212I"),
        ("failed-jobs", "reproduce M10-1 --against job4-failed.prt", 1, "IEF212I"),
        ("last-job-failed", "compare two.deck --against printer.txt", 1, "ABEND S0C4"),
        ("last-job-failed", "compare two.deck --against printer.txt --printout last", 1, "S0C4"),
        ("last-job-failed", "compare two.deck --against printer.txt --printout 1", 0, "line 25"),
        ("last-run-misread", "compare two.deck --against heading.txt --printout last", 1, "20"),
        ("last-run-misread", "compare two.deck --against heading.txt", 1, "heading"),
        ("titled-deck", "compare decks --against out", 1, "1 of 2 decks"),
        ("bad-second-deck", "compare stack.deck --against two.asa", 2, "card 6"),
        ("second-deck-in-job", "compare comment.jcl", 2, "card 10"),
        ("second-deck-in-job", "compare delimiter.jcl", 2, "card 10"),
        ("second-deck-in-job", "compare elsewhere.jcl", 2, "card 3"),
        ("second-deck-in-job", "compare no-entry.jcl", 2, "card 9"),
        ("after-the-stars", "compare two.deck --against p.asa", 1, "outside its printout"),
        ("blank-records", "compare two.deck --against blank30.prt", 2, "no printout"),
        ("blank-records", "compare decks", 0, "1 of 1"),
        ("hidden-code", "compare M10-1 --against job.prt", 2, "COND CODE 0008"),
        ("abend-in-printout", "reproduce M10-1 --against job.prt", 1, "ABEND S722"),
        ("abend-in-printout", "compare M10-1 --against job.prt", 1, "ABEND S722"),
        ("left-stripped", "run in.deck", 2, "lost its leading blanks"),
        ("truck-count", "run in.deck", 2, "columns 28-30: these columns count truck sizes"),
        ("truck-count", "solve in.deck", 2, "should hold 4"),
        ("not-plain-text", "run deck.rtf", 2, "Rich Text Format"),
        ("not-plain-text", "solve deck.rtf", 2, "Rich Text Format"),
        ("not-plain-text", "compare M10-1 --against printout.pdf", 2, "pdftotext"),
        ("object-cards", "run obj.rdw", 0, "59.00"),
        ("object-cards", "run obj.zowe", 0, "59.00"),
    ],
)
def test_the_status_and_the_cause(case, command, name, words, status, expected):
    case(name)
    ran = command(*words.split())
    said = " ".join((ran.out or ran.err).split())
    assert ran.status == status, said
    assert expected in said, said
    assert "IEF653I" not in said, said


def test_each_step_of_a_procedure_gets_its_own_data(case):
    case("step-names")
    assert [totals(f"proc{n}.jcl") for n in (2, 3, 4)] == [[59, 1835], [59, 1835], [59]]
    assert [part.card for part in hering.compare("proc4.jcl").set_aside] == [9]


def test_data_that_is_appended_is_read_whole(case):
    case("appended-data")
    assert (totals("mod.jcl"), totals("mod_half.jcl")) == ([59, 1835], [59])


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("//C2 EXEC PGM=IEBGENER", "//C2 EXEC PGM=SORT", "the program SORT"),
        ("//C2 EXEC PGM=IEBGENER", "//C2 EXEC PGM=IEBGENER,COND=(0,EQ)", "COND="),
        ("//C2 EXEC", "// IF RC > 0 THEN\n//C2 EXEC", "the statement IF"),
        ("//GO EXEC", "// INCLUDE MEMBER=MORE\n//GO EXEC", "the statement INCLUDE"),
        ("DSN=&&D,DISP=(MOD", "DSN=*.C1.SYSUT2,DISP=(MOD", "the DD statement SYSUT2"),
        ("//SYSIN DD DUMMY", "//SYSIN DD *\n GENERATE MAXFLDS=1", "the editing"),
        ("//SYSUT2 DD DSN=&&D,DISP=(MOD", "//OUT DD DSN=&&D,DISP=(MOD", "the DD statement OUT"),
    ],
)
def test_a_statement_that_could_change_unit_1s_cards_is_refused(case, old, new, named):
    case("appended-data")
    assert named in str(refusal(parse, Path("mod.jcl").read_text().replace(old, new)))


def test_a_deck_without_its_leading_blanks_is_punched_again(case):
    case("left-stripped")
    assert hering.run(parse(hering.punch("in.deck"))[0]).total == 394


@pytest.mark.parametrize("count", [3, 5, 7, 13, 40])
def test_any_wrong_count_of_sizes_is_named(case, count):
    case("truck-count")
    text = Path("in.deck").read_text().replace("         7", f"{count:10}", 1)
    assert codes(refusal(parse, text).findings)[0] == "size-count"


def test_keypunch_warns_of_rounding(command):
    Path("in.csv").write_text("name,x,y,demand\ndepot,0,0,0\na,1,1,2\nb,3,7,2\n")
    assert "[rounded]" in command("keypunch", "in.csv", "--trucks", 9).err


@pytest.mark.parametrize(("name", "total"), [("named.csv", 132), ("numbered.csv", 81)])
@pytest.mark.parametrize("diagonal", ["-", "", "0"])
def test_half_a_table_of_distances_is_read(case, name, total, diagonal):
    case("half-tables")
    Path("in.csv").write_text(Path(name).read_text().replace("-", diagonal))
    assert hering.solve("in.csv", trucks="20").total == total


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("x;=3+3", '"x;\'=3+3"'),
        ("\uff1d4+4", "'\uff1d4+4"),
        ("May-12", "'May-12"),
        ("3 September", "'3 September"),
        ("1.10", "'1.10"),
        ("Mayfield 12", "Mayfield 12"),
    ],
)
def test_a_name_stays_text_in_a_spreadsheet(command, name, written):
    Path("in.csv").write_text(f'name,x,y,demand\nDepot,0,0,\n"{name}",3,4,1\n', "utf-8")
    out = command("solve", "in.csv", "--trucks", 9, "--format", "csv").out
    assert out.splitlines()[1] == f"1,9,Depot,1,1,{written},1,1,5,10"
