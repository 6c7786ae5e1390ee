"""The emulator prints what gfortran prints."""

import struct

import pytest
from fortran_programs import compiled, emulated, programs, source
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SHARED

import hering

pytestmark = pytest.mark.usefixtures("fortran")

SHOW = "9 FORMAT (1X,8I12); 8 FORMAT (1X,5E16.8)"
PROGRAMS = {
    "whole division": f"I = 7; WRITE (6,9) (I/2)*2,-I/2,I**(-1),(-1)**I,MOD(-I,2); {SHOW}; END",
    "wrapping": f"I = 1; DO 1 N = 1,9; I = I*65539; 1 WRITE (6,9) I,I/7; {SHOW}; END",
    "powers": f"X = 1.1; N = 7; WRITE (6,8) X**N,X**(-N),-X**2,2**3**2*X,X**0.5; {SHOW}; END",
    "a DO that is an assignment": f"DO 1 I = 1.5; 1 WRITE (6,8) DO1I; {SHOW}; END",
    "keywords as names": "INTEGER IF(2),FORMAT(2),END,READ; IF(1) = 3; 4 FORMAT(2) = 4; END = 5\n"
    f"READ = 6; IF (IF(1).EQ.3) IF(2) = 1; WRITE (6,9) IF,FORMAT(2),END,READ; {SHOW}; END",
    "out of a loop and back": "DO 3 I = 1,3; GO TO 5; 2 WRITE (6,9) I,J; 3 CONTINUE; STOP\n"
    f"5 J = 10*I; GO TO 2; {SHOW}; END",
    "nine loops deep": "N = 0;"
    + "".join(f"DO 1 I{n} = 1,2;" for n in range(9))
    + f"IF (I8.EQ.I0) GO TO 1; N = N + I4; 1 CONTINUE; WRITE (6,9) N,I0,I8; {SHOW}; END",
    "ASSIGN": f"ASSIGN 2 TO K; GO TO K,(1,2); 1 STOP; 2 WRITE (6,9) 2; {SHOW}; END",
    "one variable for two arguments": f"I = 1; CALL S(I,I); WRITE (6,9) I; {SHOW}; END\n"
    "SUBROUTINE S(M,N); M = M + 1; N = N*10; M = M + N; END",
    "an argument that is in COMMON too": f"COMMON I; I = 1; CALL S(I); WRITE (6,9) I; {SHOW}; END\n"
    "SUBROUTINE S(M); COMMON K; K = 5; K = K + M; END",
    "brackets make a copy": f"I = 1; CALL S((I)); WRITE (6,9) I; {SHOW}; END\n"
    "SUBROUTINE S(M); M = 2; END",
    "a function that sets its argument": f"I = 1; J = NEXT(I); WRITE (6,9) I,J; {SHOW}; END\n"
    "FUNCTION NEXT(M); M = M + 1; NEXT = 5*M; END",
    "an array of any length": f"DIMENSION K(2,3); CALL S(K(2,1),5); WRITE (6,9) K; {SHOW}; END\n"
    "SUBROUTINE S(L,N); DIMENSION L(1); DO 1 I = 1,N; 1 L(I) = I; END",
    "a word under two types": f"EQUIVALENCE (X,I); X = -1.5; WRITE (6,9) I; I = I + 1\n"
    f"WRITE (6,8) X; {SHOW}; END",
    "BLOCK DATA and IMPLICIT": f"IMPLICIT INTEGER (A-C), REAL*4 (K); COMMON /Z/ A(3),K // B\n"
    f"INTEGER Q/4/; PRINT 9, A,Q; PRINT 8, K; {SHOW}; END\n"
    "BLOCK DATA; COMMON /Z/ I(3),X; DATA I/2*7,-1/,X/2/; END",
    "reversion and slashes": "WRITE (6,1) (I,(J,J=1,I),I=1,4); WRITE (6,2)\n"
    "1 FORMAT (3H {},I2//2(1X,I1),(2I3,2X)); 2 FORMAT (/'A',3X/); END",
    "implied DOs seven deep": "WRITE (6,9) "
    + "(" * 7
    + "I0"
    + "".join(f",I{n}=1,1)" for n in range(7))
    + f"; {SHOW}; END",
    "the library": "X = 0.3; WRITE (6,1) SIN(X),COS(X),EXP(X),ALOG(X),ALOG10(X),ATAN(X),TANH(X),"
    "ATAN2(X,-X),AMAX0(1,2),AMIN1(X,2.),DIM(X,1.); WRITE (6,9) MAX1(X,2.5),IDIM(5,2),INT(-X-3)\n"
    f"1 FORMAT (6F10.5); {SHOW}; END",
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_rule_of_the_language(name):
    cards = source(PROGRAMS[name])
    assert emulated(cards).records == compiled(cards) != ()


@pytest.mark.parametrize("number", range(27))
def test_nists_programs(shared, number):
    path = sorted(SHARED.glob("nist/*.f"))[number]
    assert hering.emulate(path).records == compiled(path.read_text())


@settings(max_examples=max(40, settings.default.max_examples // 3))
@given(programs())
def test_generated_programs(cards):
    printed = compiled(cards)
    assert emulated(cards).records == printed
    # Watching puts every variable into storage, and opens every loop out.
    assert emulated(cards, watch="K").records == printed


singles = st.floats(width=32, allow_nan=False, allow_infinity=False)
halves = st.builds(lambda a, b: a / 2**b, st.integers(-2000, 2000), st.integers(0, 6))


@settings(max_examples=4)
@given(st.lists(singles | halves, min_size=100, max_size=100))
def test_printed_fields(values):
    words = [struct.unpack("i", struct.pack("f", value))[0] for value in values]
    edits = "F1.0,F2.0,F3.0,F3.2,F4.2,F6.0,F10.2,F45.3,F12.9,E7.2,E8.2,E9.1,E16.8,E6.1"
    cards = source(
        "EQUIVALENCE (X,I); 1 READ (5,2,END=4) I; 2 FORMAT (I12); WRITE (6,3) I,I,(X,N=1,14)\n"
        f"3 FORMAT (I3,I11,{edits}); GO TO 1; 4 STOP; END"
    )
    data = "".join(f"{word:12}\n" for word in words)
    assert emulated(cards, data).records == compiled(cards, data)


fields = st.from_regex(r" ?[-+]?[0-9 ]{1,3}(\.[0-9 ]{0,2})?([Ee]?[-+][0-9])?,?", fullmatch=True)


@settings(max_examples=4)
@given(st.lists(fields | st.sampled_from(["", "X", "1.2.3", ".TRUE."]), min_size=80, max_size=80))
def test_read_fields(texts):
    cards = source(
        "LOGICAL P; 1 X = 0; I = 0; READ (5,2,END=9,ERR=4) X,Y; WRITE (6,3) X,Y; GO TO 5\n"
        "4 WRITE (6,3); 5 READ (5,6,ERR=7) I; WRITE (6,8) I; GO TO 1; 7 WRITE (6,8); GO TO 1\n"
        "2 FORMAT (F12.2,E5.1); 3 FORMAT (1X,2E16.8); 6 FORMAT (I12); 8 FORMAT (1X,I12); 9 END"
    )
    data = "".join(f"{text:12}15\n{text.rstrip(','):12}\n" for text in texts)
    assert emulated(cards, data).records == compiled(cards, data)
