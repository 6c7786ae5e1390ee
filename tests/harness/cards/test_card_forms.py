"""One deck in many forms gives one problem, and any bytes give a deck or our own error."""

import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import cards, codes, encoded, parse, problems, refusal

import hering
from hering.harness.cards import hollerith, job_writer, media, punch
from hering.harness.formats import reader
from hering.harness.system import files

CARDS = cards("M10-1")
TEXT = "\n".join(CARDS) + "\n"
SOURCE = "\n".join(job_writer.our_source()) + "\n"
PROBLEM = hering.read_deck("M10-1").problem
PADDED = "".join(card.ljust(80) for card in CARDS)
FORMS = {
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no last newline": TEXT.rstrip(),
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "cp1252 title": ("Tournée de Noël\n" + TEXT).encode("cp1252"),
    "cp1251 title": ("Маршрут номер 1\n" + TEXT).encode("cp1251"),
    "no-break spaces": TEXT.replace(" ", "\xa0"),
    "no-break spaces in cp1252": TEXT.replace(" ", "\xa0").encode("cp1252"),
    "0x1A": TEXT + "\x1a",
    "tilde": TEXT + "~\n",
    "empty lines around": "\n\n" + TEXT + "\n \n\n",
    "title with numbers": "PROBLEM 1 OF 5, 1970\n\n" + TEXT,
    "title that is a year": "1970\n" + TEXT,
    "ascii records": PADDED,
    "ascii records and a newline": PADDED + "\n",
    "ebcdic": PADDED.encode("cp037"),
    "ebcdic with a short last record": PADDED.rstrip().ljust(len(PADDED), "\0").encode("cp037"),
    "os/360 job with source": "//RUN JOB (1,2),HERING\n// EXEC FORTGCLG\n//FORT.SYSIN DD *\n"
    f"{SOURCE}/*\n//GO.FT01F001 DD *\n{TEXT}/*\n//\n",
    "os/360 job with sysin": f"//RUN JOB\n// EXEC PGM=X\n//GO.SYSIN DD *\n{TEXT}/*\n",
    "watfor job with source": f"$JOB  HERING,KP=29\n{SOURCE}$ENTRY\n{TEXT}$STOP\n",
    "bare source in front": SOURCE + TEXT,
    "numbered job": "\n".join(punch.numbered(["//GO.FT01F001 DD *", *CARDS, "/*"], "JOB")),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_problem_without_a_warning(form):
    data = FORMS[form].encode() if isinstance(FORMS[form], str) else FORMS[form]
    for (deck,) in (parse(data), reader.parse(files.File("test", data))):
        assert deck.problem == PROBLEM
        assert deck.warnings == ()


def test_holes_and_binary_layouts_are_the_published_ones():
    assert [hollerith.HOLES[key] for key in "7AJ/Z.&-"] == [
        (7,),
        (12, 1),
        (11, 1),
        (0, 1),
        (0, 9),
        (12, 3, 8),
        (12,),
        (11,),
    ]
    card = ["&9".ljust(80)]
    assert media.WRITERS["simh"](card) == b"\x00\x80\x10\x00" + bytes(156)
    assert media.WRITERS["h80"](card)[6:] == b"\x80\x00\x01" + bytes(117)
    assert media.WRITERS["ebcdic"](card) == b"\x50\xf9" + b"\x40" * 78


@settings(max_examples=40)
@given(
    problems(st.integers(0, 99_999).map(lambda n: n / 100) | st.integers(0, 99_999), 14),
    st.booleans(),
)
def test_punching_then_reading_gives_the_same_problem(problem, numbered):
    punched = punch.punch(problem).cards
    for form in punch.FORMS:
        (deck,) = parse(encoded(punch.numbered(punched, "X") if numbered else punched, form))
        assert deck.problem == problem, form
        assert deck.warnings == ()


@st.composite
def damaged(draw):
    data = bytearray(
        encoded(punch.numbered(cards("held-truck")), draw(st.sampled_from(punch.FORMS)))
    )
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        patch = st.binary(max_size=4) | st.text("0123456789 .-+E\n\t,", max_size=6).map(str.encode)
        data[at : at + draw(st.sampled_from([0, 1, 1, 2, 81]))] = draw(patch)
    return bytes(data)


@settings(max_examples=6 * settings.default.max_examples)
@given(st.binary(max_size=400) | damaged(), st.booleans())
def test_any_bytes_give_a_result_or_our_error(data, sort):
    try:
        decks = parse(data, sort=sort)
    except hering.InputError as error:
        assert str(error).startswith("test.deck")
        return
    for deck in decks:
        assert hering.run(deck).total >= 0
        with suppress(hering.EngineUnavailableError):
            assert hering.compare(deck).equal


def test_stacked_decks_are_each_read():
    decks = parse(["FIRST", *cards("S10-2"), "", "SECOND", *CARDS, *cards("S10-1")])
    assert [hering.run(deck).total for deck in decks] == [2470, 59, 76]
    assert [deck.title for deck in decks] == ["FIRST", "SECOND", ""]
    assert not any(deck.warnings for deck in decks)


def test_a_dropped_deck_is_noticed_and_can_be_sorted():
    dropped = punch.numbered(CARDS, "M101")
    dropped[11], dropped[12] = dropped[12], dropped[11]
    (warning,) = parse(dropped)[0].warnings
    assert warning.code == "sequence"
    assert "--sort" in str(warning)
    for seed in range(20):
        random.Random(seed).shuffle(dropped)
        assert parse(dropped, sort=True)[0].problem == PROBLEM
        try:
            expected = "\n".join(map(str, parse(dropped)[0].warnings))
        except hering.InputError as error:
            expected = str(error)
        assert "--sort" in expected


def test_a_deck_without_numbers_cannot_be_sorted():
    assert "no sequence number" in str(refusal(parse, CARDS, sort=True))


@pytest.mark.parametrize("form", ["simh", "h80"])
def test_a_cut_binary_deck_is_refused(form):
    assert "cut short" in str(refusal(parse, encoded([c.ljust(80) for c in CARDS], form)[:-8]))


@pytest.mark.parametrize(
    "data",
    [b" " * (5 << 20), b"1. 2.\n" * 30_000, "\n".join(cards("zero-saving") * 1001).encode()],
    ids=["bytes", "cards", "decks"],
)
def test_size_limits(data):
    assert "size limit" in str(refusal(parse, data))


def test_a_bundled_name_says_what_is_not_printed():
    assert codes(hering.read_deck("m25-3").warnings) == ["estimated-deck"]
    assert codes(hering.read_deck("six-point").warnings) == ["assumed-values"]
