"""Errors, and the findings that errors and warnings are made of."""

from collections.abc import Iterable
from dataclasses import dataclass

_JOINERS = "\u200c\u200d"  # part of the spelling in several scripts


@dataclass(frozen=True)
class Finding:
    """Something wrong or doubtful. `miles` and `trucks` are a fault's cost, where it has one."""

    code: str
    message: str
    detail: str = ""
    miles: float | None = None
    trucks: int | None = None
    documented: bool | None = None  # True if it is Hering's stated design, and no fault

    def __str__(self) -> str:
        if self.detail:
            return f"{self.message}\n{self.detail}"
        return self.message


class HeringError(Exception):
    """The base of every error that hering raises on purpose."""


class InputError(HeringError, ValueError):
    """A file, a problem or an option that cannot be used. `findings` lists a deck's errors."""

    def __init__(self, message: str, findings: Iterable[Finding] = ()) -> None:
        super().__init__(message)
        self.findings = tuple(findings)


class ArgumentError(InputError, TypeError):
    """A Python argument of the wrong kind."""


class OptionsNeededError(InputError):
    """An input that can be used once these options are added. They are quoted for a shell."""

    def __init__(self, cause: str, options: str = "") -> None:
        super().__init__(f"{cause}\nTo go on, add {options}" if options else cause)
        self.cause, self.options = cause, options


class EngineUnavailableError(HeringError):
    """The Fortran engine was asked for, but is not built."""


def no_effect(option: str, reason: str) -> Finding:
    """Return the warning for an option that changes nothing."""
    return Finding("no-effect", f"{option} has no effect: {reason}.")


def printable(text: str) -> str:
    """Make users' text safe for a terminal, by putting ? for each control character."""
    return "".join(letter if letter.isprintable() or letter in _JOINERS else "?" for letter in text)


def plural(count: float, noun: str) -> str:
    """Return a count with its noun, as "1 truck" or "2 trucks"."""
    return f"{format_number(count)} {noun}{'' if count == 1 else 's'}"


def format_number(value: float) -> str:
    """Spell a number for a message: no trailing zeros, and no exponent at everyday sizes."""
    return f"{value:.10g}"


def noun_for(count: int, noun: str) -> str:
    """Return a noun in the singular or the plural, without its count."""
    return noun if count == 1 else f"{noun}s"
