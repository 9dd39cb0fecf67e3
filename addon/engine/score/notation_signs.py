"""The words and signs of the motif notation, which its reader and its writer share."""

from fractions import Fraction

BEATS_BY_LETTER = {letter: Fraction(4, 2**index) for index, letter in enumerate("whqestx")}
VELOCITY_BY_DYNAMIC = {"ppp": 16, "pp": 32, "p": 48, "mp": 64, "mf": 80, "f": 96, "ff": 112, "fff": 127}
ARTICULATION_BY_SIGN = {"'": "staccato", "_": "tenuto", ">": "accent", "^": "marcato"}
HAIRPIN_DIRECTIONS = {"<": 1, "cresc": 1, ">": -1, "dim": -1, "decresc": -1}

MAX_EVENTS = 400_000
MAX_BEATS = 100_000
MAX_CHARACTERS = 2**23
MAX_NESTING = 16
MAX_DIGITS = 40


def usual_tuplet_span(count: int) -> int:
    """How many plain notes a tuplet of `count` replaces: 3 in the time of 2, 5 of 4, 2 of 3, 4 of 3."""
    power_of_two = 1 << (count.bit_length() - 1)
    return power_of_two if power_of_two < count else max(3, 3 * count // 4)


def detuned(pitch: int, cents: float) -> float:
    """The pitch that "C4+50c" stands for."""
    return pitch + cents / 100
