"""What a reading returns: plain data."""

from typing import Any, NamedTuple


class Counts(NamedTuple):
    """The counts, and an account of every record. `capest.Captures` describes each field."""

    lists: tuple[str, ...]
    counts: dict[str, int]
    frequencies: list[int]
    unmarked: int
    duplicates: int
    notes: list[str]
    records: dict[str, Any]
    matched: dict[str, int]
