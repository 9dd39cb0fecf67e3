"""A tapestry rendered just ahead of the listener, so that a change is heard at once."""

from collections.abc import Callable

import numpy as np

from ..audio.blocks import decibels_to_gain, silence
from ..job import Job
from .job import woven
from .material import Material
from .templates import Spec

AHEAD_SECONDS = 0.8
_SWITCH_SECONDS = 0.03
"""The old sound goes on this long, which gives the player time to take up the new."""
_FADE_SECONDS = 0.015
_REVERB_RUN_UP_SECONDS = 1.0


class LiveStream:
    """`samples` is the sound from the frame `first` of the cue on."""

    def __init__(self, job: Job, specs: list[Spec], first: int) -> None:
        self._material, self.sample_rate = Material(job["sample_rate"]), job["sample_rate"]
        self.first, self.samples = first, silence(0)
        self.change(job, specs, lambda: first)

    def top_up(self, position: int) -> bool:
        """Render on if little is left after the frame `position`. Returns whether `samples` changed."""
        end = self.first + len(self.samples)
        if end - position >= AHEAD_SECONDS * self.sample_rate or (block := next(self._blocks, None)) is None:
            return False
        self.samples = np.concatenate([self.samples[position - self.first :], block * self._gain])
        self.first = min(position, end)
        return True

    def change(self, job: Job, specs: list[Spec], position_now: Callable[[], int]) -> None:
        """Go on with another job, from a moment after the listener's position once it is rendered."""
        rate = self.sample_rate
        is_wet = any(spec.get("reverb") for spec in specs)
        first = max(position_now() - is_wet * round(_REVERB_RUN_UP_SECONDS * rate), 0)
        blocks, parts = woven(job, specs, self._material, first), [silence(0)]
        wanted = position_now() + AHEAD_SECONDS * rate - first
        while sum(map(len, parts)) < wanted and (block := next(blocks, None)) is not None:
            parts.append(block)
        self._blocks, self._gain = blocks, np.float32(decibels_to_gain(job.get("mix", {}).get("level_db", 0)))
        new = np.concatenate(parts) * self._gain
        position = min(position_now(), first + len(new))
        new = new[position - first :]
        old = self.samples[position - self.first :][: round((_SWITCH_SECONDS + _FADE_SECONDS) * rate)][
            : len(new)
        ]
        share = np.clip((np.arange(len(old)) / rate - _SWITCH_SECONDS) / _FADE_SECONDS, 0, 1)[:, None]
        new[: len(old)] = old + (new[: len(old)] - old) * share
        self.first, self.samples = position, new
