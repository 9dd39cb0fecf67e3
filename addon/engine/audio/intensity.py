"""Intensity, 0 to 1, sets how hard notes are played and which voices are heard. At 1 all is as written."""

import math

import numpy as np

from ..job import Job
from ..score.model import TimedNote
from .curves import Curve
from .settings import DEFAULT_DYNAMICS, VoiceSettings

LAYER_FADE = 0.1
"""A voice fades over this much intensity below where it enters, and above where it leaves."""
_STEP_SECONDS = 0.01


class Intensity:
    def __init__(self, job: Job) -> None:
        mix = job.get("mix", {})
        self._curve = Curve(mix.get("intensity", 1.0))
        self._dynamics = mix.get("dynamics", DEFAULT_DYNAMICS)

    def played(self, notes: list[TimedNote]) -> list[TimedNote]:
        """`notes`, softer where the intensity is lower at their starts."""
        # A note that falls on a jump belongs to what follows it.
        intensities = self._curve.at(np.array([note.start_seconds for note in notes]) + 1e-6)
        shares = 1 - self._dynamics * (1 - np.clip(intensities, 0, 1))
        return [
            note if share == 1 else note._replace(velocity=max(round(note.velocity * share), 1))
            for note, share in zip(notes, shares.tolist(), strict=True)
        ]

    def layer_gain(self, voice: VoiceSettings) -> Curve:
        """How much of a voice is heard at each time."""
        if voice.enters <= 0 and voice.leaves >= 1:
            return Curve(1.0)
        seconds = np.arange(math.ceil(max(self._curve.seconds[-1], 0) / _STEP_SECONDS) + 2) * _STEP_SECONDS
        # Looking one step ahead finishes a jump's fade before the jump, so a note on it keeps its attack.
        intensity = np.clip(self._curve.at(seconds + _STEP_SECONDS), 0, 1)
        entered = 1 - (voice.enters - intensity) / min(LAYER_FADE, voice.enters) if voice.enters > 0 else 1
        staying = (
            1 - (intensity - voice.leaves) / min(LAYER_FADE, 1 - voice.leaves) if voice.leaves < 1 else 1
        )
        gain = np.sin(np.clip(np.minimum(entered, staying), 0, 1) * np.pi / 2) ** 2
        return Curve(np.column_stack([seconds, gain]))
