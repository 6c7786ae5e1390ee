"""Making the table of fingerprints by which `compare --suite` names its suspects."""

import gzip
import json
from collections.abc import Sequence

from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import suspects
from hering.harness.system import output
from tools.mutation.campaign import ALIVE, Fate


def of(fates: Sequence[Fate]) -> suspects.Table:
    """Return the table of these fates on the suite, with each routine's fingerprints once."""
    rows = {(f.routine, f.fingerprint) for f in fates if f.routine and f.verdict != ALIVE}
    routines, fingerprints = zip(*sorted(rows), strict=True)
    return suspects.Table([case.name for case in suite.cases()], list(routines), list(fingerprints))


def write(fates: Sequence[Fate]) -> None:
    """Replace the bundled table."""
    text = json.dumps(of(fates)._asdict())
    output.write(suspects.TABLE, gzip.compress(text.encode(), mtime=0))
