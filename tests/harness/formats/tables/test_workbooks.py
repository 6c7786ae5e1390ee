"""What a workbook's cells mean, whichever program wrote them."""

import pytest
from support import codes, refusal
from tables import (
    PLACES,
    book,
    case,
    is_the_problem,
    packed,
    parts,
    read,
    total,
    warnings_of,
    with_column,
)

pytestmark = pytest.mark.usefixtures("command")  # for its empty folder

SHEET = "xl/worksheets/sheet1.xml"


def changed(old, new, part=SHEET, table=PLACES, calculated=False):
    """openpyxl's workbook, which asks to be calculated on loading unless `calculated`."""
    texts = parts(book(Stops=table))
    assert old in texts[part]
    assert 'fullCalcOnLoad="1"' in texts["xl/workbook.xml"]
    texts[part] = texts[part].replace(old, new)
    if calculated:
        texts["xl/workbook.xml"] = texts["xl/workbook.xml"].replace('fullCalcOnLoad="1"', "")
    return packed(texts)


def with_cell(address, cell, **options):
    """The workbook with this XML for the cell."""
    text = parts(book(Stops=options.get("table", PLACES)))[SHEET]
    start = text.index(f'<c r="{address}"')
    return changed(text[start : text.index("</c>", start)], f'<c r="{address}" {cell}', **options)


def test_the_cases():
    assert "cell B5" in str(refusal(case, "never-calculated", trucks="10"))
    assert "row 3" in str(error := refusal(case, "error-row", trucks="10"))
    assert "#N/A" in str(error)
    assert "Acme Ltd" in case("escaped-name", trucks="10").names
    assert total(case("filled-down", trucks="10")) == 68.28
    assert total(case("strict-workbook", trucks="10")) == 68.28


def test_a_zero_is_doubted_only_where_it_may_be_a_placeholder_that_is_used():
    zero = "><f>1-1</f><v>0</v>"
    assert "never calculated" in str(refusal(read, with_cell("C4", zero)))
    assert is_the_problem(read(with_cell("C4", zero, calculated=True)))
    assert is_the_problem(read(with_cell("D3", "><f>6*2</f><v>12</v>")))
    assert is_the_problem(read(with_cell("E3", zero, table=with_column("spare", 1, 2, 3, 4))))


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!"])
def test_an_error_is_refused_in_a_workbook_and_in_its_export(error):
    assert error in str(refusal(read, with_cell("D3", f't="e"><f>X()</f><v>{error}</v>')))
    assert error in str(refusal(read, PLACES + ",".join([error] * 4)))


@pytest.mark.parametrize(
    ("stored", "name"),
    [("A_x000D__x000A_B", "A B"), ("_x005F_x0041_", "_x0041_"), ("A_xB", "A_xB")],
)
def test_escapes_are_decoded(stored, name):
    assert read(with_cell("A3", f't="inlineStr"><is><t>{stored}</t></is>')).names[0] == name


def test_a_style_does_not_make_a_workbook_damaged():
    assert is_the_problem(read(changed("<fonts", '<fonts odd="1"', "xl/styles.xml")))
    assert is_the_problem(read(changed("<fills", "<<fills", "xl/styles.xml")))


def test_hidden_rows_are_named():
    problem = read(changed('<row r="4"', '<row r="4" hidden="true"'))
    assert is_the_problem(problem)
    assert codes(problem.warnings) == ["hidden-row"]
    assert "row 4" in warnings_of(problem)


def test_a_document_type_is_refused():
    doctype = '<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet'
    assert "damaged" in str(refusal(read, changed("<worksheet", doctype)))
