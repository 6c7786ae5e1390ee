"""The port has the Fortran's routines and statements, in order, and no others."""

import ast
import re

import pytest
from record import headers
from support import ROOT, scanned

FILES = sorted(path.stem for path in (ROOT / "legacy").glob("*.f"))
THESIS_ROUTINES = (
    "SAVING RIGHT SET5ZO RESTR CHECK MAXIUM RESET ZERO REMOVE CHANGE SET5RT "
    "CAPCTY SAV2 FIND5K FD5RT CHOOSE LOOP FD5K LOAD"
)
_PYTHON_NAMES = {"run": "MAIN", "input_": "INPUT"}
_NO_ACTION = re.compile(r"FORMAT|COMMON|DIMENSION|LOGICAL|CONTINUE$|END$")


def sources(stem):
    return (ROOT / "legacy" / f"{stem}.f").read_text(), (ROOT / "port" / f"{stem}.py").read_text()


def statements(fortran):
    joined = re.sub(r"\n     1 *", "", re.sub(r"(?m)^C.*\n", "", fortran))
    return [(line[:5].strip(), line[6:]) for line in joined.splitlines()]


def fortran_numbers(fortran):
    routines, name = {}, "MAIN"
    found = statements(fortran)
    for (label, text), (_, following) in zip(found, [*found[1:], ("", "")], strict=True):
        if header := re.match(r"SUBROUTINE (\w+)", text):
            name = header[1]
        elif not _NO_ACTION.match(text) and (label, text, following) != ("", "RETURN", "END"):
            routines.setdefault(name, []).append(label or f"unnumbered: {text}")
    return routines


def python_numbers(python):
    lines, routines = python.splitlines(), {}

    def walk(body, numbers, excused=False):
        for node in body:
            head = lines[node.lineno - 1]
            if tag := re.search(r"# (\d+(, \d+)*)$", head):
                numbers += tag[1].split(", ")
            elif not (excused or head.endswith(("# driver", "while True:"))):
                numbers.append(f"untagged: {head.strip()}")
            # A logical IF's one action belongs to the IF's own number.
            inner = getattr(node, "body", [])
            walk(inner, numbers, isinstance(node, ast.If) and len(inner) == 1)
            walk(getattr(node, "orelse", []), numbers)

    for function in (node for node in ast.parse(python).body if isinstance(node, ast.FunctionDef)):
        body = function.body[bool(ast.get_docstring(function)) :]
        last = body[-1]
        if isinstance(last, ast.Return) and "#" not in lines[last.lineno - 1]:
            assert all(isinstance(n, ast.Name | ast.Tuple | ast.Load) for n in ast.walk(last.value))
            body = body[:-1]
        name = _PYTHON_NAMES.get(function.name, function.name.upper())
        walk(body, routines.setdefault(name, []))
    return routines


@pytest.mark.parametrize("stem", FILES)
def test_same_routines_and_statements_in_the_same_order(stem):
    fortran, python = sources(stem)
    assert list(python_numbers(python).items()) == list(fortran_numbers(fortran).items())


@pytest.mark.parametrize(
    ("side", "old", "new"),
    [
        (0, "   30 I1 = I2\n", "   30 I1 = I2\n   35 I1 = I2\n"),
        (0, "   30 I1 = I2\n", "   30 I1 = I2\n      I1 = I2\n"),
        (0, "   30 I1 = I2\n", ""),
        (1, "    in_ = i2  # 10\n", ""),
        (1, "    in_ = i2  # 10\n", "    in_ = i2  # 10\n    in_ += 0\n"),
        (1, "        in_ = j2 - 1\n", "        in_ = j2 - 1\n        in_ += 0\n"),
    ],
)
def test_a_statement_on_one_side_only_is_noticed(side, old, new):
    texts = list(sources("links"))
    assert old in texts[side]
    texts[side] = texts[side].replace(old, new)
    assert fortran_numbers(texts[0]) != python_numbers(texts[1])


@pytest.mark.parametrize("stem", ["pages", "steps"])
def test_same_formats(stem):
    fortran, python = sources(stem)
    theirs = {label: text[7:] for label, text in statements(fortran) if text.startswith("FORMAT")}
    assert dict(re.findall(r'(?m)^F(\d+) = "(.*)"', python)) == theirs


@pytest.mark.parametrize("stem", FILES)
def test_fixed_form_fortran_iv(stem):
    fortran, _ = sources(stem)
    assert max(map(len, fortran.splitlines())) <= 72
    for _, text in statements(fortran):
        assert not re.search(r"\b(THEN|ELSE|END ?IF|END ?DO|CHARACTER|WHILE)\b|['\"!<>a-z]", text)
    assert not re.search(r"SUBROUTINE .*\n(?!C     (RESTORES|NOT IN)|     1)", fortran)


def test_the_thesis_routines_keep_their_argument_lists():
    theirs = scanned("figures")["routines"]
    ours = headers("".join(sources(stem)[0] for stem in FILES))
    assert sorted(theirs) == sorted(THESIS_ROUTINES.split())
    assert {name: ours[name] for name in theirs} == theirs
