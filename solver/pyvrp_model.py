"""Our problem in PyVRP's terms, which are whole numbers and vehicles tied to depots.

Lengths, times and loads are rounded down, so what fits here fits there. What comes back may pass a
limit by a rounding error, and is audited.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hering.decks.errors import HeringError, InputError
from hering.decks.problem import Floats, Problem
from hering.solver.fleet import tolerant
from hering.solver.resources import Resources, Trip

MOST_PLACES = 5_000  # PyVRP holds whole matrices
# These keep an excess times its penalty within 64 bits, and a leg below PyVRP's MAX_VALUE.
_MOST_AT_A_STOP, _MOST_LIMIT, _MOST_LEG = 1e8, 1e10, 1e12
_NO_ROAD = 200  # times the usual way to a nearest neighbour: such a leg does not set the scale
# A usual leg and a usual load become numbers of about this size. That keeps rounding slight, and
# the worth of a unit of excess within PyVRP's range of penalties.
_SIZE = 1e6
# PyVRP starts halfway up that range, and takes longer than a short run to come down.
# A lenient run starts here, which did best on Cordeau's instances.
_FIRST_PENALTY = 3.0

Offer = NDArray[Any]  # how many trucks of each size, largest first, stand at each terminal


def require(problem: Problem) -> None:
    """Refuse, before any search, if PyVRP is missing or the problem too large for it."""
    try:
        import pyvrp  # noqa: F401
    except ImportError:
        raise HeringError(
            "Improving a plan needs PyVRP: pip install 'hering[improve]', or in the project's "
            "folder pip install '.[improve]'"
        ) from None
    if problem.points + problem.terminals > MOST_PLACES:
        raise InputError(f"{problem.name}: improving has a size limit of {MOST_PLACES:,} places.")


def _usual(values: Floats) -> float:
    if values.any():
        return float(np.median(values[values > 0]))
    return 0.0


def _usual_leg(miles: Floats) -> float:
    """Return the usual length of the real legs. Most cells may hold a figure for "no road"."""
    sample = miles[:: 1 + len(miles) // 200]
    nearest = np.where(sample > 0, sample, np.inf).min(axis=1)
    return _usual(sample[sample <= _NO_ROAD * _usual(nearest[np.isfinite(nearest)])])


def _scale(usual: float, largest: float = 0.0) -> float:
    """Return a power of ten that brings usual values near _SIZE, and keeps `largest` in range."""
    power = math.log10(_SIZE) - math.log10(usual or 1.0) + 0.5
    if largest:
        power = min(power, math.log10(_MOST_AT_A_STOP) - math.log10(largest))
    return float(10.0 ** math.floor(min(power, 290)))


def _down(values: Any, scale: float, most: float = _MOST_LEG) -> Any:
    return np.floor(np.minimum(values, most / scale) * (scale * (1 + 1e-14))).astype(np.int64)


def _limit(value: float, scale: float) -> int:
    """Return the most that values can add up to, once rounded down, if they keep this limit."""
    return int(_down(tolerant(value) * (1 + 1e-13), scale, 2.0**50))


def _legs(miles: Floats, scale: float, limit: float | None) -> tuple[Any, int | None]:
    """Return a matrix and the limit of a route in it.

    A limit too large to matter is left to the audit.
    """
    if not limit or (whole := _limit(limit, scale)) > _MOST_LIMIT:
        return _down(miles, scale), None
    return _down(miles, scale, 2 * whole + 2), whole


def _settings(lenient: bool) -> Any:
    """Return PyVRP's own settings or, if `lenient`, those with a low first penalty."""
    import pyvrp

    def first_penalties(_: Any, data: Any) -> tuple[list[float], float, float]:
        return [_FIRST_PENALTY], _FIRST_PENALTY, _FIRST_PENALTY

    penalties = type("Penalties", (pyvrp.PenaltyParams,), {"midpoint_penalties": first_penalties})
    if lenient:
        return pyvrp.SolveParams(penalty=penalties())
    return pyvrp.SolveParams()


class Model:
    """One problem's data for PyVRP, to be solved under different offers of trucks."""

    def __init__(self, problem: Problem, resources: Resources) -> None:
        import pyvrp

        self._loads, terminals = resources.loads, problem.terminals
        self.sizes, counts = (each[::-1] for each in np.unique(resources.rooms, return_counts=True))
        self.counts: NDArray[Any] = counts
        miles = np.block(
            [
                [np.zeros((terminals,) * 2), problem.terminal_distances],
                [problem.ways_back.T, problem.matrix()],
            ]
        )
        np.fill_diagonal(miles, 0)
        services = np.zeros(problem.points)
        if problem.max_duration and problem.service_times is not None:
            services = problem.service_times
        leg, per_load = _usual_leg(miles), _scale(_usual(self._loads), self._loads.max())
        per_hour = _scale(leg + _usual(services), services.max())
        matrix, longest = _legs(miles, _scale(leg), problem.max_distance)
        times, shift = _legs(miles, per_hour, problem.max_duration)
        self._rooms = [_limit(size, per_load) for size in self.sizes]
        limits = {"max_distance": longest, "shift_duration": shift}
        self._limits = {key: limit for key, limit in limits.items() if limit is not None}
        self._data = pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0) for _ in matrix],
            clients=[
                pyvrp.Client(terminals + at, [int(load)], service_duration=int(service))
                for at, (load, service) in enumerate(
                    zip(_down(self._loads, per_load), _down(services, per_hour), strict=True)
                )
            ],
            depots=[pyvrp.Depot(at) for at in range(terminals)],
            vehicle_types=[pyvrp.VehicleType(1, self._rooms[:1])],
            distance_matrices=[matrix],
            duration_matrices=[np.zeros_like(matrix) if shift is None else times],
        )

    def load(self, trip: Trip) -> float:
        """Return a trip's load, less a sum's last-bit error."""
        return float(self._loads[list(trip.stops)].sum()) * (1 - 1e-11)

    def manned(self, trips: Sequence[Trip], free: Offer) -> list[int] | None:
        """Return each trip's size of truck, or None if one finds none.

        The heaviest trip chooses first. `free` has a row for each terminal, or one for all.
        """
        free, sizes = free.copy(), [0] * len(trips)
        for at in sorted(range(len(trips)), key=lambda at: -self.load(trips[at])):
            at_terminal = free[trips[at].terminal % len(free)]
            if not len(
                fitting := np.flatnonzero((at_terminal > 0) & (self.sizes >= self.load(trips[at])))
            ):
                return None
            sizes[at] = int(fitting[-1])
            at_terminal[sizes[at]] -= 1
        return sizes

    def solve(
        self,
        offer: Offer,
        start: Sequence[Trip] | None,
        stop: Callable[[int], bool],
        seed: int,
        lenient: bool,
    ) -> list[Trip] | None:
        """Return the best trips that the offer allows.

        It begins from `start`, if that fits the offer.
        """
        import pyvrp

        kinds = [(int(terminal), int(size)) for terminal, size in np.argwhere(offer)]
        data = self._data.replace(
            vehicle_types=[
                pyvrp.VehicleType(int(offer[k, size]), [self._rooms[size]], k, k, **self._limits)
                for k, size in kinds
            ]
        )
        first = None
        if start and (sizes := self.manned(start, offer)):
            routes = [
                pyvrp.Route(data, list(trip.stops), kinds.index((trip.terminal, size)))
                for trip, size in zip(start, sizes, strict=True)
            ]
            first = pyvrp.Solution(data, routes)
        with warnings.catch_warnings(action="ignore"):
            best = pyvrp.solve(
                data,
                stop,
                seed % 2**32,
                collect_stats=False,
                params=_settings(lenient),
                initial_solution=first,
            ).best
        if not best.is_feasible():
            return None
        return [
            Trip(route.start_depot(), tuple(visit.idx for visit in route if visit.is_client()))
            for route in best.routes()
        ]
