"""What stands among a printer's lines beside the pages: logs, banners, listings and crashes."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache

from hering.decks.errors import printable

_SYSTEM = re.compile(
    r"(?![Cc*!] ).{0,40}?((?<![A-Z])(IE[CFWY]|IHC)\d{3,4}[IA]?\b|COMPLETION CODE *+[-=]|\$HASP\d"
    r"|\*\*\*ERROR\*\*\*)"
)
# What a shell, or the library of one of today's languages, prints when a program dies.
_CRASH = re.compile(
    r"runtime error|[Ss]egmentation fault|core dumped|Program received signal|\bSIG[A-Z]{3,4}\b"
    r"|Traceback \(most recent|panicked at|^panic:|Exception in thread|Unhandled exception"
    r"|terminate called|stack smashing|Bus error|Floating point exception|Illegal instruction"
    r"|^forrtl: (severe|error)|^Error termination|^(Killed|Aborted|Terminated)\b"
    r"|^(Fortran )?(ERROR )?STOP:? ++(code )?0*+[1-9]|^ERROR STOP"
)
_JOB_CONTROL = re.compile(r"[\s\d+-]*+(//|/\*|XX|X/|\+\+|\$(ENTRY|DATA|STOP|IBSYS)\b)")
# A separator page: its line of asterisks, and its large letters, which are made of small ones.
_BANNER = re.compile(r".{0,9}\*\*.{0,60}?\b(START|END|CONT)\b|.?\s*+((\S)\3++(\s++|$))++$")
_ACCOUNTING = re.compile(
    r".?[\s*-]*+(CORE USAGE|DIAGNOSTICS\s++NUMBER|COMPILE TIME|STATEMENTS EXECUTED|JES\d JOB STAT"
    r"|[\d.,]++ (CARDS READ|SYSOUT |MINUTES EXECUTION)|HASP-II JOB STAT)"
)
# The heading of a compiler's or a linkage editor's pages, or of a dump.
_LISTING = re.compile(
    r".{0,60}?(FORTRAN IV \w++ ++(LEVEL|RELEASE)|OS/360 ++FORTRAN|LINKAGE EDITOR|\$JOB\b"
    r"|(OS/360|VS) LOADER|JOB \S++ ++STEP \S++ ++TIME)"
)
_WITHOUT_WORDS = re.compile(r"[^A-Za-z]*+$|.?\s*+\d{4} ++\S|.?\s*+\*.*\*\s*+$")
# Why a job failed, the likeliest cause first. The later kinds often just follow from the earlier.
# The IEF messages that are left out are warnings. So is the condition code 4.
_FATAL = (
    re.compile(
        r"IHC(?!20[789]|215|9)\d|IEF6(?!48|53|77|86|95)\d\dI|IEF2(1\d|4[457]|5[37])I|NOT FOUND"
        r"|ABEND|COMPLETION CODE|\*ERROR\*"
    ),
    re.compile(r"COND CODE 0*+(?!4\b)[1-9]"),
    re.compile(r"JCL ERROR|NOT EXECUTED|NOT RUN|CANCELL?ED"),
)
# The compiler and the library may go on after these.
_DIAGNOSTIC = re.compile(r"IEY\d|IHC\d")
_STOP_2 = re.compile(r"COND CODE 0*+2\b|IHC002I STOP ++2\b")


class Kind(Enum):
    """What a line is that stands outside any printout."""

    BLANK = auto()
    MESSAGE = auto()  # of the operating system
    CRASH = auto()
    LOG = auto()  # job control, a banner or an account of the job
    LISTING = auto()  # it begins pages whose other lines may be anything
    FILLER = auto()  # a rule, a row of figures or a numbered card, which only a log makes known
    UNKNOWN = auto()


@lru_cache(20_000)  # the logs of a series are much alike
def kind_of(line: str) -> Kind:
    """Tell what a line is."""
    if not line.strip() or line.strip() == line[0] in "01-+":
        return Kind.BLANK
    if _SYSTEM.match(line):
        return Kind.MESSAGE
    if _CRASH.search(line[:400].rstrip()):
        return Kind.CRASH
    if _LISTING.match(line):
        return Kind.LISTING
    if _JOB_CONTROL.match(line) or _BANNER.match(line) or _ACCOUNTING.match(line):
        return Kind.LOG
    return Kind.FILLER if _WITHOUT_WORDS.match(line) else Kind.UNKNOWN


def cause(lines: Iterable[str]) -> str:
    """Return why these lines say that a job or a program failed, or nothing if they do not."""
    messages, crashes = list[str](), list[str]()
    for line in lines:
        if kind_of(line) is Kind.MESSAGE:
            messages.append(" ".join(line.lstrip("01-+").split()))
        elif kind_of(line) is Kind.CRASH:
            crashes.append(" ".join(line.split()))
    by_kind = ([message for message in messages if kind.search(message)] for kind in _FATAL)
    causes = list(dict.fromkeys(next(filter(None, by_kind), crashes)))[:3]
    if causes:
        causes += [m for m in messages if _DIAGNOSTIC.search(m) and m not in causes][:1]
    if any(map(_STOP_2.search, causes)):
        causes.append("(Code 2, with nothing printed, means that the program ran out of cards.)")
    return printable(" ".join(each[:120] for each in causes))
