"""`python -m tools.mutation.statements`: how many changes `hering source --check` catches.

It tries every one-line change to the mirrored modules, and every mutant of the Fortran.
"""

import argparse
import random
import sys

from hering.harness.bench import markdown
from hering.harness.compare.engines.check.program_check import check
from hering.harness.running import routines
from hering.harness.system import parallel
from tools.mutation import campaign, port_changes, rules
from tools.mutation.port_changes import Change


def changes_to_the_port() -> list[Change]:
    """Return each change to a mirrored module that is valid Python."""
    every = port_changes.sample(sys.maxsize, seed=0)
    return [change for change in every if change.stem != "twins"]


def catches_change(change: Change) -> bool:
    """Say whether the check fails with one line of the port changed."""
    return not check(python={change.stem: port_changes.text_with(change)})


def catches_mutant(mutant: rules.Mutant) -> bool:
    """Say whether the check fails with the Fortran changed."""
    program = rules.program() | mutant.routines
    texts = dict.fromkeys(routines.stems().values(), "")
    for name, stem in routines.stems().items():
        texts[stem] += "".join(_cards(label, text) for label, text in program[name])
    return not check(fortran=texts)


def _cards(label: str, text: str) -> str:
    """Cut a statement into cards at column 72 exactly, so that its text keeps its blanks."""
    first, *others = (text[at : at + 66] for at in range(0, len(text), 66))
    return f"{label:>5} {first}\n" + "".join(f"     1{part}\n" for part in others)


def main() -> int:
    """Print the counts. The status is 1 if a change is missed."""
    parser = argparse.ArgumentParser(description="Try the check on wrong programs.")
    parser.add_argument("--sample", type=int, metavar="N", help="try only N of each kind")
    count = parser.parse_args().sample
    if catches_mutant(rules.Mutant("", "", {})):
        sys.exit("The check fails on the unchanged program.")
    changes, mutants = changes_to_the_port(), rules.mutants()
    if count:
        changes, mutants = changes[:count], random.Random(0).sample(mutants, count)
    missed_changes = [
        change
        for change, caught in zip(
            changes, parallel.in_parallel(catches_change, changes), strict=True
        )
        if not caught
    ]
    missed_mutants = [
        mutant.name
        for mutant, caught in zip(
            mutants, parallel.in_parallel(catches_mutant, mutants), strict=True
        )
        if not caught
    ]
    survivors = [mutant.name for mutant in mutants if mutant.name in campaign.reasons()]
    rows = [
        ["Changes to the port", len(changes), len(changes) - len(missed_changes)],
        ["Mutants of the Fortran", len(mutants), len(mutants) - len(missed_mutants)],
        ["Of those, left by the suite", len(survivors), len(set(survivors) - set(missed_mutants))],
    ]
    markdown.show("The check of the statements", ["", "made", "caught"], rows)
    print(*missed_changes, *missed_mutants, sep="\n")
    return 1 if missed_changes or missed_mutants else 0


if __name__ == "__main__":
    sys.exit(main())
