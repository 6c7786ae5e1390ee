"""`python -m tools.mutation.unseen FILE`: the suite's score on new mistakes.

FILE lists changes to the text of the port in JavaScript. The table of fingerprints is not made
from them.
"""

import argparse
import json
import re
import subprocess
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from hering.decks import catalog
from hering.harness.bench import markdown
from hering.harness.compare.comparison import Comparison
from hering.harness.compare.engines.engines import NEVER, Engines
from hering.harness.compare.grading import Grader
from hering.harness.compare.printouts import parsing
from hering.harness.compare.printouts.recorded import Stored
from hering.harness.compare.sides import Response
from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import suspects
from hering.harness.compare.suite.diagnosis import diagnose
from hering.harness.keypunch import bundle
from hering.harness.running.engines import Options
from hering.harness.system import parallel

_SCRIPTS = ("program", "pages", "fields", "cards", "deck")
# Runs a script on each deck, and answers with its records and iterations: null where it failed.
_DRIVER = """
const vm = require("node:vm");
const { script, decks } = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
vm.runInThisContext(script);
let stops = 0;
console.log(JSON.stringify(decks.map((text) => {
  globalThis.text = text;
  const run = "{ const { decks, error } = readDecks(text); !error && main(decks[0].problem()) }";
  try {
    const { records, iterations } = vm.runInThisContext(run, { timeout: stops < 3 ? 2000 : 200 });
    return { records, iterations };
  } catch (error) {
    stops += error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    return null;
  }
})));
"""


class Change(NamedTuple):
    """A mistake: the routine that it is in, a piece of the port's text, and what replaces it."""

    routine: str
    right: str
    wrong: str


def changes(path: Path) -> list[Change]:
    """Read the list of mistakes."""
    listed = tomllib.loads(path.read_text())
    return [Change(routine, *pair) for routine, pairs in listed.items() for pair in pairs]


def spoiled(script: str, change: Change) -> str:
    """Return a script with the mistake made in it, however its lines are laid out."""
    pattern = ""
    for token in re.findall(r"\w+|\S", change.right):
        # A formatter may break a line anywhere, and then adds a comma before a closing bracket.
        pattern += r"\s*(?:,\s*)?" if token in ")]}" else r"\s*" if pattern else ""
        pattern += re.escape(token)
    changed, count = re.subn(pattern, lambda _: change.wrong, script)
    if count != 1:
        raise ValueError(f"the port does not hold this just once: {change.right}")
    return changed


def runs(change: Change) -> list[Any]:
    """Make the mistake, and return the port's run of each deck of the suite."""
    job = {
        "script": spoiled(bundle.joined(_SCRIPTS), change),
        "decks": [catalog.path(f"suite/{case.name}").read_text() for case in suite.cases()],
    }
    answer = subprocess.check_output(["node", "-e", _DRIVER], input=json.dumps(job).encode())
    return list(json.loads(answer))


@cache
def _graded(index: int, run: str, with_iterations: bool) -> Comparison:
    """Grade one run as `compare --suite` does. Most mistakes give the same on most decks."""
    case, given = suite.cases()[index], json.loads(run)
    responses = [Response(parsing.Printout(), "it failed")]
    if given:
        responses = [Response(parsing.read(given["records"]))]
    if given and with_iterations:
        responses.append(Response({"iterations": given["iterations"]}))
    grader = Grader(Engines(Options(), NEVER))
    return case.labelled(grader(case.deck(), Stored("it", responses)))


def suspects_for(change: Change) -> list[list[str] | None]:
    """Return the suspects by its pages, and with its iterations too. None if it is not caught."""
    texts, named = [json.dumps(run) for run in runs(change)], []
    for with_iterations in (False, True):
        found = diagnose([_graded(at, text, with_iterations) for at, text in enumerate(texts)])
        named.append(found.suspects if found else None)
    return named


def main() -> None:
    """Print how many mistakes are caught, and for how many the right routine is named."""
    parser = argparse.ArgumentParser(description="Try the suite on mistakes that it has not seen.")
    parser.add_argument("file", type=Path, metavar="FILE.toml")
    mistakes = changes(parser.parse_args().file)
    named = list(parallel.in_parallel(suspects_for, mistakes, 1))
    rows = []
    for at, given in enumerate(("pages", "pages and iterations")):
        caught = [
            (mistake.routine, both[at] or [])
            for mistake, both in zip(mistakes, named, strict=True)
            if both[at]
        ]
        among, first = (
            sum(right in listed[:n] for right, listed in caught) for n in (suspects.MOST, 1)
        )
        rows.append([given, len(mistakes), len(caught), among, first])
    head = ["the port gives", "made", "caught", "among the suspects", "the first suspect"]
    markdown.show("Unseen mistakes", head, rows)


if __name__ == "__main__":
    main()
