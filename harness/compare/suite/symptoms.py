"""One character for how a port fails a deck: the earliest part of the printout that is wrong."""

from collections.abc import Sequence

from hering.harness.compare.comparison import Difference

AGREES = "."
SPELLING = "s"  # right values in another spelling, which fails only with --exact
FAILURE = "x"  # the program stopped, or printed no whole printout
RECORDS = "P"  # right values on wrong lines
UNKNOWN = "?"  # the deck was not compared

# In the order in which the program works them out. JSON keys stand beside their arrays.
_BY_ARRAY = {
    "heading": "H",
    "DIST": "D",
    "SAV": "S",
    "links": "L",
    "routes": "R",
    **dict.fromkeys(("ROUTE", "TOTAL", "route_matrix"), "M"),
    **dict.fromkeys(("CAP", "trucks"), "C"),
    **dict.fromkeys(("total", "single_trips"), "T"),
    **dict.fromkeys(("printer records", "wording"), RECORDS),
}
_NEAREST_TERMINAL = "N"  # column 1 of DIST is worked out, and the others are read


def of(differences: Sequence[Difference]) -> str:
    """Return the symptom of one deck's differences."""
    by_array = {difference.array: difference for difference in differences}
    if by_array.keys() & {"failure", "printout"}:
        return FAILURE
    for array, symptom in _BY_ARRAY.items():
        if difference := by_array.get(array):
            is_first_column = array == "DIST" and difference.cell[1:] == (1,)
            return _NEAREST_TERMINAL if is_first_column else symptom
    return FAILURE


def any_failed(symptoms: str) -> bool:
    """Say whether any of the symptoms is that of a deck which fails without --exact."""
    return bool(set(symptoms) - {AGREES, SPELLING, UNKNOWN})
