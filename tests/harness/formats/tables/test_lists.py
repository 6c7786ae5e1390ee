"""Depots, fleets and places as people list them."""

import json
import shlex

import pytest
from support import codes, refusal
from tables import (
    BODY,
    CASES,
    DEMANDS,
    MATRIX,
    PLACES,
    book,
    case,
    is_the_problem,
    read,
    total,
    warnings_of,
    with_column,
    written,
)

import hering
from hering import Truck

pytestmark = pytest.mark.usefixtures("command")  # for its empty folder

CUSTOMERS = PLACES.replace("Depot,0,0,0\n", "")
OSLO = [("Depot", 59.9139, 10.7522, 0), ("A", 60.1012, 10.7931, 12), ("B", 59.9557, 11.0493, 20)]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("depots-file", {"trucks": "40", "depots": "depots.csv"}),
        ("fleet-file", {"trucks": "fleet.csv"}),
        ("three-sheets", {}),
        ("named-depot", {"trucks": "40", "depot": "Old Town"}),
        ("depot-word", {"trucks": "40"}),
        ("json-rows", {"trucks": "40"}),
        ("node-ids", {}),
        ("code-page", {"trucks": "40", "encoding": "cp1251"}),
    ],
)
def test_the_cases_from_python_and_from_the_command(command, monkeypatch, name, options):
    assert is_the_problem(case(name, **options))
    monkeypatch.chdir(CASES / name)
    words = [word for key, value in options.items() for word in (f"--{key}", value)]
    ran = command("solve", next((CASES / name).glob("in.*")), *words, "--format", "json")
    assert json.loads(ran.out)["total"] == 170


@pytest.mark.parametrize(
    ("table", "depots"),
    [
        (CUSTOMERS, "name,x,y\nYard,0,0\n"),
        (CUSTOMERS, "X;Y;Site\n0;0;Yard\n"),
        (CUSTOMERS, '[{"name": "Yard", "x": 0, "y": 0}]'),
        (CUSTOMERS, book(Sheet="name,x,y\nYard,0,0\n")),
        (PLACES.replace("Depot", "Yard"), "name,x,y\nYard,0,0\n"),
        (PLACES.replace("Depot,0,0,0", "Yard,0,0,5"), "name\nYard\n"),
    ],
    ids=["CSV", "semicolons", "JSON", "workbook", "also in the table", "by name only"],
)
def test_a_list_of_depots(table, depots):
    problem = read(table, depots=written("depots", depots))
    assert is_the_problem(problem)
    assert problem.terminal_names == ("Yard",)


def test_a_customer_may_share_a_depots_number():
    table = "id,x,y,demand\n1,30,40,12\n2,30,0,20\n3,0,-25,15\n"
    assert is_the_problem(read(table, depots=written("depots", "id,x,y\n1,0,0\n")))


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (CUSTOMERS, {"depot": "Yard"}, 'no place is called "Yard"'),
        (CUSTOMERS, {}, "--depot"),
        (CUSTOMERS + "East Farm,1,1,1\n", {"depot": "East Farm"}, "line 3, line 5"),
        (CUSTOMERS, {"depots": "absent"}, "no such file, for --depots"),
        (CUSTOMERS, {"depots": "name,x,y\n"}, "no depots"),
        (CUSTOMERS, {"depots": "name,lat,lon\nYard,1,1\n"}, "Give both in the same way"),
        (CUSTOMERS, {"depots": "name\nYard\n"}, '"Yard" is no place of table'),
        (PLACES, {"trucks": "name,colour\nVan,red\n"}, "--column capacity=HEADING"),
        (PLACES, {"trucks": "capacity,count\n40,1.5\n"}, "whole number"),
        (PLACES, {"trucks": "name,capacity\nVan,0\n"}, "above zero"),
        (PLACES, {"trucks": "Number,capacity\n1,40\n2,40\n"}, "--column count=Number"),
        (PLACES, {"encoding": "cp9999"}, "cp9999"),
        (PLACES.replace("Mill", "Mühle"), {"encoding": "ascii"}, "line 3"),
        ("", {}, "the file is empty"),
        ("\ufeff \r\n", {}, "the file is empty"),
    ],
    ids=range(15),
)
def test_a_refusal_names_the_cause(table, options, cause):
    options = {key: written(key, v) if "\n" in v else v for key, v in options.items()}
    assert cause in str(refusal(read, table, **options))


def test_several_depots_by_name():
    problem = read(CUSTOMERS + "Yard,0,0,0\n", depot=["yard", "East Farm"])
    assert problem.terminal_names == ("East Farm", "Yard")
    assert "demand of 20 is not used" in warnings_of(problem)


def test_a_depot_by_name_in_a_matrix():
    assert is_the_problem(read(MATRIX.replace("Depot", "Yard"), DEMANDS, depot="Yard"))


@pytest.mark.parametrize(
    ("fleet", "trucks"),
    [
        ("vehicle,capacity\nA,40\nB,40\nC,20\n", {(40, 2), (20, 1)}),
        ("type;Capacity (kg);Count\nvan;20;3\nlorry;40;1\n", {(40, 1), (20, 3)}),
        ("capacity\n40\n", {(40, 1)}),
        ('[{"id": 7, "capacity": 40}, {"id": 8, "capacity": 40}]', {(40, 2)}),
        (book(Vehicles="capacity,available\n40,5\n"), {(40, 5)}),
    ],
    ids=["a row each", "with counts", "one column", "JSON", "workbook"],
)
def test_a_list_of_vehicles(fleet, trucks):
    problem = read(PLACES, trucks=written("fleet", fleet))
    assert set(problem.trucks) == {Truck(*truck) for truck in trucks}


def test_a_list_of_vehicles_serves_a_deck_too():
    path = written("fleet", "capacity,count\n4000,9\n")
    assert hering.read_problem("S10-1", trucks=path).trucks == (Truck(4000, 9),)


def test_a_workbook_of_three_sheets_in_any_order():
    sheets = {"Fleet": "capacity,count\n40,2\n", "Depots": "name,x,y\nYard,0,0\n"}
    problem = read(book(**sheets, Customers=CUSTOMERS), trucks=None)
    assert is_the_problem(problem)
    assert problem.trucks == (Truck(40, 2),)
    assert read(book(**sheets, Customers=CUSTOMERS), trucks="50").trucks == (Truck(50),)


def test_a_depots_vehicles_are_its_limit():
    assert total(case("depot-vehicles", trucks="40")) == 209.39
    assert total(case("depot-vehicles", trucks="40", columns=["ignore=vehicles"])) == 56.57
    depots = written("depots", "name,x,y,vehicles\nYard,0,0,2\nQuay,9,9,1\n")
    assert read(CUSTOMERS, depots=depots).terminal_vehicles == (2, 1)


@pytest.mark.parametrize(
    ("heading", "cell", "columns"),
    [
        ("Lat/Lon", '"{0}, {1}"', None),
        ('"lng,lat"', "{1} {0}", None),
        ("Where", '"({0}, {1})"', ["latlon=Where"]),
        ("Where", '"{1},{0}"', ["lonlat=Where"]),
    ],
)
def test_latitude_and_longitude_in_one_cell(heading, cell, columns):
    apart = read("name,lat,lon,demand\n" + "".join("{},{},{},{}\n".format(*row) for row in OSLO))
    rows = "".join(f"{name},{cell.format(lat, lon)},{q}\n" for name, lat, lon, q in OSLO)
    together = read(f"name,{heading},demand\n{rows}", columns=columns)
    assert together.coordinates.tolist() == apart.coordinates.tolist()
    assert together.geographic


def test_one_cell_whose_heading_gives_no_order_is_refused():
    rows = "".join(f'{name},"{lat}, {lon}",{q}\n' for name, lat, lon, q in OSLO)
    assert "--column latlon=" in str(refusal(read, f"name,coordinates,demand\n{rows}"))
    assert total(case("one-cell", trucks="40")) == 102.95


def test_json_rows():
    rows = [[name, *map(int, rest)] for name, *rest in (r.split(",") for r in BODY.splitlines())]
    nested = [{"name": name, "at": {"x": x, "y": y}, "demand": q} for name, x, y, q in rows]
    assert is_the_problem(read(json.dumps([["name", "x", "y", "demand"], *rows])))
    assert is_the_problem(read(json.dumps(nested)))
    assert "row 5" in str(refusal(read, json.dumps([*nested, 7])))


def test_an_encoding_is_named_and_obeyed():
    assert "--encoding" in warnings_of(case("code-page", trucks="40"))
    problem = read(PLACES.replace("North Mill", "Мельница").encode("koi8-r"), encoding="koi8-r")
    assert (problem.names[0], codes(problem.warnings)) == ("Мельница", [])


def test_a_plan_keeps_the_files_node_numbers(command):
    out = command("solve", CASES / "node-ids" / "in.vrp", "--format", "csv").out
    assert sorted(line.split(",")[5] for line in out.splitlines()[1:]) == ["25", "31", "47"]


def test_two_columns_that_could_join_the_demands():
    options = {"trucks": "40", "demands": "demands.csv"}
    assert '"order_id" and "location_id"' in str(refusal(case, "two-keys", **options))
    assert case("two-keys", **options, columns=["name=location_id"]).demands.tolist() == [
        12,
        20,
        15,
    ]
    assert case("two-keys", **options, columns=["name=order_id"]).demands.tolist() == [15, 12, 20]
    assert '"7"' in str(refusal(case, "key-overridden", **options, columns=["name=stop"]))


def test_one_refusal_gives_the_command_that_goes_on(command):
    table = with_column("due time; $(rm)", 1, 2, 3, 4, table=with_column("tw_start", 1, 2, 3, 4))
    ran = command("solve", written("my table.csv", table), "--trucks", 40)
    assert ran.status == 2
    assert '"tw_start" and "due time; $(rm)"' in ran.err
    assert command(*shlex.split(ran.err.splitlines()[-1])[1:]).status == 0
