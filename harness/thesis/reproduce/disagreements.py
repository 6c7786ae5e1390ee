"""Where the thesis disagrees with its own program, or with itself."""

from collections.abc import Iterator

from hering.decks import catalog, thesis
from hering.decks.errors import Finding, format_number, plural
from hering.harness.cards.reader import bundled
from hering.harness.running import trace
from hering.harness.running.engines import Options
from hering.harness.thesis.reproduce.results import Reproduction

_OF_THE_LISTING = (
    Finding(
        "ties",
        "His account of Tillman's method (chapter III, step 5) settles equal savings at random. "
        "The program takes the first cell in row order, and the first terminal.",
    ),
    Finding(
        "split-demands", "Step 4 splits a demand above the largest truck. The program does not."
    ),
    Finding(
        "zero-savings",
        "Table 13 has -1 where its equation gives 0, as for points 1 and 6. The -1 is the "
        "program's, which keeps 0 to mean blocked.",
    ),
    Finding(
        "truck-tables",
        "Tables 6, 8 and 17 count a truck for each one-point trip. The program does not, as Hering "
        "explains in Appendix I.",
        documented=True,
    ),
    Finding(
        "route-matrix",
        "Steps 7 and 8 mark a link with 1, and give a point inside a route a load of 0. The "
        "program stores the link's number and the route's load, as Hering explains in Appendix I.",
        documented=True,
    ),
)


def disagreements(done: Reproduction, general: bool) -> list[Finding]:
    """List those about the problems that were run and, if `general`, about the method."""
    specific = [*_best_routes(done), *_truck_sizes(done)]
    if not general:
        return specific
    return [*_figure_6(), *specific, *_OF_THE_LISTING]


def _figure_6() -> Iterator[Finding]:
    """Yield each sum of Figure 6 that the program does not give."""
    first = trace.trace(bundled(catalog.EXAMPLE), Options()).iterations[0]
    printed = thesis.data("text")["figure_6"]["first_alternative"]
    for at, (branch, stated) in enumerate(
        zip(first.alternatives[0].branches, printed, strict=True), 1
    ):
        if branch.sum != stated:
            yield Finding(
                "figure-6",
                f"Figure 6, which the scan lacks: his text gives {stated} for branch {at} of the "
                f"first alternative, and the program {format_number(branch.sum)}. We get his sum "
                "as 121 + 79 + 72, with 2-5 as the second link.",
            )


def _best_routes(done: Reproduction) -> Iterator[Finding]:
    """Yield each problem whose printed best routes are not its table's best."""
    for best in done.best_routes:
        least = min(cell.published for cell in done.cells if cell.problem == best.problem)
        if best.printed_total != least:
            whose = ": they are those of the run without look-ahead" if best.plain_matches else ""
            yield Finding(
                "best-routes",
                f'{best.problem}: the routes printed as "best" total '
                f"{format_number(best.printed_total)}, "
                f"and its table's best is {least}{whose}.",
            )


def _truck_sizes(done: Reproduction) -> Iterator[Finding]:
    """Yield the problems whose printed truck sizes are not those allocated."""
    runs = [cell.problem for cell in done.of("recovered") if cell.mislabelled]
    if runs:
        yield Finding(
            "truck-sizes",
            "Truck sizes: a route prints the smallest size that fits, not the one allocated. That "
            f"touches {plural(len(runs), 'published run')} on recovered decks, of "
            f"{' and '.join(dict.fromkeys(runs))}.",
        )
    if names := [best.problem for best in done.best_routes if best.mislabelled]:
        yield Finding(
            "printed-truck-sizes",
            f"The printed routes of {', '.join(names)} bear other truck sizes than were allocated.",
        )
