import subprocess
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hering.decks import hexadecimal
from hering.harness.cards import diagnosis, fields
from hering.harness.cards.media import Card

ORACLE = """
program fields
  character(16) :: card
  integer :: whole, a, b
  real :: value
  do
    read (*, '(a)', iostat=a) card
    if (a /= 0) exit
    read (card(1:10), '(i10)', blank='zero', iostat=a) whole
    read (card(11:16), '(f6.2)', blank='zero', iostat=b) value
    print *, a, whole, b, transfer(value, whole)
  end do
end
"""


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("   315", 3.15),
        (" 12   ", 120.0),
        ("      ", 0),
        ("  315.", 315),
        ("   -12", -0.12),
        (" 1.5E2", 150),
        ("  1.+2", 100),
        ("  &12.", 12),
        ("1.E1  ", hexadecimal.LARGEST),
        ("  + +1", None),
        ("  4O2.", None),
        ("  1,2.", None),
        ("   NAN", None),
        (" 1.2.3", None),
        ("   ١٢.", None),
    ],
)
def test_reals(text, wanted):
    assert fields.real(text) == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [("       12 ", 120), (" " * 10, 0), ("      1 2", 102), ("       12.", None)],
)
def test_integers(text, wanted):
    assert fields.integer(text) == wanted


@pytest.fixture(scope="module")
def oracle(fortran, tmp_path_factory):
    folder = tmp_path_factory.mktemp("fields")
    (folder / "fields.f90").write_text(ORACLE)
    subprocess.run(
        ["gfortran", "-std=legacy", "fields.f90", "-o", "fields"], cwd=folder, check=True
    )
    return folder / "fields"


def ask(oracle, pairs):
    text = "".join(f"{whole:10}{real}\n" for whole, real in pairs)
    expected = subprocess.run([oracle], input=text, text=True, capture_output=True, check=True)
    return [tuple(map(int, line.split())) for line in expected.stdout.splitlines()]


def field(width, alphabet):
    return st.text(st.sampled_from(alphabet), max_size=width).flatmap(
        lambda text: st.integers(len(text), width).map(lambda end: text.rjust(end).ljust(width))
    )


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(field(10, "0123456789 +-"), field(6, "0123456789 .+-ED")),
        min_size=60,
        max_size=60,
    )
)
def test_fields_agree_with_gfortran_where_both_accept(oracle, pairs):
    pairs = [*pairs, ("       12 ", " 12   ")]
    compared = 0
    for (whole, real), answer in zip(pairs, ask(oracle, pairs), strict=True):
        bad_whole, their_whole, bad_real, bits = answer
        if not bad_whole and fields.integer(whole) is not None:
            assert fields.integer(whole) == their_whole
        if not bad_real and (ours := fields.real(real)) is not None and abs(ours) < 1e38:
            assert np.float32(ours) == np.int32(bits).view(np.float32), real
            compared += 1
    assert compared


def test_gfortran_reads_every_field_that_a_deck_may_hold(oracle):
    taken = {}
    for text in map("".join, product("019 .+-E", repeat=6)):
        if fields.real(text) is not None:
            place = diagnosis.Field(Card(1, text.ljust(80)), 1, 6, "")
            if (value := diagnosis.reals([place], diagnosis.Notes())[0]) is not None:
                taken[text] = value
    assert len(taken) > 10_000
    answers = ask(oracle, [("", text) for text in taken])
    for (text, value), (_, _, refused, bits) in zip(taken.items(), answers, strict=True):
        assert not refused and np.float32(value) == np.int32(bits).view(np.float32), text
