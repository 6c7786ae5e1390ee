"""Public instances, and their best known totals."""

import re
from pathlib import Path

from hering.decks.errors import InputError


def paths(folder: Path) -> list[Path]:
    """List the public instances in a folder."""
    instances = [*sorted(folder.glob("cvrplib/*.vrp")), *sorted(folder.glob("cordeau/p[0-9][0-9]"))]
    if not instances:
        raise InputError(f"{folder}: no instances in cvrplib/*.vrp or cordeau/p01 and on.")
    return instances


def best_known(path: Path) -> float:
    """Return an instance's best known total, from its .res or .sol, or its own comment."""
    for source, pattern in (
        (path.with_suffix(".res"), r"([\d.]+)"),
        (path.with_suffix(".sol"), r"Cost:? +([\d.]+)"),
        (path, r"(?i)(?:optimal|best) value: *([\d.]+)"),
    ):
        if source.is_file() and (match := re.search(pattern, source.read_text("latin-1"))):
            return float(match[1])
    raise InputError(f"{path}: no .res, .sol or comment gives its best known total.")
