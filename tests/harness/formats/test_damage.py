"""Each parser, on damaged input, gives a result or our own error."""

import json
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA
from tables import (
    BARE,
    CASES,
    DEMANDS,
    INNER,
    LONG,
    MATRIX,
    PLACES,
    packed,
    parts,
    read,
    with_column,
    written,
)

import hering
from hering.harness.running import audit

pytestmark = pytest.mark.usefixtures("command", "shared_runs")  # the first for its empty folder
often = settings(max_examples=4 * settings.default.max_examples)

ODD = ["", '"', "#", "-1", "0", "1e12", "1e999", "9" * 30, "\u00b2", "null", "[]", "{}", "\0"]
ODD += ["kind", "truck", "Total", "depot", "vehicles", "count", "lat/lon", "#N/A"]
PRINTOUT = (DATA / "recorded" / "M10-5.3.asa").read_text()
FLEET = "type,capacity,count\nvan,20,2\nlorry,40,1\n"
DEPOTS = "name,x,y,vehicles\nYard,1,1,2\nQuay,9,9,1\n"


def damaged(data, *texts):
    """The texts, with a few of their words replaced, added or cut out."""
    split = [re.split(r'([,\n<>"]| +)', text) for text in texts]
    words = st.sampled_from([*sorted({word for own in split for word in own}), *ODD])
    for _ in range(data.draw(st.integers(1, 3))):
        own = split[data.draw(st.integers(0, len(split) - 1))]
        at = data.draw(st.integers(0, len(own)))
        own[at : at + data.draw(st.sampled_from([0, 1, 1, 1, 4, 99]))] = [data.draw(words)]
    return list(map("".join, split))


def plan_or_refuse(table, demands=None, **options):
    with suppress(hering.InputError):
        problem = read(table, demands, **options)
        assert audit.is_sound(audit.audit(problem, hering.solve(problem)))


@often
@given(st.sampled_from([MATRIX, LONG, BARE, INNER, PLACES]), st.data())
def test_tables_with_demands(table, data):
    plan_or_refuse(*damaged(data, table, with_column("km", 5, 3, 2, table=DEMANDS)))


@often
@given(st.data())
def test_lists_of_depots_and_vehicles(data):
    table, depots, fleet = damaged(data, PLACES, DEPOTS, FLEET)
    plan_or_refuse(table, depots=written("depots", depots), trucks=written("fleet", fleet))


@often
@given(st.sampled_from(["json-rows/in.json", "one-cell/in.csv", "node-ids/in.vrp"]), st.data())
def test_json_rows_cells_of_two_and_nodes(name, data):
    plan_or_refuse(*damaged(data, (CASES / name).read_text()))


@often
@given(st.sampled_from(["three-sheets", "filled-down", "strict-workbook"]), st.data())
def test_a_workbooks_xml(name, data):
    texts = parts((CASES / name / "in.xlsx").read_bytes())
    used = [part for part in texts if not re.search("theme|docProps|Content_Types", part)]
    texts |= dict(zip(used, damaged(data, *map(texts.get, used)), strict=True))
    plan_or_refuse(packed(texts))


@often
@given(st.data())
def test_a_workbooks_archive(data):
    content = bytearray((CASES / "three-sheets" / "in.xlsx").read_bytes())
    at = data.draw(st.integers(0, len(content)) | st.integers(len(content) - 800, len(content)))
    content[at : at + data.draw(st.sampled_from([1, 1, 4, 999]))] = data.draw(st.binary(max_size=4))
    plan_or_refuse(bytes(content))


def judge_or_refuse(content):
    with suppress(hering.InputError):
        hering.compare("M10-5", against=written("printout", content)).to_dict()


@given(st.booleans(), st.data())
def test_printouts_as_text_and_as_json(as_json, data):
    result = hering.run("M10-5", engine="port")
    judge_or_refuse(*damaged(data, json.dumps(result.to_dict()) if as_json else PRINTOUT))


@given(st.sampled_from(["fixed", "variable"]), st.data())
def test_printouts_as_records(kind, data):
    lines = PRINTOUT.splitlines()
    records = [line.ljust(133 if kind == "fixed" else 1).encode("cp037") for line in lines]
    if kind == "variable":
        records = [(len(own) + 4).to_bytes(2) + bytes(2) + own for own in records]
    content = bytearray(b"".join(records))
    at = data.draw(st.integers(0, len(content)))
    content[at : at + data.draw(st.sampled_from([1, 1, 4, 999]))] = data.draw(st.binary(max_size=4))
    judge_or_refuse(bytes(content))
