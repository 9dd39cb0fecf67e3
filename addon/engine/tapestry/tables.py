"""Pitch and time tables, as people type them: `0 2 4 7`, `0, 3, 7`, `0,25; 0,5` or `1/1 5/4 3/2`."""

import math
import re
from collections.abc import Iterator

from ..errors import CuesmithError, LimitError
from ..text import parse_number, plain_text

MAX_ENTRIES = 4096
_MAX_SEMITONES = 120
_MAX_SECONDS = 10**7


def pitch_table(text: str) -> list[float]:
    """Semitones, in the order written. A fraction is a ratio of frequencies."""
    table = []
    for word, value in _entries(text, "pitch"):
        if "/" in word:
            value = 12 * math.log2(value) if value > 0 else math.inf
        if abs(value) > _MAX_SEMITONES:
            raise CuesmithError(f"'{word}' in the pitch table is not within {_MAX_SEMITONES} semitones.")
        table.append(value)
    return table


def time_table(text: str) -> list[float]:
    """Seconds, in the order written."""
    entries = list(_entries(text, "time"))
    for word, value in entries:
        if not 0 <= value <= _MAX_SECONDS:
            raise CuesmithError(f"'{word}' in the time table is not from 0 to {_MAX_SECONDS:,} seconds.")
    return [value for _, value in entries]


def _entries(text: str, what: str) -> Iterator[tuple[str, float]]:
    text = re.sub(r" ?/ ?", "/", plain_text(text)).strip()
    if re.fullmatch(r"[-+]?\d+,\d+", text):
        raise CuesmithError(
            f"The {what} table '{text}' could be one number or two. "
            f"Write {text.replace(',', '.')} or {text.replace(',', ' ')}."
        )
    # A comma is a decimal sign only where something else parts the entries.
    words = re.split(r",?[\s;]+" if re.search(r"[\s;]", text) else ",", text.strip(","))
    if len(words) > MAX_ENTRIES:
        raise LimitError(f"A {what} table holds at most {MAX_ENTRIES} entries.")
    for word in filter(None, words):
        top, *bottom = (parse_number(part, f"An entry of the {what} table") for part in word.split("/", 1))
        if bottom == [0]:
            raise CuesmithError(f"'{word}' in the {what} table divides by zero.")
        yield word, top / bottom[0] if bottom else top
