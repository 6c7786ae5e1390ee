"""Running any FORTRAN IV program."""

from collections.abc import Sequence

from hering.decks import arguments
from hering.decks.deck import Deck
from hering.decks.errors import InputError
from hering.harness.cards import media
from hering.harness.emulator.arithmetic import ARITHMETICS
from hering.harness.running import emulation, listings
from hering.harness.running.emulation import Emulation
from hering.harness.system import files
from hering.harness.system.files import Source


def emulate(
    source: Source,
    cards: Deck | Source | None = None,
    *,
    arithmetic: str = "ieee",
    watch: str | Sequence[str] = (),
    timeout: float | None = None,
) -> Emulation:
    """Run a FORTRAN IV program, with no compiler.

    Parameters
    ----------
    source
        The path of the source cards, or of a whole OS/360 or WATFOR job.
    cards
        What the program reads: a deck, a path or a bundled name. By default the job's data.
    arithmetic
        "ieee" runs it as gfortran would, "s360" as the System/360 did, and "double" in double
        precision.
    watch
        The names of variables or arrays, whose stores are to be kept.
    timeout
        The seconds of processor time after which it is stopped. By default 60.

    Returns
    -------
    Emulation
        The `records` and `pages`, the `counts` by card, the `stores`, and `common` as NumPy arrays.
        A run that is stopped raises `RunStoppedError`, which has all this as `emulation`.

    Examples
    --------
    >>> hering.emulate("program.f", "M10-1").records[-2].split()[-1]
    '59.00'
    """
    arguments.require_choice("arithmetic", arithmetic, ARITHMETICS)
    arguments.require_positive("timeout", timeout)
    names = [watch] if isinstance(watch, str) else watch
    if not (isinstance(names, list | tuple) and all(isinstance(name, str) for name in names)):
        arguments.refuse("watch", watch, "give the name of a variable, or a list of names")
    if source == "-" and cards == "-":
        raise InputError("Standard input cannot hold both the source and the cards.")
    return emulation.emulate(
        listings.read_file(source, "source"),
        _deck_file(cards),
        arithmetic,
        [name.upper() for name in names],
        float(timeout or emulation.SECONDS),
    )


def _deck_file(cards: Deck | Source | None) -> files.File | None:
    if cards is None:
        return None
    if isinstance(cards, Deck):
        return files.File(cards.name, media.WRITERS["text"](cards.cards))
    return files.read(arguments.as_path("cards", cards), media.MOST_BYTES)
