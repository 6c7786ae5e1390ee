from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from support import RECOVERED, cards, parse, refusal

import hering
from hering import legacy
from hering.decks.common import BLANK
from hering.harness.render import paper
from hering.harness.running.engines import Options, execute


def test_repeated_and_threaded_calls_equal_a_first_call(engine):
    names = [*RECOVERED, "M25-1"]
    first = {name: hering.run(name, engine) for name in names}
    with ThreadPoolExecutor(6) as pool:
        again = list(pool.map(lambda name: hering.run(name, engine), names * 4))
    assert again == [first[name] for name in names * 4]


def test_common_has_the_1970_layout(engine):
    seen = {}
    execute(hering.read_deck("M10-1"), Options(engine), lambda _, arrays: seen.update(arrays))
    assert list(BLANK) == ["DIST", "SAV", "TOTAL", "ROUTE", "IR", "CAP", "D", "IB", "HOLD", "THOLD"]
    address = seen["DIST"].ctypes.data
    for name, (shape, kind) in BLANK.items():
        array = seen[name]
        assert (array.shape, array.dtype, array.itemsize) == (shape, kind, 4)
        assert array.flags.f_contiguous
        assert array.ctypes.data == address
        address += array.nbytes


@pytest.mark.parametrize(
    ("at", "card"),
    [
        (0, "        99         1         4         2"),
        (0, "        10         9         4         2"),
        (0, "letters"),
        (1, "  1.    3.    2.    0.   20.   30.   40.    0."),
        (1, "  0.    3.    2.    0.   40.   30.   20.    0."),
        (1, "  1.    3.    2.    0.   40.   30.   20.   10."),
        (1, " 0.5    3.    2.    0.   40.   30.   20.    0."),
        (2, "   NAN"),
        (2, "9.E+37"),
        (12, ""),
        (12, None),
    ],
)
def test_cards_that_slip_past_the_reader_cannot_end_the_process(fortran, at, card):
    deck = hering.read_deck("S10-2")
    forged = (*deck.cards[:at], *([] if card is None else [card]), *deck.cards[at + 1 :])
    refusal(legacy.run, replace(deck, cards=forged), 2)
    assert hering.run(deck, "legacy").total == 2470


def test_blanks_and_implied_points_read_alike_in_both_engines(fortran):
    lines = cards()
    lines[2], lines[3] = " 69500", "&331. 502   "
    comparison = hering.compare(parse(lines)[0])
    assert comparison.equal
    assert comparison.engines == ("legacy", "port", "literal", "extended")


@pytest.mark.parametrize(
    "options",
    [
        {"engine": "cobol"},
        {"alternatives": 0},
        {"alternatives": 11},
        {"decisions": 4},
        {"arithmetic": "x"},
        {"engine": "legacy", "arithmetic": "s360"},
    ],
)
def test_bad_options_are_named(options):
    assert list(options)[-1] in str(refusal(hering.run, "M10-1", **options))


def test_carriage_control_spaces_the_page():
    assert paper.listing(["1A", "0B", "-C", " D", "", "1E"]) == "A\n\nB\n\n\nC\nD\n\n\fE\n"
