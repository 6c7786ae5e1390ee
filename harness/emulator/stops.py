"""Why a run stops before its end."""

from enum import Enum, auto


class Reason(Enum):
    """The kinds of stop that a caller tells apart."""

    SUBSCRIPT = auto()
    OVERFLOW = auto()
    TIME = auto()
    OUTPUT = auto()
    OTHER = auto()


class RunError(Exception):
    """The program has done something that has no meaning, or has reached a limit."""

    def __init__(self, cause: str, reason: Reason = Reason.OTHER) -> None:
        super().__init__(cause)
        self.reason = reason


class EndOfCardsError(RunError):
    """A READ finds no card. END= takes it."""


class BadFieldError(RunError):
    """A field holds what its edit cannot read. ERR= takes it."""


class Halt(Exception):
    """The program has reached a STOP."""

    def __init__(self, code: int) -> None:
        self.code = code
