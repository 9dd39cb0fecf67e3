"""Scala tuning files (.scl)."""

import re
from pathlib import Path

from ..errors import LimitError, TextError
from ..text import plain_text, read_text
from .settings import MAX_ROWS

_MAX_OCTAVES = 30
_COUNT = re.compile(r"\s*(\d{1,9})(?![\d.,/])", re.ASCII)
# The format lets any text follow a value.
_CENTS = re.compile(r"\s*([+-]?(?:\d+\.\d*|\d*[.,]\d+))", re.ASCII)
_RATIO = re.compile(r"\s*(\d{1,99})(?:\s*/\s*(\d{1,99}))?(?!\d|\s*/)", re.ASCII)


def _ratio(line: str) -> float | None:
    if match := _CENTS.match(line):
        octaves = float(match[1].replace(",", ".")) / 1200
        return 2**octaves if abs(octaves) <= _MAX_OCTAVES else None
    if (match := _RATIO.match(line)) and int(match[2] or 1):
        ratio = int(match[1]) / int(match[2] or 1)
        return ratio if 2**-_MAX_OCTAVES <= ratio <= 2**_MAX_OCTAVES else None
    return None


def parse_scala(text: str, source: str = "") -> list[float]:
    """The ratio of each degree above 1/1. The last is the period, after which the scale repeats."""
    lines = [
        (number, line)
        for number, line in enumerate(plain_text(text).split("\n"), 1)
        if not line.lstrip().startswith("!")
    ]
    # The first line is a description, which alone may be blank.
    lines = [(number, line) for number, line in lines[1:] if line.strip()]
    count_line, line = lines[0] if lines else (1, "")
    match = _COUNT.match(line)
    count = int(match[1]) if match else 0
    if count == 0:
        raise TextError(
            "A Scala file gives its number of notes after its description.", count_line, 1, source
        )
    if count > MAX_ROWS:
        raise LimitError(f"{source} has {count:,} notes. The limit is {MAX_ROWS:,}.")
    if len(lines) <= count:
        reason = f"The file promises {count} notes but lists {len(lines) - 1}."
        raise TextError(reason, count_line, 1, source)
    ratios = []
    for number, line in lines[1 : count + 1]:
        ratio = _ratio(line)
        if ratio is None:
            reason = f"'{line.strip()[:40]}' is not a pitch. Write cents, like 701.955, or a ratio, like 3/2."
            raise TextError(reason, number, 1, source)
        ratios.append(ratio)
    if ratios[-1] <= 1:
        raise TextError("The last note must lie above 1/1, as the scale repeats there.", number, 1, source)
    return ratios


def read_scala(path: str | Path) -> list[float]:
    return parse_scala(read_text(path), f"'{path}'")
