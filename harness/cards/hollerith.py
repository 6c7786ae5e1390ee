"""The holes of the IBM 029 keypunch. A column is 12 bits: row 12 is 0x800, row 9 is 0x001."""

ROWS = (12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)


def _table() -> dict[str, tuple[int, ...]]:
    """Return the rows that are punched for each character."""
    holes: dict[str, tuple[int, ...]] = {" ": (), "&": (12,), "-": (11,), "0": (0,)}
    zones: dict[tuple[int, ...], tuple[str, str]] = {
        (): ("123456789", ":#@'=\""),
        (12,): ("ABCDEFGHI", "¢.<(+|"),
        (11,): ("JKLMNOPQR", "!$*);¬"),
        (0,): ("/STUVWXYZ", "\\,%_>?"),
    }
    for zone, (letters, signs) in zones.items():
        holes |= {letter: (*zone, row) for row, letter in enumerate(letters, 1)}
        holes |= {sign: (*zone, row, 8) for row, sign in enumerate(signs, 2)}
    return holes


HOLES = _table()
_COLUMNS = {key: sum(0x800 >> ROWS.index(row) for row in rows) for key, rows in HOLES.items()}
_CHARACTERS = {column: key for key, column in _COLUMNS.items()}


def keyed(text: str) -> str:
    """Return text as a keypunch takes it: capitals, and ? for a key that it lacks."""
    return "".join(key if (key := letter.upper()) in HOLES else "?" for letter in text)


def columns(card: str) -> list[int]:
    """Return the holes of each column of a card."""
    return [_COLUMNS[key] for key in keyed(card)]


def characters(punched: list[int]) -> str:
    """Return the text of punched columns. Holes that spell nothing become U+FFFD."""
    return "".join(_CHARACTERS.get(column, "\ufffd") for column in punched)
