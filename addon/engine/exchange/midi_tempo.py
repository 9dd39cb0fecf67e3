"""Turns a tempo curve into MIDI's tempo steps, with errors that never add up."""

import math

from ..errors import CuesmithError
from ..timing.tempo import TempoCurve

_BASE_TICKS_PER_BEAT = 960
_MAX_TICKS_PER_BEAT = 30720
_MAX_TICK_SECONDS = 0.00053
_MAX_ERROR_SECONDS = 0.0002
_MAX_MICROSECONDS = 2**24 - 1


def ticks_per_beat_for(tempo: TempoCurve) -> int:
    """960, doubled until a tick is about half a millisecond at the slowest tempo."""
    slowest_bpm = min(point.bpm for point in tempo.points)
    if 60e6 / slowest_bpm > _MAX_MICROSECONDS:
        raise CuesmithError(f"MIDI cannot hold a tempo of {slowest_bpm:g} bpm. The slowest is 3.6 bpm.")
    ticks = _BASE_TICKS_PER_BEAT
    while 60 / slowest_bpm / ticks > _MAX_TICK_SECONDS and ticks < _MAX_TICKS_PER_BEAT:
        ticks *= 2
    return ticks


def tempo_steps(tempo: TempoCurve, ticks_per_beat: int, end_tick: int) -> list[tuple[int, int]]:
    """(tick, microseconds a beat) at each change. A ramp gets steps only as fine as it needs."""

    def seconds_at(tick: float) -> float:
        return tempo.beats_to_seconds(tick / ticks_per_beat)

    corners = {round(tempo.seconds_to_beats(point.seconds) * ticks_per_beat) for point in tempo.points}
    ends = sorted({max(end_tick, 1), *(tick for tick in corners if 0 < tick < end_tick)}, reverse=True)
    steps: list[tuple[int, int]] = []
    tick, file_seconds = 0, 0.0
    while ends:
        span = ends[-1] - tick
        # Keep the last tempo, or else take the curve's, while the error allows. Otherwise make up the error.
        wanted = (
            steps[-1][1] if steps else 0,
            60e6 / tempo.bpm_at(seconds_at(tick + span / 2)),
            (seconds_at(ends[-1]) - file_seconds) * 1e6 * ticks_per_beat / span,
        )
        for microseconds in (min(max(round(value), 1), _MAX_MICROSECONDS) for value in wanted):
            span_seconds = span * microseconds / 1e6 / ticks_per_beat
            error = max(
                abs(file_seconds + share * span_seconds - seconds_at(tick + share * span))
                for share in (0.5, 1)
            )
            if error <= _MAX_ERROR_SECONDS:
                break
        if error > _MAX_ERROR_SECONDS and span > 1:
            ends.append(_split_tick(tick, span, ticks_per_beat))
            continue
        if not steps or microseconds != steps[-1][1]:
            steps.append((tick, microseconds))
        tick, file_seconds = ends.pop(), file_seconds + span_seconds
    return steps


def _split_tick(tick: int, span: int, ticks_per_beat: int) -> int:
    """A tick inside the span that falls on as plain a beat as it can."""
    grid = ticks_per_beat * 2.0 ** math.floor(math.log2(span / 2 / ticks_per_beat))
    return min(max(round(round((tick + span / 2) / grid) * grid), tick + 1), tick + span - 1)
