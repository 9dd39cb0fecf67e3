"""Music time as whole numbers, which add exactly and many times faster than fractions."""

import math
from fractions import Fraction

TICKS_PER_BEAT = math.lcm(*range(1, 33)) * 2**5 * 5**3
"""Every tuplet up to 32, ten halvings and five decimals come out even."""

_GRID_STEPS_PER_BEAT = 2**6 * 3**2 * 5**2 * 7
_GRID_TICKS = TICKS_PER_BEAT // _GRID_STEPS_PER_BEAT
_SNAP_TICKS = TICKS_PER_BEAT // 10**9


def snapped(ticks: int) -> int:
    """`ticks`, or the simple fraction of a beat that it misses only by a rounding error."""
    nearest = (ticks + _GRID_TICKS // 2) // _GRID_TICKS * _GRID_TICKS
    return nearest if abs(nearest - ticks) <= _SNAP_TICKS else ticks


def beats_to_ticks(beats: int | Fraction | float) -> int:
    numerator, denominator = beats.as_integer_ratio()
    ticks = numerator * TICKS_PER_BEAT // denominator
    return snapped(ticks) if isinstance(beats, float) else ticks


def ticks_to_beats(ticks: int) -> Fraction:
    return Fraction(ticks, TICKS_PER_BEAT)
