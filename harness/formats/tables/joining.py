"""Joining a list of demands to a table of places, and telling the terminals from the points."""

from dataclasses import replace
from itertools import product

from hering.decks.errors import Finding, InputError, figure, plural
from hering.harness.formats.numbers import quoted
from hering.harness.formats.tables import headings
from hering.harness.formats.tables.grid import key
from hering.harness.formats.tables.places import Place, Places


def is_stated_terminal(place: Place) -> bool:
    """A customer may be called Home Depot, so a name says it only of a place without demand."""
    if place.kind in ("terminal", "point"):
        return place.kind == "terminal"
    return not (place.demand or 0) > 0 and any(map(headings.says_depot, place.names))


def terminals(places: list[Place], warnings: list[Finding]) -> list[int]:
    """By kind; failing that by name; failing that, the places without demand."""
    by_kind = any(place.kind == "terminal" for place in places)
    found = [
        at
        for at, place in enumerate(places)
        if is_stated_terminal(place) and not (by_kind and place.kind == "other")
    ]
    open_ones = [(at, place) for at, place in enumerate(places) if place.kind != "point"]
    found = found or [
        at for at, place in open_ones if any(map(headings.says_only_depot, place.names))
    ]
    if not found:
        found = [at for at, place in open_ones if not (place.demand or 0) > 0]
        for at in found:
            message = f"{_said(places[at])} has no demand, and is taken for a terminal."
            warnings.append(Finding("assumed-terminal", message))
    for at in found:
        if demand := places[at].demand:
            message = (
                f"{_said(places[at])} is a terminal, so its demand of {figure(demand)} is not used."
            )
            warnings.append(Finding("ignored", message))
    return found


def require_demands(points: list[Place], warnings: list[Finding]) -> None:
    for place in points:
        if (place.demand or 0) < 0:
            raise InputError(f"{place.where}: the demand {figure(place.demand or 0)} is negative.")
        if not place.demand and place.kind != "point":
            warnings.append(
                Finding("no-demand", f"{_said(place)} has no demand, and is visited all the same.")
            )


def _said(place: Place) -> str:
    line = place.where.rpartition(": ")[2]
    return f"{line}, {quoted(place.name)}," if place.name else line


def join(places: Places, demands: Places, names: tuple[str, str], warnings: list[Finding]) -> None:
    """`names` are those of the two files."""
    own, listed = places.each, demands.each
    pairs = _by_name(own, listed, bool(demands.terminals), names)
    if pairs is None:
        pairs = _by_order(own, listed, bool(demands.terminals), names)
        warnings.append(
            Finding(
                "joined-by-order",
                f"the demands in {names[1]} are taken in the order of the places.",
            )
        )
    for at, row in pairs.items():
        named = [*own[at].names, *row.names]
        if own[at].name.isdigit() or not own[at].name:
            named = [*row.names, *own[at].names]
        own[at] = replace(
            own[at], names=named, kind=own[at].kind or row.kind, demand=row.demand, legs=row.legs
        )
    places.terminals = demands.terminals
    # The list may lack the depot, but no other place.
    missing = [place for at, place in enumerate(own) if at not in pairs]
    strays = [place for place in missing if not is_stated_terminal(place)]
    has_depot = any(map(is_stated_terminal, own)) or bool(demands.terminals)
    has_depot |= any(not row.demand for row in pairs.values())
    if strays[1:] or (strays and has_depot):
        _refuse_strays(strays, names[1])


def _refuse_strays(strays: list[Place], other: str) -> None:
    shown = ", ".join(quoted(place.name) for place in strays[:5]) + (
        " and more" if strays[5:] else ""
    )
    raise InputError(f"{strays[0].where}: {shown} {'are' if strays[1:] else 'is'} not in {other}.")


def _keys(places: list[Place], column: int) -> list[str]:
    return [key(place.names[column]) for place in places]


def _by_name(
    own: list[Place], listed: list[Place], has_legs: bool, names: tuple[str, str]
) -> dict[int, Place] | None:
    """By the two columns of names that have most in common. None if a side has no names."""
    both = list(product(range(len(own[0].names)), range(len(listed[0].names))))
    if not both:
        return None
    shared = {(a, b): len({*_keys(own, a)} & {*_keys(listed, b)} - {""}) for a, b in both}
    a, b = max(both, key=shared.__getitem__)
    if not shared[a, b] and any(
        all(place.name.isdigit() for place in side) for side in (own, listed)
    ):
        return None
    index: dict[str, int] = {}
    for side, column in ((listed, b), (own, a)):
        index = {}
        for at, name in enumerate(_keys(side, column)):
            if index.setdefault(name, at) != at:
                raise InputError(
                    f"{side[at].where}: {quoted(side[at].names[column])} stands twice, so the "
                    "files cannot be joined."
                )
    rows = list(zip(_keys(listed, b), listed, strict=True))
    if strays := [
        row for name, row in rows if name not in index and not (has_legs and _is_home(row))
    ]:
        _refuse_strays(strays, names[0])
    return {index[name]: row for name, row in rows if name in index}


def _is_home(row: Place) -> bool:
    """The depot's own row, in a list that carries the distances to it."""
    return is_stated_terminal(row) or not (row.demand or any(leg > 0 for leg in row.legs))


def _by_order(
    own: list[Place], listed: list[Place], has_legs: bool, names: tuple[str, str]
) -> dict[int, Place]:
    if has_legs and len(listed) > len(own):
        listed = [row for row in listed if not _is_home(row)]
    every = list(range(len(own)))
    points = [at for at in every if not is_stated_terminal(own[at])]
    for places in (every, points if points != every else every[1:]):
        if len(places) == len(listed):
            return dict(zip(places, listed, strict=True))
    raise InputError(
        f"{names[1]}: it lists {plural(len(listed), 'demand')}, but {names[0]} has "
        f"{plural(len(own), 'place')}. Give one for each, or for each but the depot; or name them."
    )
