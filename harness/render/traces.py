"""A trace as text."""

from hering.decks.errors import figure, plural
from hering.harness.running.trace import Trace


def text(traced: Trace) -> str:
    lines = [f"{traced.deck}: {plural(len(traced.iterations), 'link')}", ""]
    for step in traced.iterations:
        lines.append(f"Iteration {step.iteration}")
        for alternative in step.alternatives:
            last = alternative is step.alternatives[-1]
            mark = "  <- chosen" if alternative.link == step.chosen else ""
            lines.append(
                f"{'`' if last else '|'}-- {alternative.link}; best sum "
                f"{figure(alternative.sum)}{mark}"
            )
            for branch in alternative.branches:
                twig = "`" if branch is alternative.branches[-1] else "|"
                links = ", then ".join(map(str, branch.links))
                lines.append(f"{' ' if last else '|'}   {twig}-- {links}; sum {figure(branch.sum)}")
        table = ", ".join(
            f"{figure(use.allocated)} of size {figure(use.capacity)} "
            f"({figure(use.with_single_trips)})"
            for use in step.trucks
        )
        lines += [f"Link {step.chosen}", f"Trucks allocated (with one-point trips): {table}", ""]
    return "\n".join([*lines, f"No link is left. Total distance: {traced.total:.2f}"]) + "\n"
