"""The bars of a score as other programs need them: with no gaps, and each as long as its metre says."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..score.model import Metre, Score, even_bars

_UNITS = (1, 2, 4, 8, 16, 32, 64)


class WrittenBar(NamedTuple):
    start_beats: Fraction
    length_beats: Fraction
    metre: Metre
    """A bar that the music cuts short has a metre of its own, where one can say its length."""


def written_bars(score: Score) -> list[WrittenBar]:
    """Bars from beat 0 until the music and its last note have ended. The last bar is full."""
    end_beats = max([score.length_beats, *(note.start_beats + note.length_beats for note in score.notes)])
    metres = {Fraction(0): Metre(), **{bar.start_beats: bar.metre for bar in sorted(score.bars)}}
    starts = list(metres)
    bars = []
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        span_beats = max(end_beats - start, metres[start].bar_beats) if end is None else end - start
        for bar_start, metre in even_bars(span_beats, metres[start], start):
            length_beats = metre.bar_beats if end is None else min(metre.bar_beats, end - bar_start)
            bars.append(WrittenBar(bar_start, length_beats, _metre_lasting(length_beats, metre)))
    return bars


def bar_index_at(bars: Sequence[WrittenBar], beats: float) -> int:
    """The bar that holds a time, or else the nearest."""
    return max(bisect_right(bars, beats, key=lambda bar: float(bar.start_beats)) - 1, 0)


def _metre_lasting(beats: Fraction, metre: Metre) -> Metre:
    for unit in _UNITS:
        count = beats * unit / 4
        if unit >= metre.unit and count.denominator == 1 and count <= 255:
            return Metre(int(count), unit)
    return metre
