"""A digest of what the Fortran engine is built from. The build runs this file, and keeps it."""

import hashlib
from pathlib import Path


def digest() -> str:
    """Return the SHA-256 of the sources and the compiler's flags."""
    # A Mac's ._links.f and Emacs's .#links.f are no sources.
    paths = sorted(Path(__file__).parent.glob("[!.]*"))
    sources = (path for path in paths if path.suffix in (".f", ".f90", ".pyf", ".flags"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


if __name__ == "__main__":
    print(digest())
