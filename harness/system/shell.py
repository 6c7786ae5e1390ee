"""Splitting and quoting command lines, by the rules of this system's shell."""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterable

ON_WINDOWS = sys.platform == "win32"

_POSIX_QUOTED = re.compile(r"""\\.|'[^']*'|"(?:\\.|[^"\\])*\"""", re.DOTALL)
_WINDOWS_QUOTED = re.compile(r'"(?:\\"|[^"])*"')
_OPERATOR = re.compile(r"&&|[|<>]")
_WINDOWS_PIECE = re.compile(r'(\\*+)"|\\++|\s|.', re.DOTALL)


def split(line: str) -> list[str]:
    """Split a command line into words. Raises ValueError if a quotation is left open."""
    if ON_WINDOWS:
        return _split_for_windows(line)
    return shlex.split(line)


def _split_for_windows(line: str) -> list[str]:
    """Split as Microsoft's C library does: a backslash is special only before a double quote."""
    words: list[str] = []
    in_word = in_quotes = False
    for piece in _WINDOWS_PIECE.finditer(line):
        if piece[0].isspace() and not in_quotes:
            in_word = False
            continue
        if not in_word:
            words.append("")
            in_word = True
        if piece[1] is None:
            words[-1] += piece[0]
            continue
        pairs, is_escaped = divmod(len(piece[1]), 2)
        words[-1] += "\\" * pairs
        if is_escaped:
            words[-1] += '"'
        else:
            in_quotes = not in_quotes
    if in_quotes:
        raise ValueError("No closing quotation")
    return words


def quote(word: str) -> str:
    """Quote a word for a command that we suggest. Double quotes are used wherever they will do."""
    if ON_WINDOWS:
        if re.fullmatch(r"[\w@+=:,./\\-]+", word):
            return word
        # The added blank makes list2cmdline quote the word, and is taken out again.
        quoted = '"' + subprocess.list2cmdline([f" {word}"])[2:]
        # cmd.exe would replace %NAME% even inside quotes.
        return quoted.replace("%", '"^%"')
    if shlex.quote(word) == word:
        return word
    if re.search(r'["$`!\\]', word):
        return shlex.quote(word)
    return f'"{word}"'


def join(words: Iterable[str]) -> str:
    """Join words into a command line that the user can type."""
    return " ".join(map(quote, words))


def find_operator(line: str) -> str | None:
    """Return the first pipe, redirection or && that stands outside quotes, if there is one."""
    if ON_WINDOWS and re.match(r"(?i)cmd(\.exe)? /c ", line):
        return None  # cmd.exe takes the rest of the line, and obeys them
    quoted = _WINDOWS_QUOTED if ON_WINDOWS else _POSIX_QUOTED
    match = _OPERATOR.search(quoted.sub("_", line))
    return match[0] if match else None


def through_a_shell(line: str) -> str | None:
    """Return the argument of --command that has a shell run this line, as the user must type it.

    Return None if there is none: cmd.exe knows no way to put a quote inside quotes.
    """
    if not ON_WINDOWS:
        return quote(f"sh -c {shlex.quote(line)}")
    if '"' in line:
        return None
    return quote(f"cmd /c {line}")
