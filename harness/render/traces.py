"""A trace as text."""

import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hering.decks.errors import format_number, plural
from hering.harness.running.trace import Iteration, Link, Trace


def by_reason(step: Iteration) -> dict[str, list[str]]:
    """Group the larger savings that were passed over by the reason."""
    groups: dict[str, list[str]] = {}
    for each in step.passed_over:
        link = Link(each.points, each.terminal, each.saving)
        groups.setdefault(each.reason, []).append(str(link))
    return groups


def text(traced: Trace) -> str:
    """Return the report of `hering trace`."""
    lines = [f"{traced.deck}: {plural(len(traced.result.links), 'link')}", ""]
    if traced.withheld:
        lines += [textwrap.fill(traced.withheld, 100), ""]
    for step in traced.iterations:
        lines.append(f"Iteration {step.iteration}")
        for alternative in step.alternatives:
            last = alternative is step.alternatives[-1]
            mark = "  <- chosen" if alternative.link == step.chosen else ""
            lines.append(
                f"{'`' if last else '|'}-- {alternative.link}; best sum "
                f"{format_number(alternative.sum)}{mark}"
            )
            for branch in alternative.branches:
                twig = "`" if branch is alternative.branches[-1] else "|"
                links = ", then ".join(map(str, branch.links))
                lines.append(
                    f"{' ' if last else '|'}   {twig}-- {links}; sum {format_number(branch.sum)}"
                )
        table = ", ".join(
            f"{format_number(use.allocated)} of size {format_number(use.capacity)} "
            f"({format_number(use.with_single_trips)})"
            for use in step.trucks
        )
        lines += [f"Link {step.chosen}", f"  Saving: {step.arithmetic.text}"]
        lines += [f"    {charge}" for charge in step.arithmetic.charges]
        for reason, passed in by_reason(step).items():
            # Wrapped between links, never inside one.
            unbreakable = [link.replace(" ", "~") for link in passed]
            joined = f"Passed over, {reason}: {', '.join(unbreakable)}"
            wrapped = textwrap.fill(
                joined, 100, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
            )
            lines.append(wrapped.replace("~", " "))
        lines += [f"Trucks allocated (with one-point trips): {table}", ""]
    if traced.common:
        lines += [f"COMMON after iteration {traced.iteration}, with exact values", ""]
        for name, values in traced.common.items():
            lines += _array(name, np.array(values))
    ending = "No link is left. Total" if traced.iteration is None else "The run's total"
    return "\n".join([*lines, f"{ending} distance: {traced.total:.2f}"]) + "\n"


def _array(name: str, values: NDArray[Any]) -> Iterator[str]:
    """Yield an array as a table for each later subscript. Matrices of pairs are triangles."""
    is_triangle = name in ("DIST", "SAV", "TOTAL", "ROUTE")
    for later in sorted(np.ndindex(values.shape[2:]), key=lambda at: at[::-1]):
        subscripts = [*"IJ"[: values.ndim], *(str(at + 1) for at in later)]
        rows = values[(..., *later)].reshape(len(values), -1).tolist()
        cells = [
            [repr(value).removesuffix(".0") for value in row[: at if is_triangle else None]]
            for at, row in enumerate(rows, 1)
        ]
        width = max(len(cell) for row in cells for cell in row)
        yield f"{name}({','.join(subscripts)})"
        for at, row in enumerate(cells, 1):
            yield f"  I={at:<2} " + " ".join(cell.rjust(width) for cell in row)
        yield ""
