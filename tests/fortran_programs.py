"""Small FORTRAN IV programs for the emulator's tests: as written, and as Hypothesis makes them."""

import re
import subprocess
import tempfile
from pathlib import Path

from hypothesis import strategies as st

import hering


def source(text):
    """Cards from statements, one a line or parted by semicolons. A number in front is a label."""
    cards = []
    for statement in filter(None, map(str.strip, re.split(r"[;\n]", text))):
        label, body = re.fullmatch(r"(\d*) *(.*)", statement).groups()
        first, *others = (body[at : at + 66] for at in range(0, len(body), 66))
        cards += [f"{label:>5} {first}", *(f"     X{part}" for part in others)]
    return "\n".join(cards) + "\n"


def emulated(cards, data="", **options):
    with tempfile.TemporaryDirectory() as top:
        Path(top, "p.f").write_bytes(cards if isinstance(cards, bytes) else cards.encode())
        Path(top, "data").write_text(data)
        return hering.emulate(Path(top, "p.f"), Path(top, "data") if data else None, **options)


def compiled(cards, data=""):
    """What gfortran's build prints."""
    with tempfile.TemporaryDirectory() as top:
        Path(top, "p.f").write_text(cards)
        flags = "-std=legacy", "-w", "-fno-automatic", "-fwrapv", "-ffp-contract=off"
        subprocess.run(["gfortran", *flags, "p.f", "-o", "p"], cwd=top, check=True)
        ran = subprocess.run([f"{top}/p"], input=data, capture_output=True, text=True, check=True)
    return tuple(ran.stdout.splitlines())


INTEGERS, REALS = ["I", "J", "K", "KS", "IA(2)"], ["X", "Y", "XS", "A(1,2)"]
HEAD = """
COMMON KS,XS,IA(4),A(2,3); LOGICAL P; DIMENSION B(6); EQUIVALENCE (B(1),A(1,1))
DATA I,J,K,X,Y,P/3,-7,12,0.1,-2.5E1,.TRUE./
HALF(Z) = Z/2.0 + X; KS = 5; XS = 1.5; IA(2) = -4; B(3) = 7.25
"""
TAIL = """
WRITE (6,9000) I,J,K,KS,IA,X,Y,XS,B,P; 9000 FORMAT (8I12/9E16.8,L2)
WRITE (6,9001) X,Y,XS; 9001 FORMAT (F12.3,F5.1,'A''B',F4.0); STOP; END
SUBROUTINE TWO(M,N); COMMON KS; M = M + 1; N = N*2 + KS; KS = KS - M; RETURN; END
SUBROUTINE COUNT(M); DATA LAST/0/; LAST = LAST + 1; M = M + LAST; END
SUBROUTINE SCALE(V,N,F); DIMENSION V(N); DO 1 L = 1,N; 1 V(L) = V(L)*F; END
FUNCTION SUM2(V); DIMENSION V(2); SUM2 = V(1) + V(2); END
"""


def _joined(form, *parts):
    return st.tuples(*parts).map(lambda values: form.format(*values))


def _one_of(*words):
    return st.sampled_from(words)


# Each operation has a variable in it, for gfortran folds constants in a wider precision.
integers = st.recursive(
    _one_of(*INTEGERS),
    lambda inner: st.one_of(
        _joined("({}{}{})", inner, _one_of("+", "-", "*"), inner | _one_of("2", "65539")),
        _joined("({}/{})", inner, _one_of("2", "(-3)", "7")),
        _joined("{}({},{})", _one_of("MAX0", "MIN0"), inner, inner),
        _joined("MOD({},{})", inner, _one_of("3", "-5")),
        _joined("ISIGN(MOD({},99),{})", inner, inner),
        _joined("(-{}**2)", inner),
    ),
    max_leaves=5,
)
reals = st.recursive(
    _one_of(*REALS, "SUM2(B(3))"),
    lambda inner: st.one_of(
        _joined("({}{}{})", inner, _one_of("+", "-", "*"), inner | _one_of("0.3", "1E-2", "3")),
        _joined("({}+{})", inner, integers),
        _joined("({}/{})", inner, _one_of("3.0", "7")),
        _joined("{}({})", _one_of("ABS", "AINT", "HALF"), inner),
        _joined("{}({},{})", _one_of("SIGN", "DIM"), inner, inner),
        _joined("SQRT(ABS({}))", inner),
        _joined("AMOD({},2.5)", inner),
    ),
    max_leaves=4,
)
_relation = _one_of(".LT.", ".LE.", ".EQ.", ".NE.", ".GE.", ".GT.")
conditions = st.recursive(
    _one_of("P") | _joined("{}{}{}", integers | reals, _relation, integers),
    lambda inner: _joined("({}{}{})", inner, _one_of(".AND.", ".OR.", ".AND..NOT."), inner),
    max_leaves=3,
)
simple = st.one_of(
    _joined("{} = {}", _one_of(*INTEGERS), integers),
    _joined("{} = AMOD({},1E4)", _one_of(*REALS, *INTEGERS), reals),
    _joined("P = {}", conditions),
    _joined("CALL TWO({},{})", _one_of(*INTEGERS), _one_of(*INTEGERS)),
    _joined("CALL COUNT({})", _one_of(*INTEGERS)),
    _joined("CALL SCALE({},2,0.5)", _one_of("A", "B(4)", "A(2,1)")),
    _joined("WRITE (6,9001) {}", reals),
)


@st.composite
def programs(draw):
    """Loops and forward jumps, so that each program ends."""
    labels = iter(range(10, 9000))

    def block(depth, exits):
        lines = []
        for _ in range(draw(st.integers(1, 3))):
            kind = draw(st.integers(0, 6 if depth < 5 else 2))
            if kind < 2:
                lines.append(draw(simple))
            elif kind == 2:
                jump = f"GO TO {draw(st.sampled_from(exits))}"
                lines.append(f"IF ({draw(conditions)}) {draw(simple | st.just(jump))}")
            else:
                lines += nested(kind, depth, exits, next(labels), next(labels))
        return lines

    def nested(kind, depth, exits, first, second):
        inner = block(depth + 1, [*exits, first])
        if kind == 3:
            chooser = (
                f"IF ({draw(reals | integers)}) {first},{second},{draw(st.sampled_from(exits))}"
            )
            if draw(st.booleans()):
                chooser = f"GO TO ({first},{second}), MOD({draw(integers)},4)"
            return [chooser, *inner, f"{first} {draw(simple)}", f"{second} CONTINUE"]
        limits = draw(_one_of("1,2", "2,1", "1,MOD(K,3)", "1,5,2", "2,3,IABS(MOD(J,2))+1"))
        closing = draw(_one_of("CONTINUE", f"K = K + L{depth}"))
        return [
            f"DO {first} L{depth} = {limits}",
            *inner,
            f"{first} {closing}",
            f"J = J + L{depth}",
        ]

    return source("\n".join([HEAD, *block(0, [8999]), "8999 CONTINUE", TAIL]))
