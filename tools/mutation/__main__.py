"""`python -m tools.mutation`: the suite's score, as Markdown."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from hering.harness.bench import markdown
from tools.mutation import campaign, choosing, rules, table
from tools.mutation.campaign import ALIVE, KILLED, PORTERS_MISTAKE, SPACING, Fate

_CANDIDATES = 500  # hard decks to choose the suite's last group from


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Try the suite on small changes to the Fortran.")
    add = parser.add_argument
    add("--sample", type=int, metavar="N", help="try only N mutants, drawn at random")
    add("--seed", type=int, default=0, help="for --sample")
    add("--search", type=int, default=0, metavar="N", help="hard decks to try on each survivor")
    add("--only", default="", metavar="START", help="mutants whose name starts so, such as CHECK")
    add("--jobs", type=int, metavar="N", help="use at most N processes")
    add("--port", type=Path, metavar="FILE.c", help="also try the mistakes of this port in C")
    writes = parser.add_mutually_exclusive_group().add_argument
    writes("--write", action="store_true", help="write the table of fingerprints")
    writes("--choose", type=int, metavar="N", help="write N decks as the suite's last group")
    args = parser.parse_args()
    if (args.write or args.choose) and (args.sample or args.only or not args.port):
        parser.error("--write and --choose need --port and every mutant")
    return args


def _show(fates: Sequence[Fate]) -> None:
    """Print the number of each verdict, by rule."""
    groups = {
        rule: [f for f in fates if f.rule == rule] for rule in sorted({f.rule for f in fates})
    }
    groups["all mutants"] = [fate for fate in fates if fate.rule != PORTERS_MISTAKE]
    verdicts = KILLED, SPACING, ALIVE
    rows = []
    for rule, group in groups.items():
        counts = Counter(fate.verdict for fate in group)
        rows.append([rule, len(group), *(counts[verdict] for verdict in verdicts)])
    markdown.show("Mutants", ["rule", "made", *verdicts], rows)


def main() -> int:
    """Run the campaign. The status is 1 if it contradicts the list of survivors."""
    args = _arguments()
    every: list[campaign.Wrong] = [
        *rules.mutants(),
        *(campaign.mistakes(args.port) if args.port else ()),
    ]
    programs = [each for each in every if each.name.startswith(args.only)]
    if args.sample:
        programs = campaign.sample(programs, args.sample, args.seed)
    fates = list(campaign.run(programs, port=args.port, search=args.search, jobs=args.jobs))
    _show(fates)
    if args.write:
        table.write(fates)
    if args.choose:
        kills = choosing.hard_to_catch(fates)
        choosing.write_group(programs, kills, args.port, args.choose, _CANDIDATES)
    surprises = campaign.surprises(fates)
    print(*surprises, sep="\n")
    return 1 if surprises else 0


if __name__ == "__main__":
    sys.exit(main())
