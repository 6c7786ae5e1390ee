"""The 1970 program in FORTRAN IV, behind guards that keep it inside its arrays."""

from hering.legacy.engine import available, common, run

__all__ = ["available", "common", "run"]
