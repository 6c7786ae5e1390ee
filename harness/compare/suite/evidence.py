"""Which routines can have made the first wrong figure in a port's iterations."""

from hering.harness.compare.comparison import Comparison
from hering.harness.compare.printouts import iterations


def _routines(names: str) -> frozenset[str]:
    return frozenset(names.split())


_READING = _routines("CONTRL INPUT START SAVING")
_CHOOSING = _routines("STEP AHEAD SET5ZO PAIRS CHECK RESTR MAXIUM ENTER RANK CELL")
_SAVINGS = _routines("SAV2 RENEW CHANGE FIND5K")
_TRUCKS = _routines("JOIN REMOVE VACATE CAPCTY SNUG")
_WALKING = _routines("SET5RT CHANGE FD5RT CHOOSE")
_LINKING = _SAVINGS | _TRUCKS | _WALKING | {"LOOP"}
_TRYING = _routines("BRANCH COPY ZERO RESET WIPE")
_PRINTING = _routines("START RIGHT FINISH TOUR LOAD SNUG FD5K FD5RT CHOOSE SET5RT CHANGE")


def possible(failed: Comparison) -> frozenset[str] | None:
    """Return the routines that may be at fault on a deck, or None if it gave no iterations."""
    if iterations.KEY not in (failed.compared or ()) and not failed.has_note(iterations.KEY):
        return None
    first = next((each for each in failed.differences if each.array == iterations.KEY), None)
    if first is None:
        return _PRINTING | _READING  # every choice was right
    what = first.meaning
    if what.startswith("size"):
        return _TRUCKS | {"INPUT", "COPY", "SET5RT"}
    if what.startswith(("loads", "terminal_legs")):
        return _WALKING | {"INPUT", "START"}
    if what.startswith("chosen") or what.endswith("sum"):
        return _routines("AHEAD BRANCH STEP ENTER WIPE CELL")
    if what.endswith("terminal"):
        return _routines("FIND5K CHECK FD5RT SAVING")
    earlier = _READING if first.iteration == 1 else _READING | _LINKING | {"COPY"}
    if "branch" in what:
        earlier |= _LINKING | _TRYING
    if what.endswith("saving"):  # the same points save something else
        return earlier - _TRUCKS | {"CHECK", "MAXIUM", "ENTER"}
    return earlier | _CHOOSING
