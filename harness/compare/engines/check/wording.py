"""Saying in words how a line of Python differs from the one that the Fortran needs."""

import ast

from hering.harness.compare.engines.check import spelling

_ROLES = {
    "targets": "what it sets",
    "target": "the loop's variable",
    "iter": "the loop's range",
    "test": "the condition",
    "value": "the value",
}


def head(node: ast.stmt) -> ast.stmt:
    """Return a statement without the lines under it. A `while` is a test, as an `if` is."""
    if isinstance(node, ast.If | ast.While):
        return ast.If(node.test, [], [])
    if isinstance(node, ast.For):
        return ast.For(node.target, node.iter, [], [], lineno=node.lineno)
    return node


def is_same(needed: ast.AST, given: ast.AST) -> bool:
    """Say whether two trees are equal. 1 is not 1.0."""
    return ast.dump(needed) == ast.dump(given)


def unlikeness(needed: ast.stmt, given: ast.stmt) -> int:
    """Return how large the first part is in which two statements differ."""
    return sum(1 for _ in ast.walk(_first_difference(needed, given)[0]))


def difference(needed: ast.stmt, given: ast.stmt) -> str:
    """Describe the first part in which two statements differ."""
    if type(needed) is not type(given):
        return f"it is another kind of statement. The Fortran needs `{_shown(needed)}`."
    ours, theirs = _first_difference(needed, given)
    role = "the call"
    if not isinstance(needed, ast.Expr):
        role = next(
            (
                words
                for field, words in _ROLES.items()
                if _dumped(getattr(needed, field, None)) != _dumped(getattr(given, field, None))
            ),
            "the statement",
        )
    message = f"{role} has `{_shown(theirs)}` where the Fortran needs `{_shown(ours)}`."
    is_operation = isinstance(ours, ast.Call) and (
        _shown(ours.func) in spelling.REAL_OPERATIONS.values()
    )
    if is_operation and isinstance(theirs, ast.BinOp):
        message += " A REAL operation must go through c.add and its like."
    return message


def _dumped(value: object) -> object:
    if isinstance(value, list):
        return list(map(_dumped, value))
    return ast.dump(value) if isinstance(value, ast.AST) else value


def _shown(node: ast.AST) -> str:
    return ast.unparse(node).strip()


def _first_difference(needed: ast.AST, given: ast.AST) -> tuple[ast.AST, ast.AST]:
    """Return the smallest pair of parts that holds all that differs."""
    ours, theirs = list(ast.iter_child_nodes(needed)), list(ast.iter_child_nodes(given))
    if type(needed) is not type(given) or len(ours) != len(theirs):
        return needed, given
    unequal = [pair for pair in zip(ours, theirs, strict=True) if not is_same(*pair)]
    if len(unequal) == 1 and isinstance(unequal[0][0], ast.expr):
        return _first_difference(*unequal[0])
    return needed, given
