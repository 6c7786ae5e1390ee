"""`python -m hering.harness.bench.mutation`: the suite's score, as Markdown."""

import argparse
import sys
from collections import Counter

from hering.harness.bench import markdown
from hering.harness.bench.mutation import campaign
from hering.harness.bench.mutation.building import ALIVE, KILLED, SPACING


def main() -> int:
    parser = argparse.ArgumentParser(description="Try the suite on small changes to the Fortran.")
    add = parser.add_argument
    add("--sample", type=int, metavar="N", help="try only N mutants, drawn at random")
    add("--seed", type=int, default=0, help="for --sample")
    add("--search", type=int, default=0, metavar="N", help="random decks to try on each survivor")
    add("--only", default="", metavar="START", help="mutants whose name starts so, such as CHECK")
    add("--jobs", type=int, metavar="N", help="use at most N processes")
    fates = list(campaign.run(**vars(parser.parse_args())))
    verdicts = KILLED, SPACING, ALIVE
    rows = []
    for rule in (*sorted({fate.rule for fate in fates}), "all"):
        counts = Counter(fate.verdict for fate in fates if rule in (fate.rule, "all"))
        rows.append([rule, counts.total(), *(counts[verdict] for verdict in verdicts)])
    markdown.show("Mutants", ["rule", "made", *verdicts], rows)
    surprises = campaign.surprises(fates)
    print(*surprises, sep="\n")
    return 1 if surprises else 0


if __name__ == "__main__":
    sys.exit(main())
