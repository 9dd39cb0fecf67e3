"""Typed lists of numbers: frequencies, ratios, harmonic levels and FM indices."""

import math
import re

from ..errors import LimitError, TextError
from ..score.pitch import name_to_pitch, pitch_to_hz
from ..text import plain_text
from .settings import MAX_ROWS

MAX_NUMBER = 1e6
_WORD = re.compile(r"[^\s;,]+")
_WORD_WITH_DECIMAL_COMMA = re.compile(r"[^\s;,]+(?:,\d[^\s;,]*)?")
_UNIT = re.compile(r"hz$", re.IGNORECASE)


def _value(word: str, *, pitch_names: bool) -> float:
    pitch = name_to_pitch(word) if pitch_names else None
    if pitch is not None:
        return pitch_to_hz(pitch)
    numerator, slash, denominator = word.replace(",", ".").partition("/")
    try:
        return float(numerator) / (float(denominator) if slash else 1)
    except (ValueError, ZeroDivisionError):
        return math.nan


def parse_numbers(text: str, what: str, *, positive: bool = False, pitch_names: bool = False) -> list[float]:
    """At least one number, parted by spaces, lines, semicolons or commas. "3/2" is a number too."""
    text = plain_text(text)
    # "27,5 55" has a decimal comma, while "110,220,330" and "27.5,55" have commas between their numbers.
    groups = re.split(r"[\s;]+", text.strip())
    decimal_commas = "." not in text and all(group.strip(",").count(",") < 2 for group in groups)
    numbers = []
    for match in (_WORD_WITH_DECIMAL_COMMA if decimal_commas else _WORD).finditer(text):
        word = _UNIT.sub("", match[0]) if pitch_names else match[0]
        if not word:
            continue
        number = _value(word, pitch_names=pitch_names)
        if not abs(number) <= MAX_NUMBER:
            raise TextError.at(f"'{match[0]}' is not a number up to a million.", text, match.start(), what)
        if positive and number <= 0:
            raise TextError.at(f"'{match[0]}' must be above 0.", text, match.start(), what)
        numbers.append(number)
        if len(numbers) > MAX_ROWS:
            raise LimitError(f"{what}: the limit is {MAX_ROWS:,} numbers.")
    if not numbers:
        raise TextError("Type at least one number.", 1, 1, what)
    return numbers
