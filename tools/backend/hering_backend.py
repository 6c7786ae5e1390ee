"""meson-python, with an editable install that outlives pip's temporary build environment.

meson-python's own editable mode calls ninja on each import, and pip has removed it by then.
Here the Fortran is built once, and a .pth file puts `src/` on the path.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import sys
import zipfile
from pathlib import Path
from typing import Any

# pip runs this file before it looks at requires-python, so old Pythons must be able to parse it.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"hering needs Python 3.11 or later, and this is Python {sys.version.split()[0]}.")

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

# The Fortran is the yardstick, so no flag from the environment may change how it computes. Our own
# come later and undo some, but not -fdefault-real-8, nor what -Ofast adds when linking.
_HARMFUL = re.compile(r"-Ofast|-f(fast|unsafe)-math\S*|-f(default|real|integer)-\S+|-mfpmath=\S+")
for _name in {"FFLAGS", "CFLAGS", "LDFLAGS"} & os.environ.keys():
    os.environ[_name] = _HARMFUL.sub("", os.environ[_name])

get_requires_for_build_editable = get_requires_for_build_wheel


def build_editable(
    wheel_directory: str,
    config_settings: dict[Any, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    """Build a wheel that holds the compiled Fortran and a .pth file, and return its name."""
    name = str(build_wheel(wheel_directory, config_settings))
    wheel, source = Path(wheel_directory, name), Path(__file__).resolve().parents[2] / "src"
    with zipfile.ZipFile(wheel) as built:
        members = {m: built.read(m) for m in built.namelist() if not m.startswith("hering/")}
    record = next(member for member in members if member.endswith("/RECORD"))
    del members[record]
    # Python before 3.12.4 reads this file in the locale's encoding, so it must be ASCII.
    line = str(source) if str(source).isascii() else f"import sys; sys.path.append({str(source)!a})"
    members["hering.pth"] = f"{line}\n".encode("ascii")
    with zipfile.ZipFile(wheel, "w") as editable:
        lines = [f"{record},,\n"]
        for member, data in members.items():
            editable.writestr(member, data)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=")
            lines.append(f"{member},sha256={digest.decode()},{len(data)}\n")
        editable.writestr(record, "".join(lines))
    return name
