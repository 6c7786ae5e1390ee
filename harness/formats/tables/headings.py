"""What a heading may mean, however it is spelled."""

import re
import unicodedata
from functools import lru_cache

PLAIN, FITS, MAY_FIT = 3, 2, 1

# For each meaning: the whole headings that plainly say it; then patterns for a word of a heading
# that fits it, and for one that may.
_MEANINGS = {
    "kind": ("kind|type|role", "kind|type|role|(is)?depot|iswarehouse", "category|class"),
    "name": (
        "name|id|label|place|city|node",
        "names?|ids?|label|places?|city|cities|nodes?|cust(omers?)?|clients?|cliente|stores?|shops?|locations?|sites?|stops?|towns?|outlets?|points?|kunde|nom|nombre|vertex",
        "no|nr|num|number|code|index|address|destination|unnamed|i|n",
    ),
    "demand": (
        "demands?|quantity|qty|load",
        "demands?|demand[ae]|dem|bedarf|nachfrage|menge|quantit(y|ies|e)|qty|q|loads?|pallets?|"
        "weights?|volume|cases|boxes|parcels|packages|cartons|crates|units|orders|requirement",
        "kgs?|lbs?|tons?|tonnes?|cbm|m3|litres|liters|gallons|amount|order(ed)?|deliver(y|ies)|d",
    ),
    "x": ("x|xcoord", "x|x(coord|pos|loc|cor)[a-z]*|(coord|pos|loc)[a-z]*x|easting", ""),
    "y": ("y|ycoord", "y|y(coord|pos|loc|cor)[a-z]*|(coord|pos|loc)[a-z]*y|northing", ""),
    "lat": ("lat|latitude", "lat|lati?t+ude?|breitengrad", ""),
    "lon": ("lon|longitude", "lon|lng|long|longt?itude?|langengrad", ""),
    "capacity": ("capacity|size", "capacity|cap|payload", ""),
    "count": ("count|number", "count|vehicles|trucks|available", ""),
    "from": ("from", "from|origin|source|src", "start|i"),
    "to": ("to", "to|destination|dest|target|dst", "end|j"),
    "distance": (
        "distance",
        "distances?|dist|distancia|mileage",
        "km|miles|met(er|re)s|length|cost",
    ),
}
# Latitude and longitude in one cell, in either order, and a depot's limit of vehicles.
MEANINGS = (*_MEANINGS, "latlon", "lonlat", "vehicles")
_PATTERNS = {name: [*map(re.compile, patterns)] for name, patterns in _MEANINGS.items()}
_VEHICLES = re.compile(
    r"((n|no|nr|num|number|max|maximum|available|total) )*(of )?"
    r"(vehicles|trucks|vans|lorries|fleet( size)?|(vehicle|truck|van)s? (count|limit|available))"
)
# With one of these words, a heading is about something other than what is delivered.
_NO_DEMAND = re.compile(
    "id|no|nr|code|date|time|day|due|cost|price|value|paid|max|min|limit|capacity|type|name|unit|"
    "pickups?|returns?|std|status|priority|per"
)
_WINDOW = re.compile(
    r"time ?windows?|^tw\b|\bready ?time|\bdue ?(time|date)|^(earliest|latest|windows?)$|"
    r"\b(earliest|latest) (time|arrival|start|delivery|service)|"
    r"\bwindow (start|end|open|close|from|to)|\b(delivery|service|arrival) window"
)
_DEPOT = re.compile(
    r"\b(depots?|terminals?|warehouses?|distribution cent(re|er)s?|dc|hub|deposito|almacen|lager|"
    r"entrepot|fulfil+ment cent(re|er))\b"
)
# These name a depot only when they stand alone, or with a number.
_LONE_DEPOT = re.compile(r"(origin|base|home|start|source|plant|factory|garage|hq|wh)( \d+)?")


@lru_cache(1 << 16)
def words(text: str) -> str:
    """Return text as small words without accents or punctuation, parted where case changes."""
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", text[:200]) if not unicodedata.combining(c)
    )
    return " ".join(
        re.findall(r"m3|[^\W\d_]+|\d+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).casefold())
    )


@lru_cache(1 << 16)
def fits(heading: str) -> dict[str, int]:
    """Return how well a heading fits each meaning that it may have."""
    parts, grades = words(heading).split(), {}
    for meaning, (plain, *patterns) in _PATTERNS.items():
        if plain.fullmatch(heading.casefold()):
            grades[meaning] = PLAIN
        elif meaning != "demand" or not any(map(_NO_DEMAND.fullmatch, parts)):
            for grade, pattern in zip((FITS, MAY_FIT), patterns, strict=True):
                # A lone letter that only may fit must be the whole heading.
                if any(
                    pattern.fullmatch(w) and (grade == FITS or w[1:] or not parts[1:])
                    for w in parts
                ):
                    grades[meaning] = grade
                    break
    return grades


def is_time_window(heading: str) -> bool:
    """Say whether a heading plainly means a time window."""
    return bool(_WINDOW.search(words(heading)))


def counts_vehicles(heading: str) -> bool:
    """Say whether a heading means a number of vehicles."""
    return bool(_VEHICLES.fullmatch(words(heading)))


def says_depot(text: str) -> bool:
    """Say whether text has a word for a depot."""
    return bool(_DEPOT.search(words(text)) or _LONE_DEPOT.fullmatch(words(text)))


def says_only_depot(text: str) -> bool:
    """Say whether text is a word for a depot, with at most a number."""
    return says_depot(text) and not _DEPOT.sub("", words(text)).strip("0123456789 ")
