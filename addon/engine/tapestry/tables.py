"""Pitch and time tables, as people type them: `0 2 4 7`, `0, 3, 7`, `0,25; 0,5` or `1/1 5/4 3/2`."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import CuesmithError, FileError, LimitError
from ..text import parse_number, plain_text, read_text

MAX_ENTRIES = 4096
_MAX_SEMITONES = 120
_SCALE_SEMITONES = 48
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


def read_table(path: Path, what: str) -> str:
    """The "pitch" or "time" table in a file, as one line. `#` starts a comment. Scala files give pitches."""
    text = read_text(path)
    if what == "pitch" and path.suffix.lower() == ".scl":
        table = _repeated_scale(text, path)
    else:
        lines = (line.split("#")[0].strip() for line in plain_text(text).split("\n"))
        # Commas part the entries of a row, but a lone one, as in a column of `0,5`, is a decimal sign.
        rows = (
            line if re.search(r"[\s;]|^[-+]?\d+,\d+$", line) else line.replace(",", " ") for line in lines
        )
        try:
            table = (pitch_table if what == "pitch" else time_table)(" ".join(rows) + ";")
        except CuesmithError as error:
            raise FileError(f"'{path}': {error}") from None
    if not table:
        raise FileError(f"'{path}' holds no numbers.")
    return " ".join(f"{round(value, 6):.12g}" for value in table)


def _repeated_scale(text: str, path: Path) -> list[float]:
    """Upwards from 0, as a timeline plays it, and then downwards, so that lower pitches snap too."""
    from ..sonograph.scala import parse_scala

    *degrees, period = (12 * math.log2(ratio) for ratio in parse_scala(text, f"'{path}'"))
    periods = min(math.ceil(_SCALE_SEMITONES / period), (MAX_ENTRIES - 1) // (2 * len(degrees) + 2))
    if not periods:
        raise LimitError(f"'{path}' has more notes than a pitch table holds.")
    steps = [turn * period + degree for turn in range(-periods, periods) for degree in (0, *degrees)]
    steps = sorted(step for step in (*steps, periods * period) if abs(step) <= _MAX_SEMITONES)
    return [step for step in steps if step >= 0] + [step for step in reversed(steps) if step < 0]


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
