"""Every small change to the Fortran that the rules give."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from hering.decks.common import BLANK, RECORD
from hering.harness.running import emulated, routines
from tools.mutation import porters_rules
from tools.mutation.porters_rules import Lines

_RELATIONS = (".EQ.", ".NE.", ".LT.", ".LE.", ".GT.", ".GE.")
_OPPOSITES = {"+": "-", "-": "+", "*": "/", "/": "*", ".AND.": ".OR.", ".OR.": ".AND."}
_OPPOSITES |= {"MAX": "MIN", "MIN": "MAX"}
_ARRAYS = "|".join([*BLANK, *RECORD, "TABLE"])
_DECLARATION = re.compile(r"SUBROUTINE|COMMON|DIMENSION|LOGICAL|END$")
# Statement numbers and units are names, not quantities.
_NAMES = re.compile(r"(?:^DO|GO TO) \d+|(?:READ|WRITE) \([^)]*\)")
_BOUNDS = re.compile(r"(?:^DO \d+ \w+ = |,[A-Z]=)(\w+),(\w+)")
_EDITS = re.compile(r"(\d+)H|(\d+)(?=[X(FI])|[FI](\d+)(?:\.(\d))?")
_REAL = r"\b[A-HO-Z][A-Z0-9]*\b"
_WORDS = {"CALL", "DO", "GO", "TO", "READ", "WRITE", "END", "ERR", "STOP", "RETURN", "CONTINUE"}
_WORDS |= {"AND", "OR", "EQ", "GT", "GE", "FLOAT", "AMIN1", "AMAX1", "ENDS", "FITS"}

Variable = tuple[str, str]  # its routine, or none in COMMON, and its name


class Mutant(NamedTuple):
    """One changed program."""

    name: str  # the routine, the statement's number and its new text
    rule: str
    routines: dict[str, Lines]  # those that change

    @property
    def routine(self) -> str:
        """The routine at fault, or nothing if the change is in several."""
        return next(iter(self.routines)) if len(self.routines) == 1 else ""


@cache
def program() -> dict[str, Lines]:
    """Return the Fortran's routines by name."""
    return {
        name: tuple(
            (str(each.label or ""), _joined(each.source.lines))
            for each in emulated.program().routines[name].statements
        )
        for name in routines.stems()
    }


def _joined(cards: tuple[str, ...]) -> str:
    return " ".join(card[6:].strip() for card in cards).replace(", ", ",")


def mutants() -> list[Mutant]:
    """Return every mutant that the rules give. One that two rules give counts for the first."""
    by_name: dict[str, Mutant] = {}
    for routine, lines in program().items():
        for at, (label, text) in enumerate(lines):
            for rule, changed in (
                (*_changes(text), *porters_rules.changes(lines, at)) if label else ()
            ):
                name = f"{routine} {label}: {changed}"
                new_lines = (*lines[:at], (label, changed), *lines[at + 1 :])
                by_name.setdefault(name, Mutant(name, rule, {routine: new_lines}))
        for label, reordered in porters_rules.added_last(lines):
            name = f"{routine} {label}: added last"
            by_name[name] = Mutant(name, "order", {routine: reordered})
    return [*by_name.values(), *_widened()]


def _changes(text: str) -> Iterator[tuple[str, str]]:
    """Yield each rule that fits a statement, with the statement as it changes it."""
    if text.startswith("FORMAT"):
        yield from (("format", changed) for changed in _formats(text))
        return
    # Blanked, so that places in it are places in the text.
    free = _NAMES.sub(lambda match: " " * len(match[0]), text)
    for rule, start, end, news in (*_operators(free), *_numbers(text, free), *_subscripts(text)):
        yield from ((rule, text[:start] + new + text[end:]) for new in news)
    if text.startswith("DO "):
        # Without its DO, a loop's body runs once.
        yield "dropped", re.sub(r"= (\w+),.*", r"= \1,\1", text)
    elif text not in ("CONTINUE", "RETURN", "STOP"):
        yield "dropped", "CONTINUE"
    yield from (("double", changed) for changed in _in_double(text))


def _operators(free: str) -> Iterator[tuple[str, int, int, list[str]]]:
    for match in re.finditer("|".join(map(re.escape, _RELATIONS)), free):
        yield "relational", *match.span(), [each for each in _RELATIONS if each != match[0]]
    for match in re.finditer(r"[-+*/]|\.AND\.|\.OR\.|(MAX|MIN)(?=[01]\()", free):
        yield "arithmetic", *match.span(), [_OPPOSITES[match[0]]]


def _numbers(text: str, free: str) -> Iterator[tuple[str, int, int, list[str]]]:
    """Yield the changes of loop ends and of other constants, by one each way."""
    ends = [match.span(part) for match in _BOUNDS.finditer(text) for part in (1, 2)]
    for start, end in ends:
        bound = text[start:end]
        steps = [str(int(bound) + by) if bound.isdigit() else f"{bound}{by:+}" for by in (-1, 1)]
        yield "loop end", start, end, steps
    for match in re.finditer(r"(?<![A-Z\d])\d+(\.\d)?", free):
        if match.span() not in ends:
            values = [(float if match[1] else int)(match[0]) + by for by in (-1, 1)]
            yield "constant", *match.span(), [f"({v})" if v < 0 else str(v) for v in values]


def _subscripts(text: str) -> Iterator[tuple[str, int, int, list[str]]]:
    """Yield the changes that swap a subscript with its neighbour."""
    for match in re.finditer(rf"\b(?:{_ARRAYS})\(([^()]*)\)", text):
        subscripts = match[1].split(",")
        swaps = [
            ",".join([*subscripts[:at], subscripts[at + 1], subscripts[at], *subscripts[at + 2 :]])
            for at in range(len(subscripts) - 1)
            if subscripts[at] != subscripts[at + 1]
        ]
        yield "subscripts", *match.span(1), swaps


def _formats(text: str) -> Iterator[str]:
    """Yield a FORMAT with one width, count of decimals or repeat count changed by one."""
    at = 0
    while match := _EDITS.search(text, at):
        at = match.end() + int(match[1] or 0)
        for part in filter(match.group, (2, 3, 4)):
            for value in (int(match[part]) - 1, int(match[part]) + 1):
                if value > 0 or (value == 0 and part == 4):
                    yield text[: match.start(part)] + str(value) + text[match.end(part) :]


def _in_double(text: str) -> Iterator[str]:
    """Yield a statement that rounds twice, with its intermediate value kept wide."""
    value = re.split(r" = ", text)[-1]
    operators = re.findall(r" [-+] | \.LE\. ", value)
    if len(operators) > 1 and re.match(rf"\(?{_REAL}", value):
        wide = re.sub(r"[A-Z]+\([^()]*\)", lambda match: f"DBLE({match[0]})", value)
        yield text.removesuffix(value) + wide


def _reals(name: str) -> set[str]:
    executable = (text for _, text in program()[name] if not re.match(r"FORMAT|COMMON", text))
    words = re.findall(_REAL, re.sub(r"(CALL|SUBROUTINE) \w+", "", " ".join(executable)))
    return {word for word in words if word not in _WORDS and not _DECLARATION.match(word)}


def _arguments(text: str) -> list[str]:
    """The name in each argument of a CALL or a SUBROUTINE statement."""
    inside = re.sub(r"\([^()]*\)", "", text.partition("(")[2][:-1])
    return inside.split(",")


def _variable(routine: str, name: str) -> Variable:
    return ("" if name in BLANK | RECORD else routine), name


def _classes() -> list[set[Variable]]:
    """Group the REAL variables that must have one type, since a CALL passes one as another."""
    class_of = {_variable(r, name): {_variable(r, name)} for r in program() for name in _reals(r)}
    for routine, lines in program().items():
        for call in filter(None, (re.search(r"CALL (\w+).*", text) for _, text in lines)):
            header = program().get(call[1], (("", ""),))[0][1]
            for given, taken in zip(_arguments(call[0]), _arguments(header), strict=False):
                if (a := class_of.get(_variable(routine, given))) and (
                    b := class_of.get((call[1], taken))
                ):
                    class_of |= dict.fromkeys(joined := a | b, joined)
    return list({min(each): each for _, each in sorted(class_of.items())}.values())


def _widened() -> Iterator[Mutant]:
    """Yield REAL made DOUBLE PRECISION, for each class of variables and for all at once."""
    classes = _classes()
    for members in (*classes, set().union(*classes)):
        widened = {}
        for routine, lines in program().items():
            declared = " ".join(text for _, text in lines if text.startswith("COMMON"))
            seen = _reals(routine) | set(re.findall(r"(\w+)\(", declared))
            if names := sorted(name for name in seen if _variable(routine, name) in members):
                widened[routine] = _declared(lines, names, routine != "MAIN")
        first = " ".join(filter(None, min(members)))
        name = f"DOUBLE PRECISION {first if members in classes else 'everywhere'}"
        yield Mutant(name, "double", widened)


def _declared(lines: Lines, names: list[str], has_header: bool) -> Lines:
    generic = [
        (label, re.sub(r"A(MIN|MAX)1", r"\1", text).replace("IFIX", "INT")) for label, text in lines
    ]
    generic.insert(has_header, ("", f"DOUBLE PRECISION {','.join(names)}"))
    return tuple(generic)
