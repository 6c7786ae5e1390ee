"""In an editable install, shows the four source folders as the package `hering`."""

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import spec_from_file_location


class Finder:
    def __init__(self, project: str) -> None:
        self._project = project

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name == "hering":
            # As with any install, a package that stands earlier on the path comes first.
            if (found := PathFinder.find_spec(name)) and found.loader:
                return found
            top = os.path.join(self._project, "harness", "root")
            return spec_from_file_location(
                name,
                os.path.join(top, "__init__.py"),
                submodule_search_locations=[top, self._project],
            )
        if name == "hering.legacy._program":
            return PathFinder.find_spec(name, [os.path.dirname(__file__)])
        return None


def install(project: str) -> None:
    sys.meta_path.insert(0, Finder(project))
