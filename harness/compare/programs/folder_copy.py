"""A copy of the user's working folder, so that a program reads its files and changes none."""

import os
import shutil
import stat
from collections import deque
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from hering.harness.system import files, links

MOST_ENTRIES = 5_000
MOST_BYTES = 512 * files.MIB
UNITS = ("fort.1", "fort.3", "iterations.json")  # the deck, the pages, and JSON beside those
_TOOL_FOLDERS = (".git", "node_modules")


class Entry(NamedTuple):
    """One thing that the copy holds."""

    path: str  # within the working folder
    kind: str  # folder, file or link
    target: str = ""  # of a link


class Plan(NamedTuple):
    """What to copy from the working folder `home`, and what to link."""

    home: str
    entries: tuple[Entry, ...]  # each folder before what it holds
    too_large: tuple[str, ...]  # linked, for want of room


def plan(home: str, preferred: Collection[str], skipped: str) -> Plan:
    """Decide what to copy, leaving out the path `skipped`.

    It goes level by level, so the room goes to what is nearest, and to the `preferred` names.
    """
    entries, too_large = list[Entry](), list[str]()
    room, queue = MOST_BYTES, deque([""])
    while queue:
        folder = queue.popleft()
        children = [child for child in _list(os.path.join(home, folder)) if child.path != skipped]
        if folder and len(entries) + len(children) > MOST_ENTRIES:
            entries.append(Entry(folder, "link", os.path.join(home, folder)))
            too_large.append(folder)
            continue
        if folder:
            entries.append(Entry(folder, "folder"))
        children.sort(key=lambda child: (child.name not in preferred, _size(child)))
        for child in children:
            entry = _classify(home, os.path.join(folder, child.name), child)
            if entry.path in UNITS:
                continue
            if entry.kind == "folder":
                queue.append(entry.path)
            elif entry.kind == "link":
                entries.append(entry)
            elif _size(child) <= room:
                room -= _size(child)
                entries.append(entry)
            else:
                entries.append(Entry(entry.path, "link", child.path))
                too_large.append(entry.path)
    return Plan(home, tuple(entries), tuple(too_large))


def _list(folder: str) -> list[os.DirEntry[str]]:
    with suppress(OSError), os.scandir(folder) as children:
        return list(children)
    return []


def _size(child: os.DirEntry[str]) -> int:
    with suppress(OSError):
        return child.stat().st_size
    return 0


def _classify(home: str, path: str, child: os.DirEntry[str]) -> Entry:
    """Decide whether something in the working folder is to be copied or linked."""
    if child.is_symlink():
        real = os.path.realpath(child.path)
        if Path(real).is_relative_to(home):
            return Entry(path, "link", os.path.relpath(real, os.path.dirname(child.path)))
        # A program finds its libraries from where it really lies.
        is_data = os.path.isfile(real) and not os.access(real, os.X_OK)
        if is_data:
            return Entry(path, "file")
        return Entry(path, "link", real)
    if child.is_file():
        return Entry(path, "file")
    is_tool = child.name in _TOOL_FOLDERS or os.path.exists(os.path.join(child.path, "pyvenv.cfg"))
    if child.is_dir() and not is_tool:
        return Entry(path, "folder")
    return Entry(path, "link", child.path)


class Mirror:
    """The copy itself. With a plan of None it is an empty folder."""

    def __init__(self, folder: str, plan: Plan | None) -> None:
        self.folder, self._plan = folder, plan or Plan("", (), ())
        self._subfolders = {entry.path for entry in self._plan.entries if entry.kind == "folder"}
        self._stamps: dict[str, tuple[int, ...]] = {}

    def restore(self, kept: Collection[str] = ()) -> None:
        """Undo what a program did, but for the new files in `kept`. Only changes are copied."""
        os.makedirs(self.folder, exist_ok=True)
        intact = self._remove_changed("", kept)
        for entry in self._plan.entries:
            if entry.path not in intact:
                # What we cannot read, the program could not have read either.
                with suppress(PermissionError, FileNotFoundError):
                    self._create(entry)

    def _create(self, entry: Entry) -> None:
        """Make one entry of the copy, and note how it looks while it is intact."""
        original = os.path.join(self._plan.home, entry.path)
        copy = os.path.join(self.folder, entry.path)
        if entry.kind == "folder":
            os.mkdir(copy)
        elif entry.kind == "link":
            links.make_link(copy, entry.target, original)
        else:
            shutil.copy2(original, copy)
        self._stamps[entry.path] = _stamp(copy)

    def _remove_changed(self, folder: str, kept: Collection[str]) -> set[str]:
        """Remove what is new or changed under a folder, and return the paths that are intact."""
        intact = set()
        for child in _list(os.path.join(self.folder, folder)):
            path = os.path.join(folder, child.name)
            if self._stamps.get(path) == _stamp(child.path):
                intact.add(path)
                # A link is never entered: a junction looks like a folder, and leads home.
                if path in self._subfolders:
                    intact |= self._remove_changed(path, kept)
            elif path not in kept or child.is_dir():
                links.remove(child.path)
        return intact


def _stamp(path: str) -> tuple[int, ...]:
    """Return what changes when a file is written or replaced."""
    status = os.lstat(path)  # a DirEntry's own gives inode 0 on Windows
    if stat.S_ISDIR(status.st_mode):
        return status.st_ino, status.st_mode
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
