"""Charts, as data addresses for an <img>. No text of the user's goes into one."""

import base64
import io
from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hering.decks import thesis
from hering.decks.problem import Problem
from hering.decks.result import Result
from hering.harness.render import positions
from hering.harness.render.tables import Table
from hering.harness.thesis.timings import Timing

INK = "#23282d"
# Okabe and Ito's colours, which readers with colour blindness can tell apart, and two more.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a51a3", "#7f6000")
PROVENANCE = dict(zip(thesis.PROVENANCE, ("#08457e", "#56b4e9", "#009e73", "#f0b35b"), strict=True))


def _axes(width: float, height: float) -> Axes:
    axes = Figure((width, height), layout="constrained").add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _address(axes: Axes) -> str:
    stream = io.BytesIO()
    assert isinstance(axes.figure, Figure)
    with matplotlib.rc_context({"svg.hashsalt": "hering"}):
        axes.figure.savefig(stream, format="svg", transparent=True, metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(stream.getvalue()).decode()


def has_true_map(problem: Problem) -> bool:
    return problem.coordinates is not None and problem.terminal_coordinates is not None


def route_map(problem: Problem, result: Result) -> str:
    if problem.coordinates is not None and problem.terminal_coordinates is not None:
        points, terminals = problem.coordinates, problem.terminal_coordinates
    else:
        points, terminals = np.split(positions.from_distances(problem), [problem.points])
    axes, few = _axes(6.4, 5), problem.points <= 60
    for at, trip in enumerate(result.trips[: len(result.routes) + problem.points]):
        colour = COLOURS[at % len(COLOURS)]
        stops, home = points[np.array(trip.points) - 1], terminals[trip.terminal - 1]
        legs = [np.array([home, stops[0]]), np.array([home, stops[-1]])]
        if few:
            style = "-" if trip.points[1:] else "--"
            axes.plot(
                *np.vstack([home, stops, home][: 2 + len(stops[1:2])]).T,
                style,
                color=colour,
                linewidth=1.8,
            )
        else:
            # On a crowded map the legs to the terminal would hide the routes.
            axes.add_collection(
                LineCollection(
                    [*legs, stops], colors=["#d5d8db", "#d5d8db", colour], linewidths=[0.4, 0.4, 1]
                )
            )
    axes.scatter(
        points[:, 0],
        points[:, 1],
        s=170 if few else 3,
        color="white" if few else INK,
        edgecolors=INK,
        linewidths=0.8 * few,
        zorder=3,
    )
    axes.scatter(
        terminals[:, 0],
        terminals[:, 1],
        s=260 if problem.terminals <= 20 else 20,
        color=INK,
        marker="s",
        zorder=4,
    )
    for spots, prefix, colour, shown in (
        (points, "", INK, few),
        (terminals, "T", "white", problem.terminals <= 20),
    ):
        for at, (x, y) in enumerate(spots if shown else (), 1):
            axes.text(
                x,
                y,
                f"{prefix}{at}",
                color=colour,
                fontsize=8,
                ha="center",
                va="center_baseline",
                zorder=3.5 + len(prefix),
            )
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.06)
    if not has_true_map(problem):
        axes.set_axis_off()
    return _address(axes)


def histogram(table: Table) -> str:
    axes, at = _axes(4.6, 2.9), np.arange(len(table.columns))
    estimated = any(row[0].deck == "estimated" for row in table.rows)
    label = "computed, with estimated decks" if estimated else "computed"
    for shift, source, name, colour in (
        (-0.2, "published", "published", "p"),
        (0.2, "computed", label, "e"),
    ):
        axes.bar_label(
            axes.bar(
                at + shift, table.best_counts(source), 0.38, label=name, color=PROVENANCE[colour]
            ),
            fontsize=8,
        )
    names = [
        f"{method}\n{depth}" if depth else method.replace("-", "-\n")
        for method, depth in table.columns
    ]
    axes.set_xticks(at, names, fontsize=8)
    axes.set(ylabel="best solutions", ylim=(0, len(table.rows) * 1.12))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False, fontsize=8)
    return _address(axes)


def provenance(number: str) -> str:
    """The lower triangle of distances, and under it a row for each terminal."""
    cells = thesis.data("cells")[number]
    rows, points = [*cells["points"], "", *cells["terminals"]], len(cells["points"])
    grid = np.full((len(rows), points), np.nan)
    for at, row in enumerate(rows):
        grid[at, : len(row)] = [list(PROVENANCE).index(letter) for letter in row]
    axes, colours = _axes(2.8, 3), ListedColormap(list(PROVENANCE.values()))
    axes.imshow(grid, cmap=colours, vmin=0, vmax=3, interpolation="none")
    ticks = [1, *range(points // 5, points + 1, points // 5)]
    axes.set_xticks([tick - 1 for tick in ticks], map(str, ticks), fontsize=8)
    axes.set_yticks(
        [*(tick - 1 for tick in ticks), (points + len(rows)) / 2],
        [*map(str, ticks), "T"],
        fontsize=8,
    )
    return _address(axes)


def run_times(timings: Sequence[Timing]) -> str:
    axes, rows = _axes(6.4, 3.6), np.arange(len(timings))
    series = {"IBM 360/50, as printed": [60 * timing.minutes for timing in timings]}
    series |= {
        f"{e}, measured now": [timing.seconds[e] for timing in timings] for e in timings[0].seconds
    }
    for (label, seconds), colour, marker in zip(series.items(), COLOURS, "soD", strict=False):
        axes.scatter(seconds, rows, label=label, color=colour, marker=marker, zorder=2)
    axes.set_yticks(rows, [timing.label for timing in timings], fontsize=8)
    axes.set(xscale="log", xlabel="seconds")
    axes.invert_yaxis()
    axes.grid(color="#e3e3e3")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, fontsize=8)
    return _address(axes)
