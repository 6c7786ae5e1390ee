"""Files in which each record begins with its length, as mainframe transfers write them."""

_PREFIX = 4  # bytes
_LONGEST_BLOCK = 32_760


def split(data: bytes, may_be_cut: bool = False) -> list[bytes] | None:
    """Return the records without their lengths, or None if the file is not of this kind.

    IBM's record descriptor word counts itself, and blocks of records may have one too. The length
    that Zowe writes does not count itself. With `may_be_cut`, the last record may be short.
    """
    records = _chain(data, True, may_be_cut) or _chain(data, False, may_be_cut)
    if not records:
        return None
    blocks = [_chain(record, True, may_be_cut) for record in records if record]
    if all(blocks):
        return [record for block in blocks for record in block or ()]
    return records


def _chain(data: bytes, counts_itself: bool, may_be_cut: bool) -> list[bytes] | None:
    """Follow the lengths from the first record to the end of the data."""
    records: list[bytes] = []
    start = 0
    end_of_content = len(data.rstrip(b"\0\r\n"))  # a transfer may pad the file
    while start < end_of_content and start + _PREFIX <= len(data):
        if counts_itself:
            length = int.from_bytes(data[start : start + 2]) - _PREFIX
            if any(data[start + 2 : start + _PREFIX]):
                return None
        else:
            length = int.from_bytes(data[start : start + _PREFIX])
        if not 0 <= length <= _LONGEST_BLOCK:
            return None
        records.append(data[start + _PREFIX : start + _PREFIX + length])
        start += _PREFIX + length
    is_whole = end_of_content <= start <= len(data)
    if any(records) and (is_whole or may_be_cut):
        return records
    return None
