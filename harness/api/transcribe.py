"""Making the thesis's own listing from its scanned text."""

from hering.decks import arguments
from hering.harness.system.files import Source
from hering.harness.thesis import transcribe as transcribing


def transcribe(thesis: Source, *, decisions: int = 3) -> str:
    """The listing as Fortran, with the scanning errors mended. 2 leaves out the third decision."""
    arguments.require_choice("decisions", decisions, (2, 3))
    return transcribing.transcribe(arguments.as_path("thesis", thesis, "give a path"), decisions)
