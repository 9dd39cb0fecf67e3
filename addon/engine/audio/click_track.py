"""A metronome for players to record to: it follows a piece's bars and tempo curve."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from ..errors import CuesmithError
from ..job import Job, Progress, job_seconds, no_progress
from ..score.model import Bar, Metre, Piece, TimedNote, even_bars
from .catalog import CLICK
from .files import write_audio
from .mixer import mix_notes

MAX_COUNT_IN_BARS = 16
_DOWNBEAT = (79, 120)
_OTHER_BEAT = (72, 90)
"""Pitch and velocity."""


def write_click_track(
    piece: Piece, job: Job, path: str | Path, *, count_in_bars: int = 0, progress: Progress = no_progress
) -> float:
    """Write a tick for each pulse, with a higher one on each bar line. The cue's mix has no bearing on it.

    Returns the seconds by which the count-in makes the file start before the first beat.
    """
    if not 0 <= count_in_bars <= MAX_COUNT_IN_BARS:
        raise CuesmithError(f"A count-in has 0 to {MAX_COUNT_IN_BARS} bars, not {count_in_bars}.")
    bars = piece.score.bars or even_bars(piece.score.length_beats, Metre())
    metre = bars[0].metre if bars else Metre()
    beat_seconds = 60 / piece.tempo.bpm_at(0)
    count_in_beats = count_in_bars * metre.bar_beats
    sample_rate = job["sample_rate"]
    count_in_seconds = round(count_in_beats * beat_seconds * sample_rate) / sample_rate
    ticks = [
        (float(beats) * beat_seconds, is_downbeat)
        for beats, is_downbeat in _pulses(even_bars(count_in_beats, metre), count_in_beats)
    ]
    ticks += [
        (count_in_seconds + piece.tempo.beats_to_seconds(float(beats)), is_downbeat)
        for beats, is_downbeat in _pulses(bars, piece.score.length_beats)
    ]
    notes = (
        TimedNote(seconds, 0.0, *(_DOWNBEAT if is_downbeat else _OTHER_BEAT), CLICK, CLICK)
        for seconds, is_downbeat in ticks
    )
    plain_job = {"sample_rate": sample_rate, "seconds": str(count_in_seconds + job_seconds(job))}
    write_audio(path, mix_notes(notes, plain_job, progress=progress), sample_rate)
    return count_in_seconds


def _pulses(bars: tuple[Bar, ...], end_beats: Fraction) -> Iterator[tuple[Fraction, bool]]:
    """The beat of each pulse, and whether it starts a bar. Compound metres such as 6/8 go in threes."""
    ends = [*(bar.start_beats for bar in bars[1:]), end_beats]
    for (start, metre), end in zip(bars, ends, strict=False):
        pulse_beats = metre.pulse_beats
        for index in range(-((start - end) // pulse_beats)):
            yield start + index * pulse_beats, index * pulse_beats % metre.bar_beats == 0
