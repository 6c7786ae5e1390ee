"""One small problem in the forms that people keep, and ways to write and read it."""

import csv
import io
import zipfile
from pathlib import Path

import openpyxl
from support import DATA

import hering

CASES = DATA / "cases"
BODY = "Depot,0,0,0\nNorth Mill,30,40,12\nEast Farm,30,0,20\nSouth Dock,0,-25,15\n"
PLACES = "name,x,y,demand\n" + BODY
MATRIX = (CASES / "demand-file" / "in.csv").read_text()
DEMANDS = (CASES / "demand-file" / "demands.csv").read_text()
NAMES = ("North Mill", "East Farm", "South Dock")
ROWS = [line.split(",") for line in MATRIX.splitlines()]
BARE = "\n".join(",".join(row[1:]) for row in ROWS[1:])
LONG = "Origin,Destination,Distance (km)\n" + "".join(
    f"{row[0]},{name},{miles}\n"
    for row in ROWS[1:]
    for name, miles in zip(ROWS[0][1:], row[1:], strict=True)
    if name < row[0]
)
INNER = "\n".join(",".join(row[:1] + row[2:]) for row in ROWS[:1] + ROWS[2:])


def read(table, demands=None, **options):
    for name, content in (("table", table), ("list", demands or "")):
        written(name, content)
    return hering.read_problem("table", **{"trucks": "40", "demands": demands and "list"} | options)


def warnings_of(problem):
    return "\n".join(found.message for found in problem.warnings)


def is_the_problem(problem):
    return sorted(problem.demands) == [12, 15, 20] and hering.solve(problem).total == 170


def book(**sheets):
    made, stream = openpyxl.Workbook(), io.BytesIO()
    made.remove(made.active)
    for title, rows in sheets.items():
        sheet = made.create_sheet(title)
        for row in csv.reader(io.StringIO(rows)) if isinstance(rows, str) else rows:
            sheet.append(row)
    made.save(stream)
    return stream.getvalue()


def with_column(heading, *cells, table=PLACES):
    lines = zip(table.splitlines(), (heading, *cells), strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in lines)


def written(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def case(name, **options):
    """A folder of tests/data/cases. An option that names one of its files gets the path."""
    beside = {key: CASES / name / value for key, value in options.items() if ".csv" in str(value)}
    return hering.read_problem(next((CASES / name).glob("in.*")), **options | beside)


def total(problem):
    return round(hering.solve(problem).total, 2)


def parts(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook)) as packed:
        return {name: packed.read(name).decode() for name in packed.namelist()}


def packed(texts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as made:
        for name, text in texts.items():
            made.writestr(name, text)
    return stream.getvalue()
