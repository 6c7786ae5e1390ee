"""What a reproduction found, in sentences."""

from collections.abc import Iterable
from typing import Any

from hering.decks import thesis
from hering.decks.errors import plural
from hering.harness.render import parts
from hering.harness.thesis.reproduce.results import Cell, Reproduction

_TIED_AND_FREE = (
    "A total of an estimated deck is tied if the estimates were fitted to routes with that very "
    "total, and free if it played no part in making the deck."
)


def recorded_system() -> str:
    """Name the system that printed the recorded totals."""
    return str(thesis.data("recorded")["system"])


def verdict(done: Reproduction) -> str:
    """Return the outcome in one sentence."""
    whole, damaged, clauses = done.of("recovered"), done.of("estimated"), []
    if whole:
        equal = sum(cell.exact for cell in whole)
        clauses.append(f"{equal} of {len(whole)} totals on legible data are reproduced")
    if damaged:
        clauses.append(f"{len(damaged)} on estimated data do not count")
    if done.printer:
        clauses.append(f"the printer file {'fails' if done.printer.status else 'passes'}")
    elif done.missed:
        clauses.append("the check fails")
    return f"Verdict: {'; '.join(clauses)}."


def in_plain_words(done: Reproduction) -> list[str]:
    """Return the main findings, for a reader who has not met the report's terms."""
    lines = []
    if whole := done.of("recovered"):
        equal = sum(cell.exact for cell in whole)
        lines.append(
            f"Hering published {len(whole)} total distances for {_problems(whole)} whose data can "
            f"all be read in his thesis. The restored program gives {_share(equal, whole)} exactly."
        )
    if damaged := done.of("estimated"):
        equal = sum(cell.exact for cell in damaged)
        lines.append(
            f"For {_problems(damaged)}, some distances are illegible, and we estimated them. There "
            f"the program gives {equal or 'none'} of the {len(damaged)} published totals. "
            "That shows little, because the estimates were adjusted to routes that he printed."
        )
        lines.append(f"The estimated decks: {listed([cell.problem for cell in damaged])}.")
    return [*lines, *_printer(done)]


def listed(names: Iterable[str]) -> str:
    """List problems, with a range for three or more that follow each other."""
    runs: list[list[str]] = []
    for name in dict.fromkeys(names):
        if runs and runs[-1][-1] == f"{name[:-1]}{int(name[-1]) - 1}":
            runs[-1].append(name)
        else:
            runs.append([name])
    return ", ".join(f"{run[0]} to {run[-1]}" if run[2:] else ", ".join(run) for run in runs)


def _problems(cells: list[Cell]) -> str:
    return plural(len({cell.problem for cell in cells}), "problem")


def _share(count: int, cells: list[Cell]) -> str:
    if count == len(cells):
        return f"all {count}"
    return str(count or "none")


def counts(done: Reproduction) -> list[str]:
    """Return the sentences that count the totals, by kind."""
    summary, lines = done.summary, []
    if cells := summary["recovered"]["cells"]:
        for engine, exact in summary["recovered"]["exact"].items():
            lines.append(
                f"Recovered decks, {engine} engine: {exact} of {cells} totals reproduced exactly."
            )
    if done.of("estimated"):
        lines.append(_TIED_AND_FREE)
    if summary["tied"]["cells"]:
        lines.append(_tied(summary["tied"]))
    if summary["free"]["cells"]:
        lines.append(_free(summary["free"]))
    return [*lines, _recorded(done)]


def _tied(tied: dict[str, Any]) -> str:
    text = f"Estimated decks, tied totals: {tied['missed']} of {tied['cells']} missed"
    text += ", which is evidence against the estimates." if tied["missed"] else "."
    if tied["equal"] == 1:
        text += " The 1 that is met was fitted to, and is no evidence."
    elif tied["equal"]:
        text += f" The {tied['equal']} that are met were fitted to, and are no evidence."
    return text


def _free(free: dict[str, Any]) -> str:
    plain = free["baseline"]
    text = (
        f"Estimated decks, free totals: {free['equal']} of {free['cells']} equal, and "
        f"{free['within_1_percent']} within 1%. A run with no look-ahead at all would equal "
        f"{plain['equal']}, and have {plain['within_1_percent']} within 1%."
    )
    with_estimates = free["distinct_with_estimated_legs"]
    if free["equal"] == 1:
        text += f" The equal total has {'an' if with_estimates else 'no'} estimated leg."
    elif free["equal"]:
        text += (
            f" The equal totals are {plural(free['distinct_results'], 'distinct result')}, "
            f"{with_estimates or 'none'} with an estimated leg."
        )
    return f"{text} So the estimated decks show little."


def _recorded(done: Reproduction) -> str:
    recorded = done.summary["recorded"]
    return (
        f"Recorded earlier, and not run now: {recorded_system()}, printed the same total as we "
        f"compute for {recorded['equal_to_computed']} of these {recorded['cells']} runs. That "
        "checks our arithmetic, and is no comparison with the published totals."
    )


def _printer(done: Reproduction) -> list[str]:
    """Return the sentences on the user's printer file, if there is one."""
    if not done.printer:
        return []
    summary = done.summary["printer"]
    runs = f"{summary['agrees']} of {len(done.cells)} runs"
    text = f"{done.printer.name}: {runs} agree with the Fortran."
    if count := summary["differs"]:
        text += f" {count} {'differs' if count == 1 else 'differ'}."
    if count := summary["missing"]:
        text += f" {count} {'is' if count == 1 else 'are'} missing."
    if recovered := len(done.of("recovered")):
        text += (
            f" It has {summary['recovered_equal']} of {recovered} published totals of recovered "
            "decks."
        )
    if count := len(done.printer.strays):
        text += f" It also has {plural(count, 'wrong printout')} that no job accounts for."
    if count := len(done.printer.problems):
        text += f" But it does not pass: it has {plural(count, 'problem')}, listed below."
    if count := done.printer.repeats:
        text += f" Not counted, as repeated: {plural(count, 'right printout')}."
    return [text]


def failed_jobs(done: Reproduction) -> list[str]:
    """Name each run that differs in the printer file or is missing from it, with the reason."""
    lines = []
    for cell, run in done.failed_jobs:
        method = "no look-ahead"
        if cell.decisions > 1:
            method = f"{cell.decisions} decisions, {cell.alternatives} alternatives"
        verdict = "differs" if run.status == "differs" else "is missing"
        lines.append(f"Job {run.job} ({cell.problem}, {method}) {verdict}: {run.reason}")
    if file := done.printer:
        lines += (text[0].upper() + text[1:] for text in file.strays)
        lines += parts.lines(file.problems, file.set_aside)
    return lines
