"""Changes to the Fortran of the kinds that porters make, each wherever it fits."""

import re
from collections.abc import Iterator

Lines = tuple[tuple[str, str], ...]  # a routine: each statement's label and text
Change = tuple[str, str]  # the rule's name, and the new statement

_TOLERANCES = ("1D-4", "1D-6")
_ROUND_NUMBERS = (10, 32)
_LEVELS = ("1", "2", "3")

_TERM = r"(?:\d\.\d\*)?(?:[A-Z][A-Z0-9]*(?:\([^()]*\))?|\d+(?:\.\d)?)"
_SUM = rf"{_TERM}(?: [-+] {_TERM})*"
_COMPARISON = re.compile(rf"({_SUM}) \.(EQ|NE|LT|LE|GT|GE)\. ({_SUM})")
_ASSIGNMENT = re.compile(rf"(IF \(.*\) |)({_TERM}) = (.*)")
_LOOP = re.compile(r"DO (\d+) (\w+) = (\w+),(\w+)")
_LOOP_END = re.compile(r"(?:^DO \d+ \w+ = |,[A-Z]=)\w+,(\w+)")
# The last subscript of an array that has levels, or the last argument L of a call.
_LEVEL = re.compile(r"\b(?:SAV|TOTAL|ROUTE|CAP)\([^()]*,(\w+)\)|(?<=[,(])(L)(?=[,)])")
_HOLDS_A_COUNT = re.compile(r"(TOTAL\([^,]*,1,|ROUTE\([^,]*,J|CAP\(1,)[^()]*\)")
_WITHIN = {
    "EQ": "ABS(DBLE({a})-({b})) .LT. {e}",
    "NE": "ABS(DBLE({a})-({b})) .GE. {e}",
    "LT": "DBLE({a}) .LT. {b} - {e}",
    "LE": "DBLE({a}) .LE. {b} + {e}",
    "GT": "DBLE({a}) .GT. {b} + {e}",
    "GE": "DBLE({a}) .GE. {b} - {e}",
}


def changes(lines: Lines, at: int) -> Iterator[Change]:
    """Yield each change that fits a routine's statement at this index."""
    text = lines[at][1]
    if text.startswith("FORMAT"):
        return
    yield from (("tolerance", new) for new in _with_tolerance(text))
    yield from (("one bit", new) for new in _within_a_bit(text))
    yield from (("level", new) for new in _other_levels(text))
    yield from (("short", new) for new in _cut_short(lines, at))
    yield from (("clamp", new) for new in _clamped(text))
    assignment = _ASSIGNMENT.fullmatch(text)
    if assignment and assignment[2] not in ("ENDS", "FITS"):
        guard, target, value = assignment.groups()
        for rule, values in (
            ("zero as unset", _zero_as_unset(target, value)),
            ("one way", _one_way(target, value)),
            ("order", _reordered(value)),
        ):
            yield from ((rule, f"{guard}{target} = {new}") for new in values)


def _is_real(expression: str) -> bool:
    return bool(re.match(r"\(*([A-HO-Z](?!AX0|IN0)|\d+\.\d|-\d\.)", expression))


def _replaced(text: str, span: tuple[int, int], new: str) -> str:
    return text[: span[0]] + new + text[span[1] :]


def _with_tolerance(text: str) -> Iterator[str]:
    """Yield the statement with one comparison of reals made to within a tolerance."""
    for tolerance in _TOLERANCES:
        for match in _COMPARISON.finditer(text):
            if _is_real(match[1]):
                within = _WITHIN[match[2]].format(a=match[1], b=match[3], e=tolerance)
                yield _replaced(text, match.span(), within)
        for match in re.finditer(rf"AMIN1\(({_TERM}),({_TERM})\)", text):
            is_less = _WITHIN["LT"].format(a=match[2], b=match[1], e=tolerance)
            yield _replaced(text, match.span(), f"MERGE({match[2]},{match[1]},{is_less})")


def _within_a_bit(text: str) -> Iterator[str]:
    """Yield the statement with one comparison of savings or loads made to within their last bit."""
    for match in _COMPARISON.finditer(text):
        a, relation, b = match.groups()
        if _is_real(a) and not _HOLDS_A_COUNT.fullmatch(a):
            # Zero has no last bit. This is a few times that of the smallest distance.
            bit = "1D-11" if _is_constant(b) else f"1.5*SPACING({b})"
            yield _replaced(text, match.span(), _WITHIN[relation].format(a=a, b=b, e=bit))


def _other_levels(text: str) -> Iterator[str]:
    """Yield the statement with one level, of the plan or of a trial, taken for another."""
    for match in _LEVEL.finditer(text):
        group = 1 if match[1] else 2
        for level in _LEVELS:
            if level != match[group]:
                yield _replaced(text, match.span(group), level)


def _cut_short(lines: Lines, at: int) -> Iterator[str]:
    """Yield a loop or a search that stops at a round number, or a copy that misses some cells."""
    text = lines[at][1]
    for match in _LOOP_END.finditer(text):
        if not match[1].isdigit():
            for number in _ROUND_NUMBERS:
                yield _replaced(text, match.span(1), f"MIN0({match[1]},{number})")
    step = re.fullmatch(r"(\w+) = \1 \+ 1", lines[at + 1][1])
    if step and (search := re.fullmatch(r"IF \((.*)\) (GO TO \d+)", text)):
        yield f"IF ({search[1]} .OR. {step[1]} .GE. 10) {search[2]}"
    if re.fullmatch(rf"{_TERM} = {_TERM}", text) and "(" in text.partition(" = ")[0]:
        for variable, first in _enclosing_loops(lines, at):
            yield f"IF ({variable} .NE. {first}) {text}"
            yield f"IF ({variable} .LE. 10) {text}"


def _enclosing_loops(lines: Lines, at: int) -> Iterator[tuple[str, str]]:
    """Yield the variable and the first value of each DO loop that a statement is in."""
    later_labels = {label for label, _ in lines[at:]}
    for _, text in lines[:at]:
        if (loop := _LOOP.match(text)) and loop[1] in later_labels:
            yield loop[2], loop[3]


def _clamped(text: str) -> Iterator[str]:
    """Yield the statement with MAX for a sum, or with a difference kept from going below zero."""
    for match in re.finditer(rf"(?<![\w*])({_TERM}) \+ (AMAX1\(.*\)|{_TERM})", text):
        yield _replaced(text, match.span(), f"MAX({match[1]},{match[2]})")
    assignment = _ASSIGNMENT.fullmatch(text)
    if assignment and " - " in assignment[3] and _is_real(assignment[2]):
        yield _replaced(text, assignment.span(3), f"MAX({assignment[3]},0.0)")


def _is_constant(value: str) -> bool:
    return bool(re.fullmatch(r"-?[\d.]+", value))


def _zero_as_unset(target: str, value: str) -> Iterator[str]:
    """Yield values that take a real zero for "nothing yet"."""
    if _is_constant(value) or not _is_real(target):
        return
    yield f"MERGE({target},{value},{value} .EQ. 0.0)"  # a zero is not stored
    if least := re.fullmatch(rf"AMIN1\({re.escape(target)},(.*)\)", value):
        yield f"MERGE({least[1]},{value},{target} .EQ. 0.0)"  # the minimum starts again


def _one_way(target: str, value: str) -> Iterator[str]:
    """Yield values by which a variable, once set, is only lowered, only raised or left as it is."""
    if _is_constant(value) or target in value:
        return
    unset = f"{target} .EQ. 0"
    yield f"MERGE({value},MIN({target},{value}),{unset})"
    yield f"MERGE({value},MAX({target},{value}),{unset})"
    yield f"MERGE({value},{target},{unset})"


def _reordered(value: str) -> Iterator[str]:
    """Yield a sum of three terms in each other order."""
    if match := re.fullmatch(rf"\(({_TERM}) \+ ({_TERM})\) - ({_TERM})", value):
        a, b, c = match.groups()
        yield from (f"({a} - {c}) + {b}", f"({b} - {c}) + {a}")
    if match := re.fullmatch(rf"({_TERM}) - \(({_TERM}) - ({_TERM})\)", value):
        a, b, c = match.groups()
        yield f"({a} + {c}) - {b}"


def added_last(lines: Lines) -> Iterator[tuple[str, Lines]]:
    """Yield a routine with one kind of term kept aside, and added to its running total at the end.

    Each comes with the label of the statement that is changed.
    """
    totals = {m[1] for _, text in lines if (m := re.search(r"\b(\w+) = \1 \+ ", text))}
    for total in sorted(filter(_is_real, totals)):
        term = re.compile(rf"\b{total} = (?:{total} \+ )?(?!0\.0)(.*)")
        places = [at for at, (_, text) in enumerate(lines) if term.search(text)]
        writes = (at for at, (_, text) in enumerate(lines) if re.match(rf"WRITE.* {total}$", text))
        end = next(writes, len(lines) - 2)  # or else before RETURN
        start = next((at for at, (label, _) in enumerate(lines) if label == "10"), 0)
        for at in places if len(places) > 1 and end > places[-1] else ():
            changed = list(lines)
            changed[at] = lines[at][0], term.sub(r"ASIDE = ASIDE + \1", lines[at][1])
            changed.insert(end, ("", f"{total} = {total} + ASIDE"))
            changed[start:start] = [("", "ASIDE = 0.0"), ("", f"{total} = 0.0")]
            yield lines[at][0], tuple(changed)
