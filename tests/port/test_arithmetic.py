import csv

import numpy as np
import pytest
from hypothesis import given
from support import DATA, ROOT, codes, hexadecimal, problems

import hering
from hering.decks import catalog
from hering.harness.cards.punch import punch
from hering.harness.emulator import printer
from hering.harness.running.engines import Options, execute
from hering.port.arithmetic import S360

with (DATA / "hfp-vectors.csv").open() as stream:
    VECTORS = list(csv.DictReader(stream))
OPERATIONS = {
    "AE": S360.add,
    "SE": S360.subtract,
    "ME": S360.multiply,
    "DE": S360.divide,
    "CE": lambda a, b: (a < b) + 2 * (a > b),
}


@pytest.mark.parametrize("op", OPERATIONS)
def test_hercules_vectors_on_scalars_and_arrays(op):
    assert len(VECTORS) == 1999
    assert {row["op"] for row in VECTORS} == set(OPERATIONS)
    rows = [row for row in VECTORS if row["op"] == op]
    a, b = (np.float32([hexadecimal(row[key]) for row in rows]) for key in "ab")
    wanted = [int(row["result"], 16) if op == "CE" else hexadecimal(row["result"]) for row in rows]
    assert OPERATIONS[op](a, b).tolist() == wanted
    assert [float(OPERATIONS[op](x, y)) for x, y in zip(a, b, strict=True)] == wanted


def test_decimals_are_truncated_on_input():
    assert float(S360.convert(0.1)) == hexadecimal("40199999")


@given(problems())
def test_whole_numbers_give_the_same_result(problem):
    deck = punch(problem)
    assert execute(deck, Options(arithmetic="s360")).to_dict() == execute(deck, Options()).to_dict()


@pytest.mark.parametrize("name", [name for name in catalog.NAMES if name[0] != "S"])
def test_the_thesis_decks_give_the_same_result(name):
    assert hering.run(name, arithmetic="s360") == hering.run(name)


def test_check_says_when_the_arithmetics_part():
    deck = hering.read_deck(ROOT / "decks/examples/tie.deck")
    assert hering.run(deck).links != hering.run(deck, arithmetic="s360").links
    assert "arithmetic" in codes(hering.check(deck).warnings)
    whole = hering.read_deck("M10-1")
    assert "same routes" in hering.check(whole).arithmetic


def test_halves_print_to_even_in_ieee_and_away_in_s360():
    assert [printer.fixed(2.5, 6, 0, ibm) for ibm in (False, True)] == [
        "    2.",
        "    3.",
    ]
    assert printer.fixed(123456, 6, 0) == "******"
