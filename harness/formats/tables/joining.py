"""Joining a list of demands to a table of places."""

from dataclasses import replace
from itertools import product

from hering.decks.errors import Finding, InputError, plural
from hering.harness.formats.numbers import first_few, quoted
from hering.harness.formats.tables.columns import option
from hering.harness.formats.tables.depots import is_stated_terminal
from hering.harness.formats.tables.grid import key
from hering.harness.formats.tables.places import Place, Places

Keys = dict[str, int]  # each place's index, by its name in one column


def join(
    places: Places,
    demands: Places,
    names: tuple[str, str],
    warnings: list[Finding],
    depots_apart: bool,
) -> None:
    """Give each place its demand from the list, by name or else by order.

    `names` are those of the two files. With `depots_apart`, a third holds the depots.
    """
    located, listed = places.each, demands.each
    if columns := _key_columns(places, demands, names):
        pairs = _by_name(located, listed, columns, bool(demands.terminals), names)
    else:
        pairs = _by_order(located, listed, bool(demands.terminals), depots_apart, names)
        warnings.append(
            Finding(
                "joined-by-order",
                f"the demands in {names[1]} are taken in the order of the places.",
            )
        )
    for at, row in pairs.items():
        named = [*located[at].names, *row.names]
        if located[at].name.isdigit() or not located[at].name:
            named = [*row.names, *located[at].names]
        located[at] = replace(
            located[at],
            names=named,
            kind=row.kind if row.kind == "terminal" else located[at].kind or row.kind,
            demand=row.demand,
            legs=row.legs,
            rows=located[at].rows + row.rows,
        )
    places.terminals = demands.terminals
    # The list may lack the depot, but no other place.
    missing = [place for at, place in enumerate(located) if at not in pairs]
    strays = [place for place in missing if not is_stated_terminal(place)]
    has_depot = any(map(is_stated_terminal, located)) or bool(demands.terminals) or depots_apart
    has_depot |= any(not row.demand for row in pairs.values())
    if len(strays) > 1 or (strays and has_depot):
        _refuse_strays(strays, names[1])


def _refuse_strays(strays: list[Place], other: str, column: int = 0) -> None:
    shown = first_few([quoted(place.names[column] if column else place.name) for place in strays])
    raise InputError(
        f"{strays[0].where}: {shown} {'are' if len(strays) > 1 else 'is'} not in {other}."
    )


def _keys(places: list[Place], column: int) -> list[str]:
    return [key(place.names[column]) for place in places]


def _key_columns(places: Places, demands: Places, names: tuple[str, str]) -> tuple[int, int] | None:
    """Return the two columns of names that have most in common. None if the rows go by order."""
    sides = places, demands
    located, listed = (
        [
            {name: at for at, name in enumerate(_keys(side.each, column)) if name}
            for column in range(len(side.naming))
        ]
        for side in sides
    )
    every = product(range(len(located)), range(len(listed)))
    shared = {(a, b): len(located[a].keys() & listed[b].keys()) for a, b in every}
    allowed = [
        pair
        for pair in shared
        if not any(
            column and side.named_by_choice for column, side in zip(pair, sides, strict=True)
        )
    ]
    if not allowed:
        return None
    best = max(allowed, key=shared.__getitem__)
    numbered = [all(place.name.isdigit() for place in side.each) for side in sides]
    # Numbers that the user chose are keys, even if they match nothing.
    insisted = all(numbered) and any(side.named_by_choice for side in sides)
    if not any(shared.values()) and any(numbered) and not insisted:
        return None
    for a, b in allowed:
        is_key = len(located[a]) == len(places.each) and len(listed[b]) == len(demands.each)
        if is_key and shared[a, b] >= shared[best] / 2 > 0:
            joins = _joined(located[a], listed[b]), _joined(located[best[0]], listed[best[1]])
            if any(joins[1].get(row, at) != at for row, at in joins[0].items()):
                _require_one_key(sides, best, (a, b), names)
    return best


def _joined(located: Keys, listed: Keys) -> dict[int, int]:
    return {row: located[name] for name, row in listed.items() if name in located}


def _require_one_key(
    sides: tuple[Places, Places],
    best: tuple[int, int],
    rival: tuple[int, int],
    names: tuple[str, str],
) -> None:
    """Refuse two ways to join that give places different demands.

    A column without a heading is no rival.
    """
    differing = [
        (name, side.naming[a], side.naming[b])
        for name, side, a, b in zip(names, sides, best, rival, strict=True)
        if a != b
    ]
    if all(second.strip("#") and not second.startswith("Unnamed") for _, _, second in differing):
        name, *titles = differing[-1]
        options = " or ".join(option("name", t) for t in titles if t)
        raise InputError(
            f"{name}: {' and '.join(map(quoted, titles))} could each join the demands to the "
            f"places, but not in the same way. Say which, with {options}."
        )


def _by_name(
    located: list[Place],
    listed: list[Place],
    columns: tuple[int, int],
    has_legs: bool,
    names: tuple[str, str],
) -> dict[int, Place]:
    """Return the listed row of each place that has one, by these two columns of names."""
    a, b = columns
    index: dict[str, int] = {}
    for side, column in ((listed, b), (located, a)):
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
        _refuse_strays(strays, names[0], b)
    return {index[name]: row for name, row in rows if name in index}


def _is_home(row: Place) -> bool:
    """Say whether this is the depot's own row, in a list that carries the distances to it."""
    return is_stated_terminal(row) or not (row.demand or any(leg > 0 for leg in row.legs))


def _by_order(
    located: list[Place],
    listed: list[Place],
    has_legs: bool,
    depots_apart: bool,
    names: tuple[str, str],
) -> dict[int, Place]:
    """Pair places and listed rows in order. The list may lack the depots."""
    if has_legs and len(listed) > len(located):
        listed = [row for row in listed if not _is_home(row)]
    every = list(range(len(located)))
    points = [at for at in every if not is_stated_terminal(located[at])]
    for places in (every, points if points != every or depots_apart else every[1:]):
        if len(places) == len(listed):
            return dict(zip(places, listed, strict=True))
    raise InputError(
        f"{names[1]}: it lists {plural(len(listed), 'demand')}, but {names[0]} has "
        f"{plural(len(located), 'place')}. Give one for each, or for each but the depot; or name "
        "them."
    )
