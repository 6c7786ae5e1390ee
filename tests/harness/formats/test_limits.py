"""A table past a limit is refused before it has all been read."""

import numpy as np
import pytest
from support import refusal
from tables import PLACES, book, is_the_problem, packed, parts, read

from hering.harness.formats.tables import delimited, grid, workbook
from hering.harness.system.files import File

pytestmark = pytest.mark.usefixtures("command")  # for its empty folder


@pytest.mark.parametrize(
    ("table", "limit"),
    [
        (lambda: PLACES.replace("\n", ",z" * 50_000 + "\n"), "16,384 columns"),
        (lambda: PLACES + "," * 20_000_000, "16,384 columns"),
        (lambda: PLACES + "A,1,2,3\n" * 900_000, "50,000 rows"),
        (lambda: PLACES + "\n" * 1_000_000, "1,000,000 lines"),
    ],
    ids=["wide", "commas", "long", "empty lines"],
)
def test_the_limit_is_named_and_the_rest_is_not_parsed(monkeypatch, table, limit):
    rows, tidy = [], grid.tidy
    monkeypatch.setattr(delimited, "tidy", lambda *row: rows.append(1) or tidy(*row))
    assert limit in str(refusal(read, table()))
    assert len(rows) < 2 * grid.MOST_ROWS


def test_a_cell_in_the_last_column_does_not_widen_the_rows():
    texts, sheet = parts(book(Stops=PLACES)), "xl/worksheets/sheet1.xml"
    texts[sheet] = texts[sheet].replace("</row>", '<c r="XFD1"><v>1</v></c></row>')
    data = packed(texts)
    assert is_the_problem(read(data))
    ((cells, _),) = workbook.sheets(File("wide", data), False).values()
    assert max(len(row.cells) for row in cells.rows) < 20


def test_a_large_matrix_still_reads():
    names = ["Depot", *(f"P{at}" for at in range(1, 2000))]
    miles = abs(np.arange(2000)[:, None] - np.arange(2000)).tolist()
    rows = (f"{name},1,{','.join(map(str, row))}" for name, row in zip(names, miles, strict=True))
    problem = read("\n".join(["name,demand," + ",".join(names), *rows]))
    assert (problem.points, problem.distances[0, -1]) == (1999, 1998)
