"""Making sure that the engines under test are those of the checkout that the user is in."""

from pathlib import Path

from hering import legacy, port
from hering.decks.errors import InputError, printable


def require_current() -> None:
    """Refuse to compare an installed copy, from within a checkout whose engines differ from it."""
    folders = (Path.cwd(), *Path.cwd().parents)
    top = next((each for each in folders if (each / "port" / "twins.py").is_file()), None)
    for package, pattern in ((port, "port/[!.]*.py"), (legacy, "legacy/[!.]*.f")):
        for path in top.glob(pattern) if top else ():
            installed = Path(package.__file__ or "").with_name(path.name)
            if not installed.is_file() or installed.read_text("utf-8") != path.read_text("utf-8"):
                raise InputError(
                    f"{printable(str(path))} differs from the installed copy, which is what would "
                    "be compared. Install this checkout in its place: pip install -e ."
                )
