"""Nothing is misread in silence."""

import pytest
from support import cards, codes, parse, refusal

import hering


def changed(number, text, name="S10-2"):
    """The deck with one card replaced, or left out."""
    lines = cards(name)
    lines[number - 1 : number] = [] if text is None else text.split("\n")
    return lines


def test_an_error_has_card_columns_caret_meaning_and_cure():
    error = refusal(parse, changed(6, " 172.  483.  4O2.  121."))
    assert str(error).splitlines() == [
        'test.deck: card 6, columns 13-18: "4O2." has the letter O where a digit belongs.',
        "   172.  483.  4O2.  121.",
        "                ^",
        "This field is the distance from point 5 to point 3. Did you mean 402?",
    ]


@pytest.mark.parametrize(
    ("number", "text", "code", "expected"),
    [
        (1, "        51         1         4         2", "limit", "card 1, columns 1-10"),
        (1, "        10         6         4         2", "limit", "columns 11-20"),
        (1, "        10         1        21         2", "limit", "columns 21-30"),
        (1, "        10         1         4        11", "limit", "columns 31-40"),
        (1, "        10         1         4", "limit", "columns 31-40"),
        (1, "10        1         4         2", "limit", "right-justify"),
        (1, "        1O         1         4         2", "letter", "Did you mean 10?"),
        (1, "       -10         1         4         2", "limit", "-10"),
        (1, "10 1 4 2", "free-format", "hering punch"),
        (1, "10,1,4,2", "comma", "comma"),
        (2, "  1.    3.    2.   40.   30.   20.", "closing-zero", "closing zero"),
        (2, "  2.    3.    1.    0.   20.   30.   40.    0.", "truck-order", "falling order"),
        (2, "  1.    3.    2.    0.   40.   40.   20.    0.", "truck-order", "twice"),
        (2, "     1  3.    2.    0.   40.   30.   20.    0.", "truck-count", "0.01 trucks"),
        (3, " -695.", "negative", "point 2 to point 1"),
        (3, " 69,5", "comma", "card 3"),
        (3, "9.E+9", "range", "outside"),
        (3, " 6.9.5", "not-a-number", "not one number"),
        (5, "152 478 284", "free-format", "card 5"),
        (5, None, "missing-card", "point 4"),
        (13, None, "missing-card", "demands"),
    ],
    ids=[
        "card 1, columns 1-10",
        "columns 11-20",
        "columns 21-30",
        "columns 31-40",
        "columns 31-40",
        "right-justify",
        "Did you mean 10?",
        "-10",
        "hering punch",
        "comma",
        "closing zero",
        "falling order",
        "twice",
        "0.01 trucks",
        "point 2 to point 1",
        "card 3",
        "outside",
        "not one number",
        "card 5",
        "point 4",
        "demands",
    ],
)
def test_errors(number, text, code, expected):
    error = refusal(parse, changed(number, text))
    assert code in codes(error.findings)
    assert expected in str(error)
    assert "^" in str(error)


def test_a_closing_zero_that_the_control_card_forgot_too():
    lines = changed(2, "  1.    3.    2.   40.   30.   20.")
    lines[0] = "        10         1         3         2"
    assert codes(refusal(parse, lines).findings) == ["closing-zero"]


@pytest.mark.parametrize(
    ("number", "text", "code", "distance"),
    [
        (3, "   315", "no-point", 3.15),
        (3, "315", "no-point", 3150),
        (3, "3 15.", "inner-blank", 3015),
        (3, "  1.+2", "exponent", 100),
        (3, " 695.  12.", "unread-data", 695),
        (4, "    331.", "straddle", 695),
        (4, " 331.\t502.", "tab", 695),
        (4, " 331.", "blank-field", 695),
        (3, "", "blank-card", 0),
        (13, cards()[12] + "\n  12.   13.", "left-over", 695),
    ],
)
def test_warnings(number, text, code, distance):
    (deck,) = parse(changed(number, text))
    assert code in codes(deck.warnings)
    assert deck.problem.distances[1, 0] == distance


def test_a_left_justified_count_gains_zeros():
    (deck,) = parse(changed(1, "        10         1         4        1"))
    assert (codes(deck.warnings), deck.problem.alternatives) == (["gained-zeros"], 10)


def test_a_blank_card_that_shifts_the_deck_says_so():
    (deck,) = parse(changed(3, "\n 695."))
    assert "shifts the rest of the deck" in deck.warnings[0].message


def test_all_errors_come_at_once():
    lines = changed(3, " 69S.")
    lines[0] = "        10         1         4        12"
    lines[6], lines[12] = " -" + lines[6][2:], "   0." + lines[12][5:]
    assert codes(refusal(parse, lines).findings) == ["limit", "letter", "negative", "zero-demand"]


def test_control_characters_do_not_reach_the_terminal():
    assert "\x1b" not in str(refusal(parse, changed(3, "\x1b[2J")))


def test_alternatives_override_a_bad_control_card():
    lines = changed(1, "        10         1         4         0")
    assert hering.run(parse(lines, alternatives=2)[0]).total == 2470
