"""`python -m hering.harness.bench.mutation.unseen FILE`: the suite's score on new mistakes.

FILE lists changes to the text of the port in JavaScript. The table of fingerprints is not made
from them.
"""

import argparse
import json
import subprocess
import tomllib
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from hering.harness.bench import markdown
from hering.harness.bench.mutation import building
from hering.harness.bench.mutation.building import Trial
from hering.harness.compare.suite import cases as suite
from hering.harness.compare.suite import suspects, symptoms
from hering.harness.keypunch import bundle
from hering.harness.system import parallel

_SCRIPTS = ("program", "pages", "fields", "cards", "deck")
# Runs a script on each deck, and answers with a list of printouts: null where it failed.
_DRIVER = """
const vm = require("node:vm");
const { script, decks } = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
vm.runInThisContext(script);
let stops = 0;
console.log(JSON.stringify(decks.map((text) => {
  globalThis.text = text;
  const run = "{ const { decks, error } = readDecks(text); !error && main(decks[0].problem()) }";
  try {
    const { records } = vm.runInThisContext(run, { timeout: stops < 3 ? 2000 : 200 });
    return records.join("\\n") + "\\n";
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


def fingerprint(trials: Sequence[Trial], change: Change) -> str:
    """Make the mistake, and return its symptom on each deck."""
    script = bundle.joined(_SCRIPTS)
    if script.count(change.right) != 1:
        raise ValueError(f"the port does not hold this just once: {change.right}")
    job = {
        "script": script.replace(change.right, change.wrong),
        "decks": ["".join(f"{line}\n" for line in trial.lines) for trial in trials],
    }
    answer = subprocess.check_output(["node", "-e", _DRIVER], input=json.dumps(job).encode())
    signs = (
        building.symptom(trial.printed, printed.encode()) if printed else symptoms.FAILURE
        for trial, printed in zip(trials, json.loads(answer), strict=True)
    )
    return "".join(signs).replace(symptoms.SPELLING, symptoms.AGREES)


def in_the_suites_order(fingerprint: str) -> list[str]:
    """Return the first three routines that the failed decks are about."""
    cases = zip(suite.cases(), fingerprint, strict=True)
    routines = (case.routine for case, symptom in cases if symptoms.any_failed(symptom))
    return list(dict.fromkeys(routines))[: suspects.MOST]


def main() -> None:
    """Print how many mistakes are caught, and for how many the right routine is named."""
    parser = argparse.ArgumentParser(description="Try the suite on mistakes that it has not seen.")
    parser.add_argument("file", type=Path, metavar="FILE.toml")
    mistakes = changes(parser.parse_args().file)
    trials = [Trial.of(case.deck()) for case in suite.cases()]
    fingerprints = parallel.in_parallel(partial(fingerprint, trials), mistakes, 1)
    caught = ranked = in_order = 0
    for mistake, signs in zip(mistakes, fingerprints, strict=True):
        if not symptoms.any_failed(signs):
            print(f"Not caught, in {mistake.routine}: {mistake.right!r} to {mistake.wrong!r}")
            continue
        caught += 1
        named = [suspect.routine for suspect in suspects.rank(signs, suspects.bundled())]
        ranked += mistake.routine in named
        in_order += mistake.routine in in_the_suites_order(signs)
    head = ["made", "caught", "among the suspects", "among the first three routines"]
    markdown.show("Unseen mistakes", head, [[len(mistakes), caught, ranked, in_order]])


if __name__ == "__main__":
    main()
