"""The tables that people keep."""

import csv
import io
import json
import re
import zipfile

import pytest
from support import codes, refusal
from tables import (
    BARE,
    BODY,
    CASES,
    DEMANDS,
    INNER,
    LONG,
    MATRIX,
    NAMES,
    PLACES,
    ROWS,
    book,
    is_the_problem,
    read,
    warnings_of,
    with_column,
)

import hering
from hering.harness.formats.tables import archive, grid
from hering.harness.running import audit

pytestmark = pytest.mark.usefixtures("command")  # for its empty folder


@pytest.mark.parametrize(
    ("case", "total", "warnings"),
    [
        ("hash-row", 170, []),
        ("no-order", 170, ["no-demand"]),
        ("headings", 170, ["columns"]),
        ("spare-column", 170, ["ignored"]),
        ("same-truck", 170, []),
        ("xlsx", 170, []),
        ("demand-file", 170, []),
        ("last-digit", 170, []),
        ("asymmetric", 171, ["asymmetric"]),
        ("lat-lon", 139.35, ["great-circle"]),
    ],
)
def test_the_cases(case, total, warnings):
    options = {} if case == "same-truck" else {"trucks": "40"}
    options |= {"demands": CASES / case / "demands.csv"} if case == "demand-file" else {}
    problem = hering.read_problem(next((CASES / case).glob("in.*")), **options)
    result = hering.solve(problem)
    assert (round(result.total, 2), codes(result.warnings)) == (total, warnings)
    assert all(check.passed for check in audit.audit(problem, result))


@pytest.mark.parametrize(
    "head",
    [
        "Cust No.,XCOORD.,YCOORD.,DEMAND",
        "Store,X (km),Y (km),q",
        "customer_name,pos_x,pos_y,Pallets",
        "Site,coordX,coordY,Demand (kg)",
        "Location,Easting,Northing,demand_cbm",
        ",x-coordinate,y-coordinate,Order Quantity",
        "Kunde,X,Y,Bedarf",
        "Whom,x,y,Weight [t]",
    ],
)
@pytest.mark.parametrize("separator", [",", ";", "\t"], ids=["comma", "semicolon", "tab"])
def test_headings_as_people_write_them(head, separator):
    problem = read(f"Monday's demand, by store\n\n{head}\n{BODY}".replace(",", separator))
    assert is_the_problem(problem)
    assert (problem.names, problem.terminal_names) == (NAMES, ("Depot",))
    assert codes(problem.warnings) == ["columns"]


@pytest.mark.parametrize(
    "heading",
    [
        "amount due",
        "Number",
        "size",
        "capacity",
        "Windows cleaned",
        "Order date",
        "service time",
        "Ready?",
        "Town",
    ],
)
def test_a_spare_column_does_no_harm(heading):
    problem = read(with_column(heading, 1, 2, 3, 4))
    assert is_the_problem(problem)
    assert f'"{heading}" is not used' in warnings_of(problem)


@pytest.mark.parametrize(
    "table",
    [
        "".join(f"{at - 1 if at else ''},{line}\n" for at, line in enumerate(PLACES.splitlines())),
        with_column("type", "Distribution Centre", "grocer", "grocer", "kiosk").replace(
            "Depot", "Acme"
        ),
        with_column("is_depot", 1, 0, 0, 0).replace("Depot,", "Acme,"),
        with_column("Node Type", "WAREHOUSE", "", "", "").replace("Depot,0,0,0", "Acme,0,0,-47"),
        "name,x,y,demand\n"
        + "".join(reversed(BODY.splitlines(True))).replace("Depot,0,0,0", "Main warehouse,0,0,"),
        PLACES.replace("Depot,0,0,0", "Depot,0,0,500"),
        PLACES.replace("East Farm", "Home Depot").replace("North Mill", "Total"),
        PLACES.replace("East Farm", '"East Farm,\nBack gate"'),
        re.sub(" +(?=[A-Z])", "", PLACES).replace(",", "   "),
        "x,y,demand\n0,0,0\n30,40,12\n30,0,20\n0,-25,15\n",
        "id,x,y,demand\n0,0,0,0\n1,30,40,12\n2,30,0,20\n3,0,-25,15\n",
    ],
    ids=[
        "index column",
        "type column",
        "flag column",
        "negative demand",
        "last row",
        "depot with demand",
        "misleading names",
        "name on two lines",
        "blanks between",
        "no names",
        "numbered",
    ],
)
def test_the_depot_is_found_wherever_it_stands(table):
    assert is_the_problem(read(table))


@pytest.mark.parametrize(
    "row", ["# a comment", "Total,,,47", "TOTAL,60,15,47", "Source: our books", ",km,km,kg"]
)
def test_a_row_is_never_dropped_in_silence(row):
    problem = read(PLACES + row)
    assert is_the_problem(problem)
    assert codes(problem.warnings) == ["skipped-row"]
    assert "line 6" in warnings_of(problem)


def test_where_two_columns_fit_both_are_named():
    table = with_column("Pallets", 0, 1, 2, 3).replace("demand", "Weight (kg)")
    assert '"Weight (kg)" and "Pallets"' in str(refusal(read, table))
    assert read(table, columns=["demand=pallets"]).demands.tolist() == [1, 2, 3]
    assert is_the_problem(read(table, columns={"demand": "Weight (kg)"}))
    assert '"demand" is the demand' in warnings_of(read(with_column("Pallets", 0, 1, 2, 3)))
    assert '"Crates"' in str(refusal(read, PLACES, columns=["demand=Crates"]))
    assert "MEANING=HEADING" in str(refusal(read, PLACES, columns=["colour=x"]))
    assert is_the_problem(
        read("a,b,c,d e\n" + BODY, columns=["name=a", "x=b", "y=c", "demand=d e"])
    )


@pytest.mark.parametrize("heading", ["Time window", "tw_start", "READY TIME", "latest arrival"])
def test_a_plain_time_window_is_refused_unless_ignored(heading):
    table = with_column(heading, 0, 1, 2, 3)
    assert "time windows" in str(refusal(read, table))
    assert is_the_problem(read(table, columns=[f"ignore={heading}"]))


@pytest.mark.parametrize(
    ("matrix", "demands"),
    [
        (MATRIX.lstrip(","), DEMANDS),
        (
            "From / to" + MATRIX,
            "Store;Qty\nsouth dock;15\nDepot;\nEast  Farm;20\nNorth Mill;12,0\n",
        ),
        (MATRIX, DEMANDS.partition("\n")[2]),
        (MATRIX, "12\n20\n15\n"),
        (MATRIX, "demand\n0\n12\n20\n15\n"),
        (MATRIX, "0,12,20,15\n"),
        (MATRIX.replace("Depot", "Acme"), DEMANDS),
        (BARE, DEMANDS),
        ("0,1,2,3\n" + "".join(f"{at},{row}\n" for at, row in enumerate(BARE.split())), DEMANDS),
        ("0,1,2,3\n" + BARE, "id,demand\n3,15\n2,20\n1,12\n"),
        (",".join(ROWS[0][1:]) + "\n" + BARE, DEMANDS),
        (re.sub(r"(?<=,0)((,\d+)+)", lambda m: ",0" * m[0].count(","), MATRIX), DEMANDS),
        (LONG, DEMANDS),
        ("\n".join(",".join(row[::-1]) for row in ROWS), DEMANDS),
        (re.sub(r"(?m)^[A-Z][^,]*", "", MATRIX), DEMANDS),
        (MATRIX + "Total,105,162,109,136\n", DEMANDS),
        (INNER, with_column("Distance to depot", 50, 30, 25, table=DEMANDS)),
        (INNER, with_column("km", 50, 30, 25, 0, table=DEMANDS + "Depot,0\n")),
        (re.sub(r",\w+\n", "\n", PLACES), DEMANDS),
        (book(Distances=MATRIX), book(Notes="Ask Monday", Orders=DEMANDS)),
    ],
    ids=[
        "no corner",
        "other spellings",
        "no headings",
        "bare column",
        "column with depot",
        "one row",
        "depot unnamed",
        "no labels",
        "numbered labels",
        "numbered columns",
        "labels on top only",
        "half of zeros",
        "pairs",
        "mirrored columns",
        "rows unnamed",
        "row of totals",
        "distance to depot",
        "km with depot row",
        "coordinates",
        "workbooks",
    ],
)
def test_demands_join_a_matrix_or_a_list_of_places(matrix, demands):
    problem = read(matrix, demands)
    assert is_the_problem(problem)
    assert not problem.asymmetric


@pytest.mark.parametrize(
    ("table", "demands", "cause"),
    [
        (MATRIX, DEMANDS + "West Gate,3\n", 'line 5: "West Gate" is not in table'),
        (MATRIX, DEMANDS.replace("East Farm,20\n", ""), '"East Farm" is not in list'),
        (MATRIX, DEMANDS + "East Farm,3\n", "stands twice"),
        (MATRIX, "12\n20\n", "2 demands"),
        (MATRIX, "name,colour\nDepot,red\n", "no demand column"),
        (MATRIX, None, "--demands"),
        (BARE, None, "--demands"),
        (LONG, None, "--demands"),
        (
            LONG + "Depot,East Farm,7\nDepot,East Farm,8\n",
            DEMANDS,
            "differs from the one on line 8",
        ),
        (LONG.rpartition("South")[0], DEMANDS, "is missing"),
        (DEMANDS, None, "no distances"),
        (BODY, None, "no row of headings"),
        ("Wer,Wo,Wohin,Was\n" + BODY, None, '"Wohin"'),
        ("name,x,y,demand\n", None, "no rows"),
        (PLACES.replace("Depot,0,0,0\n", ""), None, "no row is a depot"),
        (PLACES.replace("30,0,20", "30,,20"), None, 'line 4, column "y": a number is missing'),
        (PLACES.replace(",20", ",-20"), None, "negative"),
        ((CASES / "wrong-message/in.csv").read_text(), None, '"name", "x", "y". Name it'),
        ((CASES / "open-quote/in.csv").read_text(), None, "quote opened on line 3 is never closed"),
        (PLACES.replace("North", '"North').replace("South Dock", '"South Dock"'), None, "line 3"),
        ("name,Lat,Lng,q\nDepot,-96.5,39.1,0\nA,-96.4,39.2,5\n", None, "swapped"),
        ("name,Lat,Lng,q\nDepot,39.1,500,0\nA,39.2,5,5\n", None, "line 2: the longitude 500"),
        (b"PK\x03\x04 not a workbook", None, "not an .xlsx workbook"),
        (book(A=PLACES, B=PLACES), None, '"A" or "B"'),
        (book(A=PLACES.replace("12", "=6*2")), None, 'row 3, column "demand": "=6*2"'),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_refusal_names_the_cause(table, demands, cause):
    error = str(refusal(read, table, demands))
    assert cause in error
    assert "free-format" not in error.lower()


@pytest.mark.parametrize("heading", ["cost", "distance"])
def test_a_spare_column_beside_a_matrix_is_no_depot(heading):
    table = with_column("demand", 0, 12, 20, 15, table=MATRIX.replace("Depot", "Yard"))
    problem = read(with_column(heading, 7, 8, 9, 6, table=table))
    assert is_the_problem(problem)
    assert problem.terminal_names == ("Yard",)
    assert f'"{heading}" is not used' in warnings_of(problem)


def test_names_in_a_code_page_are_warned_of():
    problem = read(PLACES.replace("Mill", "Mühle").encode("cp1252"))
    assert (problem.names[0], codes(problem.warnings)) == ("North Mühle", ["encoding"])


def test_workbooks():
    rows = [["Deliveries"], [], [None, "Store", "X", "Y", "Qty"]]
    rows += [
        [None, "Depot", 0, 0],
        [None, "A", 30, 40, "12"],
        [None, "B", 30.0, 0, 20],
        [None, 7, 0, " -25", 15],
    ]
    assert is_the_problem(read(book(Notes="Ask Monday", Stops=rows)))
    two = book(A=PLACES.replace("12", "9"), B=PLACES)
    assert is_the_problem(read(two, sheet="b")) and is_the_problem(read(two, sheet=2))
    assert '"A", "B"' in str(refusal(read, two, sheet="C"))
    rows[4][4] = 1.234  # a number, so no decimal mark is in doubt
    assert read(book(Stops=rows), decimal="comma").demands[0] == 1.234


def test_a_workbook_is_held_to_the_size_limits_once_unpacked(monkeypatch):
    stream = io.BytesIO(book(A=PLACES))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("xl/more.xml", bytes(archive.MOST_BYTES))
    assert "size limit" in str(refusal(read, stream.getvalue()))
    monkeypatch.setattr(grid, "MOST_CELLS", 10)
    assert "size limit" in str(refusal(read, book(A=PLACES)))


def test_great_circles_and_the_maps_proportions(command):
    read("name,lat,lon,demand\nDepot,60,179.5,0\nA,61,179.5,1\nB,60,-178.5,1\n")
    problem = hering.read_problem("table", trucks="40")
    assert problem.terminal_distances[0].tolist() == pytest.approx([111.195, 111.19], abs=0.01)
    assert "not road distances" in command("solve", "table", "--trucks", 40).out
    page = command("solve", "table", "--trucks", 40, "--format", "html").out
    (ax, ay), (bx, by) = (
        map(float, spot) for spot in re.findall(r'cx="([\d.]+)" cy="([\d.]+)"', page)
    )
    assert bx - ax == pytest.approx(by - ay, rel=0.03)


def test_limits_hold_on_the_direction_driven():
    problem = read((CASES / "asymmetric" / "in.csv").read_text())
    (route,) = hering.solve(problem).routes
    assert (route.points, route.distance) == ((1, 2), 120)
    assert all(trip.distance <= 119 for trip in hering.solve(problem, max_distance=119).trips)
    assert "asymmetric" in str(refusal(hering.punch, problem))


def test_names_reach_every_output(command):
    words = "solve", CASES / "names-lost" / "in.csv", "--trucks", 40, "--format"
    assert "Depot: North Mill, East Farm" in command(*words, "text").out
    result = json.loads(command(*words, "json").out)
    assert (result["routes"][0]["points"], result["routes"][0]["names"]) == (
        [1, 2],
        list(NAMES[:2]),
    )
    assert (result["single_trips"][0]["name"], result["routes"][0]["terminal_name"]) == (
        NAMES[2],
        "Depot",
    )
    assert re.findall(r"<text [^>]*>(.*?) \((T?\d)\)", command(*words, "html").out) == [
        ("Depot", "T1"),
        *zip(NAMES[::-1], "321", strict=True),
    ]
    assert command(*words, "csv").out.splitlines() == [
        "trip,truck,terminal,order,point,name,load,load_so_far,distance_so_far,trip_distance",
        "1,40,Depot,1,1,North Mill,12,12,50,120",
        "1,40,Depot,2,2,East Farm,20,32,90,120",
        "2,40,Depot,1,3,South Dock,15,15,25,50",
    ]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-x", "@SUM(A1)", "007", "1-2", "3E5"])
def test_a_name_stays_text(command, name):
    read(
        PLACES.replace("North Mill", name)
        .replace("East Farm", "<script>\x1b[2J")
        .replace(",12", ",52")
    )
    words = "solve", "table", "--trucks", 40, "--format"
    stops = list(csv.DictReader(io.StringIO(command(*words, "csv").out)))
    assert [row["load"] for row in stops if row["name"] == f"'{name}"] == ["12", "40"]
    assert "<script>" not in command(*words, "html").out
    assert "\x1b" not in command(*words, "text").out


def test_the_list_of_demands_is_an_input_too(command):
    read(MATRIX, DEMANDS)
    assert command("solve", "table", "--demands", "list", "--trucks", 40, "-o", "list").status == 2
