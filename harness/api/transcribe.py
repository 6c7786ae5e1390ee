"""Making the thesis's own listing from its scanned text."""

from hering.decks import arguments
from hering.harness.system.files import Source
from hering.harness.thesis import transcribe as transcribing


def transcribe(thesis: Source, *, decisions: int = 3) -> str:
    """Make the thesis's own listing from its scanned text, with the scanning errors corrected.

    Parameters
    ----------
    thesis
        The path of your copy of the scanned text.
    decisions
        2 leaves out the third decision.

    Returns
    -------
    str
        The listing as fixed-form Fortran.

    Examples
    --------
    >>> "SUBROUTINE CHECK" in hering.transcribe("thesis.txt")
    True
    """
    arguments.require_choice("decisions", decisions, (2, 3))
    return transcribing.transcribe(arguments.as_path("thesis", thesis, "give a path"), decisions)
