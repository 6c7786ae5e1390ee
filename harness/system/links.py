"""Linking to a file or a folder, also where the user may not make symbolic links."""

import os
import shutil
import sys
from contextlib import suppress


def make_link(path: str, target: str, original: str) -> None:
    """Make `path` a symbolic link to `target`, or failing that a stand-in for `original`.

    Windows denies symbolic links to most users. It allows junctions to folders, and hard links.
    """
    is_folder = os.path.isdir(original)
    with suppress(OSError, NotImplementedError):
        os.symlink(target, path, target_is_directory=is_folder)
        return
    # A relative link stays within the copy, so its stand-in must not lead out to the original.
    may_share = os.path.isabs(target)
    copy = _hard_link_or_copy if may_share else shutil.copy2
    if not is_folder:
        with suppress(OSError):  # a dangling link, a pipe or a socket
            copy(original, path)
    elif not (may_share and _make_junction(path, original)):
        with suppress(shutil.Error):  # raised at the end, for what could not be read
            shutil.copytree(original, path, copy_function=copy, ignore_dangling_symlinks=True)


def _make_junction(path: str, folder: str) -> bool:
    """Make a junction on Windows, and say whether that worked."""
    if sys.platform == "win32":
        import _winapi

        with suppress(OSError):
            _winapi.CreateJunction(folder, path)
            return True
        with suppress(OSError):
            os.rmdir(path)  # a failed attempt leaves an empty folder
    return False


def _hard_link_or_copy(original: str, path: str) -> None:
    try:
        os.link(os.path.realpath(original), path)
    except OSError:
        shutil.copy2(original, path)


def remove(path: str) -> None:
    """Remove a file, a link or a whole folder. What a link leads to is left alone."""
    try:
        os.unlink(path)  # on Windows this takes junctions too
    except OSError:
        if not os.path.isdir(path):
            raise
        shutil.rmtree(path, ignore_errors=True)
