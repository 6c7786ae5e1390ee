"""Tells meson.build what the package holds.

Without an argument it prints the package's folders. With one, it prints what to leave out of it.
"""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def folders() -> list[str]:
    """Return the real folders, not the links in src/hering/, which git may not have made."""
    packages = sorted(path.parent.name for path in ROOT.glob("*/__init__.py"))
    return [name for name in packages if name not in ("tools", "tests")]


def litter(folder: Path) -> list[str]:
    """Return the caches, build files and hidden files in a folder."""
    return [
        path.relative_to(folder).as_posix()
        for path in folder.rglob("*")
        if path.name.startswith(".") or path.name in ("__pycache__", "meson.build")
    ]


if __name__ == "__main__":
    print("\n".join(litter(ROOT / sys.argv[1]) if sys.argv[1:] else folders()))
