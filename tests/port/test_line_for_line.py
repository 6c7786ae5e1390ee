"""Each Fortran statement has one line of Python: its number, its kind, and the names it sets."""

import ast
import re

import pytest
from record import headers
from support import ROOT, scanned

from hering.legacy import source

FILES = sorted(path.stem for path in (ROOT / "legacy").glob("*.f"))
THESIS_ROUTINES = (
    "SAVING RIGHT SET5ZO RESTR CHECK MAXIUM RESET ZERO REMOVE CHANGE SET5RT "
    "CAPCTY SAV2 FIND5K FD5RT CHOOSE LOOP FD5K LOAD"
)
_NO_ACTION = re.compile(r"SUBROUTINE|FORMAT|COMMON|DIMENSION|LOGICAL|CONTINUE$|END$")
_BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"


def sources(stem):
    return (ROOT / "legacy" / f"{stem}.f").read_text(), (ROOT / "port" / f"{stem}.py").read_text()


def functions(python):
    return [node for node in ast.parse(python).body if isinstance(node, ast.FunctionDef)]


def spelled(*nodes):
    """As the Fortran would have it."""
    text = ",".join(map(ast.unparse, nodes)).replace("c.", "").upper()
    return re.sub("[_ ]", "", text).translate(str.maketrans("[]", "()"))


def unpacked(node):
    return node.elts if isinstance(node, ast.Tuple) else [node]


def set_by(name, given):
    """Of a CALL's arguments, those that the subroutine's port returns."""
    if name == "BATCH":
        return given
    fortran, python = next(pair for pair in map(sources, FILES) if name in headers(pair[0]))
    last = next(f for f in functions(python) if f.name.upper().rstrip("_") == name).body[-1]
    returned = spelled(*unpacked(last.value)).split(",") if getattr(last, "value", None) else []
    own = headers(fortran)[name][1:-1].split(",")
    return [
        given[at] for at, each in enumerate(own) if each in returned and type(last) is ast.Return
    ]


def fortran_kind(text):
    if found := re.match(rf"IF {_BRACKETS} (.*)", text):
        action = fortran_kind(found[1])
        return "IF" if action == "GO TO" else f"IF {action}"
    if found := re.fullmatch(r"CALL (\w+)\((.*)\)", text):
        given = re.findall(rf"(?:[^,()]|{_BRACKETS})+", found[2])
        return f"{','.join(set_by(found[1], given))}=CALL {found[1]}"
    if found := re.match(r"DO \d+ (\w+) = (.*)", text):
        return f"DO {found[1]}={found[2]}"
    if found := re.match(r"READ \(.*?\) (?:\((\w+)|(.*))", text):
        return f"READ {found[1] or found[2]}"
    if found := re.match(r"WRITE \(3,(\d+)\)", text):
        return f"WRITE F{found[1]}"
    if found := re.match(r"GO TO|RETURN|STOP", text):
        return "GO TO" if found[0] == "GO TO" else "RETURN"
    return text.partition(" =")[0] + "="


def python_kind(node, lines):
    if isinstance(node, ast.If | ast.While):
        inner = node.body[0]
        is_action = not re.search(r"# \d+$|while True:", lines[inner.lineno - 1])
        action = python_kind(inner, lines) if is_action else "GO TO"
        return "IF" if action == "GO TO" else f"IF {action}"
    if isinstance(node, ast.For):
        assert ast.unparse(node.iter.func) == "c.do"
        return f"DO {spelled(node.target)}={spelled(*node.iter.args)}"
    if not isinstance(node, ast.Assign | ast.Expr):
        kinds = {
            ast.Break: "GO TO",
            ast.Continue: "GO TO",
            ast.Return: "RETURN",
            ast.Raise: "RETURN",
        }
        return kinds.get(type(node), "no statement of FORTRAN IV")
    targets = spelled(*(each for own in getattr(node, "targets", ()) for each in unpacked(own)))
    called = ast.unparse(node.value.func) if isinstance(node.value, ast.Call) else ""
    if called in ("c.read", "c.write"):
        return f"{called[2:].upper()} {spelled(node.value.args[0])}"
    if called == "c.read_integers":
        return f"READ {targets}"
    if called.isidentifier() and called not in ("int", "float", "min", "max"):
        return f"{targets}=CALL {spelled(node.value.func)}"
    return f"{targets}="


def fortran_statements(fortran):
    return {
        routine.name: [
            (each.label, fortran_kind(each.text))
            for each in routine.statements
            if not _NO_ACTION.match(each.text) and (each.label, each.text) != ("", "RETURN")
        ]
        for routine in source.routines(fortran)
    }


def python_statements(python):
    lines = python.splitlines()

    def walk(body, is_action=False):
        for node in body:
            head = lines[node.lineno - 1]
            if tag := re.search(r"  # (\d+)$", head):
                yield tag[1], python_kind(node, lines)
            elif not (is_action or head.endswith("while True:")):
                yield "untagged", head.strip()
            # A logical IF's one action belongs to the IF's own number.
            inner = getattr(node, "body", [])
            yield from walk(inner, isinstance(node, ast.If) and len(inner) == 1)
            if others := getattr(node, "orelse", []):
                yield lines[others[0].lineno - 2].partition("else:  # ")[2], "GO TO"
                yield from walk(others)

    found = {}
    for function in functions(python):
        _, *body = function.body
        if isinstance(body[-1], ast.Return) and "#" not in lines[body[-1].lineno - 1]:
            assert all(isinstance(each, ast.Name) for each in unpacked(body.pop().value))
        found[function.name.upper().rstrip("_")] = list(walk(body))
    return found


def test_every_file_is_listed():
    assert sorted(source.STEMS) == FILES


@pytest.mark.parametrize("stem", FILES)
def test_same_routines_and_statements_in_the_same_order(stem):
    fortran, python = sources(stem)
    assert list(python_statements(python).items()) == list(fortran_statements(fortran).items())


@pytest.mark.parametrize("stem", FILES)
def test_no_slices_and_no_numpy(stem):
    _, python = sources(stem)
    assert not any(isinstance(node, ast.Slice) for node in ast.walk(ast.parse(python)))
    assert not re.search(r"numpy|\bnp\b|\bslice\b", python)


@pytest.mark.parametrize(
    ("side", "old", "new"),
    [
        (0, "   30 I1 = I2\n", "   30 I1 = I2\n   35 I1 = I2\n"),
        (0, "   30 I1 = I2\n", "   30 I1 = I2\n      I1 = I2\n"),
        (0, "   30 I1 = I2\n", ""),
        (1, "    in_ = i2  # 10\n", ""),
        (1, "    in_ = i2  # 10\n", "    in_ = i2  # 10\n    in_ += 0\n"),
        (1, "        in_ = j2 - 1\n", "        in_ = j2 - 1\n        in_ += 0\n"),
        # False tags: the right number on another name, cell, kind of statement, loop or call.
        (1, "i1 = i2  # 30", "j1 = i2  # 30"),
        (1, "c.IR[3] = in_", "c.IR[2] = in_"),
        (1, "        in_ = j2 - 1\n", "        i1 = j2 - 1\n"),
        (1, "q = c.ROUTE[in_, 1, l]  # 50", "print(in_)  # 50"),
        (1, "c.do(1, iterms):  # 200", "c.do(2, iterms):  # 200"),
        (1, "caty = capcty(", "caty = remove("),
        (1, "caty = capcty(", "capcty("),
    ],
    ids=[
        "Fortran added",
        "Fortran without number",
        "Fortran dropped",
        "Python dropped",
        "Python added",
        "added in a branch",
        "other name",
        "other cell",
        "other name in a branch",
        "other kind",
        "other loop start",
        "other routine",
        "result dropped",
    ],
)
def test_a_statement_on_one_side_only_or_a_false_tag_is_noticed(side, old, new):
    texts = list(sources("links"))
    assert old in texts[side]
    texts[side] = texts[side].replace(old, new)
    assert fortran_statements(texts[0]) != python_statements(texts[1])


@pytest.mark.parametrize("stem", ["pages", "steps"])
def test_same_formats(stem):
    fortran, python = sources(stem)
    theirs = {
        label: text[7:]
        for label, text, *_ in source.statements(fortran)
        if text.startswith("FORMAT")
    }
    assert dict(re.findall(r'(?m)^F(\d+) = "(.*)"', python)) == theirs


@pytest.mark.parametrize("stem", FILES)
def test_fixed_form_fortran_iv(stem):
    fortran, _ = sources(stem)
    assert max(map(len, fortran.splitlines())) <= 72
    for _, text, *_ in source.statements(fortran):
        assert not re.search(r"\b(THEN|ELSE|END ?IF|END ?DO|CHARACTER|WHILE)\b|['\"!<>a-z]", text)
    assert not re.search(r"SUBROUTINE .*\n(?!C     (RESTORES|NOT IN)|     1)", fortran)


def test_the_thesis_routines_keep_their_argument_lists():
    theirs = scanned("figures")["routines"]
    ours = headers("".join(sources(stem)[0] for stem in FILES))
    assert sorted(theirs) == sorted(THESIS_ROUTINES.split())
    assert {name: ours[name] for name in theirs} == theirs
