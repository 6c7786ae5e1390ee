"""Making the bundled decks again."""

from hering.decks import arguments
from hering.decks.errors import HeringError
from hering.harness.system.files import Source


def rebuild(folder: Source | None = None) -> list[str]:
    """Make the bundled decks again from the thesis's figures. It needs SciPy.

    Parameters
    ----------
    folder
        Where to write the decks. Without it they are only compared.

    Returns
    -------
    list[str]
        Without a folder, the bundled decks that differ. With one, nothing.

    Examples
    --------
    >>> hering.rebuild()
    []
    """
    try:
        from hering.harness.thesis.rebuild import derived_files
    except ModuleNotFoundError as error:
        raise HeringError(f"Rebuilding needs {error.name}: pip install scipy") from None

    if folder is None:
        return derived_files.changed()
    derived_files.write(arguments.as_path("folder", folder, "give a path"))
    return []
