"""Charts, as data addresses for an <img>. No text of the user's goes into one."""

import base64
import io
from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hering.decks import thesis
from hering.harness.render.sweeps import Group
from hering.harness.render.tables import Table
from hering.harness.thesis.reproduce.results import Run, Timing

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73")
PROVENANCE = dict(
    zip(
        thesis.PROVENANCE,
        ("#08457e", "#56b4e9", "#009e73", "#f0b35b", "#c1121f", "#6a51a3"),
        strict=True,
    )
)


def _axes(width: float, height: float) -> Axes:
    """Make a chart. At 4.5 inches or less, its type keeps 11 pixels on a phone."""
    axes = Figure((width, height), layout="constrained").add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _address(axes: Axes) -> str:
    stream = io.BytesIO()
    assert isinstance(axes.figure, Figure)
    with matplotlib.rc_context({"svg.hashsalt": "hering"}):
        axes.figure.savefig(stream, format="svg", transparent=True, metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(stream.getvalue()).decode()


def histogram(table: Table) -> str:
    """Draw in how many problems each method is best, as published and as computed."""
    axes, at = _axes(4.5, 3), np.arange(len(table.columns))
    estimated = any(row[0].deck == "estimated" for row in table.rows)
    label = "computed, with estimates" if estimated else "computed"
    for shift, source, name, colour in (
        (-0.2, "published", "published", "p"),
        (0.2, "computed", label, "e"),
    ):
        axes.bar_label(
            axes.bar(
                at + shift, table.best_counts(source), 0.38, label=name, color=PROVENANCE[colour]
            )
        )
    names = [
        f"{method}\n{depth}" if depth else method.replace("-", "-\n")
        for method, depth in table.columns
    ]
    axes.set_xticks(at, names)
    axes.set(ylabel="best solutions", ylim=(0, len(table.rows) * 1.12))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return _address(axes)


def provenance(number: str) -> str:
    """Draw a problem's distances, coloured by where each came from."""
    cells = thesis.data("cells")[number]
    rows, points = [*cells["points"], "", *cells["terminals"]], len(cells["points"])
    grid = np.full((len(rows), points), np.nan)
    for at, row in enumerate(rows):
        grid[at, : len(row)] = [list(PROVENANCE).index(letter) for letter in row]
    axes, colours = _axes(2.8, 3), ListedColormap(list(PROVENANCE.values()))
    axes.imshow(grid, cmap=colours, vmin=0, vmax=len(PROVENANCE) - 1, interpolation="none")
    ticks = [1, *range(points // 5, points + 1, points // 5)]
    axes.set_xticks([tick - 1 for tick in ticks], map(str, ticks))
    axes.set_yticks(
        [*(tick - 1 for tick in ticks), (points + len(rows)) / 2], [*map(str, ticks), "T"]
    )
    return _address(axes)


def run_times(timings: Sequence[Timing]) -> str:
    """Draw the minutes of 1970 beside today's times."""
    axes, rows = _axes(4.5, 4.6), np.arange(len(timings))
    series = {"IBM 360/50, as printed": [60 * timing.minutes for timing in timings]}
    series |= {
        f"{e}, measured now": [timing.seconds[e] for timing in timings] for e in timings[0].seconds
    }
    for (label, seconds), colour, marker in zip(series.items(), COLOURS, "soD", strict=False):
        axes.scatter(seconds, rows, label=label, color=colour, marker=marker, zorder=2)
    axes.set_yticks(rows, [timing.label for timing in timings])
    axes.set(xscale="log", xlabel="seconds")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.invert_yaxis()
    axes.grid(color="#e3e3e3")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False)
    return _address(axes)


# Lines often coincide, so each has a dash and a width that show it over the others.
_DECISIONS = {2: (COLOURS[1], "-", 4.0), 3: (COLOURS[0], "-", 1.6), 6: (COLOURS[2], ":", 2.0)}


def _by_alternatives(axes: Axes, decisions: int, values: Sequence[float]) -> None:
    colour, dash, width = _DECISIONS[decisions]
    alpha, label = 0.45 if decisions == 2 else 1, f"{decisions} decisions"
    axes.plot(range(1, 11), values, dash, color=colour, linewidth=width, alpha=alpha, label=label)
    axes.set_xticks(range(1, 11))
    axes.set_xlabel("alternatives")


def totals(runs: Sequence[Run]) -> str:
    """Draw one problem's sweep. A ring stands at each total that the thesis prints."""
    axes = _axes(3.6, 3)
    for decisions, (colour, *_) in _DECISIONS.items():
        line = [run for run in runs if run.decisions == decisions]
        _by_alternatives(axes, decisions, [run.total for run in line])
        printed = [(run.alternatives, run.published) for run in line if run.published]
        size = 90 if decisions == 2 else 36
        for spot in printed:
            axes.scatter(*spot, size, facecolor="none", edgecolor=colour, zorder=3)
    axes.scatter([], [], 36, facecolor="none", edgecolor="#444", label="printed")
    low, high = axes.get_ylim()
    axes.set_ylim(low - 1 - (high - low) * 0.05, high + 1 + (high - low) * 0.05)
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.ticklabel_format(axis="y", useOffset=False, style="plain")
    axes.set_ylabel("total distance")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return _address(axes)


def work(group: Group) -> str:
    """Draw a group's work against alternatives, with the minutes that the thesis gives."""
    axes = _axes(3.6, 3)
    for decisions in (2, 3):
        _by_alternatives(axes, decisions, [group.work(decisions, at) for at in range(1, 11)])
    for time in group.minutes:
        spot = time.alternatives[-1], group.work(3, time.alternatives[-1])
        footnote = "*" if len(time.alternatives) > 1 else ""  # the time is for two runs
        is_plain = spot[0] == 1
        axes.scatter(*spot, 20, color="#222", zorder=3)
        axes.annotate(
            f"{time.minutes:g} min{footnote}",
            spot,
            (8, -3) if is_plain else (-4, 5),
            textcoords="offset points",
            ha="left" if is_plain else "right",
        )
    axes.set_ylabel("links picked out")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return _address(axes)
