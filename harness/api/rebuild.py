"""Making the bundled decks again."""

from hering.decks import arguments
from hering.decks.errors import HeringError
from hering.harness.system.files import Source


def rebuild(folder: Source | None = None) -> list[str]:
    """Write the decks into a folder or, without one, name those that differ from the bundled."""
    try:
        from hering.harness.thesis.rebuild import derived_files
    except ModuleNotFoundError as error:
        raise HeringError(f"Rebuilding needs {error.name}: pip install scipy") from None

    if folder is None:
        return derived_files.changed()
    derived_files.write(arguments.as_path("folder", folder, "give a path"))
    return []
