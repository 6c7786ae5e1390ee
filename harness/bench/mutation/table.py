"""Making the table of fingerprints by which `compare --suite` names its suspects."""

import gzip
import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from hering.decks import catalog
from hering.harness.bench.mutation import campaign, rules
from hering.harness.bench.mutation.campaign import ALIVE, Fate
from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import suspects
from hering.harness.system import output


def origin(port: Path) -> str:
    """Return a digest of what the table is made from: the decks, the mutants and the port in C."""
    sources = [
        [catalog.path(f"suite/{case.name}").read_text() for case in suite.cases()],
        [case.routine for case in suite.cases()],
        rules.program(),
        [mutant.name for mutant in rules.mutants()],
        port.read_text(),
        campaign.mistakes(port),
    ]
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()


def of(fates: Sequence[Fate], made_from: str = "") -> suspects.Table:
    """Return the table of these fates, with each routine's fingerprints once."""
    rows = {(f.routine, f.fingerprint) for f in fates if f.routine and f.verdict != ALIVE}
    routines, fingerprints = zip(*sorted(rows), strict=True)
    about = ["" if case.group == suite.GENERATED else case.routine for case in suite.cases()]
    return suspects.Table(made_from, list(routines), list(fingerprints), about)


def write(fates: Sequence[Fate], port: Path) -> None:
    """Replace the bundled table."""
    text = json.dumps(of(fates, origin(port))._asdict())
    output.write(suspects.TABLE, gzip.compress(text.encode(), mtime=0))
