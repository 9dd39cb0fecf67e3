"""Turns the music down while dialogue is heard. job["mix"]["ducking"] holds:

dialogue          [{"file", "times": [[seconds in the cue, seconds in the file], ...]}], from first to last
depth_db          how far down, as a positive number
threshold_db      dialogue is whatever is louder than this
attack_seconds    the music is down by the time a word starts
release_seconds
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .curves import Curve
from .files import open_audio, to_stereo
from .settings import DEFAULT_DUCKING

HOLD_SECONDS = 0.25
"""The music stays down this long after a word, and through any pause too short to come back up in."""
_STEP_SECONDS = 0.01
_STEPS_AT_ONCE = 500


def ducking_gain(ducking: dict[str, Any]) -> Curve:
    """The music's gain over the cue's time."""
    ducking = DEFAULT_DUCKING | ducking
    attack, release = (max(ducking[key], _STEP_SECONDS) for key in ("attack_seconds", "release_seconds"))
    spoken = sorted(span for clip in ducking["dialogue"] for span in _spoken(clip, ducking["threshold_db"]))
    phrases: list[list[float]] = []
    for start, end in spoken:
        if phrases and start - attack <= phrases[-1][1] + release:
            phrases[-1][1] = max(phrases[-1][1], end + HOLD_SECONDS)
        else:
            phrases.append([start, end + HOLD_SECONDS])
    shares = np.linspace(0, 1, 17)
    gains = 10 ** (-ducking["depth_db"] * np.sin(shares * np.pi / 2) ** 2 / 20)
    points: list[Sequence[float]] = []
    for start, end in phrases:
        points += zip(start - attack * (1 - shares), gains, strict=True)
        points += zip(end + release * shares, gains[::-1], strict=True)
    return Curve(points or [(0.0, 1.0)])


def _spoken(clip: dict[str, Any], threshold_db: float) -> list[tuple[float, float]]:
    """The spans of cue time in which a clip is above the threshold."""
    cue_seconds, file_seconds = np.array(clip["times"]).T
    offset_seconds = max(file_seconds[0], 0)
    powers: list[float] = []
    with open_audio(clip["file"]["_path"]) as file:
        step_frames = max(round(_STEP_SECONDS * file.samplerate), 1)
        step_seconds = step_frames / file.samplerate
        file.seek(min(round(offset_seconds * file.samplerate), file.frames))
        steps_left = math.ceil((file_seconds[-1] - offset_seconds) / step_seconds)
        while steps_left > 0:
            samples = file.read(min(steps_left, _STEPS_AT_ONCE) * step_frames, "float32", always_2d=True)
            steps = len(samples) // step_frames
            if not steps:
                break
            by_step = to_stereo(samples[: steps * step_frames]).T.reshape(2, steps, step_frames)
            # The variance leaves out any offset and most rumble. Dialogue is often on one channel only.
            powers += by_step.var(axis=2).max(axis=0).tolist()
            steps_left -= steps
    is_spoken = np.array(powers) > 10 ** (threshold_db / 10)
    edges = np.flatnonzero(np.diff(is_spoken, prepend=False, append=False)) * step_seconds
    edges = np.interp(edges + offset_seconds, file_seconds, cue_seconds)
    return list(zip(edges[0::2].tolist(), edges[1::2].tolist(), strict=True))
