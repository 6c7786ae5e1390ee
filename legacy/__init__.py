"""The 1970 program in FORTRAN IV, behind guards that keep it inside its arrays."""

from hering.legacy.engine import available, call, common, run

__all__ = ["available", "call", "common", "run"]
