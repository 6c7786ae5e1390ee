"""What is refused before the run, and what stops it."""

import pickle

import pytest
from fortran_programs import emulated, programs, source
from hypothesis import given, settings
from hypothesis import strategies as st
from support import codes, refusal

import hering
from hering.harness.emulator import parser, printer
from hering.harness.emulator.translation import Translation
from hering.harness.running.emulated import as_cards


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("X = 1; DOUBLE PRECISION D", (2, 7), "leaves out DOUBLE PRECISION"),
        ("REAL*8 D", (1, 11), "DOUBLE PRECISION"),
        ("X = 1.0D0", (1, 11), "DOUBLE PRECISION"),
        ("COMPLEX Z", (1, 7), "COMPLEX"),
        ("NAMELIST /A/ X", (1, 7), "NAMELIST"),
        ("REWIND 2", (1, 7), "tapes"),
        ("WRITE (2,1) X; 1 FORMAT (F4.1)", (1, 14), "unit 2"),
        ("WRITE (6,*) X", (1, 16), "without a FORMAT"),
        ("1 FORMAT (I2,20A4)", (1, 20), "A fields"),
        ("1 FORMAT (3HABCD)", (1, 20), "D fields"),
        ("1 FORMAT (9HABC)", (1, 20), "count before each H"),
        ("DATA I/4HABCD/", (1, 14), "character data"),
        ("X = (1 + 2", (1, 17), '")"'),
        ("X = 1 +* 2", (1, 14), "a value"),
        ("GO TO 7", (1, 13), "has the number 7"),
        ("GO TO 1; 1 FORMAT (I1)", (1, 13), "not one that runs"),
        ("1 X = 1; 1 Y = 2", (2, 7), "card 1 has the number 1"),
        ("X = 1; A(2) = 1", (2, 7), "no DIMENSION"),
        ("A(2) = 1", (1, 7), "no DIMENSION"),
        ("X = A(2)", (1, 11), "no DIMENSION"),
        ("DIMENSION A(2,2); A(1) = 1", (2, 7), "2 dimensions"),
        ("DIMENSION A(2); X = A(1.5)", (2, 13), "INTEGER"),
        ("X = SQRT(2)", (1, 11), "must be REAL"),
        ("LOGICAL P; P = 1", (2, 11), "P is LOGICAL"),
        ("IF (X) Y = 1", (1, 11), "not LOGICAL"),
        ("IF (X.GT.1) THEN", (1, 19), "later Fortran"),
        ("DO 1 I = 1,2; DO 2 J = 1,2; 1 CONTINUE; 2 CONTINUE", (2, 7), "ends after the loop"),
        ("CALL S(1)", (1, 12), "no SUBROUTINE S"),
        ("CALL S(1); END; SUBROUTINE S(X)", (1, 12), "argument 1 is INTEGER"),
        ("CALL S(1); END; SUBROUTINE S(I,J)", (1, 12), "takes 2 arguments"),
        ("CALL S; END; SUBROUTINE S; CALL S", (4, 7), "call itself"),
        ("X = 1; SUBROUTINE S", (2, 7), "has no END"),
        ("COMMON X,Y; EQUIVALENCE (X,Y)", (2, 7), "cannot share"),
        ("DIMENSION A(9999,9999)", (1, 7), "limit of 4,194,304 words"),
        ("I = 2147483648", (1, 11), "at most"),
        ("X = 1E39", (1, 7), "beyond IEEE"),
        ("COUNTER = 1", (1, 7), "six characters"),
        ("X = " + "+".join("Y" * 3000), (1, 7), "too many operations"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_what_is_left_out_or_mistyped(text, place, cause):
    error = refusal(emulated, source(f"{text}; END"))
    assert not isinstance(error, hering.RunStoppedError)
    assert "card {}, column {}: ".format(*place) in str(error)
    assert cause in str(error)


def test_text_beyond_column_72_is_named():
    cut = f"      X = {'1.0 +':>62}2.0\n      END\n"
    assert 'beyond column 72 is not read, and card 1 has "2.0"' in str(refusal(emulated, cut))
    assert codes(emulated(cut.replace("1.0 +2", "1.000+2")).warnings) == ["column-73"]
    assert (
        "72"
        not in str(refusal(emulated, f"{'      X = (':72}00000010\n      END\n")).split("\n")[0][
            -40:
        ]
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("DIMENSION A(3,2); I = 4; X = A(1,1) + A(I,1)", "A(4,1) is outside the array A(3,2)"),
        ("DIMENSION A(900); A(I) = 1", "A(0) is outside the array A(900)"),
        ("DIMENSION A(3); CALL T(A(2))", "V(3) is outside the array that was passed"),
        ("I = 1/J", "division by zero"),
        ("X = 1.0/Y", "division by zero"),
        ("I = MOD(1,J)", "division by zero"),
        ("READ (5,1) I", "no card left"),
        ("X = -1; X = SQRT(X)", "SQRT(-1) has no value"),
        ("X = 1E30; X = X*X*X", "overflow"),
        ("X = 1E10; I = X", "too large for an INTEGER"),
        ("WRITE (6,1) X", "a REAL of the list meets the field I2"),
        ("N = 7; WRITE (N,1) I", "unit 7"),
        ("CALL U(1)", "the constant 1"),
        ("DO 5 I = 1,2,J; 5 CONTINUE", "step of a DO is 0"),
        ("GO TO 5; DO 5 I = 1,2; 5 CONTINUE", "has not begun"),
        ("K = 3; GO TO K,(5); 5 CONTINUE", "not in its list"),
        ("5 GO TO 5", "seconds"),
    ],
    ids=lambda value: value[:25],
)
def test_what_stops_a_run(text, cause):
    cards = source(
        f"WRITE (6,1) 1; 1 FORMAT (I2); CALL S; END; SUBROUTINE S; 1 FORMAT (I2); {text}; END\n"
        "SUBROUTINE T(V); DIMENSION V(1); V(3) = 0; END; SUBROUTINE U(I); I = 2; END"
    )
    error = refusal(emulated, cards, arithmetic="s360", timeout=0.3)
    assert cause in str(error)
    assert "called by MAIN, on card 3" in str(error)
    assert error.emulation.records == (" 1",)


def test_endless_printing_is_stopped(monkeypatch):
    monkeypatch.setattr(printer, "MOST_CHARACTERS", 5_000)
    for text in ("2 WRITE (6,1) 1; GO TO 2", "WRITE (6,1) (I,I=1,2000000000)"):
        assert "limit" in str(refusal(emulated, source(f"{text}; 1 FORMAT (I9); END")))


def test_no_text_of_a_program_becomes_python():
    text = "__import__('os'){0}\"\\"
    cards = source(f"EXEC$ = 1; OS = EXEC$; WRITE (6,1); 1 FORMAT ({len(text)}H{text}); END")
    assert emulated(cards).records == (text,)
    translation = Translation(parser.parse([("", as_cards(cards.splitlines()))]), "ieee")
    ((_, lines),) = translation.origins.values()
    code = "\n".join(line.text for line in lines)
    assert not any(word in code for word in ("import", "EXEC", "OS", "'", '"'))


@settings(max_examples=3 * settings.default.max_examples)
@given(programs(), st.data())
def test_spoiled_cards_give_a_run_or_our_error(cards, data):
    lines = cards.splitlines()
    for _ in range(data.draw(st.integers(1, 3))):
        row = data.draw(st.integers(0, len(lines) - 1))
        line = lines[row]
        at = data.draw(st.integers(0, len(line)))
        new = data.draw(st.text("()=,.*/'$ 019AEHIX+-\t\u00df\u00b2", max_size=2))
        changed = line[:at] + new + line[at + data.draw(st.integers(0, 3)) :]
        lines[row : row + 1] = data.draw(st.sampled_from([[changed], [changed], [], [line, line]]))
    try:
        records = emulated("\n".join(lines) + "\n", timeout=0.2).records
    except hering.InputError as error:
        assert "card " in str(error) or "no main program" in str(error)
    else:
        assert all(isinstance(record, str) for record in records)


@pytest.mark.parametrize("statements", ["X = (1; END", "DIMENSION A(2); I = 3; A(I) = 1.; END"])
def test_an_error_can_come_back_from_a_worker_process(statements):
    error = refusal(emulated, source(statements))
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), copy.findings) == (type(error), str(error), error.findings)
