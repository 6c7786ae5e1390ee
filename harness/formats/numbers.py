"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable, Iterator, Sequence

from hering.decks import limits
from hering.decks.errors import InputError, printable
from hering.decks.problem import Truck

PLAIN = re.compile(r"[-+]?([0-9]++\.?[0-9]*+|\.[0-9]++)([eE][-+]?[0-9]{1,3})?")
LOOSE = re.compile(r"[-+\u2212]?[.,]?[0-9][0-9.,' \u2019]*([eE][-+]?[0-9]+)?")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}([{other} '\u2019][0-9]{{3}})+(\{mark}[0-9]*)?")
    for mark, other in (".,", ",.")
}
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def quoted(text: object) -> str:
    """Quote users' text for a message, shortened if it is long."""
    words = printable(str(text))
    if len(words) <= 40:
        return f'"{words}"'
    return f'"{words[:37]}..."'


def first_few(items: Sequence[str], most: int = 5) -> str:
    """Join the first few items for a message, and count the rest."""
    return ", ".join(items[:most]) + (
        f" and {len(items) - most:,} more" if len(items) > most else ""
    )


def number(place: str, text: str, mark: str = ".") -> float:
    """Read a number with this decimal mark. `place` names the text in the error."""
    digits = text.replace("\u2212", "-")
    if _GROUPED[mark].fullmatch(digits):
        digits = re.sub(rf"[^-+0-9{mark}]", "", digits)
    if mark == ",":
        digits = digits.replace(".", "?").replace(",", ".")
    if not PLAIN.fullmatch(digits):
        how = " with a decimal comma" if mark == "," else ""
        cause = f"{quoted(text)} is not a number{how}" if text else "a number is missing"
        raise InputError(f"{place}: {cause}.")
    if abs(value := float(digits)) > limits.MOST_VALUE:
        raise InputError(f"{place}: {quoted(text)} is too large; the limit is 1e12.")
    return value


def whole(place: str, value: float, least: int = 0) -> int:
    """Return a value as an int, or refuse one that is not whole or is below `least`."""
    if value % 1 or value < least:
        raise InputError(f"{place}: {value:g} must be a whole number from {least}.")
    return int(value)


def decimal_mark(name: str, cells: Iterable[tuple[int, str]], commas_split: bool) -> str:
    """Tell point from comma, by cells with their line numbers. 1,234 alone is refused."""
    doubtful = None
    for line, text in cells:
        if _EITHER.fullmatch(text) and not (commas_split and "." in text):
            doubtful = doubtful or (line, text)
        elif last := re.search(r"([.,])[0-9]+([eE][-+]?[0-9]+)?$", text):
            grouping = text.count(last[1]) > 1
            if grouping:
                return {".": ",", ",": "."}[last[1]]
            return last[1]
    if doubtful:
        raise InputError(
            f"{name}: line {doubtful[0]}: {quoted(doubtful[1])} may hold a decimal mark or a "
            "thousands separator. Say which with --decimal point or --decimal comma."
        )
    return "."


def fleet(text: str) -> tuple[Truck, ...]:
    """Read --trucks. `100x3,50` is three trucks of 100, and as many of 50 as are needed."""
    trucks = []
    for item in text.lower().split(","):
        capacity, times, count = (part.strip() for part in item.partition("x"))
        place = "--trucks, which takes CAPACITYxCOUNT,CAPACITY or a file that exists"
        many = whole(place, number(place, count)) if times else None
        trucks.append(Truck(number(place, capacity), many))
    return tuple(trucks)


def rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each line's number and words, from the first line of numbers on. # starts a note."""
    begun = False
    for at, line in enumerate(re.finditer(r"(?m)^.*$", text), 1):
        words = re.findall(r"[^\s,;]+", line[0].partition("#")[0])
        # A title may hold a number, but a mistyped first line is still mostly numbers.
        begun = begun or sum(bool(PLAIN.fullmatch(word)) for word in words) > 0.7 * len(words)
        if begun and words:
            yield at, words


def lines(name: str, text: str) -> list[tuple[int, list[float]]]:
    """Return each line's number and its values."""
    return [
        (at, [number(f"{name}: line {at}", word) for word in words]) for at, words in rows(text)
    ]
