"""meson-python, with an editable install that outlives pip's temporary build environment.

meson-python's own editable mode calls ninja on each import, and pip has removed it by then.
Here the Fortran is built once, and the Python is imported from where it lies.
"""

import base64
import hashlib
import zipfile
from pathlib import Path
from typing import Any

from mesonpy import (
    build_sdist,
    build_wheel,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
]

get_requires_for_build_editable = get_requires_for_build_wheel


def build_editable(
    wheel_directory: str,
    config_settings: dict[Any, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    name = str(build_wheel(wheel_directory, config_settings))
    wheel, here = Path(wheel_directory, name), Path(__file__).resolve().parent
    finder = (here / "finder.py").read_text("utf-8") + f"\n\ninstall({str(here.parent)!r})\n"
    members = {
        "_hering_editable.pth": b"import _hering_editable\n",
        "_hering_editable/__init__.py": finder.encode(),
    }
    with zipfile.ZipFile(wheel) as built:
        for member in built.namelist():
            if member.startswith("hering/legacy/_program"):
                members[f"_hering_editable/{Path(member).name}"] = built.read(member)
            elif member.endswith("/RECORD"):
                record = member
            elif ".dist-info/" in member:
                members[member] = built.read(member)
    with zipfile.ZipFile(wheel, "w") as editable:
        lines = [f"{record},,\n"]
        for member, data in members.items():
            editable.writestr(member, data)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=")
            lines.append(f"{member},sha256={digest.decode()},{len(data)}\n")
        editable.writestr(record, "".join(lines))
    return name
