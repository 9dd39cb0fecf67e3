"""Exact frame rates."""

from fractions import Fraction
from functools import lru_cache

_NTSC_TOLERANCE = 2e-5


@lru_cache(maxsize=64)
def exact_frame_rate(fps: float, fps_base: float = 1.0) -> Fraction:
    """Frames a second as a fraction. Both (24, 1.001) and (23.976, 1) mean 24000/1001."""
    rate = fps / fps_base
    ntsc = Fraction(round(rate * 1.001) * 1000, 1001)
    if rate % 1 and abs(ntsc - rate) < rate * _NTSC_TOLERANCE:
        return ntsc
    # Blender keeps the base in single precision; seven digits recover what was typed.
    return Fraction(f"{fps:.7g}") / Fraction(f"{fps_base:.7g}")
