"""What an operating system says of a job, among a printer's lines."""

import re
from collections.abc import Iterable

_SYSTEM = re.compile(
    r"(?![Cc*!] ).{0,40}?((?<![A-Z])(IE[CFWY]|IHC)\d{3,4}[IA]?\b|COMPLETION CODE *+[-=]|\$HASP\d"
    r"|\*\*\*ERROR\*\*\*|Fortran runtime error)"
)
# Why a job failed, the likeliest cause first. The later kinds often just follow from the earlier.
# The IEF messages that are left out are warnings. So is the condition code 4.
_FATAL = (
    re.compile(
        r"IHC(?!20[789]|215|9)\d|IEF6(?!48|53|77|86|95)\d\dI|IEF2(1\d|4[457]|5[37])I|NOT FOUND"
        r"|ABEND|COMPLETION CODE|\*ERROR\*|runtime error"
    ),
    re.compile(r"COND CODE 0*+(?!4\b)[1-9]"),
    re.compile(r"JCL ERROR|NOT EXECUTED|NOT RUN|CANCELL?ED"),
)
# The compiler and the library may go on after these.
_DIAGNOSTIC = re.compile(r"IEY\d|IHC\d")
_STOP_2 = re.compile(r"COND CODE 0*+2\b|IHC002I STOP ++2\b")


def among(lines: Iterable[str]) -> list[str]:
    """Return the lines that are the system's messages."""
    return [" ".join(line.lstrip("01-+").split()) for line in lines if _SYSTEM.match(line)]


def cause(messages: list[str]) -> str:
    """Return why the system says that a job failed, or nothing if it does not say so."""
    by_kind = ([message for message in messages if kind.search(message)] for kind in _FATAL)
    causes = list(dict.fromkeys(next(filter(None, by_kind), [])))[:3]
    if causes:
        causes += [m for m in messages if _DIAGNOSTIC.search(m) and m not in causes][:1]
    if any(map(_STOP_2.search, causes)):
        causes.append("(Code 2, with nothing printed, means that the program ran out of cards.)")
    return " ".join(each[:120] for each in causes)
