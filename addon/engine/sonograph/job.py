"""A sonograph's job, as sound. Its source is described in settings.py."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from ..audio.blocks import decibels_to_gain, even_blocks, peak
from ..audio.files import to_stereo
from ..audio.spool import spooled
from ..job import Job, Progress, no_progress
from .clock import Clock
from .sonogram import Sonogram
from .synthesis import play_sonogram
from .trajectories import play_trajectories

FIXED_ROW_DB = -48.0
"""The peak of one white row without the automatic level. All 2,336 of the default scale then just fit."""
FIXED_MOBILE_DB = -18.0
_AUTO_PEAK_DB = -3.0
_AUTO_RMS_DB = -18.0
_MOST_AUTO_GAIN_DB = 30.0
"""Enough for a lone row at 0.6% of white."""
_SHORTEST_FADE_SECONDS = 0.005


def _ended(blocks: Iterable[np.ndarray], clock: Clock) -> Iterator[np.ndarray]:
    """The sound, cut at the end of the cue and faded so that it reaches silence there."""
    fade_seconds = max(min(clock.settings.fall_seconds, clock.seconds / 10), _SHORTEST_FADE_SECONDS)
    fade_samples, left = fade_seconds * clock.sample_rate, clock.sample_count
    for block in blocks:
        block = block[:left]
        if left - len(block) < fade_samples:
            shares = np.minimum((left - 1 - np.arange(len(block))) / fade_samples, 1)
            block *= (np.sin(shares * np.pi / 2) ** 2).astype(np.float32)[:, None]
        left -= len(block)
        yield block


def render(job: Job, progress: Progress = no_progress) -> Iterator[np.ndarray]:
    clock = Clock(job)
    if clock.settings.method == "trajectories":
        played, fixed_db = play_trajectories(clock, progress), FIXED_MOBILE_DB
    else:
        played, fixed_db = play_sonogram(Sonogram(clock), job.get("seed", 0), progress), FIXED_ROW_DB
    blocks = _ended(played, clock)
    if not clock.settings.auto_level:
        yield from (to_stereo(block * np.float32(decibels_to_gain(fixed_db))) for block in blocks)
        return
    # One line and a whole bright frame are over 30 dB apart, so the level is set once all has been heard.
    gain = decibels_to_gain(_MOST_AUTO_GAIN_DB)

    def measured() -> Iterator[np.ndarray]:
        nonlocal gain
        for block in even_blocks(blocks):
            if (top := peak(block)) > 0:
                rms = math.sqrt(np.square(block).mean()) or top
                gain = min(gain, decibels_to_gain(_AUTO_PEAK_DB) / top, decibels_to_gain(_AUTO_RMS_DB) / rms)
            yield block

    with spooled(measured()) as spool:
        for block in spool:
            block *= np.float32(gain)
            yield block
