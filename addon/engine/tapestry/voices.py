"""Templates as they sound: each playing is a voice, which adds itself to one block after another."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from ..audio.blocks import decibels_to_gain, silence
from ..audio.pan import pan_gains, panned
from .material import Material
from .playable import Start, Template, integral, snapped
from .sine_event import SinePlayer
from .templates import PARAMETERS
from .wavelet_tree import Learning

_CUT_SECONDS = 0.005
_EDGE_SECONDS = 0.002
_LONGEST_KEPT_SECONDS = 10.0
_SILENT_DB = PARAMETERS["level_db"].low
_STRETCH, _PITCH = PARAMETERS["stretch"], PARAMETERS["pitch_semitones"]
NEVER = 2**62


class Bus:
    """Stereo sound from the frame `first` on, and the mono sound that goes to the hall, if any does."""

    def __init__(self, first: int, frames: int) -> None:
        self.first, self.end = first, first + frames
        self.dry = silence(frames)
        self.sent: np.ndarray | None = None

    def send(self, offset: int, mono: np.ndarray) -> None:
        if self.sent is None:
            self.sent = np.zeros(len(self.dry), dtype=np.float32)
        self.sent[offset : offset + len(mono)] += mono


class Voice(ABC):
    """Sounds from the frame `first` up to `end`, with its template's level, pan and reverb."""

    def __init__(self, template: Template, start: Start, sample_rate: int) -> None:
        self.template, self.start, self.sample_rate = template, start, sample_rate
        self.first = round(start.seconds * sample_rate)
        self.cut = self.end = (
            NEVER if start.cut_seconds == math.inf else round(start.cut_seconds * sample_rate)
        )

    @abstractmethod
    def sound(self, first: int, frames: int) -> tuple[np.ndarray, np.ndarray | None]:
        """Mono or stereo samples, which may end early, and what the voices inside send to the hall."""

    def add_to(self, bus: Bus) -> None:
        first = max(self.first, bus.first)
        frames = min(self.end, bus.end) - first
        if frames <= 0:
            return
        samples, sent = self.sound(first, frames)
        if not len(samples):
            return
        span = (first, len(samples), self.sample_rate)
        gain = self._gain(*span)
        pan = self.template.over("pan", *span) + self.start.pan
        offset = first - bus.first
        dry = bus.dry[offset : offset + len(samples)]
        if samples.shape[1] == 1 and isinstance(pan, float):
            for channel, side in enumerate(pan_gains(pan)):
                dry[:, channel] += samples[:, 0] * (gain * side)
        else:
            dry += (panned(samples, pan).T * gain).T
        if sent is not None:
            bus.send(offset, sent * gain)
        reverb = self.template.over("reverb", *span)
        if not isinstance(reverb, float) or reverb:
            bus.send(offset, (samples[:, 0] + samples[:, -1]) * (gain * reverb / 2))

    def _gain(self, first: int, frames: int, sample_rate: int) -> np.ndarray | float:
        level_db = self.template.over("level_db", first, frames, sample_rate)
        gain = decibels_to_gain(level_db + self.start.level_db) * (level_db > _SILENT_DB)
        fade_frames = _CUT_SECONDS * sample_rate
        if first + frames > self.cut - fade_frames:
            return gain * ramp(self.cut - first - np.arange(frames), fade_frames)
        return gain


def ramp(frames_in: np.ndarray, fade_frames: float) -> np.ndarray:
    """The gain at each distance from the silent end of a fade."""
    return np.clip(frames_in / fade_frames, 0, 1).astype(np.float32)


class EventVoice(Voice):
    """A transient takes its pitch and stretch as it starts. A sinusoidal event follows them as it sounds."""

    def __init__(self, template: Template, start: Start, material: Material, last_seconds: float) -> None:
        super().__init__(template, start, material.sample_rate)
        self._material = material
        self._semitones = float(self._semitones_at(template.at("pitch_semitones", start.seconds)))
        stretch = start.stretch * template.at("stretch", start.seconds)
        self._stretch = min(max(stretch, _STRETCH.low), _STRETCH.high)
        self._player: SinePlayer | None = None
        frames = material.event_frames(template.spec, self._stretch)
        if template.kind == "sines":
            if template.changes("pitch_semitones") or template.changes("stretch"):
                self._player, frames = self._following_player(last_seconds)
            elif frames > _LONGEST_KEPT_SECONDS * self.sample_rate:
                self._player = material.steady_player(template.spec, self._semitones, self._stretch)
        self.end = min(self.end, self.first + frames)

    def _semitones_at(self, own: float | np.ndarray) -> float | np.ndarray:
        total = snapped(own + self.start.semitones, self.template.pitch_table)
        return np.minimum(np.maximum(total, 2 * _PITCH.low), 2 * _PITCH.high)

    def _following_player(self, last_seconds: float) -> tuple[SinePlayer, int]:
        event, start = self._material.sine_event(self.template.spec), self.start
        stretch, pitch = self.template.curve("stretch"), self.template.curve("pitch_semitones")
        latest = min(start.seconds + event.seconds * start.stretch * stretch.values.max(), last_seconds) + 1
        times, places = integral(
            stretch,
            start.seconds,
            latest,
            lambda own: 1 / np.clip(own * start.stretch, _STRETCH.low, _STRETCH.high),
        )
        times -= start.seconds
        player = SinePlayer(
            event,
            self.sample_rate,
            lambda seconds: np.interp(seconds, times, places),
            lambda seconds: np.exp2(self._semitones_at(pitch.at(start.seconds + seconds)) / 12),
        )
        return player, round(float(np.interp(event.seconds, places, times)) * self.sample_rate)

    def sound(self, first: int, frames: int) -> tuple[np.ndarray, None]:
        offset = first - self.first
        if self._player:
            return self._player.sound(offset, frames), None
        whole = self._material.event(self.template.spec, self._semitones, self._stretch)
        return whole[offset : offset + frames], None


class BackgroundVoice(Voice):
    def __init__(self, template: Template, start: Start, material: Material) -> None:
        super().__init__(template, start, material.sample_rate)
        self.end = min(self.end, round(start.until_seconds * self.sample_rate))
        self._background = material.background(template.spec, template.at("segment_seconds"))
        self._blocks: Iterator[np.ndarray] = iter(())
        self._pending: np.ndarray | None = None

    def _learning_at(self, seconds: float) -> Learning:
        randomness, similarity, stop_level = (
            self.template.at(name, self.start.seconds + seconds) for name in Learning._fields
        )
        return Learning(randomness, similarity, round(stop_level))

    def sound(self, first: int, frames: int) -> tuple[np.ndarray, None]:
        offset = first - self.first
        if self._pending is None:
            self._blocks = self._background.blocks(self.start.seed, self._learning_at, first=offset)
            self._pending = next(self._blocks)
        parts = [self._pending.T]
        while sum(part.shape[1] for part in parts) < frames:
            parts.append(next(self._blocks).T)
        joined = np.hstack(parts).T
        samples, self._pending = joined[:frames], joined[frames:]
        edge = _EDGE_SECONDS * self.sample_rate
        if offset < edge or first + frames > self.end - edge:
            places = np.arange(frames)
            samples *= ramp(np.minimum(offset + places, self.end - first - places), edge)[:, None]
        return samples, None
