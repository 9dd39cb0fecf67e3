"""The sounds of recorded templates, read and transformed once and then kept while they are in use."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

from ..audio.files import read_audio, resample, to_stereo
from ..errors import CuesmithError
from .background import Background
from .sine_event import SineEvent, SinePlayer
from .template_sound import check_template_sound, read_tracks
from .templates import Spec
from .vocoder import transform, transformed_frames

_MAX_KEPT_BYTES = 2**27
_Kept = TypeVar("_Kept")


def read_recording(
    path: str, *, start_seconds: float = 0.0, seconds: float | None = None
) -> tuple[np.ndarray, int]:
    """Mono or stereo samples, and their rate. More channels are folded down."""
    samples, sample_rate = read_audio(path, start_seconds=start_seconds, seconds=seconds)
    return (to_stereo(samples) if samples.shape[1] > 2 else samples), sample_rate


class Material:
    def __init__(self, sample_rate: int) -> None:
        self.sample_rate = sample_rate
        self._read: dict[Hashable, Any] = {}
        self._backgrounds: dict[str, tuple[tuple[str, float], Background]] = {}
        self._transformed: OrderedDict[Hashable, np.ndarray] = OrderedDict()
        self._kept_bytes = 0

    def _once(self, spec: Spec, read: Callable[[str], _Kept]) -> _Kept:
        key = (spec["kind"], spec["file"]["digest"])
        if key not in self._read:
            try:
                check_template_sound(spec["file"]["_path"], spec["kind"])
                self._read[key] = read(spec["file"]["_path"])
            except CuesmithError as error:
                raise CuesmithError(f"Template '{spec['name']}': {error}") from None
        return self._read[key]

    def _samples(self, spec: Spec) -> np.ndarray:
        return self._once(spec, lambda path: resample(*read_recording(path), self.sample_rate))

    def sine_event(self, spec: Spec) -> SineEvent:
        return self._once(spec, lambda path: SineEvent(read_tracks(path)))

    def background(self, spec: Spec, segment_seconds: float) -> Background:
        kept = self._backgrounds.get(spec["name"])
        if kept is None or kept[0] != (spec["file"]["digest"], segment_seconds):
            background = Background(self._samples(spec), self.sample_rate, segment_seconds=segment_seconds)
            kept = self._backgrounds[spec["name"]] = ((spec["file"]["digest"], segment_seconds), background)
        return kept[1]

    def event_frames(self, spec: Spec, stretch: float) -> int:
        """The length of what `event` gives."""
        if spec["kind"] == "transient":
            return transformed_frames(len(self._samples(spec)), stretch)
        return max(1, round(self.sine_event(spec).seconds * stretch * self.sample_rate))

    def steady_player(self, spec: Spec, semitones: float, stretch: float) -> SinePlayer:
        return SinePlayer(
            self.sine_event(spec),
            self.sample_rate,
            lambda seconds: seconds / stretch,
            lambda seconds: np.full(len(seconds), 2 ** (semitones / 12)),
        )

    def event(self, spec: Spec, semitones: float, stretch: float) -> np.ndarray:
        """A whole transient or sinusoidal event, (frames, channels). It is shared: do not change it."""
        key = (spec["kind"], spec["file"]["digest"], semitones, stretch)
        if key in self._transformed:
            self._transformed.move_to_end(key)
            return self._transformed[key]
        if spec["kind"] == "transient":
            sound = transform(self._samples(spec), self.sample_rate, semitones, stretch)
        else:
            sound = self.steady_player(spec, semitones, stretch).sound(0, self.event_frames(spec, stretch))
        sound = self._transformed[key] = np.asfortranarray(sound)
        self._kept_bytes += sound.nbytes
        while self._kept_bytes > _MAX_KEPT_BYTES:
            self._kept_bytes -= self._transformed.popitem(last=False)[1].nbytes
        return sound
